use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use crate::text::{counted, short_path};

pub(crate) fn run(place: &Place, console: &Console) -> Outcome {
    let report = place.open()?.check()?;
    console.print(&report, |report| {
        let missing = report
            .missing_sources
            .iter()
            .map(|path| format!("missing  {}: the library keeps its own copy", short_path(path)));
        let verdict = match report.problems.len() {
            0 if report.unfinished > 0 => format!(
                "The library is not damaged, but the classes and suggestions of {} are unfinished; \
                 `shapewright rebuild --stale` finishes them.",
                counted(report.unfinished, "asset")
            ),
            0 => format!(
                "The library is whole: {}, {}.",
                counted(report.assets, "asset"),
                counted(report.quads as usize, "fact")
            ),
            count => format!("The library has {}.", counted(count, "problem")),
        };
        let outdated = (report.outdated > 0).then(|| {
            format!(
                "An earlier release analysed {}; `shapewright rebuild --stale` adds what is new.",
                counted(report.outdated, "asset")
            )
        });
        let conflicts = report.conflicts.iter().map(|conflict| format!("conflict {conflict}"));
        missing
            .chain(conflicts)
            .chain(report.problems.iter().map(|problem| format!("problem  {problem}")))
            .chain(outdated)
            .chain([verdict])
            .collect()
    })?;
    if report.problems.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}
