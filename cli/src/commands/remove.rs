use crate::console::Console;
use crate::failure::Outcome;
use crate::place::Place;

/// Remove assets and their annotations from the library. Their source files stay
#[derive(clap::Args)]
pub(crate) struct Remove {
    /// Ids, names or source paths
    #[arg(required = true)]
    assets: Vec<String>,
}

impl Remove {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let library = place.open()?;
        let ids = self.assets.iter().map(|asset| library.find(asset)).collect::<Result<Vec<_>, _>>()?;
        console.print(&library.remove(&ids)?, |assets| {
            assets.iter().map(|asset| format!("Removed {} ({})", asset.name, asset.id)).collect()
        })
    }
}
