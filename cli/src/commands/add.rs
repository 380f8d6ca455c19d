use super::worker::Crew;
use crate::console::{Console, progress_bar, tell, warn};
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use crate::text::{grouped, short_path};
use crate::wildcards;
use shapewright_library::{AddOptions, AddReport, Outcome as Became};
use std::path::PathBuf;

/// Add model files and folders: read, repair, segment, annotate, draw and store
#[derive(clap::Args)]
pub(crate) struct Add {
    /// Files and folders, in which * and ? are wildcards. They are never changed
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    crew: Crew,
}

#[derive(clap::Args)]
pub(super) struct Jobs {
    /// How many files to analyse at once [default: one for each core]
    #[arg(short, long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

impl Jobs {
    pub(super) fn options(&self) -> AddOptions {
        let mut options = AddOptions::default();
        options.jobs = self.jobs.map_or(options.jobs, usize::from);
        options
    }
}

impl Add {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let options = self.crew.options()?;
        let paths = wildcards::expand(self.paths);
        // A mistyped path makes no library.
        let library = match paths.iter().map(|path| path.metadata().map_err(Failure::of(path))).reduce(Result::or) {
            Some(Err(failure)) => place.open().map_err(|_| failure)?,
            _ => place.open_or_create()?,
        };
        let report = library.add(&paths, &options, progress_bar())?;
        report.files.iter().for_each(|file| warn(&file.path, &file.warnings));
        console.print(&report, summary)?;
        if report.count(Became::Added) > 0 && !console.json {
            tell("`shapewright suggestions` lists what was guessed about them, the least certain first.");
        }
        if report.count(Became::Failed) == 0 { Ok(()) } else { Err(Failure::Reported) }
    }
}

pub(super) fn summary(report: &AddReport) -> Vec<String> {
    let (mut lines, mut counts) = (Vec::new(), Vec::new());
    for &(outcome, name) in Became::ALL {
        for file in report.files.iter().filter(|file| file.outcome == outcome) {
            let reason =
                file.reason.as_deref().or((outcome == Became::Missing).then_some("the library keeps its own copy"));
            lines.extend(reason.map(|reason| format!("{name:<8} {}: {reason}", short_path(&file.path))));
        }
        if report.count(outcome) > 0
            || [Became::Added, Became::Unchanged, Became::Skipped, Became::Failed].contains(&outcome)
        {
            counts.push(format!("{} {name}", grouped(report.count(outcome))));
        }
    }
    lines.push(if report.files.is_empty() { "Found no model files.".to_owned() } else { counts.join(", ") });
    lines
}
