//! Times the layout solver on each built-in recipe, with the library at `$SHAPEWRIGHT_LIBRARY` or else with stand-ins.
#![expect(clippy::print_stdout, reason = "a benchmark prints its figures")]

use shapewright_generate::{BUILT_IN, Layout, Recipe, Settings, Stock};
use shapewright_library::Library;
use std::time::Instant;

const SEEDS: u64 = 200;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let scratch = tempfile::tempdir()?;
    let folder = std::env::var_os("SHAPEWRIGHT_LIBRARY").map_or(scratch.path().to_owned(), Into::into);
    let stock = Stock::new(&Library::open_or_create(&folder)?)?;
    println!("recipe        items  failed  median ms  mean ms  most ms");
    for built_in in BUILT_IN {
        let recipe = Recipe::built_in(built_in.generator, built_in.name)?;
        let solve = |seed| Layout::solve(&recipe, &stock, &Settings::with_seed(seed));
        // The first pass reads the models.
        let counts = Vec::from_iter((1..=SEEDS).filter_map(|seed| Some(solve(seed).ok()?.scene().items.len())));
        let time = |seed| (Instant::now(), solve(seed)).0.elapsed().as_secs_f64() * 1e3;
        let mut times = Vec::from_iter((1..=SEEDS).map(time));
        times.sort_by(f64::total_cmp);
        let (items, failed) = (counts.iter().sum::<usize>() / counts.len().max(1), times.len() - counts.len());
        let (median, mean, most) =
            (times[times.len() / 2], times.iter().sum::<f64>() / SEEDS as f64, times[times.len() - 1]);
        println!("{:<12} {items:>6} {failed:>7} {median:>10.1} {mean:>8.1} {most:>8.1}", built_in.name);
    }
    Ok(())
}
