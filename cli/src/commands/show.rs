use super::features::feature_table;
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
    let (placement, suggested) =
        (&details.placement, |topic: &str| details.suggestions.iter().find(|found| found.topic == topic));
    let guessed = |topic: &str, value: String| match suggested(topic) {
        Some(found) => format!("{value} (suggested by {}, confidence {:.2})", found.method, found.confidence),
        None => value,
    };
    let class = suggested("class").map_or_else(|| details.notes[0].classes.join(", "), |found| found.summary.clone());
    let [up, front] = placement.direction_names();
    let body = match (&details.body.plan, details.body.confidence) {
        (Some(plan), _) => guessed("body", plan.clone()),
        (None, confidence) => {
            confidence.map_or(String::new(), |confidence| format!("no (confidence {confidence:.2} that it is one)"))
        }
    };
    let suggested_parts = Vec::from_iter(
        details.suggestions.iter().filter(|found| found.topic == "part").map(|found| found.name.clone()),
    );
    let facts = fields(&[
        ("Name", asset.name.clone()),
        ("Id", asset.id.to_string()),
        ("Source", list::source(asset)),
        ("Copies", some_of(&details.copies.iter().map(|path| short_path(path)).collect::<Vec<_>>())),
        ("Thumbnail", short_path(&asset.thumbnail)),
        ("Class", guessed("class", class)),
        ("Up", guessed("up", up)),
        ("Front", guessed("front", front)),
        ("Real size", guessed("size", format!("{} m", dimensions(placement.size)))),
        ("Body", body),
        (
            "Measures",
            Vec::from_iter(details.body.measures.iter().map(|(name, metres)| format!("{name} {metres:.2} m")))
                .join(", "),
        ),
        ("Landmarks", some_of(&Vec::from_iter(details.body.landmarks.iter().map(|landmark| landmark.name.clone())))),
        ("View", format!("{}° around, {}° above", placement.view[0], placement.view[1])),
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
        ("Suggested", some_of(&suggested_parts)),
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
    let parts = table(&["PART", "TRIANGLES", "AREA", "JOINS"], details.parts.iter().map(row));
    let blocks: [Vec<String>; 4] = [facts, parts, feature_table(&details.features, placement.scale), notes];
    Vec::from_iter(blocks.into_iter().filter(|block| !block.is_empty())).join(&String::new())
}
