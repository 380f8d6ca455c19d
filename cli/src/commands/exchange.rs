use super::add::Jobs;
use super::rebuild;
use crate::console::{Console, progress_bar};
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use crate::text::counted;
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
        let (assets, paths) = match &self.asset {
            Some(asset) => (1, library.export_asset(&library.find(asset)?, &self.output)?),
            None if self.output.is_file() || shapewright_formats::Format::of(&self.output).is_some() => {
                return Err(Failure::Usage(
                    "name the asset to export, or give a folder for the whole library".to_owned(),
                ));
            }
            None => (library.export(&self.output)?, vec![self.output]),
        };
        let paths = Vec::from_iter(paths.iter().map(|path| path.to_string_lossy()));
        let result = serde_json::json!({ "assets": assets, "outputs": paths });
        console.print(&result, |_| vec![format!("Wrote {} to {}", counted(assets, "asset"), paths.join(" and "))])
    }
}

/// Read what `export` wrote: an asset, or a whole library into a new one
#[derive(clap::Args)]
pub(crate) struct Import {
    /// A .glb, a .ply with its .owl, or a folder
    path: PathBuf,
    #[command(flatten)]
    jobs: Jobs,
}

impl Import {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let is_folder = self.path.metadata().map_err(Failure::of(&self.path))?.is_dir();
        let library = place.open_or_create()?;
        if is_folder {
            return rebuild::report(
                &library.import(&self.path, &self.jobs.options(), progress_bar())?,
                "Imported",
                console,
            );
        }
        let asset = library.asset(&library.import_asset(&self.path)?)?;
        console.print(&asset, |asset| vec![format!("Imported {} ({})", asset.name, asset.id)])
    }
}
