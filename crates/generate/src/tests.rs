//! What holds for all generators.

use crate::testing::{STOCK, run};
use crate::{BUILT_IN, Derivation, Error, Generator, Recipe, SceneFormat, Settings, Source, Swarm};
use shapewright_mesh::interrupt::{Cancellation, Interrupted};

fn when_cancelled<T>(work: impl FnOnce() -> T) -> Result<(), Interrupted> {
    let cancellation = Cancellation::default();
    cancellation.cancel();
    cancellation.run(work).map(drop)
}

fn first_recipe(generator: Generator) -> Recipe {
    let is_usable = |name: &str| name != "map";
    let built_in = BUILT_IN.iter().find(|recipe| recipe.generator == generator.name() && is_usable(recipe.name));
    Recipe::built_in(generator.name(), built_in.unwrap().name).unwrap()
}

#[test]
fn every_generator_stops_when_it_is_cancelled() {
    for &generator in Generator::ALL {
        let recipe = first_recipe(generator);
        let outcome = STOCK.with(|stock| when_cancelled(|| generator.run(&recipe, stock, &Settings::with_seed(1))));
        assert_eq!(outcome, Err(Interrupted), "{generator:?}");
    }
}

#[test]
fn the_later_stages_stop_too() {
    let settings = Settings::with_seed(1);
    let mut swarm = Swarm::start(&first_recipe(Generator::Swarm), &settings).unwrap();
    assert_eq!(when_cancelled(|| swarm.advance(1)), Err(Interrupted));

    let derivation = Derivation::run(&first_recipe(Generator::Grammar), &settings).unwrap();
    assert_eq!(STOCK.with(|stock| when_cancelled(|| derivation.scene(stock, None))), Err(Interrupted));

    let scene = run(Generator::Layout, "room 4 by 4|place chair", &settings).unwrap();
    assert_eq!(when_cancelled(|| scene.to_bytes(SceneFormat::Glb)), Err(Interrupted));

    let map = Source::text("map", r#"{"type":"Point","coordinates":[1,2]}"#);
    assert_eq!(when_cancelled(|| map.read(&mut drop)), Err(Interrupted));
}

#[test]
fn no_character_makes_a_drawing_ill_formed() {
    const NAME: &str = "a\u{1}\u{1B}\u{FFFF}]]><&";
    let settings = Settings::with_seed(1);
    let mut scene = run(Generator::Layout, "room 4 by 4|place sofa", &settings).unwrap();
    scene.recipe = NAME.to_owned();
    scene.items[0].name = NAME.to_owned();
    scene.items[0].asset_name = NAME.to_owned();
    scene.places[0].name = NAME.to_owned();
    let Err(Error::NoRoom(mut explanation)) = run(Generator::Layout, "room 1 by 1|place sofa", &settings) else {
        panic!("the sofa has room");
    };
    explanation.name = NAME.to_owned();
    explanation.steps[0].rule = NAME.to_owned();
    for svg in [String::from_utf8(scene.to_bytes(SceneFormat::Svg).unwrap()).unwrap(), explanation.to_svg()] {
        assert!(svg.contains("]]&gt;&lt;&amp;") && !svg.contains("]]>"));
        assert!(!svg.contains(['\u{1}', '\u{1B}', '\u{FFFF}']));
    }
}
