use super::list::source;
use crate::console::{Console, tell};
use crate::failure::Outcome;
use crate::place::Place;
use crate::text::{grouped, table};
use shapewright_library::{Asset, DuplicateOptions};

/// Group the assets that are the same model, whatever their format, scale and materials
#[derive(clap::Args)]
pub(crate) struct Duplicates {
    /// Also group near copies: those with other triangles, or that differ in small details
    #[arg(long)]
    loose: bool,
}

impl Duplicates {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let mut options = DuplicateOptions::default();
        options.is_loose = self.loose;
        let groups = place.open()?.duplicates(&options)?;
        if groups.is_empty() {
            tell("No two assets are the same model.");
        }
        let row = |number: usize, asset: &Asset| {
            vec![number.to_string(), asset.id.to_string(), asset.name.clone(), grouped(asset.triangles), source(asset)]
        };
        console.print(&groups, |groups| {
            table(
                &["GROUP", "ID", "NAME", "TRIANGLES", "SOURCE"],
                groups.iter().zip(1..).flat_map(|(group, number)| group.iter().map(move |asset| row(number, asset))),
            )
        })
    }
}
