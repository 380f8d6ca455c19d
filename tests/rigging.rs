//! `label` and `rig` on files.

use crate::studio::Studio;
use std::collections::BTreeSet;

fn words(studio: &Studio, name: &str) -> Vec<String> {
    String::from_utf8(studio.read(name)).unwrap().lines().map(String::from).collect()
}

#[test]
fn labels_are_a_word_for_each_triangle_and_a_box_gets_none() {
    let studio = Studio::new();
    studio.write_starter("person.ply", "Villager");
    studio.write_box("box.obj", 2);
    studio.script(&[
        "label|person.ply|--as|humanoid|-o|plain.txt",
        "label|person.ply|--sides|-o|sided.txt",
        "label|person.ply|--landmarks|-o|person.png",
    ]);
    let (plain, sided) = (words(&studio, "plain.txt"), words(&studio, "sided.txt"));
    assert_eq!(plain.len(), studio.mesh("person.ply").triangles().len());
    assert!(["trunk", "head", "arm", "leg", "foot"].iter().all(|word| plain.iter().any(|own| own == word)));
    assert!(
        plain.iter().zip(&sided).all(|(plain, sided)| sided.ends_with(plain))
            && sided.iter().any(|word| word == "left-foot")
    );
    let (code, _, warning) = studio.run(&["label", "box.obj", "--as", "humanoid", "-o", "box.txt"]);
    assert!(code == 0 && warning.contains("nothing is labelled"), "{warning}");
    studio.ok(&["label", "box.obj", "-o", "box.txt"]);
    assert_eq!(words(&studio, "box.txt"), ["-"; 12]);
}

#[test]
fn a_rigged_model_reads_back_with_its_skin_which_then_gives_its_labels() {
    let studio = Studio::new();
    studio.write_starter("person.glb", "Villager");
    let report = studio.json(&["rig", "person.glb", "-o", "rigged.glb"]);
    let names = BTreeSet::from_iter(
        report["joints"].as_array().unwrap().iter().map(|joint| joint["name"].as_str().unwrap().to_owned()),
    );
    let model = shapewright_formats::read(&studio.path("rigged.glb")).unwrap().model;
    assert!(["humanoid_root", "l_elbow", "r_talocrural", "skullbase"].iter().all(|name| names.contains(*name)));
    assert_eq!(BTreeSet::from_iter(model.joints().map(|joint| joint.name.clone())), names);
    let (before, after) = (studio.mesh("person.glb"), model.mesh());
    assert!(before.faces().all(|face| (before.centroid(face) - after.centroid(face)).norm() < 1e-5));
    assert_eq!(studio.json(&["label", "rigged.glb", "-o", "skin.txt"])["is_from_skin"], true);
    assert_eq!(studio.json(&["label", "rigged.glb", "--ignore-skin", "-o", "shape.txt"])["is_from_skin"], false);
    let (skin, shape) = (words(&studio, "skin.txt"), words(&studio, "shape.txt"));
    assert!(skin.iter().zip(&shape).filter(|(a, b)| a == b).count() * 100 > 85 * skin.len());
    studio.ok(&["rig", "person.glb", "--bend", "l_knee=90", "-o", "bent.glb"]);
    assert!(studio.mesh("bent.glb").bounds().min.z < before.bounds().min.z - 0.2);
    studio.ok(&["rig", "person.glb", "--skeleton", "-o", "bones.png"]);
    studio.fails(&["rig", "person.glb", "--bend", "tail=10"], 2, "l_elbow");
    studio.fails(&["rig", "person.glb", "-o", "rigged.obj"], 2, "only .glb");
    studio.fails(&["rig", "person.glb", "-o", "person.glb"], 2, "would replace");
}
