use super::{info, list, notes};
use crate::console::Console;
use crate::failure::Outcome;
use crate::place::Place;
use crate::text::{counted, dimensions, fields, grouped, rounded, short_path, some_of, table};
use shapewright_library::{Details, Part, SegmentationSummary};

/// Show all that is known of an asset
#[derive(clap::Args)]
pub(crate) struct Show {
    /// An id, a name or a source path
    asset: String,
}

impl Show {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let library = place.open()?;
        console.print(&library.details(&library.find(&self.asset)?)?, describe)
    }
}

fn describe(details: &Details) -> Vec<String> {
    let (asset, solid) = (&details.asset, &details.solid);
    let segmentation = |found: &SegmentationSummary| format!("{} ({})", found.name, counted(found.segments, "part"));
    let facts = fields(&[
        ("Name", asset.name.clone()),
        ("Id", asset.id.to_string()),
        ("Source", list::source(asset)),
        ("Copies", some_of(&details.copies.iter().map(|path| short_path(path)).collect::<Vec<_>>())),
        ("Thumbnail", short_path(&asset.thumbnail)),
        ("Size", dimensions(details.size)),
        ("Triangles", grouped(asset.triangles)),
        ("Vertices", grouped(details.vertices)),
        ("Shells", grouped(details.shells)),
        ("Boundaries", grouped(details.boundaries)),
        ("Genus", details.genus.map(grouped).unwrap_or_default()),
        (
            "Solid",
            format!(
                "{}: {}, genus {}, volume {}",
                solid.treatment,
                counted(solid.shells, "shell"),
                solid.genus,
                rounded(solid.volume)
            ),
        ),
        ("Nodes", some_of(&details.nodes)),
        ("Materials", some_of(&details.materials)),
        ("Textures", some_of(&details.textures)),
        ("Joints", some_of(&details.joints)),
        ("Animations", info::clips(&details.animations)),
        ("Segmented", some_of(&Vec::from_iter(details.segmentations.iter().map(segmentation)))),
        ("Warnings", details.warnings.join("; ")),
    ]);
    let row = |part: &Part| {
        vec![
            part.number.to_string(),
            grouped(part.triangles),
            rounded(part.area),
            some_of(&Vec::from_iter(part.adjacent.iter().map(usize::to_string))),
        ]
    };
    let notes = details.notes.iter().flat_map(|notes| notes::lines(&asset.name, notes)).collect();
    [facts, table(&["PART", "TRIANGLES", "AREA", "JOINS"], details.parts.iter().map(row)), notes].join(&String::new())
}
