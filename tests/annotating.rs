//! Annotation, parts made by people, inference and history.

use crate::studio::Studio;
use serde_json::json;
use shapewright_mesh::{Mesh, Transform, Vector, shapes};

pub(crate) const ODD: &str = "a \"b\" \\ <c> &\n椅子 ' } ; DROP ALL #";

/// A knight with a head, a torso and two arms.
pub(crate) fn annotated_knight() -> Studio {
    let studio = Studio::with_starters(&["Knight"]);
    studio.script(&[
        "part|Knight|head|--add|node:Helmet",
        "part|Knight|body|--add|node:Cuirass|node:Tunic",
        "part|Knight|shield arm|--add|node:Arm.L|node:Pauldron.L|node:Hand.L",
        "part|Knight|sword arm|--add|node:Arm.R|node:Pauldron.R",
        "annotate|Knight|--part|head|--class|head",
        "annotate|Knight|--part|body|--class|Torso",
        "annotate|Knight|--part|shield arm|--part|sword arm|--class|arms",
        "annotate|Knight|--part|shield arm|--set|side=left",
        &format!("annotate|Knight|--class|human|--set|age=30.0|--set|note={ODD}|--tag|{ODD}|--set|wears=#head"),
    ]);
    studio
}

#[test]
fn long_arms_next_to_a_torso_are_found_and_extracted() {
    let studio = annotated_knight();
    let notes = studio.json(&["show", "Knight"])["notes"].clone();
    let [long, short] = [3, 4].map(|arm| notes[arm]["measures"]["length"].as_f64().unwrap());
    assert!(0.3 < short && short < long && long < 1.0, "{notes}");
    let limbs = |least: f64| {
        studio.rows(&format!("SELECT ?name {{ ?limb a human:Limb ; sw:name ?name ; sw:length ?l ; sw:adjacentTo [ a human:Trunk ] FILTER(?l > {least}) }} ORDER BY ?name"))
    };
    assert_eq!([limbs(0.1), limbs((long + short) / 2.0)], [vec!["shield arm", "sword arm"], vec!["shield arm"]]);
    assert_eq!(notes[0]["values"]["age"], json!(["30"]));
    assert_eq!(studio.names(&["search", "person", "--limit", "5"]), ["Knight"]);
    assert_eq!((&notes[0]["tags"], &notes[0]["values"]["description"]), (&json!([ODD]), &json!([ODD])));

    studio.ok(&["extract", "Knight", "left arm", "-o", "arm.glb"]);
    let (arm, whole) = (studio.json(&["info", "arm.glb"]), studio.json(&["info", "assets/Knight.glb"]));
    assert_eq!(arm["triangles"], notes[3]["measures"]["triangles"]);
    assert!((1..whole["materials"].as_array().unwrap().len()).contains(&arm["materials"].as_array().unwrap().len()));
    studio.fails(&["extract", "Knight", "head", "-o", "assets/Knight.glb"], 2, "would replace");

    let before = studio.quads();
    studio.script(&["rebuild", "add|assets"]);
    assert_eq!(studio.quads(), before);
    studio.ok(&["remove", "Knight"]);
    assert_eq!(studio.rows("SELECT * { ?s ?p ?o FILTER(REGEX(STR(?s), ':(asset|part|version):')) }"), [""; 0]);
}

#[test]
fn wrong_words_and_values_are_refused_and_change_nothing() {
    let studio = Studio::with_boxes(&["box.obj"]);
    let before = studio.quads();
    for (option, value, cause) in [
        ("--class", "charector", "did you mean character"),
        ("--class", "solid", "library's own"),
        ("--set", "age=-3", "a whole number from 0"),
        ("--set", "weight=heavy", "a number"),
        ("--set", "side=up", "one of left, right"),
        ("--set", "length=2", "worked out by the library"),
        ("--set", "wields=sword9", "no asset matches"),
        ("--part", "2", "it has 1 to 1"),
    ] {
        studio.fails(&["annotate", "box", "--tag", "t", "--class", "crate", option, value], 1, cause);
    }
    for (selection, cause) in
        [("triangles:0-12", "which are 0-11"), ("material:oak", "no material"), ("tubes:1", "no segmentation")]
    {
        studio.fails(&["part", "box", "lid", "--add", selection], 1, cause);
    }
    studio.fails(&["part", "box", "lid", "--add", "1", "--subtract", "1"], 1, "no triangles");
    assert_eq!((studio.quads(), studio.json(&["history"])), (before, json!([])));
}

#[test]
fn parts_are_sculpted_and_their_measures_follow() {
    let studio = Studio::new();
    studio.write_model("can.ply", shapes::cylinder(0.5, 2.0, 32));
    studio.script(&[
        "add|can.ply",
        "segment|can|--method|primitives|--save|faces",
        "ontology|bind|lid area|area|--class|lid",
    ]);
    let part = |arguments: &str| studio.json(&[&["part", "can"], &Vec::from_iter(arguments.split(' '))[..]].concat());
    let side = studio.mesh("can.ply").faces().find(|&face| studio.mesh("can.ply").normal(face).y == 0.0).unwrap().0;
    let wall = part(&format!("wall --add triangles:{side} --flood 20"))[0]["measures"].clone();
    assert!(wall["triangles"] == 64 && wall["length"] == 2.0 && (wall["radius"].as_f64().unwrap() - 0.5).abs() < 0.002);
    assert_eq!(part("ends --add 1 --subtract wall")[0]["measures"]["adjacent"], json!(["wall"]));
    assert_eq!(part("all --add faces:2 --grow 2")[0]["measures"]["contains"], json!(["ends", "wall"]));
    assert_eq!(part("all --subtract faces:3 --shrink 0")[0]["measures"]["overlaps"], json!(["ends", "wall"]));
    assert_eq!(part("all --shrink 1")[0]["measures"]["triangles"], 32);

    studio.script(&["annotate|can|--part|ends|--class|lid"]);
    let areas = || studio.rows("SELECT (ROUND(?area * 100) AS ?n) { ?part user:lidArea ?area }");
    assert_eq!(areas(), ["156"]);
    assert_eq!(part("ends --split")[1]["classes"], json!(["lid"]));
    assert_eq!(areas(), ["78", "78"]);
    studio.script(&["part|can|ends 1|--delete"]);
    assert_eq!(areas(), ["78"]);
}

#[test]
fn conclusions_and_conflicts_go_with_their_premises_and_undo_restores_all() {
    let studio = Studio::with_boxes(&["bat.obj", "club.obj"]);
    let (mut states, classes) =
        (Vec::new(), || studio.json(&["show", "bat"])["notes"][0]["inferred_classes"].to_string());
    for (line, is_winged, conflicts) in [
        ("annotate|bat|--class|creature|--set|wields=club", false, 0),
        ("annotate|bat|--part|1|--class|wing", true, 0),
        ("annotate|bat|--part|wing|--class|head", true, 1),
        ("sparql|DELETE WHERE { ?part a creature:Wing }", false, 0),
        ("sparql|INSERT { ?a human:age 1, 2 } WHERE { ?a sw:name 'club' }", false, 1),
    ] {
        states.push(studio.quads());
        studio.script(&[line]);
        assert_eq!(
            (classes().contains("winged"), studio.json(&["check"])["conflicts"].as_array().unwrap().len()),
            (is_winged, conflicts),
            "{line}"
        );
    }
    assert_eq!(studio.json(&["show", "club"])["notes"][0]["values"]["wielded by"], json!(["bat"]));
    studio.fails(&["extract", "bat", "1", "-o", "assets/club.obj"], 2, "would replace the source of club");
    studio.fails(&["annotate", "bat", "--unclass", "character"], 1, "follows from something else");
    assert_eq!(studio.json(&["history", "club"]).as_array().unwrap().len(), 2);
    while let Some(state) = states.pop() {
        assert!(studio.command(&["undo"]).env("SHAPEWRIGHT_USER", "Zoë").output().unwrap().status.success());
        assert_eq!(studio.quads(), state);
    }
    assert_eq!(
        (&studio.json(&["history"])[0]["undone"][0], studio.names(&["search", "winged"])),
        (&json!("Zoë"), vec![])
    );
    studio.fails(&["undo"], 1, "nothing to undo");
    studio.script(&["annotate|bat|--set|author=A|--set|author=B", "annotate|bat|--unset|artist=a"]);
    assert_eq!(studio.json(&["show", "bat"])["notes"][0]["values"], json!({ "author": ["B"] }));
}

#[test]
fn a_search_or_a_sheet_annotates_many_wholly_or_not_at_all() {
    let studio = Studio::with_boxes(&["crate_a.obj", "crate_b.obj", "lamp.obj"]);
    studio.ok(&["annotate", "--search", "crates", "--class", "crate"]);
    assert_eq!(studio.names(&["search", "container"]), ["crate_a", "crate_b"]);
    let sheet =
        "\u{FEFF}Props\r\nAsset;Part;Class;Tag;Licence\r\nlamp;;lamp;\"a;b\";CC0\r\n;;;;\r\ncrate_a;1;lid;;\r\n";
    studio.write("bad.csv", format!("{sheet}crate_b;;crat;;\r\n"));
    studio.fails(&["annotate", "--sheet", "bad.csv"], 1, "bad.csv: line 6: there is no class \"crat\"");
    assert_eq!(studio.json(&["show", "lamp"])["tags"], json!([]));
    studio.write("good.csv", sheet);
    let done = studio.json(&["annotate", "--sheet", "good.csv"]);
    assert_eq!(
        [&done[0]["tags"], &done[0]["notes"][0]["values"]["licence"], &done[1]["notes"][0]["classes"]],
        [&json!(["a;b"]), &json!(["CC0"]), &json!(["lid"])]
    );
}

#[test]
fn parts_follow_a_changed_file_and_are_flagged() {
    let stack = |shapes: [(Mesh, f64); 2], scale: f64| {
        let mut all = Mesh::default();
        shapes.into_iter().for_each(|(mesh, y)| {
            all.append(&mesh.transformed(&Transform::new_translation(&(Vector::y() * y))).unwrap())
        });
        all.transformed(&Transform::new_scaling(scale)).unwrap()
    };
    let (studio, ball) = (Studio::new(), shapes::sphere(0.5, 24, 16));
    studio.write_model(
        "toy.ply",
        stack([(shapes::sphere(0.5, 12, 8), 1.4), (shapes::cuboid([1.0, 2.0, 1.0]), 0.0)], 1.0),
    );
    studio.script(&["add|toy.ply", "part|toy|speck|--add|triangles:0", "annotate|toy|--part|2|--class|head"]);
    // Finer, in another order and in other units.
    studio.write_model("toy.ply", stack([(shapes::cuboid([1.0, 2.0, 1.0]), 0.0), (ball.clone(), 1.4)], 100.0));
    studio.ok(&["add", "toy.ply"]);
    let head = |asset: &str| studio.json(&["show", asset])["notes"][1].clone();
    assert_eq!(
        [&head("toy")["name"], &head("toy")["needs_review"], &head("toy")["classes"]],
        [&json!("former part 2"), &json!(true), &json!(["head"])]
    );
    let share = head("toy")["measures"]["triangles"].as_f64().unwrap() / ball.triangles().len() as f64;
    assert!((0.75..=1.0).contains(&share), "{share}");
    assert_eq!(studio.rows("SELECT (COUNT(*) AS ?n) { ?a sw:hasVersion ?v }"), ["2"]);
    let (right, mapped) = (studio.read("toy.ply"), head("toy"));
    studio.write_box("toy.ply", 7);
    studio.ok(&["add", "toy.ply"]);
    studio.write("toy.ply", right);
    studio.ok(&["add", "toy.ply"]);
    assert_eq!(head("toy"), mapped);
    assert_eq!(studio.json(&["annotate", "toy", "--part", "head"])["notes"][0]["needs_review"], false);
    // Nothing of the speck is left in this one.
    studio.write_box("toy.ply", 1);
    studio.script(&["add|toy.ply", "export|toy|-o|out.glb", "undo", "undo", "undo", "check"]);
    assert_eq!(studio.rows("SELECT ?part { { ?part a human:Head } UNION { ?part sw:girth ?g } }"), [""; 0]);
}

#[test]
fn redo_retraces_undo_until_something_new_is_said() {
    let studio = Studio::with_boxes(&["a.ply", "b.ply"]);
    let mut states = vec![studio.quads()];
    for line in [
        "part|a|top|--add|triangles:0-1|--class|lid",
        "annotate|--search|*|--tag|oak",
        "part|a|top|--clear|--add|triangles:4",
    ] {
        studio.script(&[line]);
        states.push(studio.quads());
    }
    studio.fails(&["undo", "b"], 1, "changed later");
    for (command, state) in
        [("undo", 2), ("undo", 1), ("undo", 0), ("redo", 1), ("redo", 2), ("undo", 1), ("redo", 2), ("redo", 3)]
    {
        studio.ok(&[command]);
        assert!(studio.quads() == states[state], "{command} to {state}");
    }
    studio.script(&["undo", "annotate|a|--tag|pine", "undo", "redo"]);
    studio.fails(&["redo"], 1, "nothing to redo");
    assert_eq!(studio.json(&["show", "a"])["tags"], json!(["oak", "pine"]));
    studio.script(&["annotate|b|--tag|elm", "undo|a", "undo", "redo|b", "redo"]);
    assert_eq!(studio.names(&["search", "pine OR elm"]), ["a", "b"]);
}

#[test]
fn merging_renames_a_part_or_joins_two_and_relations_follow() {
    let studio = Studio::with_boxes(&["a.ply"]);
    studio.script(&[
        "part|a|top|--add|triangles:0-1|--class|lid",
        "part|a|side|--add|triangles:4-5|--class|handle",
        "annotate|a|--set|supports=#side",
        "part|a|cover|--merge|top",
        "part|a|cover|--merge|side|cover",
    ]);
    let notes = &studio.json(&["show", "a"])["notes"];
    assert_eq!((notes.as_array().unwrap().len(), &notes[0]["values"]["supports"]), (2, &json!(["cover"])));
    assert_eq!((&notes[1]["classes"], &notes[1]["measures"]["triangles"]), (&json!(["lid"]), &json!(4)));
}

#[test]
fn a_long_sheet_in_windows_1252_gives_each_asset_once() {
    let studio = Studio::with_boxes(&["crate.ply", "barrel.ply"]);
    let rows = (0..3_000).map(|row| format!("{};{};t{row}\r\n", ["crate", "barrel"][row % 2], ["", "", "1"][row % 3]));
    studio.write(
        "tags.csv",
        [b"asset;part;tag\r\ncrate;;Gr\xF6\xDFe \x80\r\n", String::from_iter(rows).as_bytes()].concat(),
    );
    let done = studio.json(&["annotate", "--sheet", "tags.csv"]);
    let counts = |asset: &serde_json::Value| {
        Vec::from_iter(asset["notes"].as_array().unwrap().iter().map(|notes| notes["tags"].as_array().unwrap().len()))
    };
    assert_eq!(Vec::from_iter(done.as_array().unwrap().iter().map(counts)), [[1_001, 500], [1_000, 500]]);
    assert_eq!(done[0]["tags"][0], "Größe €");

    let server = crate::client::Served::new(&studio, &[]);
    let answer_length =
        |sheet: Vec<u8>| server.upload("/api/sheets", &[("tags.csv", sheet)]).json().as_array().unwrap().len();
    assert_eq!(answer_length(studio.read("tags.csv")), 4);
    assert_eq!(answer_length("asset,tag\ncrate,a\ncrate,b".into()), 2);
}
