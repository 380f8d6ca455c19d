//! The budgets of time and memory for one file.

use crate::studio::Studio;

/// Adds a mug with one environment variable set. Gives whether that succeeded, and all that was printed.
fn add_mug_with(studio: &Studio, variable: &str, value: &str) -> (bool, String) {
    studio.write_starter("Mug.glb", "Mug");
    let output = studio.command(&["add", "Mug.glb"]).env(variable, value).output().unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn a_file_past_a_budget_is_added_with_parts_a_picture_and_a_warning() {
    for variable in ["SHAPEWRIGHT_FILE_SECONDS", "SHAPEWRIGHT_FILE_MEGABYTES"] {
        let studio = Studio::new();
        let (is_added, printed) = add_mug_with(&studio, variable, "0");
        assert!(is_added && printed.contains(variable), "{printed}");
        let asset = studio.json(&["show", "Mug"]);
        assert!(asset["warnings"].to_string().contains(variable), "{asset}");
        assert!(!asset["parts"].as_array().unwrap().is_empty(), "{asset}");
        assert!(std::fs::read(asset["thumbnail"].as_str().unwrap()).unwrap().starts_with(b"\x89PNG"));
        studio.ok(&["export", "Mug", "-o", "parts.glb"]);
        assert_eq!(studio.mesh("parts.glb").triangles().len(), studio.mesh("Mug.glb").triangles().len());
    }
}

#[test]
fn a_budget_that_is_no_number_is_named() {
    let (_, printed) = add_mug_with(&Studio::new(), "SHAPEWRIGHT_FILE_MEGABYTES", "2G");
    assert!(printed.contains("SHAPEWRIGHT_FILE_MEGABYTES must be a whole number"), "{printed}");
}
