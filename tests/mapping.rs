//! `generate grammar`. The ignored test needs a PostgreSQL server with PostGIS, and `psql`.

use crate::client::Served;
use crate::database::Database;
use crate::studio::Studio;
use serde_json::{Value, json};

const STREET: &str = r#"<osm>
<node id="1" lon="13.4" lat="52.5"/><node id="2" lon="13.4002" lat="52.5"/><node id="3" lon="13.4002" lat="52.5001"/><node id="4" lon="13.4" lat="52.5001"/>
<node id="5" lon="13.399" lat="52.4999"/><node id="6" lon="13.401" lat="52.4999"/><node id="7" lon="13.4003" lat="52.5"><tag k="natural" v="tree"/></node>
<way id="8"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="4"/><nd ref="1"/><tag k="building" v="yes"/><tag k="height" v="12,5 m"/></way>
<way id="9"><nd ref="5"/><nd ref="6"/><tag k="highway" v="residential"/></way></osm>"#;

fn street() -> Studio {
    let studio = Studio::with_boxes(&["oak_tree.ply"]);
    studio.write("street.osm", STREET);
    studio
}

fn words(line: &str) -> Vec<&str> {
    ["generate", "grammar"].into_iter().chain(line.split(' ')).collect()
}

fn heights(scene: &Value) -> Vec<f64> {
    let buildings = scene["places"].as_array().unwrap().iter().filter(|place| place["kind"] == "building");
    buildings.map(|place| place["heights"][1].as_f64().unwrap()).collect()
}

#[test]
fn a_map_is_built_in_every_format_and_at_every_level() {
    let studio = street();
    let scene = studio.json(&words(
        "map --map street.osm --origin 13.4,52.5 --set facades=true --lod all -o a.glb -o a&b.dae -o a.svg",
    ));
    assert_eq!(
        (heights(&scene), &scene["site"]["origin"], &scene["items"][0]["asset_name"]),
        (vec![12.5], &json!([13.4, 52.5, 0.0]), &json!("oak_tree"))
    );
    let [glb, dae] = ["a.glb", "a&b.dae"].map(|name| shapewright_formats::read(&studio.path(name)).unwrap());
    assert!(
        dae.warnings.is_empty()
            && dae.model.images.len() >= glb.model.images.len()
            && dae.model.triangle_count() == glb.model.triangle_count()
    );
    assert!((dae.model.bounds().size() - glb.model.bounds().size()).norm() < 1e-3);
    let counts = [0, 1, 5].map(|level| studio.mesh(&format!("a.lod{level}.glb")).triangles().len());
    assert!(counts.is_sorted() && counts[0] < counts[2] && studio.read("a.lod5.glb") == studio.read("a.glb"));
    assert!(
        studio
            .ok(&words("map --map street.osm --origin 13.4,52.5 --why 3,-3"))
            .starts_with("BuildingFootprint way/8\n  Block\n")
    );

    let server = Served::new(&studio, &[]);
    let body = json!({ "recipe": "map", "lod": 1, "maps": [{ "text": STREET }] });
    assert_eq!(
        server.with_json("POST /api/generate/grammar", body.clone()).json(),
        studio.json(&words("map --map street.osm --lod 1"))
    );
    studio.write("served.dae", server.with_json("POST /api/generate/grammar?format=dae", body).bytes);
    assert!(!shapewright_formats::read(&studio.path("served.dae")).unwrap().model.images.is_empty());
}

#[test]
fn a_citys_plots_are_built_on_and_tiles_are_resumed() {
    let studio = street();
    let city = studio.json(&["generate", "city", "village", "-o", "village.json"]);
    let plots = city["places"].as_array().unwrap().iter().filter(|place| place["kind"] == "plot").count();
    assert_eq!(heights(&studio.json(&words("map --map village.json"))).len(), plots);
    studio.fails(&words("map --map village.json -o village.json"), 2, "one of the maps");

    let command = words("map --map village.json --tiles out --tile-size 200");
    let first = studio.json(&command);
    let (before, name) = (studio.snapshot("out"), first["tiles"][1]["name"].as_str().unwrap());
    std::fs::remove_file(studio.path(&format!("out/{name}.glb"))).unwrap();
    assert!(studio.json(&command)["built"] == 1 && studio.snapshot("out") == before);
}

#[test]
fn a_texture_is_found_beside_its_recipe_and_bad_maps_are_named() {
    let studio = street();
    studio.ok(&words("map --size 16 -o wall.png"));
    studio.write("style/wall.png", studio.read("wall.png"));
    studio.write("style/own.recipe", "Lots -> extrude(3) setTexture('wall.png') Box;");
    studio.ok(&words("style/own.recipe --map Lots=street.osm -o own.glb"));
    assert_eq!(
        *shapewright_formats::read(&studio.path("own.glb")).unwrap().model.images[0].bytes,
        studio.read("wall.png")
    );
    studio.write("cut.osm", &STREET[..400]);
    studio.write("metres.json", r#"{"type":"Polygon","coordinates":[[[7e5,66e5],[700009,66e5],[700009,6600009]]]}"#);
    studio.fails(&words("map --map cut.osm"), 1, "cut.osm: line 4");
    studio.fails(&words("map --map none.shp"), 1, "none.shp: No such file");
    studio.fails(&words("map --map street.osm --map metres.json"), 1, "metres.json: it names no coordinate system");
    assert_eq!(
        studio.json(&words("map --map metres.json --crs EPSG:2154"))["site"]["origin"][1].as_f64().unwrap().round(),
        47.0
    );
    studio.fails(&["generate", "city", "village", "--lod", "1"], 2, "only for `generate grammar`");
    assert!(!studio.run(&words("map --map postgres://ada:secret@/none")).2.contains("secret"));
}

/// Houses of 10 m, in GeoJSON that names no coordinate system.
fn houses(corners: &[[f64; 2]], side: f64) -> String {
    let house = |&[x, y]: &[f64; 2]| {
        let ring = [[x, y], [x + side, y], [x + side, y + side], [x, y + side]];
        json!({ "type": "Feature", "properties": { "height": 10 }, "geometry": { "type": "Polygon", "coordinates": [ring] } })
    };
    json!({ "features": Vec::from_iter(corners.iter().map(house)) }).to_string()
}

#[test]
fn degrees_are_told_from_metres_by_the_size_of_the_features() {
    let studio = street();
    studio.write("towns.json", houses(&[[13.4, 52.5], [13.401, 52.5], [22.5, 41.9], [22.501, 41.9]], 0.0002));
    for options in ["", " --origin 13.4,52.5 --radius 400", " --crs EPSG:25833"] {
        assert_eq!(heights(&studio.json(&words(&format!("map --map towns.json{options}")))), [10.0; 2], "{options}");
    }
    studio.write("yard.json", houses(&[[0.0, 0.0], [20.0, 40.0]], 8.0));
    assert!(studio.ok(&words("map --map yard.json --json")).contains("taken as metres"));
    let on_old_datum = ["generate", "grammar", "map", "--map", "yard.json", "--crs", "+proj=tmerc +ellps=intl"];
    assert!(
        studio.json(&on_old_datum)["notes"].to_string().contains("the shift of its datum from WGS 84 is not known")
    );
}

#[test]
#[ignore = "needs PostgreSQL"]
fn postgis_gives_footprints_and_takes_their_shapes() {
    let (studio, database) = (street(), Database::new("postgis"));
    let table = |name: &str| format!("{}#{name}", database.0);
    studio.fails(&words(&format!("map --store {}", table("shapes"))), 1, "lacks PostGIS");
    database.ask(
        r#"CREATE EXTENSION postgis; CREATE SCHEMA gis; CREATE TABLE gis."Lots;""x" (id text PRIMARY KEY, "Height" text, shape geometry);
        INSERT INTO gis."Lots;""x" SELECT 'lot "' || n, n || ',5 m', ST_MakeEnvelope(700000 + 30 * n, 6600000, 700010 + 30 * n, 6600010, 2154)
        FROM generate_series(5, 9) n UNION SELECT 'empty', NULL, NULL"#,
    );
    let (lots, shapes) = (table("gis.Lots;\"x"), table("shapes"));
    let scene = studio.json(&words(&format!("map --map {lots} --store {shapes}")));
    assert_eq!(heights(&scene), [5.5, 6.5, 7.5, 8.5, 9.5]);
    let tops = "SELECT string_agg(top::text, ' ' ORDER BY top) FROM (SELECT round(max(ST_ZMax(geom))::numeric, 2) top FROM shapes
        WHERE is_final AND feature LIKE 'lot%' GROUP BY feature) own";
    let apart = r#"SELECT max(ST_HausdorffDistance(ST_Transform(root.geom, 2154), shape)) < 0.01, count(*) FROM shapes block
        JOIN shapes root ON (root.tile, root.id) = (block.tile, block.parent) JOIN gis."Lots;""x" lot ON lot.id = root.feature WHERE block.symbol = 'Block'"#;
    assert_eq!([tops, apart].map(|sql| database.ask(sql)), ["5.50 6.50 7.50 8.50 9.50", "t|5"]);

    let tiled = format!("map --map {lots} --store {shapes} --tiles out --tile-size 50");
    let first = studio.json(&words(&tiled));
    std::fs::remove_file(studio.path(&format!("out/{}.glb", first["tiles"][1]["name"].as_str().unwrap()))).unwrap();
    studio.ok(&words(&tiled));
    assert_eq!(
        [tops, apart, "SELECT count(*) FROM shapes WHERE tile = ''"].map(|sql| database.ask(sql)),
        ["5.50 6.50 7.50 8.50 9.50", "t|5", "0"]
    );
    studio.fails(&words(&format!("map --store {lots}")), 1, "not written by Shapewright");
    studio.fails(&words(&format!("map --map {}", table("none"))), 1, "#none: there is no such table");
}
