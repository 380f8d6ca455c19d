//! `generate`, on the command line and over REST.

use crate::client::Served;
use crate::studio::Studio;
use serde_json::{Value, json};

const DINING: &str = "let seats = 4\nroom 5 by 4\ndoor\nplace dining table: centred\nplace (seats) chair\nplace mug\n";

fn dining_room() -> Studio {
    let studio = Studio::with_starters(&["DiningTable", "DiningChair", "Mug"]);
    studio.write("dining.recipe", DINING);
    studio
}

fn field<'a>(scene: &'a Value, name: &str) -> Vec<&'a str> {
    scene["items"].as_array().unwrap().iter().map(|item| item[name].as_str().unwrap()).collect()
}

#[test]
fn a_room_is_furnished_from_the_library_in_every_format() {
    let studio = dining_room();
    let scene = studio.json(&Vec::from_iter(
        "generate layout dining.recipe -o a.glb -o a.SVG -o a.png --size 64 -o a.ttl -o a.json".split(' '),
    ));
    assert_eq!(
        field(&scene, "asset_name"),
        ["DiningTable", "DiningChair", "DiningChair", "DiningChair", "DiningChair", "Mug"]
    );
    assert_eq!(serde_json::from_slice::<Value>(&studio.read("a.json")).unwrap(), scene);
    assert!((scene["items"][5]["position"][1].as_f64().unwrap() - 0.75).abs() < 0.005);
    assert!(
        studio.read("a.png").starts_with(b"\x89PNG")
            && String::from_utf8(studio.read("a.SVG")).unwrap().contains("dining table")
    );

    let glb = studio.read("a.glb");
    let document: Value = serde_json::Deserializer::from_slice(&glb[20..]).into_iter().next().unwrap().unwrap();
    let chairs = Vec::from_iter(
        document["nodes"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|node| node["extras"]["asset"] == scene["items"][1]["asset"]),
    );
    assert!(
        chairs.len() == 4 && chairs.iter().all(|chair| chair["mesh"].is_u64() && chair["mesh"] == chairs[0]["mesh"])
    );
    studio
        .script(&["generate|layout|dining.recipe|-o|same.glb", "generate|layout|dining.recipe|--seed|2|-o|other.glb"]);
    assert!(studio.read("same.glb") == glb && studio.read("other.glb") != glb);
}

#[test]
fn an_asset_is_turned_to_its_front_and_brought_to_a_real_size() {
    let studio = Studio::new();
    let turned =
        shapewright_mesh::Transform::from_euler_angles(0.0, std::f64::consts::FRAC_PI_2, 0.0).append_scaling(37.0);
    studio.write_model(
        "assets/couch.ply",
        crate::studio::starter("Sofa").mesh().into_owned().transformed(&turned).unwrap(),
    );
    studio.write("one.recipe", "room 5 by 4\nplace sofa: against north");
    studio.script(&["add|assets", "generate|layout|one.recipe|-o|one.glb"]);
    let size = &studio.json(&["generate", "layout", "one.recipe"])["items"][0]["size"];
    assert!((1.7..2.4).contains(&size[0].as_f64().unwrap()) && size[2].as_f64().unwrap() < 1.1, "{size}");
    let mesh = studio.mesh("one.glb");
    let mut top_of_its_back = mesh
        .positions()
        .iter()
        .filter(|point| {
            (0.75..0.9).contains(&point.y) && (0.01..3.8).contains(&point.z) && (0.01..4.99).contains(&point.x)
        })
        .peekable();
    assert!(top_of_its_back.peek().is_some() && top_of_its_back.all(|point| point.z < 0.45));
}

#[test]
fn filters_queries_and_styles_choose_the_asset() {
    let studio = Studio::with_boxes(&["a/crate.ply", "b/crate_old.ply"]);
    studio.ok(&["annotate", "crate_old", "--tag", "worn"]);
    for (lines, name) in [
        ("place crate where \"tag:worn\"", "crate_old"),
        ("place crate where \"-tag:worn\"", "crate"),
        ("place crate from \"SELECT ?a { ?a sw:name 'crate_old' }\"", "crate_old"),
        ("style \"tag:worn\"\nplace crate", "crate_old"),
        ("place crate where \"tag:new\"", "Crate"),
    ] {
        studio.write("one.recipe", format!("room 9 by 9: 9 high\n{lines}"));
        assert_eq!(field(&studio.json(&["generate", "layout", "one.recipe"]), "asset_name"), [name], "{lines}");
    }
}

#[test]
fn a_saved_scene_tells_where_an_asset_is_used() {
    let studio = dining_room();
    studio.script(&[
        "generate|layout|dining.recipe|--save|my <room>",
        "generate|layout|dining.recipe|--set|seats=2|--save|my <room>",
        "check",
    ]);
    let query = "SELECT ?scene (COUNT(?item) AS ?uses) { ?item layout:shows/sw:name 'DiningChair' ; layout:inScene/rdfs:label ?scene } GROUP BY ?scene";
    assert_eq!(studio.rows(query), ["my <room>,2"]);
}

#[test]
fn recipes_are_listed_copied_and_run_without_a_library() {
    let studio = Studio::new();
    assert!(studio.ok(&["generate", "--list"]).contains("roadside"));
    studio.ok(&["generate", "layout", "living-room", "--copy", "mine.recipe"]);
    studio.fails(&["generate", "layout", "kitchen", "--copy", "mine.recipe"], 1, "mine.recipe: File exists");
    let items = |arguments: &[&str]| {
        let mut command = studio.command(&[&["--json", "generate", "layout"], arguments].concat());
        let output = command.env_remove("SHAPEWRIGHT_LIBRARY").output().unwrap();
        serde_json::from_slice::<Value>(&output.stdout).unwrap()["items"].take()
    };
    assert_eq!(items(&["mine.recipe"]), items(&["living-room"]));
    assert_ne!(items(&["mine.recipe"]), items(&["mine.recipe", "--context", "cleared"]));
    assert_eq!(studio.snapshot("").len(), 1);
    studio.fails(&["generate", "layout", "kitchn"], 1, "did you mean kitchen?");
    studio.fails(&["generate", "layout", "kitchen"], 1, "there is no library at");
    dining_room().fails(&["generate", "layout", "kitchen", "--set", "dinners=2"], 1, "did you mean diners?");
    studio.fails(&["generate", "layout", "kitchen", "-o", "a.obj"], 2, ".glb, .svg");
}

#[test]
fn no_room_is_explained_and_names_stay_text() {
    let studio = Studio::with_boxes(&["thing.ply"]);
    studio
        .write("full.recipe", "room 2.2 by 6\nplace sofa as \"<b>&\": against north\nplace wardrobe: against north\n");
    studio.fails(
        &["generate", "layout", "full.recipe", "--explain", "why.svg"],
        1,
        "full.recipe, line 3: no room for wardrobe",
    );
    let drawing = String::from_utf8(studio.read("why.svg")).unwrap();
    assert!(drawing.contains("&lt;b&gt;&amp;") && !drawing.contains("<b>"));
    studio.write("bare.recipe", "room 6 by 4");
    assert!(
        studio.script(&["generate|layout|bare.recipe|--where|sofa: against north"]).contains("There is room for sofa")
    );
    assert_eq!(
        studio.json(&["generate", "layout", "bare.recipe", "--snap", "barrel@2,3"])["items"][0]["position"][0]
            .as_f64()
            .unwrap()
            .round(),
        2.0
    );
}

#[test]
fn the_server_generates_what_the_command_does() {
    let studio = dining_room();
    let server = Served::new(&studio, &[]);
    let post = |rest: &str, body: Value| server.with_json(&format!("POST /api/generate/layout{rest}"), body);
    assert_eq!(
        post("", json!({ "recipe": "dining", "text": DINING, "seed": 4 })).json(),
        studio.json(&["generate", "layout", "dining.recipe", "--seed", "4"])
    );
    assert_eq!(server.get("/api/recipes").json()[0]["name"], "living-room");
    assert!(post("?format=glb", json!({ "recipe": "kitchen" })).bytes.starts_with(b"glTF"));
    let by_query =
        post("", json!({ "text": "room 4 by 4\nplace seating from \"SELECT ?a { ?a a object:Chair }\"" })).json();
    assert_eq!(field(&by_query, "asset_name"), ["DiningChair"]);
    post("", json!({ "recipe": "dining.recipe" })).is(400, "no layout recipe");
    post("", json!({ "text": "room 5 by" })).is(400, "line 1");
    post("?format=png&size=9999", json!({ "recipe": "kitchen" })).is(400, "2,048");
    let full = json!({ "text": "room 1 by 1\nplace sofa" });
    post("", full.clone()).is(422, "no room for sofa");
    assert!(post("/explanation", full).json()["svg"].as_str().unwrap().contains("on the floor"));
    assert_eq!(
        server.with_json("PUT /api/generate/layout/saved/a%20b", json!({ "text": DINING })).json()["graph"],
        "urn:shapewright:scene:a%20b"
    );
}

#[test]
fn a_world_takes_its_activities_from_a_sheet_or_a_query_and_keeps_its_rooms() {
    let studio = dining_room();
    let rooms = |scene: &Value| {
        Vec::from_iter(scene["places"].as_array().unwrap().iter().filter(|place| place["kind"] == "room").cloned())
    };
    studio.write("one.csv", "name;class;participants\nClocks;auction;9\n<Maps>;auction;14\n");
    studio.write("two.csv", "name,class,participants\nToys,auction,30\n<Maps>,auction,14\n");
    let first = studio.json(&Vec::from_iter(
        "generate world auction-house --activities one.csv -o a.json -o a.svg -o a.png --eye --size 64 --save w"
            .split(' '),
    ));
    let second = studio.json(&Vec::from_iter(
        "generate world auction-house --activities two.csv --keep a.json --seed 9 -o a.json".split(' '),
    ));
    let stays = |name: &str| rooms(&first).iter().any(|room| room["name"] == name && rooms(&second).contains(room));
    assert!(stays("<Maps>") && !stays("Clocks") && field(&second, "room").contains(&"Toys"));
    assert!(String::from_utf8(studio.read("a.svg")).unwrap().contains("&lt;MAPS&gt;"));
    assert_eq!(
        studio.rows("SELECT (COUNT(*) AS ?n) { ?i layout:shows/sw:name 'DiningChair' ; layout:inRoom 'Clocks' }"),
        ["9"]
    );

    studio.ok(&["generate", "world", "auction-campus", "--copy", "mine.recipe"]);
    let text = String::from_utf8(studio.read("mine.recipe")).unwrap()
        + "elements from \"SELECT ?name (8 AS ?participants) { ?a a object:Chair ; sw:name ?name }\"";
    studio.write("mine.recipe", &text);
    let asked = studio.json(&["generate", "world", "mine.recipe"]);
    assert!(rooms(&asked).iter().any(|room| room["name"] == "DiningChair"));
    studio.fails(
        &["generate", "world", "auction-house", "--keep", "one.csv"],
        1,
        "one.csv: this is not the JSON of a world",
    );
    studio.fails(&["generate", "world", "auction-house", "--why", "1,1"], 2, "only for `generate city`");

    let server = Served::new(&studio, &[]);
    let post = |body: Value| server.with_json("POST /api/generate/world", body);
    assert_eq!(post(json!({ "recipe": "mine.recipe", "text": text })).json(), asked);
    let activities = String::from_utf8(studio.read("two.csv")).unwrap();
    assert_eq!(
        post(json!({ "recipe": "auction-house", "seed": 9, "activities": activities, "keep": first })).json(),
        second
    );
    post(json!({ "text": text + "\nstep never: false" })).is(422, "`never`");
}

#[test]
fn a_city_is_written_in_every_format_and_explains_itself() {
    let studio = Studio::with_boxes(&["street/stop_sign.ply"]);
    studio.ok(&["annotate", "stop_sign", "--class", "signpost"]);
    let command = |more: &'static str| {
        Vec::from_iter("generate city village --set country=America".split(' ').chain(more.split(' ')))
    };
    let scene = studio.json(&command("-o a.glb -o a.svg -o a.ttl -o a.geojson -o a.png --size 64 --eye=100,100,45"));
    let map: Value = serde_json::from_slice(&studio.read("a.geojson")).unwrap();
    assert!(map["features"].as_array().unwrap().iter().any(|feature| feature["properties"]["drive"] == "right"));
    assert_eq!(studio.json(&command("--facts drive")), json!(["drive right"]));
    let sign = scene["items"].as_array().unwrap().iter().find(|item| item["name"] == "stop sign").unwrap();
    let at = format!("{},{}", sign["position"][0], sign["position"][2]);
    let reason = studio.json(&[&command("--why")[..], &[&at]].concat());
    assert_eq!((&sign["asset_name"], &reason["because"][0]["rule"]), (&json!("stop_sign"), &sign["rules"][0]));
    studio.fails(&["generate", "layout", "kitchen", "-o", "a.geojson"], 2, "only for `generate city`");

    let (server, body) =
        (Served::new(&studio, &[]), json!({ "recipe": "village", "values": { "country": "america" } }));
    assert_eq!(server.with_json(&format!("POST /api/generate/city/reason?at={at}"), body.clone()).json(), reason);
    assert_eq!(server.with_json("POST /api/generate/city?format=glb", body.clone()).bytes, studio.read("a.glb"));
    server.with_json("POST /api/generate/town", body).is(404, "there are layout, world, city");
}

#[test]
fn the_recipes_in_the_manual_run() {
    let studio = Studio::with_boxes(&["thing.ply"]);
    for generator in ["layout", "world", "city", "grammar", "swarm", "terrain"] {
        let page = std::fs::read_to_string(format!("{}/../docs/{generator}.md", env!("CARGO_MANIFEST_DIR"))).unwrap();
        studio.write("page.recipe", page.split("\n\n```\n").nth(1).unwrap().split("```").next().unwrap());
        for seed in ["1", "2", "3"] {
            assert!(!field(&studio.json(&["generate", generator, "page.recipe", "--seed", seed]), "name").is_empty());
        }
    }
}
