mod crowds;
mod judge;
mod language;
mod rules;

use crate::testing::{STOCK, assert_no_faults, run};
use crate::{BUILT_IN, Error, Generator, Item, Layout, Recipe, Scene, Settings, Stock};
use judge::Judge;
use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};

fn solved(text: &str, seed: u64) -> Result<Scene, Error> {
    run(Generator::Layout, text, &Settings::with_seed(seed))
}

fn faults(scene: &Scene, stock: &Stock) -> Vec<String> {
    thread_local!(static KNOWN: RefCell<HashMap<[String; 2], bool>> = RefCell::default());
    let is_a = |item: &Item, label: &str| {
        let lineage = &stock.kind(&item.class).unwrap().lineage;
        let look_up = || stock.kind(label).is_ok_and(|kind| lineage.iter().any(|iri| iri == kind.iri()));
        KNOWN.with_borrow_mut(|known| *known.entry([item.class.clone(), label.to_owned()]).or_insert_with(look_up))
    };
    Judge { scene, is_a: &is_a }.faults()
}

fn keeps_its_rules(name: &str, fewest: usize) {
    assert_no_faults(200, |stock, seed| {
        let scene = Layout::solve(&Recipe::built_in("layout", name)?, stock, &Settings::with_seed(seed))?.scene();
        Ok(if scene.items.len() < fewest {
            vec![format!("only {} things", scene.items.len())]
        } else {
            faults(&scene, stock)
        })
    });
}

macro_rules! recipes {
    ($($test:ident: $name:literal, $fewest:literal;)*) => {
        $(#[test] fn $test() { keeps_its_rules($name, $fewest); })*

        #[test]
        fn every_built_in_recipe_is_judged() {
            assert!(BUILT_IN.iter().filter(|recipe| recipe.generator == "layout").map(|recipe| recipe.name).eq([$($name),*]));
        }
    };
}

recipes! {
    living_rooms_keep_their_rules: "living-room", 26;
    bedrooms_keep_their_rules: "bedroom", 10;
    kitchens_keep_their_rules: "kitchen", 18;
    offices_keep_their_rules: "office", 30;
    factories_keep_their_rules: "factory", 101;
    houses_keep_their_rules: "house", 35;
    roadsides_keep_their_rules: "roadside", 70;
}

#[test]
fn the_judge_finds_what_is_broken() {
    let scene = solved(
        "room 6 by 5|door: on south|place sofa: against north|place coffee table|place wardrobe: against east",
        1,
    )
    .unwrap();
    let door = scene.places.last().unwrap().outline[0];
    let moved = |index: usize, position: [f64; 3]| {
        let mut scene = scene.clone();
        scene.items[index].position = position;
        STOCK.with(|stock| faults(&scene, stock)).join("; ")
    };
    assert_eq!(moved(0, scene.items[0].position), "");
    for (index, position, fault) in [
        (0, [3.0, 0.0, 2.0], "against north"),
        (1, scene.items[0].position, "in sofa"),
        (1, [3.0, 0.5, 3.0], "floats"),
        (1, [door[0], 0.0, door[1] - 0.5], "before the door"),
        (2, [6.0, 0.0, 3.0], "in a wall"),
    ] {
        assert!(moved(index, position).contains(fault), "{fault}: {}", moved(index, position));
    }
    let mut barred = scene.clone();
    (barred.items[1].position, barred.items[1].size) = ([3.0, 0.0, 2.5], [6.0, 0.4, 0.2]);
    assert!(STOCK.with(|stock| faults(&barred, stock)).contains(&"no way to the sofa in room".to_owned()));
}

#[test]
fn a_living_room_has_many_classes_and_a_laid_table() {
    let scene = solved(Recipe::built_in("layout", "Living Room").unwrap().text(), 1).unwrap();
    assert!(BTreeSet::from_iter(scene.items.iter().map(|item| &item.class)).len() >= 13);
    let plates = Vec::from_iter(scene.items.iter().filter(|item| item.name == "plate"));
    assert!(plates.len() == 4 && plates.iter().all(|plate| scene.items[plate.on.unwrap()].name == "dining table"));
}
