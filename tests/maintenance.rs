use crate::studio::Studio;

const EVERYTHING: &str = "SELECT * { GRAPH ?g { ?s ?p ?o } } ORDER BY ?g ?s ?p ?o";

#[test]
fn rebuilding_restores_all_derived_data_without_the_sources() {
    let studio = Studio::with_boxes(&["a.ply", "b.glb"]);
    studio.ok(&["annotate", "a", "--tag", "mine"]);
    let before = (studio.rows(EVERYTHING), studio.snapshot("library/derived/thumbnails"));
    ["library/derived", "assets"].into_iter().for_each(|folder| std::fs::remove_dir_all(studio.path(folder)).unwrap());
    studio.fails(&["check"], 1, "it has no thumbnail; `shapewright rebuild`");
    assert_eq!(studio.json(&["rebuild"])["rebuilt"], 2);
    assert!((studio.rows(EVERYTHING), studio.snapshot("library/derived/thumbnails")) == before);
    assert_eq!(studio.names(&["search", "mine"]), ["a"]);
    studio.ok(&["check"]);
}

#[test]
fn what_is_said_of_a_part_outlives_its_analysis() {
    let studio = Studio::with_boxes(&["a.ply"]);
    studio.ok(&["sparql", "INSERT { ?p sw:tag 'lid' } WHERE { ?p sw:partNumber 1 }"]);
    let query = "SELECT ?triangles ?version { ?p sw:tag 'lid' ; sw:triangles ?triangles ; sw:inVersion ?version }";
    let before = studio.rows(query);
    studio.write_box("assets/a.ply", 9);
    studio.ok(&["add", "assets"]);
    assert_eq!((studio.rows(query), before.len()), (before, 1));
}

#[test]
fn removing_leaves_no_trace_and_spares_the_source() {
    let studio = Studio::with_boxes(&["a.ply"]);
    let state =
        || (studio.rows(EVERYTHING), studio.snapshot("library/files"), studio.snapshot("library/derived/thumbnails"));
    let before = state();
    for height in [5, 6] {
        studio.write_box("assets/b.ply", height);
        studio.ok(&["add", "assets"]);
        studio.ok(&[
            "sparql",
            "INSERT { ?p sw:tag 'lid' ; <urn:x:note> [ <urn:x:text> 'hi' ] } WHERE { ?a sw:name 'b' ; sw:hasPart ?p }",
        ]);
    }
    studio.fails(&["remove", "b", "nobody"], 1, "no asset matches \"nobody\"");
    assert_eq!(studio.names(&["remove", "b"]), ["b"]);
    assert!(state() == before && studio.path("assets/b.ply").exists());
    assert_eq!([studio.names(&["search", "b"]), studio.names(&["similar", "a"])].concat(), [""; 0]);
    studio.ok(&["check"]);
}

#[test]
fn check_finds_damage_and_its_remedies_work() {
    let studio = Studio::with_boxes(&["a.ply"]);
    let copy = format!("library/files/{}", studio.snapshot("library/files")[0].0.display());
    studio.write(&copy, "rot");
    studio.fails(&["check"], 1, "is damaged");
    studio.fails(&["rebuild"], 1, "copy is damaged");
    std::fs::remove_file(studio.path(&copy)).unwrap();
    studio.ok(&["add", "assets"]);
    studio.ok(&["check"]);

    studio.corrupt_store(b"hasPart", b"wasPart");
    studio.fails(&["check"], 1, "damaged");
}

/// The files of the text index whose names end so.
fn text_index_files(studio: &Studio, ending: &str) -> Vec<String> {
    let paths = studio.snapshot("library/derived").into_iter().map(|(path, _)| path.display().to_string());
    let found = Vec::from_iter(paths.filter(|path| path.starts_with("text-") && path.ends_with(ending)));
    assert!(!found.is_empty(), "the text index has no {ending}");
    found.iter().map(|path| format!("library/derived/{path}")).collect()
}

#[test]
fn a_damaged_text_index_is_made_again_or_reported() {
    let studio = Studio::with_boxes(&["crate.ply"]);
    let list = &text_index_files(&studio, "meta.json")[0];
    studio.write(list, "{");
    assert_eq!(studio.names(&["search", "crate"]), ["crate"]);
    assert_ne!(studio.read(list), b"{");

    let positions = &text_index_files(&studio, ".pos")[0];
    let mut bytes = studio.read(positions);
    bytes[0] ^= 1;
    studio.write(positions, bytes);
    studio.fails(&["check"], 1, "the text index is damaged");
    studio.script(&["rebuild", "check"]);
}

#[test]
fn a_killed_rebuild_takes_no_class_away_and_unfinished_work_is_told_and_finished() {
    let studio = Studio::new();
    (1..=24).for_each(|height| studio.write_box(&format!("assets/crate {height}.ply"), height));
    let classless =
        || studio.json(&["list"]).as_array().unwrap().iter().filter(|asset| asset["kind"].is_null()).count();
    let is_unfinished = || studio.json(&["check"])["unfinished"] != 0;

    let has_assets = || studio.has_files("library/derived/thumbnails") && !studio.names(&["list"]).is_empty();
    assert!(studio.kill_when(&["add", "assets", "--jobs", "1"], has_assets));
    assert_eq!(studio.json(&["check"])["unfinished"], classless());
    assert!(classless() > 0 && !studio.ok(&["check"]).contains("is whole"));
    studio.ok(&["rebuild", "--stale"]);
    assert!(classless() == 0 && studio.ok(&["check"]).contains("is whole"));

    studio.ok(&["add", "assets"]);
    assert!(studio.kill_when(&["rebuild", "--jobs", "1"], is_unfinished));
    assert!(is_unfinished() && classless() == 0);
    assert_ne!(studio.json(&["rebuild", "--stale"])["rebuilt"], 0);
    assert_eq!(studio.json(&["rebuild", "--stale"])["rebuilt"], 0);
}

#[test]
fn suggestions_that_fail_are_told_of() {
    let studio = Studio::with_boxes(&["crate.ply"]);
    studio.write(&format!("library/files/{}", studio.snapshot("library/files")[0].0.display()), "rot");
    // Another up needs another thumbnail, and so the model.
    studio.fails(&["annotate", "crate", "--up", "+x"], 0, "warning: the suggestions for the asset");
    studio.fails(&["add", "assets"], 0, "crate.ply: its suggestions could not be made");
    assert!(studio.run(&["--json", "check"]).1.contains("\"unfinished\": 1"));
}

#[test]
fn compacting_gives_back_the_disk_of_what_was_removed() {
    let studio = Studio::with_boxes(&["a.ply"]);
    let notes = String::from_iter((0..20_000).map(|number| format!("<urn:x:{number}> <urn:x:is> {number} .\n")));
    studio.write("notes.ttl", notes);
    studio.ok(&["ontology", "add", "notes.ttl"]);
    let size = || studio.path("library/facts.redb").metadata().unwrap().len();
    let full = size();
    studio.ok(&["ontology", "remove", "notes"]);
    let facts = studio.quads();
    let report = studio.json(&["compact"]);
    assert!(size() < full && report["bytes_after"].as_u64() < report["bytes_before"].as_u64(), "{full}: {report}");
    assert!(studio.quads() == facts);
    studio.script(&["check", "undo", "check"]);
}

#[test]
fn a_newer_format_is_refused_and_left_alone() {
    let studio = Studio::with_boxes(&["a.ply"]);
    assert_eq!(studio.read("library/format"), b"Shapewright library, format 1\n");
    studio.write("library/format", "Shapewright library, format 99\n");
    let before = studio.snapshot("library");
    studio.fails(&["list"], 1, "has format 99");
    studio.fails(&["add", "assets"], 1, "upgrade Shapewright");
    assert!(studio.snapshot("library") == before);
}

#[test]
fn the_library_is_found_upwards_and_made_only_where_it_should_be() {
    let studio = Studio::new();
    studio.write_box("assets/deep/a.ply", 1);
    studio.fails(&["list"], 1, "there is no library");
    studio.fails(&["add", "asets"], 1, "asets");
    studio.fails(&["--library", "assets", "add", "assets"], 1, "is not a library");
    assert!(!studio.path("library").exists());
    let run = |folder: &str, arguments: &[&str]| {
        studio.command(arguments).env_remove("SHAPEWRIGHT_LIBRARY").current_dir(studio.path(folder)).output().unwrap()
    };
    assert!(run("", &["add", "assets"]).status.success() && studio.path(".shapewright/format").exists());
    assert!(run("assets/deep", &["show", "a"]).status.success());
}
