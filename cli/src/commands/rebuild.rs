use super::add::Jobs;
use crate::console::{Console, progress_bar};
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use crate::text::counted;
use shapewright_library::RebuildReport;

/// Make all derived data again: parts, suggestions, thumbnails and indexes
#[derive(clap::Args)]
pub(crate) struct Rebuild {
    /// Only what an interrupted run left undone, and what an earlier release analysed
    #[arg(long)]
    stale: bool,
    #[command(flatten)]
    jobs: Jobs,
}

impl Rebuild {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let library = place.open()?;
        let options = self.jobs.options();
        let rebuilt = match self.stale {
            true => library.rebuild_stale(&options, progress_bar()),
            false => library.rebuild(&options, progress_bar()),
        }?;
        report(&rebuilt, "Rebuilt", console)
    }
}

pub(super) fn report(report: &RebuildReport, verb: &str, console: &Console) -> Outcome {
    console.print(report, |report| {
        let failures = report.failed.iter().map(|(id, reason)| format!("failed   {id}: {reason}"));
        failures.chain([format!("{verb} {}", counted(report.rebuilt, "asset"))]).collect()
    })?;
    if report.failed.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}
