use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::place::Place;

/// Remove assets and their annotations from the library. Their source files stay
#[derive(clap::Args)]
pub(crate) struct Remove {
    /// Ids, names or source paths
    #[arg(required = true)]
    assets: Vec<String>,
    /// Remove only this saved segmentation of one asset
    #[arg(long, value_name = "NAME")]
    segmentation: Option<String>,
}

impl Remove {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let library = place.open()?;
        let ids = self.assets.iter().map(|asset| library.find(asset)).collect::<Result<Vec<_>, _>>()?;
        if let Some(name) = &self.segmentation {
            let [id] = ids.as_slice() else {
                return Err(Failure::Usage("--segmentation goes with one asset".to_owned()));
            };
            return console.print(&library.remove_segmentation(id, name)?, |removed| {
                vec![format!("Removed the segmentation {:?}", removed.name)]
            });
        }
        console.print(&library.remove(&ids)?, |assets| {
            assets
                .iter()
                .map(|asset| format!("Removed {} ({}) and its annotations, for good", asset.name, asset.id))
                .collect()
        })
    }
}
