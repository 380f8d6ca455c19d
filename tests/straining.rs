//! Heavy files, and the budgets of time and memory.

use crate::studio::Studio;

/// Adds a chair with one environment variable set, and gives all that was printed.
fn add_chair_with(studio: &Studio, variable: &str, value: &str) -> String {
    studio.write_starter("Chair.glb", "Chair");
    let output = studio.command(&["add", "Chair.glb"]).env(variable, value).output().unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(output.status.success(), "{printed}");
    printed
}

#[test]
fn a_file_past_a_budget_is_added_with_parts_a_picture_and_a_warning() {
    for variable in ["SHAPEWRIGHT_FILE_SECONDS", "SHAPEWRIGHT_FILE_MEGABYTES"] {
        let studio = Studio::new();
        add_chair_with(&studio, variable, "0");
        let asset = studio.json(&["show", "Chair"]);
        assert!(asset["warnings"].to_string().contains(variable), "{asset}");
        let parts = asset["parts"].as_array().unwrap();
        assert!(!parts.is_empty(), "{asset}");
        studio.ok(&["export", "Chair", "-o", "parts.glb"]);
        assert_eq!(studio.mesh("parts.glb").triangles().len(), studio.mesh("Chair.glb").triangles().len());
        assert!(std::fs::read(asset["thumbnail"].as_str().unwrap()).unwrap().starts_with(b"\x89PNG"));
    }
}

#[test]
fn a_budget_that_is_no_number_is_named() {
    let studio = Studio::new();
    studio.write_box("box.glb", 1);
    let output = studio.command(&["add", "box.glb"]).env("SHAPEWRIGHT_FILE_MEGABYTES", "2G").output().unwrap();
    let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(printed.contains("SHAPEWRIGHT_FILE_MEGABYTES must be a whole number"), "{printed}");
}
