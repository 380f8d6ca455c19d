use super::add::Jobs;
use crate::console::{Console, progress_bar};
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use crate::text::counted;
use shapewright_library::RebuildReport;

/// Make all derived data again: parts, descriptors, thumbnails and the text index
#[derive(clap::Args)]
pub(crate) struct Rebuild {
    #[command(flatten)]
    jobs: Jobs,
}

impl Rebuild {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        report(&place.open()?.rebuild(&self.jobs.options(), progress_bar())?, "Rebuilt", console)
    }
}

pub(super) fn report(report: &RebuildReport, verb: &str, console: &Console) -> Outcome {
    console.print(report, |report| {
        let failures = report.failed.iter().map(|(id, reason)| format!("failed   {id}: {reason}"));
        failures.chain([format!("{verb} {}", counted(report.rebuilt, "asset"))]).collect()
    })?;
    if report.failed.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}
