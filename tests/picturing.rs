use crate::studio::Studio;
use image::AnimationDecoder;
use serde_json::json;

fn outcomes(studio: &Studio, options: &[&str]) -> Vec<String> {
    let report = studio.json(&[&["thumbnail", "-o", "out", "--view", "front"], options].concat());
    let line = |file: &serde_json::Value| {
        format!("{} {}", file["picture"].as_str().unwrap(), file["outcome"].as_str().unwrap())
    };
    report["files"].as_array().unwrap().iter().map(line).collect()
}

#[test]
fn equal_names_do_not_collide_and_only_what_changed_is_drawn_again() {
    let studio = Studio::new();
    studio.write_box("b/box.ply", 1);
    assert_eq!(outcomes(&studio, &["b"]), ["box.png drawn"]);
    studio.write_box("a/box.ply", 5);
    assert_eq!(outcomes(&studio, &["a", "b"]), ["box-2.png drawn", "box.png unchanged"]);
    assert!(studio.read("out/box.png") != studio.read("out/box-2.png"));
    studio.write_box("b/box.ply", 20);
    assert_eq!(outcomes(&studio, &["a", "b"]), ["box-2.png unchanged", "box.png drawn"]);
    assert_eq!(outcomes(&studio, &["b", "--size", "64"]), ["box.png drawn"]);
    studio.write("a/bad.obj", "f 1 2 3");
    studio.fails(&["thumbnail", "a", "-o", "new"], 1, "bad.obj: line 1");
    assert!(studio.path("new/box.png").exists() && !studio.path("library").exists());
}

#[test]
fn size_background_format_turntable_and_sheet_are_as_asked() {
    let studio = Studio::with_boxes(&["crate.ply", "barrel.ply"]);
    let open = |name: &str| image::load_from_memory(&studio.read(name)).unwrap().into_rgba8();
    studio.script(&[
        "thumbnail|--search|*|-o|all|--size|48|--format|webp|--background|#f00|--sheet",
        "thumbnail|crate|-o|one|--format|jpeg|--parts|--scores",
        "thumbnail|crate|-o|one|--turntable=6|--size|32",
    ]);
    assert_eq!((open("all/crate.webp").dimensions(), open("all/crate.webp")[(0, 0)].0), ((48, 48), [255, 0, 0, 255]));
    assert!(open("all/contact-sheet.webp").width() >= 96 && open("one/crate.jpg")[(0, 0)].0 == [255; 4]);
    let frames =
        image::codecs::gif::GifDecoder::new(std::io::Cursor::new(studio.read("one/crate.gif"))).unwrap().into_frames();
    assert_eq!(frames.count(), 6);
    studio.fails(&["thumbnail", "crate", "-o", "one", "--turntable=999"], 1, "120 frames");
    studio.fails(&["thumbnail", "crate", "-o", "crate.png"], 2, "is a folder");
}

#[test]
fn the_best_view_shows_the_front_and_the_handle_unless_a_person_chooses() {
    let studio = Studio::with_starters(&["DiningChair", "Mug"]);
    let placement = |name: &str| studio.json(&["show", name])["placement"].clone();
    let view = |name: &str| [0, 1].map(|angle| placement(name)["view"][angle].as_f64().unwrap());
    let [around, above] = view("DiningChair");
    assert!((10.0..=60.0).contains(&around.abs()) && (10.0..=45.0).contains(&above), "{around} {above}");
    // Seen from along the handle's plane, it would hide behind the mug or in front of it.
    let handle = studio
        .json(&["features", "Mug"])
        .as_array()
        .unwrap()
        .iter()
        .find(|found| found["kind"] == "handle")
        .unwrap()["position"]
        .clone();
    let bearing = |direction: &serde_json::Value| direction[0].as_f64().unwrap().atan2(direction[2].as_f64().unwrap());
    assert!((bearing(&placement("Mug")["front"]) + view("Mug")[0].to_radians() - bearing(&handle)).sin().abs() > 0.4);
    let picture = || std::fs::read(studio.json(&["show", "Mug"])["thumbnail"].as_str().unwrap()).unwrap();
    let best = picture();
    studio.script(&["annotate|Mug|--view|-120,5", "rebuild"]);
    assert!(placement("Mug")["view"] == json!([-120.0, 5.0]) && picture() != best);
    studio.ok(&["annotate", "Mug", "--unset", "view"]);
    assert!(picture() == best);
}
