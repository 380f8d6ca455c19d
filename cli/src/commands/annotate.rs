use crate::console::Console;
use crate::failure::Outcome;
use crate::place::Place;

/// Give an asset tags, or take them away
#[derive(clap::Args)]
pub(crate) struct Annotate {
    /// An id, a name or a source path
    asset: String,
    #[command(flatten)]
    edits: Edits,
}

#[derive(clap::Args)]
#[group(required = true)]
struct Edits {
    /// A tag to give; may be repeated
    #[arg(long, value_name = "WORD")]
    tag: Vec<String>,
    /// A tag to take away; may be repeated
    #[arg(long, value_name = "WORD")]
    untag: Vec<String>,
}

impl Annotate {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let library = place.open()?;
        let asset = library.tag(&library.find(&self.asset)?, &self.edits.tag, &self.edits.untag)?;
        console.print(&asset, |asset| match asset.tags.as_slice() {
            [] => vec![format!("{} has no tags", asset.name)],
            tags => vec![format!("{} is tagged {}", asset.name, tags.join(", "))],
        })
    }
}
