//! How the command behaves in shells and pipes.

use crate::studio::Studio;
use std::process::Stdio;

#[test]
fn completions_know_the_commands_and_their_options() {
    for shell in ["bash", "zsh", "fish", "PowerShell"] {
        let script = Studio::new().ok(&["completions", shell]);
        assert!(script.contains("duplicates") && script.contains("activities"), "{shell}");
    }
}

#[test]
fn pipes_get_no_progress_and_colour_can_be_turned_off() {
    let studio = Studio::new();
    studio.write_box("crate.ply", 1);
    let (code, output, errors) = studio.run(&["add", "crate.ply"]);
    assert!(code == 0 && !(output + &errors).contains(['\u{1B}', '\r']));
    let is_coloured = |no_color: &str| {
        studio
            .command(&["--help"])
            .env("CLICOLOR_FORCE", "1")
            .env("NO_COLOR", no_color)
            .output()
            .unwrap()
            .stdout
            .contains(&0x1B)
    };
    assert!(is_coloured("") && !is_coloured("1"));
}

#[test]
fn a_closed_pipe_is_no_error() {
    let studio = Studio::with_boxes(&["crate.ply"]);
    for arguments in [
        &["list"][..],
        &["--json", "show", "crate"],
        &["sparql", "SELECT * { ?s ?p ?o }", "--format", "csv"],
        &["completions", "bash"],
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = studio.command(arguments).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{arguments:?}: {output:?}");
    }
}

#[test]
fn wildcards_that_the_shell_leaves_are_expanded_and_pictures_get_portable_names() {
    let studio = Studio::new();
    for (name, height) in [("art [old]/a.PLY", 1), ("art [old]/b.ply", 2), ("art [old]/c.stl", 3)] {
        studio.write_box(name, height);
    }
    assert_eq!(studio.json(&["add", "art [old]/*.ply"])["added"], 2);
    studio.fails(&["add", "art [old]/*.fbx"], 1, "*.fbx");
    assert_eq!(studio.json(&["thumbnail", "art*/?.stl", "-o", "pictures"])["files"][0]["picture"], "c.png");
    if cfg!(unix) {
        studio.write_box("CON.ply", 4);
        assert_eq!(studio.json(&["thumbnail", "CON.ply", "-o", "pictures"])["files"][0]["picture"], "_CON.png");
    }
}

#[test]
fn recipes_in_windows_1252_are_read() {
    let studio = Studio::with_boxes(&["crate.ply"]);
    studio.write("room.recipe", b"# Gr\xF6\xDFe\r\nroom 4 by 4\r\nplace 2 chair: anywhere\r\n");
    assert!(studio.ok(&["--json", "generate", "layout", "room.recipe"]).contains("chair"));
}
