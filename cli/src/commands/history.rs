use crate::console::Console;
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

pub(crate) fn undo(place: &Place, console: &Console) -> Outcome {
    console.print(&place.open()?.undo()?, |edit| {
        vec![format!("Undid edit {} by {}: {}", edit.number, edit.author, edit.action)]
    })
}
