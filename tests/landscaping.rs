//! `generate swarm` and `generate terrain`.

use crate::client::Served;
use crate::studio::Studio;
use serde_json::json;

const COAST: &str =
    "land 600 by 500: resolution 64\nsea 0\nheights noise: base 9, relief 8\nerode\nrivers\nplant tree: count 40\n";

fn words(line: &str) -> Vec<&str> {
    ["generate"].into_iter().chain(line.split(' ')).collect()
}

#[test]
fn a_run_is_saved_edited_and_resumed() {
    let studio = Studio::with_boxes(&["oak_tree.ply"]);
    studio.write(
        "wood.recipe",
        "steps 8\nagent jay: random 1, acceleration 1, speed 3\nartifact oak: class \"tree\"\nstart jay\nrule jay -> persist oak",
    );
    let whole = studio.json(&words("swarm wood.recipe --seed 5"));
    studio.ok(&words("swarm wood.recipe --seed 5 --steps 3 --save-run run.json"));
    studio.ok(&words("swarm wood.recipe --resume run.json --steps 2 --save-run run.json"));
    assert_eq!(studio.json(&words("swarm wood.recipe --resume run.json")), whole);
    assert_eq!(
        (&whole["items"][3]["asset_name"], &whole["notes"][0]),
        (&json!("oak_tree"), &json!("After 8 steps: 1 jay, 4 oak"))
    );

    let saved = String::from_utf8(studio.read("run.json")).unwrap();
    studio.write("run.json", saved.replace("[\n", "[\n{\"type\": \"jay\", \"position\": [50, 0, 0]},\n"));
    assert_eq!(studio.json(&words("swarm wood.recipe --resume run.json"))["notes"][0], "After 8 steps: 2 jay, 5 oak");
    studio.fails(&words("swarm swarm-tree --resume run.json"), 1, "run.json, actor 1: the recipe has no type \"jay\"");
    studio.fails(
        &words("swarm wood.recipe --resume run.json -o ./run.json"),
        2,
        "a saved run, so it is not written over",
    );
    studio.fails(&words("swarm wood.recipe --save-run wood.recipe"), 2, "a recipe, so it is not written over");
    studio.fails(&words("terrain island --steps 3"), 2, "only for `generate swarm`");

    let server = Served::new(&studio, &[]);
    assert_eq!(
        server.with_json("POST /api/generate/swarm", json!({ "recipe": "swarm-tree", "steps": 30 })).json(),
        studio.json(&words("swarm swarm-tree --steps 30"))
    );
}

#[test]
fn a_terrain_is_written_in_every_format_and_built_on() {
    let studio = Studio::with_boxes(&["oak_tree.ply"]);
    studio.write("coast.recipe", COAST);
    let scene =
        studio.json(&words("terrain coast.recipe -o a.glb -o a.height.png -o a.R16 -o a.svg -o a.png --size 64"));
    assert_eq!(
        (&scene["height_map"]["size"], &scene["items"][0]["asset_name"]),
        (&json!([65, 54]), &json!("oak_tree"))
    );
    assert_eq!((studio.read("a.R16").len(), &studio.read("a.height.png")[24..26]), (2 * 65 * 54, &[16, 0][..]));
    assert!((studio.mesh("a.glb").bounds().size().x - 600.0).abs() < 0.1);
    studio.fails(&words("layout kitchen -o a.r16"), 1, "no height map");
    studio.ok(&words("layout kitchen -o flat.png -o flat.height.png --size 64"));
    assert_eq!(studio.read("flat.height.png"), studio.read("flat.png"));

    let town = studio.json(&words("city village --terrain coast.recipe --set streets=grid"));
    assert!(
        town["items"]
            .as_array()
            .unwrap()
            .iter()
            .any(|item| item["name"] == "house" && item["position"][1].as_f64() > Some(3.0))
    );
    studio.fails(&words("city large-city --terrain coast.recipe"), 1, "smaller than the town");

    let server = Served::new(&studio, &[]);
    assert_eq!(
        server.with_json("POST /api/generate/terrain?format=r16", json!({ "text": COAST })).bytes,
        studio.read("a.R16")
    );
    let body = json!({ "recipe": "village", "terrain": COAST, "values": { "streets": "grid" } });
    assert_eq!(server.with_json("POST /api/generate/city", body).json(), town);
}

#[test]
fn a_terrain_takes_its_heights_from_a_map() {
    let studio = Studio::with_boxes(&["thing.ply"]);
    let points = [0, 400].map(|x| [0, 400].map(|y| json!([500_000 + x, 5_000_000 + y, 700 + x / 10])));
    studio.write("slope.geojson", json!({ "type": "MultiPoint", "coordinates": points.concat() }).to_string());
    studio.write("bare.recipe", "land 10 by 10: resolution 32");
    let scene = studio.json(&words("terrain bare.recipe --map slope.geojson --crs EPSG:32632"));
    let range = [0, 1].map(|end| scene["height_map"]["range"][end].as_f64().unwrap());
    assert!((range[0] - 700.0).abs() < 8.0 && (range[1] - 740.0).abs() < 8.0, "{range:?}");
    assert_eq!(scene["site"]["origin"][0].as_f64().unwrap().round(), 9.0);
}
