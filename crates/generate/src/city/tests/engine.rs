//! The rule engine, and what is said of mistakes.

use crate::testing::{STOCK, assert_mistake, recipe, refusals_of_damage};
use crate::{City, Error, Generator, PlaceKind, Settings};

/// What is added to it starts at line 3.
const BARE: &str = "town 200 by 200|fact nuclei suburban 1 1 centre|";

fn built(more: &str) -> Result<City, Error> {
    STOCK.with(|stock| City::build(&recipe(&format!("{BARE}{more}")), stock, &Settings::default()))
}

fn facts(rules: &str, word: &str) -> String {
    built(&format!("{rules}|rule used {{ if {word}; then colour unused 0 }}")).unwrap().facts(word).unwrap().join(", ")
}

#[test]
fn rules_chain_forward_through_variables() {
    let rules =
        "fact link a b, link b c, link c d, link d d|rule closure { if link ?x ?y, link ?y ?z; then link ?x ?z }|";
    assert_eq!(facts(&format!("{rules}rule from_a {{ if link a ?y; then far ?y }}"), "far"), "far b, far c, far d");
    assert_eq!(facts(&format!("{rules}rule same {{ if link ?x ?x; then ring ?x }}"), "ring"), "ring d");
    assert_eq!(facts("fact n 1|rule count { if n ?n; test ?n < 100; drop n ?n; then n (2 * ?n) }", "n"), "n 128");
}

#[test]
fn negation_sees_the_rules_above_it_and_what_was_just_added() {
    let birds = "fact bird owl, bird emu, bird jay, heavy emu|rule grounded { if heavy ?b; then walks ?b }|";
    assert_eq!(
        facts(&format!("{birds}rule fly {{ if bird ?b; unless walks ?b; then flies ?b }}"), "flies"),
        "flies owl, flies jay"
    );
    assert_eq!(
        facts(&format!("{birds}rule one {{ if bird ?b, walks _; unless first _; then first ?b }}"), "first"),
        "first owl"
    );
    assert_eq!(facts("fact shut|rule go { unless shut; then gone }|rule open { if shut; drop shut }", "gone"), "gone");
}

#[test]
fn a_pattern_of_roads_has_its_own_shape() {
    let roads = "fact roads 1 grid|roads grid: spacing 40 { pattern cross {|piece a: length 50|piece b after a: length 50, turn 90|piece c after a: length 50, turn -90 } }";
    let scene = built(roads).unwrap().into_scene();
    let lines =
        Vec::from_iter(super::features(&scene, "lane").map(|(_, points)| crate::testing::minus(points[1], points[0])));
    let is_square = |own: &[f64; 2]| (2.0 * (own[1].atan2(own[0]) - lines[0][1].atan2(lines[0][0]))).sin().abs() < 1e-6;
    assert!(
        lines.len() > 8
            && lines.iter().all(is_square)
            && scene.places.iter().any(|place| place.kind == PlaceKind::Junction)
    );
}

#[test]
fn a_zone_beyond_the_river_is_reached_by_a_bridge() {
    for seed in 0..20 {
        let text = "town 500 by 200|river (250, 0) (250, 200): width 60|fact nuclei suburban 4 1 anywhere|\
            rule all { if zone ?z; then roads ?z plain }|roads plain { pattern tee {|piece a|piece b: turn 90|piece c after a } }";
        let scene = crate::testing::run(Generator::City, text, &Settings::with_seed(seed)).unwrap();
        assert!(super::features(&scene, "road").any(|(own, _)| own["bridge"] == true), "{seed}");
        assert_eq!(super::road_faults(&scene), [""; 0], "{seed}");
    }
}

#[test]
fn an_agenda_with_no_room_is_noted() {
    let city = built("building hall: width 20|fact agenda 1 hall 2 special apart").unwrap();
    assert_eq!(city.scene().notes, ["Left out: suburban 1 has room for only 0 of 2 hall (given, line 4)"]);
}

#[test]
fn a_mistake_has_its_line_and_a_hint() {
    for (text, words) in [
        ("rule a { if zoen ?z; then drive left }", "did you mean zone?"),
        ("rule a { then driev left }", "did you mean drive?"),
        ("rule a { if zone ?z; then roads ?y x }", "no `if` gives a value"),
        ("rule a { if zone ?zone; test ?zoen > 1; then drive left }", "did you mean ?zone?"),
        ("rule a { given zone ?z }", "there are if, unless"),
        ("fact drive sideways", "write `drive left|right`"),
        ("fact roads 7 x", "a number from 1 to 1"),
        ("fact scatter treee 1 5 5 natural", "did you mean tree"),
        ("building hut: widht 3", "did you mean width?"),
        ("roads x { pattern y { piece a after b } }", "no piece above this"),
        ("river (0, 0) (900, 0)", "must lie in the town"),
        ("roads x: width 6, lanes 4", "at least 1.5 m"),
        ("town 9 km by 1 km", "from 100 to 5000"),
        ("fact nuclei park 5000 1 edge", "at most 1000 nuclei"),
        ("rule up { if n ?n; then n (?n + 1) }|fact n 0", "limit of its work"),
    ] {
        assert_mistake(built(text).map(City::into_scene), 3, words);
    }
}

#[test]
fn no_damage_to_a_recipe_panics() {
    assert!((80..200).contains(&refusals_of_damage(Generator::City, &["village"], 200)));
}
