use crate::console::Console;
use crate::failure::Outcome;
use crate::place::Place;

pub(crate) fn run(place: &Place, console: &Console) -> Outcome {
    let megabytes = |bytes: u64| format!("{:.1} MB", bytes as f64 / 1e6);
    console.print(&place.open()?.compact()?, |report| {
        vec![format!(
            "The store took {}, and now takes {}.",
            megabytes(report.bytes_before),
            megabytes(report.bytes_after)
        )]
    })
}
