//! Libraries that earlier releases stored. Each fixture holds the starter mug and stool, with a tag, a class, a named
//! part and a saved segmentation.

use crate::studio::Studio;

#[test]
fn a_library_of_the_first_release_works_as_it_is_and_after_a_rebuild() {
    let studio = Studio::new();
    zip::ZipArchive::new(std::io::Cursor::new(include_bytes!("fixtures/library-1.zip")))
        .unwrap()
        .extract(studio.path(""))
        .unwrap();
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
