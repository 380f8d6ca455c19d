//! A library on a disk that is full or cannot be written.
#![cfg(unix)]

use crate::studio::Studio;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::Command;

fn outcome(command: &mut Command, studio: &Studio) -> (i32, String) {
    let output =
        command.current_dir(studio.path("")).env("SHAPEWRIGHT_LIBRARY", studio.path("library")).output().unwrap();
    (output.status.code().unwrap(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

/// With an edit that the text index has not seen, and a file that is not added yet.
fn studio() -> Studio {
    let studio = Studio::with_boxes(&["crate.ply", "chest.ply"]);
    studio.ok(&["annotate", "crate", "--tag", "old"]);
    studio.write_box("assets/new.ply", 9);
    studio
}

const READING: [&[&str]; 6] = [
    &["search", "old"],
    &["show", "CRATE"],
    &["similar", "chest"],
    &["list"],
    &["suggestions"],
    &["sparql", "SELECT ?n { ?a sw:name ?n }"],
];
const WRITING: [&[&str]; 5] =
    [&["annotate", "crate", "--tag", "lost"], &["add", "assets"], &["remove", "chest"], &["undo"], &["rebuild"]];

fn assert_reads_and_refuses_to_write(studio: &Studio, run: impl Fn(&[&str]) -> (i32, String), cause: &str) {
    let facts = studio.quads();
    for arguments in WRITING {
        let (code, said) = run(arguments);
        let library = studio.path("library");
        assert!(code == 1 && said.contains(cause) && said.contains(library.to_str().unwrap()), "{arguments:?}: {said}");
    }
    for arguments in READING {
        let (code, said) = run(arguments);
        assert!(code == 0 && said.contains("crate"), "{arguments:?}: {said}");
    }
    assert!(studio.quads() == facts);
}

#[test]
fn a_full_disk_is_named_and_loses_nothing() {
    let studio = studio();
    // Past this limit a write fails as on a full disk, for any user.
    let script = "trap '' XFSZ; ulimit -f 1; exec \"$0\" \"$@\"";
    let run = |arguments: &[&str]| {
        outcome(Command::new("sh").args(["-c", script, env!("CARGO_BIN_EXE_shapewright")]).args(arguments), &studio)
    };
    assert_reads_and_refuses_to_write(&studio, run, "no room");
    studio.ok(&["check"]);
    assert_eq!(studio.json(&["add", "assets"])["added"], 1);
}

#[test]
fn a_read_only_library_answers_and_refuses_edits() {
    let (studio, program) = (studio(), env!("CARGO_BIN_EXE_shapewright"));
    std::fs::hard_link(program, studio.path("program"))
        .or_else(|_| std::fs::copy(program, studio.path("program")).map(drop))
        .unwrap();
    let permit = |write: u32| {
        for entry in
            walkdir::WalkDir::new(studio.path("")).into_iter().flatten().filter(|entry| entry.file_name() != "program")
        {
            std::fs::set_permissions(entry.path(), PermissionsExt::from_mode(0o555 | write)).unwrap();
        }
    };
    permit(0);
    let run = |arguments: &[&str]| {
        let mut command = Command::new(studio.path("program"));
        // Nothing is forbidden to root.
        if studio.path("").metadata().unwrap().uid() == 0 {
            command.uid(65_534).gid(65_534);
        }
        outcome(command.args(arguments), &studio)
    };
    assert_reads_and_refuses_to_write(&studio, run, "read-only");
    assert_eq!(run(&["check"]).0, 0);
    permit(0o200);
}
