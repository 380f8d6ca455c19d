//! Layouts of very many things.

use super::{faults, solved};
use crate::lang::{Cursor, MAX_WORK};
use crate::layout::Program;
use crate::layout::planner::Planner;
use crate::testing::{STOCK, assert_mistake, recipe};
use crate::{Error, Recipe, Scene};

/// It starts with the usual allowance of work spent, so every search is by windows. Gives the work that it took too.
fn solved_by_windows(text: &str, seed: u64) -> (Scene, usize) {
    let recipe = recipe(text);
    STOCK.with(|stock| {
        let program = Program::parse(Cursor::new(&recipe.source).unwrap()).unwrap();
        let mut planner = Planner::new(stock, program.into(), seed);
        planner.work = MAX_WORK;
        planner.most_things = 1_000;
        let program = planner.program.clone();
        planner.run(&program.body).map_err(Error::from).unwrap();
        (planner.state.scene("test", seed), planner.work - MAX_WORK)
    })
}

#[track_caller]
fn assert_keeps_its_rules(scene: &Scene) {
    assert_eq!(STOCK.with(|stock| faults(scene, stock)), Vec::<String>::new());
}

#[test]
fn five_hundred_chairs_stand_anywhere_in_a_hall() {
    let scene = solved("room 40 by 40|place 500 chair: anywhere", 1).unwrap();
    assert_eq!(scene.items.len(), 500);
    assert_keeps_its_rules(&scene);
    for quarter in [[false, false], [false, true], [true, false], [true, true]] {
        let there = scene.items.iter().filter(|item| [item.position[0] > 20.0, item.position[2] > 20.0] == quarter);
        assert!((90..160).contains(&there.count()));
    }
}

#[test]
fn a_thing_takes_little_more_work_among_thousands_than_among_hundreds() {
    let work_per_thing = |count: usize, side: usize| {
        solved_by_windows(&format!("ground {side} by {side}|place {count} chair: anywhere"), 1).1 / count
    };
    let among_hundreds = work_per_thing(500, 40);
    let among_thousands = work_per_thing(5_000, 126);
    // A search of the whole room would take a hundred times as much.
    assert!(among_thousands < 4 * among_hundreds, "{among_hundreds} and {among_thousands}");
    assert_mistake(solved("ground 200 by 200|while 1 < 2 { place crate: anywhere }", 1), 2, "at most 5000 things");
}

#[test]
fn every_rule_holds_in_windows() {
    for (statements, count) in [
        ("door: on south|place 150 chair: anywhere", 150),
        ("place 60 wardrobe: against wall", 60),
        ("place 300 chair: in rows by 0.6, turned 0", 300),
        ("place 150 crate: closest to middle|place 50 barrel: near crate, away from wall", 200),
        ("place crate: centred|place 60 barrel: beyond 1.5 from barrel, within 14 of crate", 61),
        ("place 20 dining table: anywhere|place 60 chair: around dining table|place 100 mug: on dining table", 180),
        ("area pen 12 by 12|place 80 crate: inside pen|place 80 barrel: outside pen", 160),
    ] {
        let (scene, _) = solved_by_windows(&format!("room 30 by 30|{statements}"), 1);
        assert_eq!(scene.items.len(), count, "{statements}");
        assert_keeps_its_rules(&scene);
    }
    for name in ["living-room", "kitchen", "factory", "roadside"] {
        assert_keeps_its_rules(&solved_by_windows(Recipe::built_in("layout", name).unwrap().text(), 1).0);
    }
}

#[test]
fn windows_miss_no_place() {
    let (scene, _) = solved_by_windows("ground 20.5 by 20.5|place all crate: in rows by 0.5, 0.5 wide, 0.5 deep", 1);
    assert_eq!(scene.items.len(), 20 * 20);
}
