//! Export and import.

use crate::annotating::annotated_knight;
use crate::studio::Studio;

#[test]
fn a_library_comes_back_from_its_export_with_the_same_graph_and_history() {
    let (studio, other) = (annotated_knight(), Studio::new());
    studio
        .write("mine.ttl", "<urn:x:Hero> a <http://www.w3.org/2002/07/owl#Class> ; <urn:x:note> [ <urn:x:by> 'me' ] .");
    studio.script(&[
        "ontology|add|mine.ttl",
        "segment|Knight|--method|plumber|--save|tubes",
        "annotate|Knight|--class|hero",
        "export|-o|backup",
    ]);
    let backup = studio.path("backup").to_string_lossy().into_owned();
    other.script(&[&format!("import|{backup}"), "check", "export|-o|backup"]);
    assert_eq!((other.quads(), other.json(&["history"])), (studio.quads(), studio.json(&["history"])));
    assert!(other.snapshot("backup") == studio.snapshot("backup"));
    assert_eq!(other.names(&["search", "hero"]), ["Knight"]);
    other.fails(&["import", &backup], 1, "is not empty");
    studio.fails(&["export", "-o", "assets"], 1, "holds other files");

    let facts = String::from_utf8(studio.read("backup/facts.nq")).unwrap();
    studio.write("backup/facts.nq", facts.replace("urn:shapewright:version:", "urn:shapewright:version:../../"));
    Studio::new().fails(&["import", &backup], 1, "no library holds");
}

#[test]
fn an_asset_comes_back_with_its_parts_and_all_that_was_said() {
    let studio = annotated_knight();
    let said = |studio: &Studio, asset: &str| {
        let mut notes = studio.json(&["show", asset])["notes"].take();
        for notes in notes.as_array_mut().unwrap() {
            notes["part"].take();
            let measures = notes["measures"].take();
            notes["measures"] = [&measures["triangles"], &measures["adjacent"]]
                .into_iter()
                .cloned()
                .chain([format!("{:.4?}", measures["area"].as_f64()).into()])
                .collect();
        }
        notes
    };
    for (output, input) in [("out/Knight.ply", "out/Knight.owl"), ("out/Knight.glb", "out/Knight.glb")] {
        let other = Studio::new();
        studio.ok(&["export", "Knight", "-o", output]);
        other.ok(&["import", &studio.path(input).to_string_lossy()]);
        assert_eq!(said(&other, "Knight"), said(&studio, "Knight"), "{output}");
    }
    assert!(studio.json(&["info", "out/Knight.glb"])["nodes"].as_array().unwrap().contains(&"sword arm".into()));
    studio.fails(&["export", "Knight", "-o", "assets/Knight.glb"], 1, "would replace");
    studio.write("mine.owl", "my ontology");
    studio.fails(&["export", "Knight", "-o", "mine.ply"], 1, "no earlier export");
    studio.fails(&["import", "assets/Knight.glb"], 1, "holds no annotations");
}
