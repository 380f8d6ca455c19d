use crate::studio::Studio;
use serde_json::json;
use shapewright_mesh::{Transform, shapes};

#[test]
fn words_are_split_stemmed_and_ranked_by_where_they_stand() {
    let studio = Studio::with_boxes(&[
        "loungeSofa_Long2.ply",
        "chairs/misc.ply",
        "armchair.ply",
        "SM_Chair_01.ply",
        "chair.ply",
        "table.ply",
    ]);
    assert_eq!(studio.names(&["search", "CHAIRS"]), ["chair", "SM_Chair_01", "armchair", "misc"]);
    assert_eq!(studio.names(&["search", "chairs", "--limit", "1"]), ["chair"]);
    for text in ["sofas", "long lounge", "sofa 2", "loungeSofa", "loungesofa_long2"] {
        assert_eq!(studio.names(&["search", text]), ["loungeSofa_Long2"], "{text}");
    }
    assert_eq!(studio.names(&["search", "long", "table"]), [""; 0]);
    assert_eq!(studio.names(&["search", "\"(* AND: ["]), [""; 0]);
}

#[test]
fn any_text_is_a_tag_that_can_be_found_and_taken_away() {
    let studio = Studio::with_boxes(&["a.ply", "b.ply"]);
    for tag in ["hero prop", "\" } ; DROP ALL #", "two\nlines", "椅子", "Größe", "?!"] {
        assert_eq!(studio.json(&["annotate", "a", "--tag", tag])["tags"], json!([tag]));
        assert_eq!(studio.names(&["search", tag]), ["a"], "{tag}");
        assert_eq!(studio.ok(&["list"]).lines().count(), 3);
        assert_eq!(studio.json(&["annotate", "a", "--untag", tag])["tags"], json!([]));
        assert_eq!(studio.names(&["search", tag]), [""; 0]);
    }
    studio.fails(&["annotate", "a", "--tag", " "], 1, "from 1 to 1000 characters");
    studio.fails(&["annotate", "a"], 2, "--tag");
}

#[test]
fn an_asset_is_named_by_id_name_or_path() {
    let studio = Studio::with_boxes(&["old/Knight.ply", "new/Knight.obj", "Rogue.ply"]);
    let id = studio.json(&["show", "Rogue"])["id"].as_str().unwrap().to_owned();
    for query in [&id, &id[..6], "rogue", "Rogue.ply", "assets/Rogue.ply", "./assets/old/../Rogue.ply"] {
        assert_eq!(studio.json(&["show", query])["id"], id.as_str(), "{query}");
    }
    assert_eq!(studio.json(&["show", "new/knight"])["format"], "obj");
    studio.fails(&["show", "Knight"], 1, "matches 2 assets");
    studio.fails(&["show", "Rouge"], 1, "did you mean Rogue?");
}

#[test]
fn similar_ranks_by_shape_and_leaves_out_the_query() {
    let studio = Studio::new();
    let turned = Transform::from_euler_angles(1.0, 2.0, 0.5).append_scaling(40.0);
    studio.write_model("assets/ring.ply", shapes::torus(1.0, 0.3, 24, 12));
    studio.write_model("assets/hoop.stl", shapes::torus(1.0, 0.26, 40, 16).transformed(&turned).unwrap());
    studio.write_model("assets/ball.ply", shapes::sphere(1.0, 24, 16));
    studio.write_model("globe.obj", shapes::sphere(9.0, 32, 20));
    studio.ok(&["add", "assets"]);
    assert_eq!(studio.names(&["similar", "ring"]), ["hoop", "ball"]);
    assert_eq!(studio.names(&["similar", "assets/hoop.stl", "--limit", "1"]), ["ring"]);
    assert_eq!(studio.names(&["similar", "globe.obj", "--limit", "1"]), ["ball"]);
}

#[test]
fn operators_filters_typos_and_facets_narrow_a_search() {
    let studio = Studio::with_boxes(&["old/red_chair.ply", "old/chair_red.obj", "new/blue_sofa.ply", "new/barrel.ply"]);
    studio.script(&["annotate|blue_sofa|--tag|wip|--height|3m", "part|barrel|top|--add|triangles:0-1|--class|lid"]);
    for (text, expected) in [
        ("\"red chair\"", &["red_chair"][..]),
        ("barrel OR (chair NOT format:obj)", &["barrel", "red_chair"]),
        ("class:seat -tag:wip", &["chair_red", "red_chair"]),
        ("CLASS:Couch", &["blue_sofa"]),
        ("bar*", &["barrel"]),
        ("barerl", &["barrel"]),
        ("has:lid triangles:<1k", &["barrel"]),
        ("triangles:>12", &[]),
        ("height:250cm..4 folder:new", &["blue_sofa"]),
        ("height:290..310cm", &["blue_sofa"]),
    ] {
        let mut found = studio.names(&["search", text]);
        found.sort();
        assert_eq!(found, expected, "{text}");
    }
    assert_eq!(studio.names(&["search", "-format:ply"]), ["chair_red"]);
    assert_eq!(studio.names(&["search", "barerl", "--exact"]), [""; 0]);
    studio.fails(&["search", "triangles:few"], 1, "takes a number or a rising range");
    studio.fails(&["search", "class:barerl"], 0, "did you mean class:barrel");
    studio.fails(&["search", "barrel or sofa"], 0, "the operator is OR");
    studio.fails(&["search", "triangles:5..1"], 1, "rising range");
    studio.fails(&["search", "colour:red"], 0, "There is no filter colour:");
    let facets = &studio.json(&["search", "class:seat", "--facets"])["facets"];
    assert_eq!(facets["format"], json!([{ "value": "ply", "count": 2 }, { "value": "obj", "count": 1 }]));
    assert_eq!(studio.json(&["search", "--parts", "lids", "in:container"])[0]["part"]["name"], "top");
}

#[test]
fn shape_words_and_sparql_work_together_on_assets_and_parts() {
    let studio = Studio::with_starters(&["Villager", "Knight", "DiningTable", "CoffeeTable", "Mug"]);
    assert_eq!(studio.names(&["similar", "Villager", "--limit", "1"]), ["Knight"]);
    assert_eq!(studio.names(&["similar", "DiningTable", "--structure", "--limit", "1"]), ["CoffeeTable"]);
    assert_eq!(studio.names(&["similar", "Villager", "-class:character", "-class:table"]), ["Mug"]);
    assert_eq!(studio.names(&["search", "has:handle"]), ["Mug"]);
    let twin = &studio.json(&["similar", "Villager", "--part", "left arm"])[0];
    assert_eq!([&twin["name"], &twin["part"]["name"]], ["Villager", "right arm"]);
    let query = "SELECT ?name ?part { ?a a human:Character ; sw:name ?name ; sw:hasPart ?p . ?p sw:name ?part
        FILTER(sw:matches(?p, 'class:arm')) FILTER(sw:matches(?a, 'triangles:<80k'))
        } ORDER BY DESC(sw:similarity(?p, 'Villager#left arm'))";
    let arms = studio.rows(query);
    assert!(arms.len() == 4 && arms[0] == "Villager,left arm" && arms[3].starts_with("Knight"), "{arms:?}");
    studio.fails(
        &["sparql", "SELECT ?s { ?a a sw:Asset BIND(sw:similarity(?a, 'Nobody') AS ?s) }"],
        1,
        "no asset matches",
    );
}

#[test]
fn duplicates_are_the_same_model_in_any_format_and_scale() {
    let (studio, ring) = (Studio::new(), |thickness, sides| shapes::torus(1.0, thickness, sides, 16));
    studio.write_model("assets/a.glb", ring(0.3, 48));
    studio.write_model(
        "assets/b.stl",
        ring(0.3, 48).transformed(&Transform::from_euler_angles(1.0, 2.0, 0.5).append_scaling(100.0)).unwrap(),
    );
    studio.write_model("assets/finer.obj", ring(0.3, 96));
    studio.write_model("assets/thinner.obj", ring(0.2, 48));
    studio.ok(&["add", "assets"]);
    let groups = |arguments: &[&str]| {
        let names = |group: &serde_json::Value| {
            String::from_iter(group.as_array().unwrap().iter().map(|asset| asset["name"].as_str().unwrap()))
        };
        Vec::from_iter(studio.json(arguments).as_array().unwrap().iter().map(names))
    };
    assert_eq!([groups(&["duplicates"]), groups(&["duplicates", "--loose"])], [["ab"], ["abfiner"]]);
}
