//! The generators alone, once they have read their assets.

use crate::Section;
use crate::bench::{Bench, Result};
use shapewright_generate::{
    Attachment, BUILT_IN, City, Error, Generator, Layout, Recipe, SceneFormat, Settings, Stock, World,
};

/// A first pass over the seeds reads the assets. A recipe may have no solution with them, and such a seed is left out.
fn time<T>(
    section: &mut Section,
    name: &str,
    seeds: usize,
    run: impl Fn(Settings) -> std::result::Result<T, Error>,
) -> Result<()> {
    let solved = Vec::from_iter((1..=seeds as u64).filter(|&seed| run(Settings::with_seed(seed)).is_ok()));
    if solved.len() < seeds {
        section.note(&format!("{name}: not solved"), (seeds - solved.len()) as f64, "seeds");
    }
    section.time(name, solved, |seed| Ok(run(Settings::with_seed(seed))?))
}

pub(crate) fn measure(bench: &Bench) -> Result<Section> {
    let (mut section, seeds) = (Section::new("generate", "Generators", bench.assets()?), bench.few_runs());
    let (stock, few_seeds) = (Stock::new(&bench.library)?, seeds.div_ceil(10));
    let room = Recipe::built_in("layout", "living-room")?;
    time(&mut section, "living-room, with reading its assets", few_seeds, |settings| {
        Layout::solve(&room, &Stock::new(&bench.library)?, &settings)?.scene().to_bytes(SceneFormat::Glb)
    })?;
    for built_in in BUILT_IN.iter().filter(|recipe| recipe.generator == "layout") {
        let recipe = Recipe::built_in("layout", built_in.name)?;
        time(&mut section, built_in.name, seeds, |settings| Ok(Layout::solve(&recipe, &stock, &settings)?.scene()))?;
    }
    let rows =
        (0..30).map(|row| format!("\nRoom {row},{},{}", if row < 3 { "service" } else { "auction" }, 5 + row * 7 % 30));
    let activities = Attachment {
        name: "activities".to_owned(),
        text: "name,class,participants".to_owned() + &String::from_iter(rows),
    };
    for name in ["auction-house", "auction-campus"] {
        let recipe = Recipe::built_in("world", name)?;
        let plan = |mut settings: Settings| {
            settings.activities = Some(activities.clone());
            World::plan(&recipe, &stock, &settings)
        };
        time(&mut section, &format!("{name} of 30 activities: the plan"), seeds, plan)?;
        time(&mut section, &format!("{name} of 30 activities: as a GLB"), few_seeds, |settings| {
            plan(settings)?.scene()?.to_bytes(SceneFormat::Glb)
        })?;
    }
    let recipe = Recipe::built_in("city", "large-city")?;
    for area in [1.0f64, 5.0, 10.0] {
        time(&mut section, &format!("large-city of {area} km²: as a GLB"), few_seeds, |mut settings| {
            settings.values = ["width", "depth"].map(|side| (side.to_owned(), (1e3 * area.sqrt()).to_string())).into();
            City::build(&recipe, &stock, &settings)?.into_scene().to_bytes(SceneFormat::Glb)
        })?;
    }
    let recipe = Recipe::built_in("grammar", "townhouses")?;
    time(&mut section, "townhouses, as a GLB", few_seeds, |settings| {
        Generator::Grammar.run(&recipe, &stock, &settings)?.to_bytes(SceneFormat::Glb)
    })?;
    Ok(section)
}
