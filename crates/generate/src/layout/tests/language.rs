//! How recipes are read, and what is said of their mistakes.

use super::solved;
use crate::testing::{assert_mistake, refusals_of_damage};
use crate::{Generator, SceneFormat};

#[test]
fn a_mistake_has_its_line_and_a_hint() {
    for (text, line, words) in [
        ("room 5 by 4|plaec sofa", 2, "did you mean place?"),
        ("room 5 by 4||place sofaa", 3, "did you mean sofa"),
        ("room 5 by 4|place sofa: agaisnt wall", 2, "did you mean against?"),
        ("room 5 by 4|place sofa: within wall", 2, "within NUMBER of THING"),
        ("room 5 4", 1, "5 by 4"),
        ("place sofa", 1, "start with `room"),
        ("let width = 3|room widht by 4", 2, "did you mean width?"),
        ("room 5 by 4|repeat 2 {|place sofa", 2, "not closed"),
        ("room 5 by 4|place sofa: (1 / 0) wide", 2, "test, line 2"),
        ("room outline (0,0) (4,4) (4,0) (0,4)", 1, "crosses"),
        ("room 5 by 4|place sofa from \"SELEC\"", 2, "from \"SELEC\""),
    ] {
        assert_mistake(solved(text, 1), line, words);
    }
}

#[test]
fn runaway_recipes_stop_at_a_limit() {
    let nested = format!("let a = {}1{}", "(".repeat(5_000), ")".repeat(5_000));
    for text in [
        "room 5 by 4|while true { }",
        "plan a { do a }|do a",
        "room 5 by 4|plan a { place a }|place a",
        "let a = \"x\"|while true { let a = a + a }",
        "ground 900 by 900|place all mug: on floor",
        "room 999 by 4",
        &nested,
    ] {
        let error = solved(text, 1).unwrap_err().to_string();
        assert!(["limit", "at most", "to 200"].iter().any(|words| error.contains(words)), "{error:.300}");
    }
}

#[test]
fn line_ends_letter_case_and_spacing_change_nothing() {
    let clean = "let w = 5\nroom w by 4\ndoor: on south\nplace sofa: against north\nplace 2 crate: near sofa by 2\n";
    let json = |text: &str| solved(text, 3).unwrap().to_bytes(SceneFormat::Json).unwrap().to_ascii_lowercase();
    for other in [
        clean.replace('\n', "\r\n"),
        clean.replace('\n', " # note\r"),
        clean.to_uppercase(),
        clean.replace(' ', " \t"),
        format!("\u{FEFF}\n{}", clean.trim()),
    ] {
        assert_eq!(json(&other), json(clean), "{other:?}");
    }
}

#[test]
fn no_damage_to_a_recipe_panics() {
    let refusals = refusals_of_damage(Generator::Layout, &["living-room", "bedroom", "kitchen", "office"], 400);
    assert!((100..390).contains(&refusals));
}
