//! The generators alone, once they have read their assets.

use crate::Section;
use crate::bench::{Bench, Result};
use shapewright_generate::{
    Attachment, BUILT_IN, City, Error, Generator, Layout, Recipe, SceneFormat, Settings, Stock, Swarm, World,
};
use std::time::Instant;

/// Each bird has every urge of a boid, and a rule with a context. The urge to the centre crowds them: each
/// has about 20 others in view at first, 850 at step 50, and 100 once the flock has settled.
const FLOCK: &str = "agent bird: alignment 0.5, cohesion 0.02, separation 0.6, centre 0.0005, random 0.2, pace 0.1,
  acceleration 0.5, speed 2, cruise 1.5, view 10, angle 150, distance 5, noclip true
influence bird on bird 1
start 10000 bird(x = between(-60, 60), y = between(-60, 60), z = between(-60, 60))
rule bird with 3 bird within 4 -> persist";
const HILLS: &str = "land 2000 by 2000: resolution 1024
heights noise: relief 160, ridged 0.6
erode: hydraulic 1, thermal 1
rivers";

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
    let recipe = Recipe::new("flock", FLOCK)?;
    let mut swarm = Swarm::start(&recipe, &Settings::default())?;
    let start = Instant::now();
    section.time("a step of 10,000 agents", 0..10 * seeds, |_| Ok(swarm.advance(1)?))?;
    section.note(
        "10,000 agents, over all those steps",
        swarm.step() as f64 / start.elapsed().as_secs_f64(),
        "steps a second",
    );
    let recipe = Recipe::new("hills", HILLS)?;
    time(&mut section, "an eroded terrain of 1024², as a GLB", few_seeds, |settings| {
        Generator::Terrain.run(&recipe, &stock, &settings)?.to_bytes(SceneFormat::Glb)
    })?;
    Ok(section)
}
