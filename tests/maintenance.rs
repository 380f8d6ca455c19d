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

    studio.write("library/derived/text-1/meta.json", "{");
    assert_eq!(studio.names(&["search", "a"]), ["a"]);

    let mut store = studio.read("library/facts.redb");
    let places: Vec<usize> = (0..store.len()).filter(|&at| store[at..].starts_with(b"hasPart")).collect();
    places.into_iter().for_each(|at| store[at] = b'w');
    studio.write("library/facts.redb", store);
    studio.fails(&["check"], 1, "damaged");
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
