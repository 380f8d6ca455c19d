//! Libraries that earlier releases stored.

use crate::studio::Studio;

fn unpacked(archive: &[u8]) -> Studio {
    let studio = Studio::new();
    zip::ZipArchive::new(std::io::Cursor::new(archive)).unwrap().extract(studio.path("")).unwrap();
    studio
}

/// It holds the starter mug and stool, with a tag, a class, a named part and a saved segmentation.
#[test]
fn a_library_of_the_first_release_works_as_it_is_and_after_a_rebuild() {
    let studio = unpacked(include_bytes!("fixtures/library-1.zip"));
    let said = || studio.rows("SELECT ?s ?p ?o { GRAPH g:people { ?s ?p ?o } } ORDER BY ?s ?p ?o");
    let before = said();
    assert_eq!(before.len(), 3);
    for outdated in [2, 0] {
        assert_eq!(studio.json(&["check"])["outdated"], outdated);
        assert_eq!(studio.names(&["search", "kitchen"]), ["Mug"]);
        assert_eq!(studio.names(&["similar", "Mug"]), ["Stool"]);
        assert_eq!(studio.names(&["similar", "Stool"]), ["Mug"]);
        assert_eq!(studio.json(&["show", "Stool"])["segmentations"][1]["name"], "planes");
        studio.script(&["extract|Mug|handle|-o|handle.ply", "annotate|Stool|--class|stool", "undo"]);
        assert_eq!(studio.json(&["suggestions"]).as_array().unwrap().is_empty(), outdated > 0);
        studio.ok(&["rebuild"]);
        assert_eq!(said(), before);
    }
}

/// It has the villager too, with suggestions and verdicts, an ontology, a scene, a token and an undone edit.
#[test]
fn a_library_with_suggestions_and_a_scene_opens_whole() {
    let studio = unpacked(include_bytes!("fixtures/library-2.zip"));
    let graphs = ["g:people", "g:kept-parts", "g:ontology-user-pub", "scene:kitchen"];
    let said = || {
        graphs
            .map(|graph| studio.rows(&format!("SELECT ?s ?p ?o {{ GRAPH {graph} {{ ?s ?p ?o }} }} ORDER BY ?s ?p ?o")))
    };
    let before = said();
    assert_eq!(before.each_ref().map(Vec::len), [5, 26, 4, 252]);
    for _ in ["as it is", "rebuilt"] {
        assert_eq!(studio.json(&["check"])["assets"], 3);
        assert_eq!(studio.names(&["search", "kitchen"]), ["Mug"]);
        assert_eq!(studio.names(&["similar", "mug"]), ["Stool", "Villager"]);
        let stool = studio.json(&["show", "Stool"]);
        assert_eq!(stool["segmentations"][1]["name"], "planes");
        assert_ne!(studio.json(&["suggestions", "Stool", "front"])[0]["summary"], "+z");
        assert_eq!(studio.json(&["history"]).as_array().unwrap().len(), 7);
        assert_eq!(studio.json(&["token", "list"])[0]["name"], "wiki");
        studio.script(&["extract|Mug|handle|-o|handle.ply", "extract|Villager|head|-o|head.ply", "rebuild"]);
        assert_eq!(said(), before);
    }
}

/// It was made in another folder, with its models and a sealed backup. The stool was past its budget, and edit 2 is undone.
#[test]
fn a_library_that_knows_its_project_and_its_sealed_backup_open_whole() {
    let studio = unpacked(include_bytes!("fixtures/library-3.zip"));
    studio.ok(&["--library", "restored", "import", "backup"]);
    for library in ["library", "restored"] {
        let json = |words: &[&str]| studio.json(&[&["--library", library], words].concat());
        assert_eq!(json(&["check"])["assets"], 2);
        assert_eq!(json(&["show", "Mug"])["tags"], serde_json::json!(["chipped", "kitchen"]));
        assert_eq!(json(&["redo", "--edit", "2"])["action"], "Stool: tag pub");
    }
    let stool = studio.json(&["show", "Stool"]);
    assert_eq!(std::path::Path::new(stool["source"].as_str().unwrap()), studio.path("art/Stool.glb"));
    assert!(stool["warnings"].to_string().contains("SHAPEWRIGHT_FILE_MEGABYTES"), "{stool}");
    studio.ok(&["rebuild"]);
    assert_eq!(studio.json(&["show", "Stool"])["warnings"], serde_json::json!([]));
}

#[test]
fn an_outdated_asset_is_ranked_among_the_others_and_changes_nothing_for_them() {
    let old = unpacked(include_bytes!("fixtures/library-1.zip"));
    let new = Studio::new();
    let scores = |studio: &Studio| {
        for (name, shape) in [("Seat", "DiningChair"), ("Desk", "DiningTable"), ("Hero", "Knight")] {
            studio.write_starter(&format!("more/{name}.glb"), shape);
        }
        studio.ok(&["add", "more"]);
        let hits = studio.json(&["similar", "Seat"]);
        Vec::from_iter(hits.as_array().unwrap().iter().map(|hit| format!("{} {}", hit["name"], hit["score"])))
    };
    let mut mixed = scores(&old);
    assert_eq!(mixed.extract_if(.., |hit| hit.contains("Mug") || hit.contains("Stool")).count(), 2);
    assert_eq!(mixed, scores(&new));
    old.fails(&["similar", "Seat"], 0, "an earlier release analysed 2 assets");
    old.fails(&["similar", "Seat", "--structure"], 0, "leaves out");
    assert_eq!(old.json(&["rebuild", "--stale"])["rebuilt"], 2);
    assert_eq!(old.run(&["similar", "Seat"]).2, "");
}
