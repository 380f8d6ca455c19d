//! A project that is moved or copied with its library.

use crate::studio::Studio;

/// With a tagged crate and a barrel in `game/art`, a rock outside the project, and the library in `game/library`.
fn project() -> Studio {
    let studio = Studio::new();
    for (name, height) in [("game/art/crate.ply", 1), ("game/art/barrel.ply", 2), ("packs/rock.ply", 3)] {
        studio.write_box(name, height);
    }
    studio.script(&["--library|game/library|add|game/art|packs", "--library|game/library|annotate|crate|--tag|oak"]);
    studio
}

#[track_caller]
fn assert_follows(studio: &Studio, project: &str) {
    let library = format!("{project}/library");
    studio.write_box(&format!("{project}/art/crate.ply"), 7);
    let report = studio.json(&["--library", &library, "add", &format!("{project}/art")]);
    assert_eq!([&report["updated"], &report["unchanged"], &report["added"]], [1, 1, 0], "{report}");
    let shown = studio.json(&["--library", &library, "show", "crate"]);
    assert_eq!(shown["tags"][0], "oak");
    assert_eq!(
        std::path::Path::new(shown["source"].as_str().unwrap()),
        studio.path(&format!("{project}/art/crate.ply"))
    );
    let check = studio.json(&["--library", &library, "check"]);
    assert!(check["missing_sources"].as_array().unwrap().is_empty() && check["unfinished"] == 0, "{check}");
}

#[test]
fn a_copy_follows_its_own_files_and_the_original_keeps_its_own() {
    let studio = project();
    studio.copy("game", "elsewhere/deeper/copy");
    assert_follows(&studio, "elsewhere/deeper/copy");
    assert_eq!(studio.json(&["--library", "game/library", "add", "game/art"])["unchanged"], 2);
}

#[test]
fn a_moved_project_notices_what_is_deleted_there() {
    let studio = project();
    studio.rename("game", "moved");
    assert_follows(&studio, "moved");
    studio.rename("moved", "again");
    std::fs::remove_file(studio.path("again/art/barrel.ply")).unwrap();
    assert_eq!(studio.json(&["--library", "again/library", "add", "again/art"])["missing"], 1);
}

#[test]
fn a_library_that_moves_alone_keeps_its_sources_until_the_files_come_too() {
    let studio = project();
    studio.copy("game/library", "copy/library");
    assert_eq!(studio.json(&["--library", "copy/library", "show", "game/art/crate.ply"])["missing"], false);
    studio.copy("game/art", "copy/art");
    assert_follows(&studio, "copy");
}

#[test]
fn a_backup_that_is_imported_into_a_copied_project_follows_it() {
    let studio = project();
    studio.copy("game/art", "copy/art");
    studio.script(&["--library|game/library|export|-o|backup", "--library|copy/library|import|backup"]);
    assert_follows(&studio, "copy");
}
