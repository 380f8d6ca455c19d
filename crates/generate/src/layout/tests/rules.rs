//! What single rules and statements do.

use super::{STOCK, faults, solved};
use crate::{Error, Layout, Origin, PlaceKind, Recipe, Settings};

fn count(text: &str, name: &str) -> usize {
    solved(text, 1).unwrap().items.iter().filter(|item| item.name == name).count()
}

#[test]
fn a_region_is_exact_to_the_millimetre() {
    let between_two = |width: f64| {
        solved(&format!("room {width} by 1.02|place 3 crate: 1 wide, 1 deep, against north, closest to (0, 0)"), 1)
    };
    assert!(between_two(3.003).is_ok());
    assert!(matches!(between_two(2.998), Err(Error::NoRoom(_))));
}

#[test]
fn rooms_of_any_outline_keep_their_rules() {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let corner = |step: u32| {
            let ((sin, cos), radius) =
                ((f64::from(step) * std::f64::consts::TAU / 7.0).sin_cos(), 2.5 + 3.0 * random.f64());
            format!("({:.2}, {:.2})", radius * sin, radius * cos)
        };
        let outline = Vec::from_iter((0..7).map(corner)).join(" ");
        let things = "try place sofa|try place coffee table|place up to 3 wardrobe|place up to 30 crate: angles 5|place up to 2 picture";
        let scene = solved(&format!("room outline {outline}|door|window|{things}"), seed).unwrap();
        assert!(scene.items.len() > 8, "{seed}");
        assert_eq!(STOCK.with(|stock| faults(&scene, stock)), [""; 0], "{seed}");
    }
}

#[test]
fn a_chair_tucks_under_a_table_unless_that_is_solid() {
    let reach = |features: &str| {
        let scene =
            solved(&format!("room 5 by 5|place dining table: centred, turned 0{features}|place chair"), 1).unwrap();
        (scene.items[1].position[2] - 2.5).abs() - (scene.items[0].size[2] + scene.items[1].size[2]) / 2.0
    };
    assert!(reach("") < -0.15 && reach(", solid") >= 0.0);
}

#[test]
fn subclasses_inherit_rules_and_nearer_ones_override() {
    let rules = |text: &str| solved(&format!("room 5 by 5|{text}"), 1).unwrap().items[0].rules.clone();
    assert_eq!(rules("place couch"), ["against wall"]);
    assert_eq!(rules("place locker"), ["against wall"]);
    assert_eq!(rules("class storage furniture: in corner|place locker"), ["in corner"]);
    assert_eq!(rules("class locker: in corner|place locker: against east"), ["against east"]);
}

#[test]
fn weights_draw_and_repel() {
    let mean_x = |rule: &str| {
        (0..40)
            .map(|seed| solved(&format!("room 8 by 3|place barrel: {rule}"), seed).unwrap().items[0].position[0])
            .sum::<f64>()
            / 40.0
    };
    assert!(mean_x("near west") < 2.0 && mean_x("away from west by 2") > 5.0 && (mean_x("anywhere") - 4.0).abs() < 1.0);
}

#[test]
fn what_must_be_seen_is_not_round_a_corner() {
    for seed in 0..40 {
        let [x, _, z] =
            solved("room outline (0,0) (8,0) (8,2) (2,2) (2,8) (0,8)|place barrel: visible from (7.5, 1)", seed)
                .unwrap()
                .items[0]
                .position;
        assert!(z < 2.0 || z < 1.0 + (7.5 - x) / 5.5, "{x} {z}");
    }
}

#[test]
fn the_planner_counts_branches_and_backtracks() {
    assert_eq!(count("room 3.1 by 2.1|place all crate: 1 wide, 1 deep, in rows by 0.01", "crate"), 6);
    assert_eq!(count("room 9 by 9|place wardrobe until storage() > 2", "wardrobe"), 3);
    assert_eq!(
        count("context \"a\"|room 9 by 9|if context(\"b\") { place barrel } else if true { place 2 barrel }", "barrel"),
        2
    );
    assert_eq!(count("room 9 by 9|plan pair {|place barrel|place barrel: next to barrel|}|place 3 pair", "barrel"), 6);
    assert_eq!(count("room 2 by 2|try {|place barrel|place bus|}", "barrel"), 0);
    assert_eq!(count("room 9 by 9|try {|place barrel|require count() > 1|}", "barrel"), 0);
    assert_eq!(count("room 3.1 by 5|place all crate: 1 wide, 1 deep, in rows by 0.01 every 3", "crate"), 6);
    let tight = "{ place 2 crate: 1 wide, 1 deep }";
    let successes = |tries: u32| {
        (0..20).filter(|&seed| solved(&format!("room 2.2 by 1.1|backtrack {tries} {tight}"), seed).is_ok()).count()
    };
    assert!(successes(1) < 15 && successes(100) == 20);
}

#[test]
fn areas_grow_into_rooms_that_fill_the_building() {
    let scene =
        solved("room 8 by 6|area a 3 by 3: in corner|area b 2 by 2: touching a|grow|inside a { door: to b }", 1)
            .unwrap();
    let area = |ring: &Vec<[f64; 2]>| {
        (0..ring.len())
            .map(|at| (ring[at], ring[(at + 1) % ring.len()]))
            .map(|(a, b)| a[0] * b[1] - a[1] * b[0])
            .sum::<f64>()
            / 2.0
    };
    let floor =
        scene.places.iter().filter(|place| place.kind == PlaceKind::Room).map(|room| area(&room.outline)).sum::<f64>();
    assert!((44.5..48.0).contains(&floor), "{floor}");
    assert_eq!(scene.places.iter().filter(|place| place.kind == PlaceKind::Door).count(), 2);
}

#[test]
fn a_failure_names_the_rule_that_left_no_room() {
    for (text, why) in [
        ("room 1.5 by 1.5|place sofa", "does not fit on the floor"),
        ("room 5 by 5|place plate", "needs a table"),
        (
            "room 5 by 5|place barrel: centred|place crate: beyond 9 from barrel",
            "`beyond 9 from barrel` allows no place",
        ),
        (
            "room 2.2 by 6|place sofa: against north|place bookcase: against north",
            "each place that `against north` allows is taken",
        ),
        (
            "room 2.3 by 6|door: on south|place sofa: against north|place crate: 2.2 wide, 0.5 deep, turned 0, within 0.5 of middle",
            "bar the way",
        ),
    ] {
        let Err(Error::NoRoom(explanation)) = solved(text, 1) else { panic!("{text} had room") };
        assert!(explanation.to_string().contains(why), "{explanation}");
        assert!(explanation.steps.iter().all(|step| explanation.to_svg().contains(&format!(". {}</text>", step.rule))));
    }
}

#[test]
fn a_layout_in_progress_tells_places_and_snaps() {
    STOCK.with(|stock| {
        let mut layout =
            Layout::solve(&Recipe::new("test", "room 6 by 4").unwrap(), stock, &Settings::default()).unwrap();
        let [least, most] =
            layout.places_for("crate: 1 wide, 1 deep, against north").unwrap().steps.pop().unwrap().extent().unwrap();
        assert!(
            [least, most]
                .concat()
                .iter()
                .zip([0.5, 0.505, 5.5, 0.512])
                .all(|(found, right)| (found - right).abs() < 0.002),
            "{least:?} {most:?}"
        );
        let mut snap = || layout.snap("crate: 1 wide, 1 deep, against north", [2.0, 3.0]).unwrap()[0].position[0];
        assert!((snap() - 2.0).abs() < 0.002 && ((snap() - 2.0).abs() - 1.0).abs() < 0.002);
    });
}

#[test]
fn stand_ins_are_reported() {
    let scene = solved("room 5 by 5|place sofa|place piano", 1).unwrap();
    assert_eq!([scene.items[0].origin, scene.items[1].origin], [Origin::Starter, Origin::Box]);
    assert_eq!(scene.items[1].size, [1.5, 1.25, 0.6]);
    assert!(
        scene.notes[0].ends_with("starter shape stands in for: sofa")
            && scene.notes[1].ends_with("labelled box stands in for: piano")
    );
}

#[test]
fn chairs_stand_against_a_wall_or_in_rows_that_face_one_way() {
    assert_eq!(count("room 8 by 6|door|place 6 chair: against wall", "chair"), 6);
    let scene = solved("room 30 by 30|door: on south|place desk: against north, closest to middle|place 500 chair: in rows by 0.1 every 1, facing desk, clearance back 0", 1).unwrap();
    assert!(scene.items[1..].iter().all(|chair| chair.angle == 180.0));
    assert!(solved("room 1 by 1|place up to 2 sofa", 1).unwrap().notes[0].contains("no room for sofa"));
}
