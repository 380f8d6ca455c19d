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
