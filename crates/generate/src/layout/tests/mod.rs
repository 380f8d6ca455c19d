mod judge;
mod language;
mod rules;

use crate::{BUILT_IN, Error, Item, Layout, Recipe, Scene, Settings, Stock};
use judge::Judge;
use shapewright_library::Library;
use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap};
use std::sync::LazyLock;

/// An empty one, so that starter shapes stand in.
static LIBRARY: LazyLock<(Library, tempfile::TempDir)> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap();
    (Library::open_or_create(folder.path()).unwrap(), folder)
});

thread_local! {
    static STOCK: Stock = Stock::new(&LIBRARY.0).unwrap();
}

/// A bar stands for a line's end.
fn solved(text: &str, seed: u64) -> Result<Scene, Error> {
    STOCK.with(|stock| {
        Ok(Layout::solve(&Recipe::new("test", &text.replace('|', "\n"))?, stock, &Settings::with_seed(seed))?.scene())
    })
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

/// With the library at `$SHAPEWRIGHT_TEST_LIBRARY`, if that is set.
fn keeps_its_rules(name: &str, fewest: usize) {
    let library = std::env::var_os("SHAPEWRIGHT_TEST_LIBRARY")
        .map_or(LIBRARY.0.clone(), |path| Library::open(path.as_ref()).unwrap());
    let (stock, recipe) = (Stock::new(&library).unwrap(), Recipe::built_in("layout", name).unwrap());
    let faults_of = |seed| match Layout::solve(&recipe, &stock, &Settings::with_seed(seed)).map(|layout| layout.scene())
    {
        Ok(scene) if scene.items.len() < fewest => vec![format!("only {} things", scene.items.len())],
        Ok(scene) => faults(&scene, &stock),
        Err(error) => vec![error.to_string()],
    };
    let all = Vec::from_iter(
        (1..=200).flat_map(|seed| faults_of(seed).into_iter().map(move |fault| format!("seed {seed}: {fault}"))),
    );
    assert!(all.is_empty(), "{} faults, such as {:#?}", all.len(), &all[..all.len().min(8)]);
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
