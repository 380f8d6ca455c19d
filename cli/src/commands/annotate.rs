use super::notes;
use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use shapewright_library::{Annotation, Asset, AssetId, Edits, Library, Notes};
use std::path::PathBuf;

/// Say what an asset or a part is: classes, tags, attributes and relations
#[derive(clap::Args)]
pub(crate) struct Annotate {
    /// An id, a name or a source path
    #[arg(required_unless_present_any = ["search", "sheet"])]
    asset: Option<String>,
    /// Every asset that this search finds, instead
    #[arg(long, value_name = "TEXT", conflicts_with = "asset")]
    search: Option<String>,
    /// The rows of a CSV sheet with the columns asset, part, class, tag and any properties, instead
    #[arg(long, value_name = "FILE.csv", conflicts_with_all = ["asset", "search", "part", "Words"])]
    sheet: Option<PathBuf>,
    /// A part's number, name or class, or SEGMENTATION:NUMBER; may be repeated
    #[arg(long)]
    part: Vec<String>,
    #[command(flatten)]
    words: Words,
}

#[derive(clap::Args)]
#[command(next_help_heading = "What to say; the first six may be repeated")]
struct Words {
    /// A class to give, such as arm or sofa
    #[arg(long, value_name = "WORD")]
    class: Vec<String>,
    /// A class to take away
    #[arg(long, value_name = "WORD")]
    unclass: Vec<String>,
    /// A tag to give
    #[arg(long, value_name = "WORD")]
    tag: Vec<String>,
    /// A tag to take away
    #[arg(long, value_name = "WORD")]
    untag: Vec<String>,
    /// An attribute or a relation, such as age=30, side=left, wields=Sword or wields=#PART
    #[arg(long, value_name = "PROPERTY=VALUE", value_parser = assignment)]
    set: Vec<(String, String)>,
    /// A value to take away, or all of a property's
    #[arg(long, value_name = "PROPERTY[=VALUE]")]
    unset: Vec<String>,
    /// The direction of the model that points to the sky, such as +z
    #[arg(long, value_name = "AXIS", allow_hyphen_values = true)]
    up: Option<String>,
    /// The direction that it faces, such as -z or 1,0,1
    #[arg(long, value_name = "AXIS", allow_hyphen_values = true)]
    front: Option<String>,
    /// Where its thumbnail is seen from: degrees around and above, such as 35,20, or a side
    #[arg(long, value_name = "ANGLES", allow_hyphen_values = true)]
    view: Option<String>,
    /// Its real height, such as 0.9 or 90cm. The rest of its size follows
    #[arg(long, value_name = "LENGTH", conflicts_with_all = ["width", "depth", "scale"])]
    height: Option<String>,
    /// Or its real width
    #[arg(long, value_name = "LENGTH", conflicts_with_all = ["depth", "scale"])]
    width: Option<String>,
    /// Or its real depth
    #[arg(long, value_name = "LENGTH", conflicts_with = "scale")]
    depth: Option<String>,
    /// Or the metres that one of its units stands for
    #[arg(long, value_name = "METRES")]
    scale: Option<String>,
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(property, value)| (property.to_owned(), value.to_owned()))
        .ok_or("expected PROPERTY=VALUE")
}

#[derive(serde::Serialize)]
struct Annotated {
    #[serde(flatten)]
    asset: Asset,
    notes: Vec<Notes>,
}

impl Annotate {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let (mut edits, words) = (Edits::default(), self.words);
        (edits.classes, edits.unclasses, edits.tags, edits.untags) =
            (words.class, words.unclass, words.tag, words.untag);
        (edits.values, edits.unset) = (words.set, words.unset);
        let placement = [
            ("up", words.up),
            ("front", words.front),
            ("view", words.view),
            ("scale", words.scale),
            ("realWidth", words.width),
            ("realHeight", words.height),
            ("realDepth", words.depth),
        ];
        edits
            .values
            .extend(placement.into_iter().filter_map(|(property, value)| Some((format!("sw:{property}"), value?))));
        if edits == Edits::default() && self.sheet.is_none() && self.part.is_empty() {
            return Err(Failure::Usage(
                "give one of --class, --tag, --set, --up, --front, --height, --unclass, --untag or --unset".to_owned(),
            ));
        }
        let (library, parts) =
            (place.open()?, if self.part.is_empty() { vec![None] } else { self.part.into_iter().map(Some).collect() });
        let of_asset = |id: AssetId| {
            Vec::from_iter(parts.iter().map(|part| Annotation::new(id.clone(), part.clone(), edits.clone())))
        };
        let annotations = match (&self.asset, self.search, self.sheet) {
            (Some(asset), ..) => of_asset(library.find(asset)?),
            (_, Some(text), _) => {
                library.search(&text, usize::MAX)?.into_iter().flat_map(|hit| of_asset(hit.asset.id)).collect()
            }
            (.., sheet) => library.read_sheet(&sheet.unwrap_or_default())?,
        };
        let done = by_asset(&library, &annotations)?;
        match (self.asset, &done[..]) {
            (Some(_), [only]) => console.print(only, describe),
            (_, []) => console.print(&done, |_| vec!["Nothing was found to annotate".to_owned()]),
            _ => console.print(&done, |done| done.iter().flat_map(describe).collect()),
        }
    }
}

fn by_asset(library: &Library, annotations: &[Annotation]) -> Outcome<Vec<Annotated>> {
    let done = library.annotate_by_asset(annotations)?.into_iter();
    done.map(|(id, notes)| Ok(Annotated { asset: library.asset(&id)?, notes })).collect()
}

fn describe(done: &Annotated) -> Vec<String> {
    done.notes.iter().flat_map(|notes| notes::lines(&done.asset.name, notes)).collect()
}
