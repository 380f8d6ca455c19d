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
