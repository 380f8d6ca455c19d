use super::list::asset_table;
use crate::console::{Console, tell};
use crate::failure::Outcome;
use crate::place::Place;

/// Find assets by the words in their names, tags, folders, nodes, materials and animations
#[derive(clap::Args)]
pub(crate) struct Search {
    /// Words that must all occur
    #[arg(required = true)]
    text: Vec<String>,
    /// The most results to give
    #[arg(long, value_name = "N", default_value_t = 20)]
    limit: usize,
}

impl Search {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let text = self.text.join(" ");
        let mut hits = place.open()?.search(&text, self.limit.saturating_add(1))?;
        let note = match hits.len() {
            0 => format!("Nothing matches {text:?}."),
            count if count > self.limit && !console.json => {
                format!("There are more than these {}; --limit N shows them.", self.limit)
            }
            _ => String::new(),
        };
        hits.truncate(self.limit);
        console.print(&hits, |hits| asset_table(hits.iter().map(|hit| (&hit.asset, None))))?;
        tell(note);
        Ok(())
    }
}
