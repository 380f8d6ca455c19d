//! Times the generators, with the library at `$SHAPEWRIGHT_LIBRARY` or else with stand-ins.
#![expect(clippy::print_stdout, reason = "a benchmark prints its figures")]

use shapewright_generate::{Attachment, BUILT_IN, City, Error, Layout, Recipe, SceneFormat, Settings, Stock, World};
use shapewright_library::Library;
use std::time::Instant;

/// `run` gives a count of what it made. A first pass over the seeds reads the models.
fn time(name: &str, seeds: u64, run: impl Fn(u64) -> Result<usize, Error>) {
    let counts = Vec::from_iter((1..=seeds).filter_map(|seed| run(seed).ok()));
    let mut times = Vec::from_iter((1..=seeds).map(|seed| (Instant::now(), run(seed)).0.elapsed().as_secs_f64() * 1e3));
    times.sort_by(f64::total_cmp);
    let (made, failed) = (counts.iter().sum::<usize>() / counts.len().max(1), times.len() - counts.len());
    let (median, most) = (times[times.len() / 2], times[times.len() - 1]);
    println!("{name:<34} {seeds:>5} {failed:>6} {made:>7} {median:>10.1} {most:>8.1}");
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let scratch = tempfile::tempdir()?;
    let folder = std::env::var_os("SHAPEWRIGHT_LIBRARY").map_or(scratch.path().to_owned(), Into::into);
    let stock = Stock::new(&Library::open_or_create(&folder)?)?;
    println!("{:<34} seeds failed   items  median ms  most ms", "");
    for built_in in BUILT_IN.iter().filter(|recipe| recipe.generator == "layout") {
        let recipe = Recipe::built_in("layout", built_in.name)?;
        time(built_in.name, 50, |seed| {
            Ok(Layout::solve(&recipe, &stock, &Settings::with_seed(seed))?.scene().items.len())
        });
    }
    let rows =
        (0..30).map(|row| format!("\nRoom {row},{},{}", if row < 3 { "service" } else { "auction" }, 5 + row * 7 % 30));
    let activities = Attachment {
        name: "activities".to_owned(),
        text: "name,class,participants".to_owned() + &String::from_iter(rows),
    };
    for name in ["auction-house", "auction-campus"] {
        let recipe = Recipe::built_in("world", name)?;
        let plan = |seed| {
            let mut settings = Settings::with_seed(seed);
            settings.activities = Some(activities.clone());
            World::plan(&recipe, &stock, &settings)
        };
        time(&format!("{name} of 30: plan"), 50, |seed| plan(seed).map(|_| 0));
        time(&format!("{name} of 30: to GLB"), 5, |seed| {
            let scene = plan(seed)?.scene()?;
            scene.to_bytes(SceneFormat::Glb).map(|_| scene.items.len())
        });
    }
    let recipe = Recipe::built_in("city", "large-city")?;
    for area in [1.0f64, 2.0, 5.0, 10.0] {
        time(&format!("large-city of {area} km²: to GLB"), 3, |seed| {
            let mut settings = Settings::with_seed(seed);
            settings.values = ["width", "depth"].map(|side| (side.to_owned(), (1e3 * area.sqrt()).to_string())).into();
            let scene = City::build(&recipe, &stock, &settings)?.into_scene();
            scene.to_bytes(SceneFormat::Glb).map(|_| scene.items.len())
        });
    }
    Ok(())
}
