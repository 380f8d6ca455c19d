use crate::studio::Studio;
use serde_json::json;
use shapewright_mesh::shapes;

#[test]
fn info_counts_and_measures() {
    let studio = Studio::new();
    studio.write_box("box.stl", 2);
    let info = studio.json(&["info", "box.stl"]);
    let found =
        ["triangles", "vertices", "shells", "boundaries", "genus", "size", "volume"].map(|key| info[key].clone());
    assert_eq!(json!(found), json!([12, 8, 1, 0, 0, [1.0, 2.0, 3.0], 6.0]));
    studio.write_starter("Knight.glb", "Knight");
    let text = studio.ok(&["info", "Knight.glb"]);
    assert!(text.contains("open edges") && text.contains("Helmet"), "{text}");
    studio.fails(&["info", "absent.glb"], 1, "absent.glb: ");
    assert!(!studio.path("library").exists());
}

#[test]
fn convert_writes_every_format_and_never_its_input() {
    let studio = Studio::new();
    studio.write_starter("Mug.glb", "Mug");
    let area = studio.mesh("Mug.glb").area();
    for name in ["a.glb", "a.PLY", "a.obj", "a.stl", "a.off"] {
        studio.ok(&["convert", "Mug.glb", name]);
        assert!((studio.mesh(name).area() / area - 1.0).abs() < 1e-6, "{name}");
    }
    studio.ok(&["convert", "Mug.glb", "a.png"]);
    assert_eq!(image::open(studio.path("a.png")).unwrap().width(), 768);
    studio.fails(&["convert", "Mug.glb", "a.fbx"], 2, "must end in one of .glb");
    studio.fails(&["convert", "Mug.glb", "./Mug.glb"], 2, "would replace the input");
    studio.rename("a.obj", "uses-a-mtl.obj");
    studio.fails(&["convert", "uses-a-mtl.obj", "a.obj"], 2, "a.mtl: the output would replace the input");
    studio.fails(&["convert", "Mug.glb", "absent/a.ply"], 1, "absent/a.ply: ");
}

#[test]
fn segment_labels_every_source_triangle() {
    let studio = Studio::new();
    studio.write_model("can.obj", shapes::cylinder(0.5, 2.0, 32));
    let result = studio.json(&["segment", "can.obj", "--method", "primitives", "--parts", "3", "-o", "can.seg"]);
    assert_eq!(result["segments"][0]["fit"]["primitive"], "cylinder");
    let (mesh, labels) = (studio.mesh("can.obj"), String::from_utf8(studio.read("can.seg")).unwrap());
    let is_side: Vec<bool> = mesh.faces().map(|face| mesh.normal(face).y.abs() < 0.5).collect();
    assert_eq!(labels.lines().map(|label| label == "0").collect::<Vec<_>>(), is_side);
    studio.ok(&["segment", "can.obj", "-o", "parts.glb"]);
    assert_eq!(studio.json(&["info", "parts.glb"])["has_colors"], true);
}
