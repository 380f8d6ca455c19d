use crate::studio::Studio;
use serde_json::json;

const TEXTURED: &str = "mtllib a.mtl\nusemtl paint\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n";

fn paint(studio: &Studio, name: &str, color: [u8; 3]) {
    studio.write(name, "");
    image::RgbImage::from_pixel(2, 2, color.into()).save(studio.path(name)).unwrap();
}

/// The strongest channel of an asset's thumbnail.
fn hue(studio: &Studio, asset: &str) -> usize {
    let picture = image::open(studio.json(&["show", asset])["thumbnail"].as_str().unwrap()).unwrap().into_rgba8();
    (0..3).max_by_key(|&channel| picture.pixels().map(|pixel| u64::from(pixel[channel])).sum::<u64>()).unwrap()
}

#[test]
fn the_demo_runs_the_main_job() {
    let studio = Studio::new();
    let output = studio.ok(&["demo"]);
    assert!(output.contains("14 added") && output.contains("DiningChair"), "{output}");
    assert_eq!(studio.rows("SELECT (COUNT(DISTINCT ?a) AS ?n) { ?a a sw:Asset ; sw:hasPart ?p }"), ["14"]);
    assert_eq!((hue(&studio, "Fox"), hue(&studio, "Bed")), (0, 2));
    assert_eq!(studio.names(&["search", "sword"]), ["Knight"]);
    assert!(studio.ok(&["demo"]).contains("0 added, 14 unchanged"));
}

#[test]
fn bad_files_are_told_and_stop_nothing_and_sources_are_untouched() {
    let studio = Studio::new();
    studio.write_box("assets/good.PLY", 1);
    studio.write("assets/cut.stl", [&[0; 80][..], &[9, 0, 0, 0]].concat());
    studio.write("assets/cloud.obj", "v 0 0 0\n");
    studio.write("assets/a.obj", TEXTURED);
    ["assets/notes.txt", "assets/.git/x.obj", "assets/._good.ply"]
        .into_iter()
        .for_each(|name| studio.write(name, "junk"));
    let before = studio.snapshot("assets");
    let (code, out, err) = studio.run(&["add", "assets"]);
    assert!(code == 1 && out.ends_with("2 added, 0 unchanged, 1 skipped, 1 failed\n"), "{out}");
    assert!(
        out.contains("assets/cloud.obj: it has only points")
            && out.contains("assets/cut.stl: byte 80: the header promises 9")
    );
    assert!(err.contains("warning: assets/a.obj: material file a.mtl: not found"), "{err}");
    assert_eq!(studio.snapshot("assets"), before);
    assert_eq!(studio.names(&["list"]), ["a", "good"]);
}

#[test]
fn moved_renamed_swapped_and_edited_files_keep_their_assets() {
    let studio = Studio::with_boxes(&["a.ply", "b.ply"]);
    let id = studio.json(&["annotate", "a", "--tag", "mine"])["id"].clone();
    let expect = |name: &str, outcome: &str, count: u32| {
        assert_eq!(studio.json(&["add", "moved"])[outcome], count);
        let asset = studio.json(&["show", name]);
        assert_eq!((&asset["id"], &asset["tags"], &asset["missing"]), (&id, &json!(["mine"]), &json!(false)));
    };
    studio.rename("assets", "moved");
    expect("a", "moved", 2);
    expect("a", "unchanged", 2);
    [("a", "t"), ("b", "a"), ("t", "b")]
        .into_iter()
        .for_each(|(from, to)| studio.rename(&format!("moved/{from}.ply"), &format!("moved/{to}.ply")));
    expect("b", "moved", 2);
    studio.rename("moved/b.ply", "moved/z.ply");
    studio.write_box("moved/b.ply", 7);
    expect("z", "added", 1);
    studio.write_box("moved/z.ply", 8);
    expect("z", "updated", 1);
    assert_eq!(studio.json(&["show", "z"])["size"], json!([1.0, 8.0, 3.0]));
    assert_eq!(studio.names(&["list"]), ["a", "b", "z"]);
    studio.ok(&["check"]);
}

#[test]
fn copies_are_one_asset_until_one_changes() {
    let studio = Studio::with_boxes(&["crate.ply"]);
    studio.write_box("assets/twin.ply", 1);
    assert_eq!(studio.json(&["add", "assets"])["duplicate"], 1);
    assert_eq!(studio.names(&["search", "twin"]), ["crate"]);
    studio.write_box("assets/twin.ply", 5);
    assert_eq!(studio.json(&["add", "assets"])["added"], 1);
    assert_eq!(studio.names(&["list"]), ["crate", "twin"]);
}

#[test]
fn tags_stay_with_the_original_when_it_changes_and_its_backup_does_not() {
    let studio = Studio::with_boxes(&["chair.ply"]);
    studio.ok(&["annotate", "chair", "--tag", "hero"]);
    studio.write_box("assets/backup.ply", 1);
    studio.ok(&["add", "assets"]);
    studio.write_box("assets/chair.ply", 5);
    assert!(studio.ok(&["add", "assets"]).starts_with("1 added, 1 updated, 0 unchanged"));
    assert_eq!((studio.names(&["search", "hero"]), studio.names(&["list"]).len()), (vec!["chair".to_owned()], 2));
    studio.write_box("assets/chair.ply", 1);
    assert_eq!(studio.json(&["add", "assets"])["missing"], 1);
    assert!(studio.ok(&["search", "hero"]).contains("chair.ply (overwritten)"));
}

#[test]
fn a_missing_source_is_flagged_and_its_asset_stays() {
    let studio = Studio::with_boxes(&["a.ply", "b.ply"]);
    studio.rename("assets/a.ply", "away/a.ply");
    assert_eq!(studio.json(&["show", "a"])["missing"], true);
    assert_eq!(studio.json(&["add", "assets"])["missing"], 1);
    assert_eq!(studio.rows("SELECT ?name { ?a sw:missingSource ?path ; sw:name ?name }"), ["a"]);
    assert_eq!(studio.json(&["check"])["missing_sources"], json!([studio.path("assets/a.ply")]));
    studio.rename("away/a.ply", "assets/a.ply");
    assert_eq!(studio.json(&["add", "assets"])["unchanged"], 2);
    assert_eq!(studio.rows("SELECT * { ?a sw:missingSource ?path }"), [""; 0]);
}

#[test]
fn textures_count_as_part_of_an_asset_and_come_only_from_the_folder_added() {
    let studio = Studio::new();
    studio.write("pack/models/a.obj", TEXTURED);
    studio.write("pack/models/a.mtl", "newmtl paint\nKd 0 0 1\nmap_Kd ..\\Textures\\Paint.png\n");
    paint(&studio, "pack/textures/paint.png", [255, 0, 0]);
    studio.ok(&["add", "pack/models"]);
    assert_eq!(hue(&studio, "a"), 2);
    assert_eq!((&studio.json(&["add", "pack"])["updated"], hue(&studio, "a")), (&json!(1), 0));
    paint(&studio, "pack/textures/paint.png", [0, 255, 0]);
    assert_eq!((&studio.json(&["add", "pack/models/a.obj"])["updated"], hue(&studio, "a")), (&json!(1), 1));

    std::fs::remove_dir_all(studio.path("pack/textures")).unwrap();
    assert_eq!(studio.json(&["add", "pack"])["unchanged"], 1);
    studio.write("pack/models/a.obj", format!("{TEXTURED}# edited"));
    assert_eq!((&studio.json(&["add", "pack"])["updated"], hue(&studio, "a")), (&json!(1), 1));
    std::fs::remove_dir_all(studio.path("pack")).unwrap();
    studio.ok(&["rebuild"]);
    assert_eq!(hue(&studio, "a"), 1);
}

#[test]
fn any_number_of_threads_gives_the_same_library() {
    let studio = Studio::new();
    ["Knight", "Mug", "Stool", "Fox"]
        .into_iter()
        .for_each(|shape| studio.write_starter(&format!("assets/{shape}.glb"), shape));
    let [one, four] = ["1", "4"].map(|jobs| {
        studio.ok(&["--library", jobs, "add", "assets", "--jobs", jobs]);
        (
            studio.ok(&["--library", jobs, "sparql", "SELECT * { GRAPH ?g { ?s ?p ?o } }"]),
            studio.snapshot(&format!("{jobs}/derived/thumbnails")),
        )
    });
    assert!(one == four);
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_that_is_not_utf8_is_added_once() {
    let studio = Studio::new();
    studio.write_box("assets/a.ply", 1);
    let name: &std::ffi::OsStr = std::os::unix::ffi::OsStrExt::from_bytes(b"st\xFChle.ply");
    std::fs::rename(studio.path("assets/a.ply"), studio.path("assets").join(name)).unwrap();
    studio.ok(&["add", "assets"]);
    assert_eq!(studio.json(&["add", "assets"])["unchanged"], 1);
    assert_eq!(studio.json(&["list"])[0]["missing"], false);
}
