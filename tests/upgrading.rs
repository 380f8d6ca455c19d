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
