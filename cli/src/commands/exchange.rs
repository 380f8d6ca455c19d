use super::add::Jobs;
use super::rebuild;
use crate::console::{Console, progress_bar};
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use crate::text::counted;
use shapewright_library::RestoreOptions;
use std::path::PathBuf;

/// Write an asset with its annotations, or the whole library as text and files
#[derive(clap::Args)]
pub(crate) struct Export {
    /// An id, a name or a source path [default: the whole library]
    asset: Option<String>,
    /// For an asset, a .glb, or a .ply that gets an .owl beside it. For the library, a folder
    #[arg(short, long)]
    output: PathBuf,
}

impl Export {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let library = place.open()?;
        let (assets, paths, problems) = match &self.asset {
            Some(asset) => (1, library.export_asset(&library.find(asset)?, &self.output)?, Vec::new()),
            None if self.output.is_file() || shapewright_formats::Format::of(&self.output).is_some() => {
                return Err(Failure::Usage(
                    "name the asset to export, or give a folder for the whole library".to_owned(),
                ));
            }
            None => {
                let report = library.back_up(&self.output, progress_bar())?;
                (report.assets, vec![self.output], report.problems)
            }
        };
        let paths = Vec::from_iter(paths.iter().map(|path| path.to_string_lossy()));
        let result = serde_json::json!({ "assets": assets, "outputs": paths, "problems": problems });
        console.print(&result, |_| {
            let mut lines = Vec::from_iter(problems.iter().map(|problem| format!("problem  {problem}")));
            let caveat = if problems.is_empty() { "" } else { ", but the backup is not whole" };
            lines.push(format!("Wrote {} to {}{caveat}", counted(assets, "asset"), paths.join(" and ")));
            lines
        })?;
        if problems.is_empty() { Ok(()) } else { Err(Failure::Reported) }
    }
}

/// Read what `export` wrote: an asset, or a whole library into a new one
#[derive(clap::Args)]
pub(crate) struct Import {
    /// A .glb, a .ply with its .owl, or a folder
    path: PathBuf,
    /// Go on even if files of a library's export have been lost or damaged since it was written
    #[arg(long)]
    allow_missing_files: bool,
    #[command(flatten)]
    jobs: Jobs,
}

impl Import {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let is_folder = self.path.metadata().map_err(Failure::of(&self.path))?.is_dir();
        let library = place.open_or_create()?;
        if is_folder {
            let mut options = RestoreOptions::default();
            options.allow_missing_files = self.allow_missing_files;
            options.work = self.jobs.options();
            return rebuild::report(&library.restore(&self.path, &options, progress_bar())?, "Imported", console);
        }
        let asset = library.asset(&library.import_asset(&self.path)?)?;
        console.print(&asset, |asset| vec![format!("Imported {} ({})", asset.name, asset.id)])
    }
}
