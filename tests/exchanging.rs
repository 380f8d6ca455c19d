//! Export and import of one asset.

use crate::annotating::annotated_knight;
use crate::studio::Studio;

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

#[test]
fn a_control_character_in_a_tag_leaves_the_xml_readable() {
    let studio = Studio::with_boxes(&["crate.ply"]);
    studio.script(&["annotate|crate|--tag|bell\u{7}", "export|crate|-o|out.ply"]);
    let xml = String::from_utf8(studio.read("out.owl")).unwrap();
    assert!(xml.contains("bell␇") && !xml.contains('\u{7}'));
}
