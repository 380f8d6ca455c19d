//! What `add` guesses, and people's verdicts on it.

use crate::studio::{Studio, starter};
use serde_json::{Value, json};
use shapewright_mesh::{Mesh, Transform, Vector};
use std::f64::consts::{FRAC_PI_2, PI};

fn turned(name: &str, turn: Vector, scale: f64) -> Mesh {
    starter(name)
        .mesh()
        .into_owned()
        .transformed(&Transform::new_rotation(turn).map(f64::round).append_scaling(scale))
        .unwrap()
}

fn suggested(studio: &Studio, asset: &str, name: &str) -> Value {
    let all = studio.json(&["suggestions", asset]);
    all.as_array()
        .unwrap()
        .iter()
        .find(|found| found["name"] == name)
        .map_or(Value::Null, |found| found["summary"].clone())
}

#[test]
fn names_give_classes_in_any_order_and_spelling() {
    let cases = [
        ("Couch_Large1", "sofa"),
        ("loungeSofa", "sofa"),
        ("SM_Sofa_01", "sofa"),
        ("lamp_table", "table lamp"),
        ("tableCoffee", "coffee table"),
        ("kitchencabinet", "cabinet"),
        ("BOOK-CASE", "bookcase"),
        ("building_withoutDoor", "building"),
        ("barrels/0001", "barrel"),
    ];
    let studio = Studio::with_boxes(&cases.map(|(name, _)| format!("{name}.obj")).each_ref().map(String::as_str));
    for (name, class) in cases {
        assert_eq!(studio.json(&["show", name])["kind"], class, "{name}");
    }
    assert_eq!(studio.names(&["search", "seating"]).len(), 3);
}

#[test]
fn a_pack_in_centimetres_that_lies_on_its_back_is_stood_up_and_a_nameless_twin_gets_its_class() {
    let studio = Studio::new();
    // Up goes to +z, and the front to +y.
    let on_its_back = |name: &str| {
        turned(name, Vector::y() * PI, 1.0)
            .transformed(&Transform::new_rotation(Vector::x() * FRAC_PI_2).map(f64::round).append_scaling(100.0))
            .unwrap()
    };
    for name in ["DiningChair", "Sofa", "Bed", "Bookshelf", "DiningTable", "Armchair"] {
        studio.write_model(&format!("pack/{name}.stl"), on_its_back(name));
    }
    studio.write_model("loose/a1.ply", turned("Sofa", Vector::y() * FRAC_PI_2, 3.0));
    studio.ok(&["add", "pack", "loose"]);
    for name in ["DiningChair", "Sofa", "Bed", "Bookshelf", "DiningTable"] {
        let placement = &studio.json(&["show", name])["placement"];
        assert_eq!(
            [&placement["up"], &placement["front"], &placement["scale"]],
            [&json!([0.0, 0.0, 1.0]), &json!([0.0, 1.0, 0.0]), &json!(0.01)],
            "{name}"
        );
    }
    let top = &studio.json(&["features", "DiningTable"])[0];
    assert!(top["kind"] == "support" && (top["position"][2].as_f64().unwrap() - 75.0).abs() < 3.0, "{top}");
    assert_eq!(["class", "front"].map(|name| suggested(&studio, "a1", name)), ["sofa", "+x"]);
}

#[test]
fn what_a_person_says_outranks_a_guess_and_all_else_follows_it() {
    let studio = Studio::with_starters(&["DiningChair"]);
    let (before, picture) = (studio.quads(), || {
        std::fs::read(studio.json(&["show", "DiningChair"])["thumbnail"].as_str().unwrap()).unwrap()
    });
    let first_picture = picture();
    studio.script(&[
        "annotate|DiningChair|--class|throne|--front|-z|--width|2ft",
        "annotate|DiningChair|--set|height=180 cm",
    ]);
    let shown = studio.json(&["show", "DiningChair"]);
    assert_eq!((&shown["kind"], &shown["placement"]["size"][1]), (&json!("throne"), &json!(1.8)));
    assert_eq!(
        ["class", "front", "size"].map(|name| suggested(&studio, "DiningChair", name)),
        [Value::Null, Value::Null, Value::Null]
    );
    assert_eq!(studio.rows("SELECT (COUNT(*) AS ?n) { ?a sw:front|sw:scale|sw:realWidth|sw:realHeight ?v }"), ["4"]);
    let clearance = studio
        .json(&["features", "DiningChair"])
        .as_array()
        .unwrap()
        .iter()
        .find(|found| found["kind"] == "clearance")
        .unwrap()
        .clone();
    assert!(clearance["position"][2].as_f64().unwrap() < 0.0 && picture() != first_picture);
    studio.fails(&["annotate", "DiningChair", "--up", "z"], 1, "lie along each other");
    studio.fails(&["annotate", "DiningChair", "--height", "tall"], 1, "a length such as");
    studio.fails(&["annotate", "DiningChair", "--part", "1", "--up", "y"], 1, "whole asset");
    studio.script(&["undo", "undo"]);
    assert!(studio.quads() == before && picture() == first_picture);
}

#[test]
fn a_rejection_outlasts_analysis_and_brings_the_next_best() {
    let studio = Studio::with_boxes(&["chair_stool.obj", "crate.obj"]);
    let first = suggested(&studio, "chair_stool", "class");
    assert!(studio.ok(&["reject", "chair_stool", "class"]).contains("Now suggested"));
    studio.script(&["annotate|crate|--unclass|crate", "reject|crate|front", "rebuild", "suggest"]);
    let second = suggested(&studio, "chair_stool", "class");
    assert!([["chair", "stool"], ["stool", "chair"]].contains(&[first.as_str().unwrap(), second.as_str().unwrap()]));
    assert!(studio.json(&["show", "crate"])["kind"] != "crate");
    studio.fails(&["accept", "crate", "wings"], 1, "there are");
    studio.fails(&["reject"], 2, "--all");
    studio.ok(&["annotate", "crate", "--unset", "rejected"]);
    assert_eq!(suggested(&studio, "crate", "class"), "crate");
}

#[test]
fn accepting_in_bulk_keeps_every_fact_through_rebuild_and_export() {
    let studio = Studio::with_starters(&["Villager", "Mug", "DiningTable"]);
    let facts = |studio: &Studio| {
        let queries = [
            "SELECT ?n { ?a sw:hasPart [ a human:LeftArm ; sw:name ?n ] }",
            "SELECT ?n ?p { ?a human:hasLandmark [ sw:name ?n ; sw:position ?p ] } ORDER BY ?n",
            "SELECT ?n { ?a human:hasSkeleton/human:hasJoint [ a human:Elbow ; human:parentJoint/sw:name ?n ] } ORDER BY ?n",
            "SELECT ?n ?p { ?a sw:name 'Mug' ; smart:hasFeature [ smart:offers smart:grasp ; sw:name ?n ; sw:position ?p ] }",
        ];
        queries.map(|query| studio.rows(query))
    };
    let (before, all) = (facts(&studio), studio.json(&["suggestions"]));
    assert!(before.iter().all(|rows| !rows.is_empty()) && before[2] == ["l_shoulder", "r_shoulder"], "{before:?}");
    assert!(all.as_array().unwrap().is_sorted_by_key(|found| found["confidence"].as_f64()));
    assert!(studio.json(&["show", "DiningTable"])["body"]["confidence"].as_f64().unwrap() < 0.1);
    let sure = studio.json(&["accept", "--all", "--above", "0.9"]);
    assert!(sure.as_array().unwrap().iter().all(|found| found["confidence"].as_f64().unwrap() >= 0.9));
    studio.script(&["accept|--all", "rebuild", "check"]);
    assert_eq!((studio.json(&["suggestions"]), facts(&studio)), (json!([]), before.clone()));
    studio.script(&["export|Mug|-o|out/Mug.glb", "remove|Mug|Villager|DiningTable"]);
    assert_eq!(studio.rows("SELECT ?s { GRAPH ?g { ?s ?p ?o } FILTER(!STRSTARTS(STR(?g), 'urn:shapewright:graph:ontology') && (isBlank(?s) || ?g != g:inferred)) }"), [""; 0]);
    studio.ok(&["import", "out/Mug.glb"]);
    assert_eq!(facts(&studio)[3], before[3]);
}

#[test]
fn rejecting_a_body_takes_its_parts_and_turning_it_round_changes_their_sides() {
    let studio = Studio::with_starters(&["Villager"]);
    let side_of = |part: &str| {
        studio.ok(&["extract", "Villager", part, "-o", "part.ply"]);
        studio.mesh("part.ply").barycenter().x.signum()
    };
    assert_eq!(side_of("left hand"), 1.0);
    studio.ok(&["annotate", "Villager", "--front", "-z"]);
    assert_eq!(side_of("left hand"), -1.0);
    studio.ok(&["reject", "Villager", "body"]);
    assert_eq!(studio.rows("SELECT ?p { ?p a human:BodyPart }"), [""; 0]);
}

#[test]
fn part_names_spread_from_examples_to_the_rest_of_their_class() {
    let studio = Studio::new();
    // The first 12 triangles are the top.
    for (index, width) in [1.0, 1.6, 1.3, 1.9].into_iter().enumerate() {
        let at = |mesh: Mesh, place: [f64; 3]| mesh.transformed(&Transform::new_translation(&place.into())).unwrap();
        let mut table = at(shapewright_mesh::shapes::cuboid([width, 0.06, 0.8]), [0.0, 0.72, 0.0]);
        for [x, z] in [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]] {
            table.append(&at(shapewright_mesh::shapes::cuboid([0.06, 0.7, 0.06]), [x * 0.4 * width, 0.35, z * 0.3]));
        }
        studio.write_model(&format!("{}/table{index}.ply", if index < 3 { "first" } else { "later" }), table);
    }
    studio.ok(&["add", "first"]);
    studio.fails(&["suggest", "--like", "table0"], 1, "nobody has named");
    for name in ["table0", "table1"] {
        studio.ok(&["part", name, "top", "--add", "triangles:0-11"]);
        studio.ok(&["part", name, "legs", "--add", "triangles:12-59"]);
        studio.ok(&["annotate", name, "--part", "top", "--class", "tabletop"]);
    }
    studio.script(&["suggest", "add|later", "annotate|table2|--front|+z"]);
    let query = "SELECT ?n ?t { ?a sw:name ?n ; sw:hasPart [ a object:Tabletop, sw:Suggestion ; sw:triangles ?t ] } ORDER BY ?n";
    assert_eq!(studio.rows(query), ["table2,0-11", "table3,0-11"]);
    studio.script(&["accept|table2|tabletop", "suggest"]);
    assert_eq!((studio.rows(query).len(), suggested(&studio, "table2", "legs")), (1, json!("48 triangles")));
}

#[test]
fn a_handle_is_offered_only_to_hands_that_fit() {
    let studio = Studio::with_starters(&["Mug"]);
    let handles = |hand: &str| {
        studio
            .json(&["features", "Mug", "--hand", hand])
            .as_array()
            .unwrap()
            .iter()
            .filter(|found| !found["wrist"].is_null())
            .count()
    };
    assert_eq!(["0.19", "0.01", "2"].map(handles), [1, 0, 0]);
    studio.ok(&["features", "Mug", "-o", "marked.glb"]);
    assert!(studio.mesh("marked.glb").triangles().len() > studio.mesh("assets/Mug.glb").triangles().len());
    studio.fails(&["features", "Mug", "-o", "assets/Mug.glb"], 2, "would replace");
}

#[test]
fn verdicts_hold_when_the_rest_changes_and_can_be_taken_back_singly() {
    let studio = Studio::with_starters(&["Bookshelf"]);
    let names = || studio.names(&["features", "Bookshelf"]);
    studio.script(&[
        "accept|Bookshelf|class|supports",
        "reject|Bookshelf|clearances",
        "annotate|Bookshelf|--height|2.4",
    ]);
    assert_eq!(suggested(&studio, "Bookshelf", "class"), Value::Null);
    assert!(!names().iter().any(|name| name.starts_with("clearance")), "{:?}", names());
    let accepted = || studio.ok(&["features", "Bookshelf"]).matches("accepted").count();
    let before = accepted();
    studio.ok(&["annotate", "Bookshelf", "--unset", "has feature=support 1"]);
    assert_eq!(accepted(), before - 1);
}

#[test]
fn a_flat_thing_has_no_height_to_scale_by() {
    let studio = Studio::new();
    studio.write("rug.obj", "v 0 0 0\nv 0 0 1\nv 2 0 1\nv 2 0 0\nf 1 2 3 4\n");
    studio.ok(&["add", "rug.obj"]);
    studio.fails(&["annotate", "rug", "--height", "1"], 1, "flat");
}
