use crate::studio::Studio;
use serde_json::{Value, json};
use shapewright_mesh::{Transform, Vector, inspect, shapes};

#[test]
fn the_knight_becomes_one_solid_with_his_sword_and_cape() {
    let studio = Studio::new();
    studio.write_starter("Knight.glb", "Knight");
    let report = studio.json(&["repair", "Knight.glb", "-o", "solid.ply", "--map", "map.json"]);
    assert!(
        report["before"]["shells"].as_u64() > Some(30) && report["before"]["self_intersections"].as_u64() > Some(500)
    );
    assert_eq!(
        json!([report["treatment"], report["after"]["shells"], report["after"]["self_intersections"]]),
        json!(["rebuilt", 1, 0])
    );
    let (source, solid) = (studio.mesh("Knight.glb"), studio.mesh("solid.ply"));
    assert!(inspect(&solid).is_closed_manifold() && (solid.bounds().size() - source.bounds().size()).norm() < 0.01);
    let map: Value = serde_json::from_slice(&studio.read("map.json")).unwrap();
    assert_eq!(
        ["to_source", "from_source"].map(|key| map[key].as_array().unwrap().len()),
        [solid.triangles().len(), source.triangles().len()]
    );
    assert!(studio.ok(&["repair", "Knight.glb"]).contains("thickened"));

    studio.ok(&["repair", "Knight.glb", "--triangles", "800", "-o", "low.obj"]);
    let low = inspect(&studio.mesh("low.obj"));
    assert!(low.is_closed_manifold() && low.triangles == 800);
}

#[test]
fn options_bridge_refine_and_say_when_a_count_is_out_of_reach() {
    let (studio, mut pair) = (Studio::new(), shapes::cuboid([1.0; 3]));
    pair.append(&pair.clone().transformed(&Transform::new_translation(&(Vector::x() * 3.0))).unwrap());
    studio.write_model("pair.stl", pair);
    let after = |options: &[&str], key: &str| {
        studio.json(&[&["repair", "pair.stl"], options].concat())["after"][key].as_u64().unwrap()
    };
    assert_eq!([after(&[], "shells"), after(&["--single-shell"], "shells"), after(&[], "triangles")], [2, 1, 24]);
    assert!(after(&["--refine"], "triangles") > 1000);
    studio.fails(&["repair", "pair.stl", "--triangles", "4"], 0, "cannot have fewer than 8 triangles");
    studio.write("line.obj", "v 0 0 0\nv 1 0 0\nv 2 0 0\nf 1 2 3\n");
    studio.fails(&["repair", "line.obj"], 1, "line.obj: none of its triangles has any area");
}

#[test]
fn the_report_is_stored_as_facts() {
    let studio = Studio::new();
    ["Knight", "Gear", "Mug"].into_iter().for_each(|shape| studio.write_starter(&format!("assets/{shape}.glb"), shape));
    studio.ok(&["add", "assets"]);
    assert_eq!(
        studio.rows("SELECT ?name { ?a sw:name ?name ; sw:boundaryCount ?holes FILTER(?holes > 0) }"),
        ["Knight"]
    );
    assert_eq!(
        studio.rows("SELECT ?name { ?a sw:name ?name ; sw:hasSolid/sw:hasStep/sw:method 'thicken' }"),
        ["Knight"]
    );
    let query = "SELECT ?name ?how { ?a sw:name ?name ; sw:treatment ?how ; sw:hasSolid [ sw:genus 1 ; sw:shellCount 1 ] } ORDER BY ?name";
    assert_eq!(studio.rows(query), ["Gear,kept", "Mug,rebuilt"]);
    assert_eq!(studio.json(&["show", "Mug"])["solid"]["genus"], 1);
}
