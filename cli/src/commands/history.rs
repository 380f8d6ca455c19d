use crate::console::{Console, tell};
use crate::failure::Outcome;
use crate::place::Place;
use crate::text::table;
use shapewright_library::Edit;

/// Show who changed what and when, newest first
#[derive(clap::Args)]
pub(crate) struct History {
    /// Only the edits to this asset
    asset: Option<String>,
    /// The most edits to show
    #[arg(long, value_name = "N", default_value_t = 20)]
    limit: usize,
}

impl History {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let library = place.open()?;
        let asset = self.asset.map(|asset| library.find(&asset)).transpose()?;
        let row = |edit: &Edit| {
            let undone = edit.undone.as_ref().map_or(String::new(), |[author, _]| format!("(undone by {author}) "));
            vec![edit.number.to_string(), edit.time.clone(), edit.author.clone(), undone + &edit.action]
        };
        console.print(&library.history(asset.as_ref(), self.limit)?, |edits| match edits.is_empty() {
            true => vec!["No edits yet".to_owned()],
            false => table(&["EDIT", "WHEN", "WHO", "WHAT"], edits.iter().map(row)),
        })
    }
}

/// Take back an edit: the one named, or else the latest, whoever made it
#[derive(clap::Args)]
pub(crate) struct Undo {
    /// Only among the edits to this asset
    asset: Option<String>,
    /// This edit and no other, by its number in `history`
    #[arg(long, value_name = "N", conflicts_with_all = ["asset", "mine"])]
    edit: Option<u64>,
    /// Only among your own edits
    #[arg(long)]
    mine: bool,
}

impl Undo {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let library = place.open()?;
        let asset = self.asset.map(|asset| library.find(&asset)).transpose()?;
        let edit = match (self.edit, asset) {
            (Some(number), _) => library.undo_edit(number),
            (None, asset) if self.mine => library.undo_own(asset.as_ref()),
            (None, Some(asset)) => library.undo_of(&asset),
            (None, None) => library.undo(),
        }?;
        if edit.assets.iter().any(|id| library.find(id).is_err()) {
            tell("An asset of that edit has been removed, and stays so: a removal cannot be undone.");
        }
        console.print(&edit, |edit| told("Undid", edit))
    }
}

/// Make again an edit: the one named, or else the last undone
#[derive(clap::Args)]
pub(crate) struct Redo {
    /// Only among the edits to this asset
    asset: Option<String>,
    /// This edit and no other, by its number in `history`
    #[arg(long, value_name = "N", conflicts_with = "asset")]
    edit: Option<u64>,
}

impl Redo {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let library = place.open()?;
        let asset = self.asset.map(|asset| library.find(&asset)).transpose()?;
        let edit = match self.edit {
            Some(number) => library.redo_edit(number),
            None => library.redo(asset.as_ref()),
        }?;
        console.print(&edit, |edit| told("Redid", edit))
    }
}

fn told(verb: &str, edit: &Edit) -> Vec<String> {
    vec![format!("{verb} edit {} by {}: {}", edit.number, edit.author, edit.action)]
}
