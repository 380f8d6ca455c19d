use super::{files, notes};
use crate::console::Console;
use crate::failure::Outcome;
use crate::place::Place;
use crate::text::counted;
use shapewright_library::PartEdits;
use std::path::PathBuf;

const SELECTIONS: &str = "\
A SELECTION is a part's number, name or class, SEGMENTATION:NUMBER, node:NAME, material:NAME or triangles:0-9,14.";

/// Make, change or delete a named part of an asset
#[derive(clap::Args)]
#[command(after_help = SELECTIONS)]
pub(crate) struct Part {
    /// An id, a name or a source path
    asset: String,
    /// The part's name
    name: String,
    #[command(flatten)]
    changes: Changes,
    /// Delete it, with all that was said of it
    #[arg(long, conflicts_with = "Changes", required_unless_present = "Changes")]
    delete: bool,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Changes, in the order in which they are made")]
struct Changes {
    /// Make these parts one with it, and delete them; with a new name and one part, this renames
    #[arg(long, value_name = "PART", num_args = 1..)]
    merge: Vec<String>,
    /// Start from no triangles, and keep what was said of it
    #[arg(long, requires = "add")]
    clear: bool,
    /// Add the triangles of these
    #[arg(long, value_name = "SELECTION", num_args = 1..)]
    add: Vec<String>,
    /// Spread it over every edge that bends by no more than this
    #[arg(long, value_name = "DEGREES", value_parser = degrees)]
    flood: Option<f64>,
    /// Add this many rings of triangles
    #[arg(long, value_name = "N")]
    grow: Option<usize>,
    /// Take this many away
    #[arg(long, value_name = "N")]
    shrink: Option<usize>,
    /// Take these from it
    #[arg(long, value_name = "SELECTION", num_args = 1..)]
    subtract: Vec<String>,
    /// Make each separate piece a part of its own
    #[arg(long)]
    split: bool,
    /// Give it a class, such as arm
    #[arg(long, value_name = "WORD")]
    class: Vec<String>,
}

fn degrees(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|angle| (0.0..=180.0).contains(angle)).ok_or("expected a number from 0 to 180")
}

impl Part {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let (library, mut edits, changes) = (place.open()?, PartEdits::default(), self.changes);
        let asset = library.asset(&library.find(&self.asset)?)?;
        if self.delete {
            let deleted = [library.remove_part(&asset.id, &self.name)?];
            return console.print(&deleted, |[part]| {
                vec![format!("Deleted all that people made of {}, {}", asset.name, part.name)]
            });
        }
        (edits.add, edits.subtract, edits.split) = (changes.add, changes.subtract, changes.split);
        (edits.flood, edits.grow, edits.shrink) =
            (changes.flood, changes.grow.unwrap_or(0), changes.shrink.unwrap_or(0));
        (edits.merge, edits.clear, edits.say.classes) = (changes.merge, changes.clear, changes.class);
        let parts = library.edit_part(&asset.id, &self.name, &edits)?;
        console.print(&parts, |parts| parts.iter().flat_map(|part| notes::lines(&asset.name, part)).collect())
    }
}

/// Write a part of an asset as a model of its own, with its textures
#[derive(clap::Args)]
#[command(after_help = SELECTIONS)]
pub(crate) struct Extract {
    /// An id, a name or a source path
    asset: String,
    /// What to take from it
    selection: String,
    /// A model file, or a .png
    #[arg(short, long)]
    output: PathBuf,
}

impl Extract {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        files::check_output(&self.output, &[])?;
        let library = place.open()?;
        files::check_no_source(&library, &self.output)?;
        let part = library.extract(&library.find(&self.asset)?, &self.selection)?;
        files::write(&part.model, &self.output, &part)?;
        let triangles = part.model.triangle_count();
        let result = serde_json::json!({ "output": self.output.to_string_lossy(), "triangles": triangles });
        console
            .print(&result, |_| vec![format!("Wrote {} to {}", counted(triangles, "triangle"), self.output.display())])
    }
}
