//! `segment`: its methods, its outputs, and segmentations kept with an asset.

use crate::studio::Studio;
use serde_json::json;
use shapewright_mesh::shapes;
use std::collections::BTreeSet;

const SEGMENTATIONS: &str = "SELECT ?name ?method (COUNT(?part) AS ?n)
    { ?asset sw:hasSegmentation [ sw:name ?name ; sw:method ?method ; sw:hasSegment ?part ] }
    GROUP BY ?name ?method ORDER BY ?name";

fn labels(studio: &Studio, file: &str) -> Vec<usize> {
    String::from_utf8(studio.read(file)).unwrap().lines().map(|line| line.parse().unwrap()).collect()
}

#[test]
fn every_method_answers_in_the_triangles_of_a_messy_model() {
    let studio = Studio::new();
    studio.write_starter("Knight.glb", "Knight");
    let triangles = studio.mesh("Knight.glb").triangles().len();
    for method in ["auto", "primitives", "reeb", "tailor", "Plumber"] {
        let found = studio.json(&["segment", "Knight.glb", "--method", method, "-o", "parts.seg"]);
        let (labels, segments) = (labels(&studio, "parts.seg"), found["segments"].as_array().unwrap());
        assert_eq!((labels.len(), &found["method"]), (triangles, &json!(method.to_lowercase())));
        assert!(segments.len() > 2 && !found["adjacent"].as_array().unwrap().is_empty(), "{method}");
        for (label, segment) in segments.iter().enumerate() {
            assert_eq!(segment["triangles"], labels.iter().filter(|&&found| found == label).count(), "{method}");
        }
    }
}

#[test]
fn coloured_outputs_keep_the_triangles_and_give_each_part_a_colour() {
    let studio = Studio::new();
    studio.write_model("can.stl", shapes::cylinder(0.5, 2.0, 32));
    for output in ["parts.glb", "parts.ply", "parts.png"] {
        let table = studio.ok(&["segment", "can.stl", "--method", "primitives", "-o", output]);
        assert!(table.contains("cylinder, radius 0.49") && table.matches("plane").count() == 2, "{table}");
    }
    assert!(studio.read("parts.png").starts_with(b"\x89PNG"));
    assert_eq!(
        ["parts.glb", "parts.ply"].map(|file| studio.mesh(file).triangles().len()),
        [studio.mesh("can.stl").triangles().len(); 2]
    );
    for file in ["parts.glb", "parts.ply"] {
        let model = shapewright_formats::read(&studio.path(file)).unwrap().model;
        let colors = model.surfaces.iter().flat_map(|surface| surface.colors()).map(|color| color.map(f32::to_bits));
        assert_eq!(colors.collect::<BTreeSet<_>>().len(), 3);
    }
}

#[test]
fn json_has_the_parameters_and_graphs() {
    let studio = Studio::new();
    studio.write_model("ring.off", shapes::torus(1.0, 0.15, 48, 12));
    let run = |options: &[&str]| studio.json(&[&["segment", "ring.off", "--method"], options].concat());
    assert_eq!(run(&["reeb", "--function", "height", "--persistence", "0"])["graph"]["loops"], 1);
    assert_eq!(run(&["plumber", "--section", "0.3"])["segments"][0]["tube"]["is_closed"], true);
    assert_eq!(run(&["plumber", "--section", "0.5..1"])["segments"][0].get("tube"), None);
    let tailor = run(&["tailor", "--radii", "0.1,0.6", "--scale", "2"]);
    assert_eq!((&tailor["features"]["radii"], &tailor["segments"][0]["feature"]), (&json!([0.1, 0.6]), &json!("limb")));
    assert_eq!(run(&["primitives", "--parts", "7"])["segments"].as_array().unwrap().len(), 7);
}

#[test]
fn wrong_options_and_wrong_label_files_are_refused() {
    let studio = Studio::with_boxes(&["box.obj"]);
    studio.fails(&["segment", "box", "--function", "height"], 2, "--function goes with --method reeb");
    studio.fails(&["segment", "box", "--method", "tailor", "--radii", "1", "--scale", "2"], 2, "--scale is 2");
    studio.fails(&["segment", "box", "--method", "plumber", "--section", "2..1"], 2, "lesser number first");
    studio.fails(&["segment", "box", "--save", "auto"], 1, "auto");
    studio.fails(&["segment", "box", "--stored", "none"], 1, "none");
    studio.fails(&["segment", "box", "-o", "assets/box.obj"], 2, "box.obj");
    studio.write("short.seg", "0\n1\n");
    studio.fails(&["segment", "box", "--from", "short.seg"], 1, "short.seg: it has 2 labels, but the model has 12");
    studio.write("words.seg", "0\nleg\n");
    studio.fails(&["segment", "box", "--from", "words.seg"], 1, "words.seg: line 2");
}

#[test]
fn an_asset_keeps_several_segmentations_through_a_rebuild() {
    let studio = Studio::with_boxes(&["box.obj"]);
    let (quads, auto) = (studio.json(&["check"])["quads"].clone(), studio.rows(SEGMENTATIONS));
    studio.write("theirs.seg", "7\r\n".repeat(4) + &"-1\r\n".repeat(8));
    studio.ok(&["segment", "box", "--method", "primitives", "--save", "sides"]);
    studio.ok(&["segment", "box", "--method", "reeb", "--save", "their \"tool\""]);
    studio.ok(&["segment", "box", "--from", "theirs.seg", "--save", "their \"tool\""]);
    studio.ok(&["rebuild"]);
    assert_eq!(studio.rows(SEGMENTATIONS), [&auto[0], "sides,primitives,6", "\"their \"\"tool\"\"\",external,2"]);
    studio.ok(&["segment", "box", "--stored", "their \"tool\"", "-o", "back.seg"]);
    assert_eq!(labels(&studio, "back.seg"), [[1; 4], [0; 4], [0; 4]].concat());
    studio.fails(&["sparql", "DELETE WHERE { ?s sw:name 'sides' }"], 1, "saved");

    for name in ["sides", "their \"tool\""] {
        studio.ok(&["remove", "box", "--segmentation", name]);
    }
    assert_eq!((studio.json(&["check"])["quads"].clone(), studio.rows(SEGMENTATIONS)), (quads, auto));
    studio.ok(&["segment", "box", "--save", "again"]);
    studio.ok(&["remove", "box"]);
    assert_eq!(studio.rows("SELECT ?part { ?part sw:triangles ?set }"), [""; 0]);
}
