use crate::console::{Console, tell};
use crate::failure::Outcome;
use crate::place::Place;
use crate::text::{grouped, short_path, table};
use shapewright_library::{Asset, Hit};

pub(crate) fn run(place: &Place, console: &Console) -> Outcome {
    let assets = place.open()?.list()?;
    if assets.is_empty() {
        tell("The library is empty. `shapewright add FOLDER` fills it.");
    }
    console.print(&assets, |assets| asset_table(assets.iter().map(|asset| (asset, None))))
}

/// Assets, each with its score if that is to be shown.
pub(super) fn asset_table<'a>(assets: impl Iterator<Item = (&'a Asset, Option<f32>)>) -> Vec<String> {
    let row = |(asset, score): (&Asset, Option<f32>)| {
        let score = score.map(|score| format!("{score:.2}")).unwrap_or_default();
        vec![
            score,
            asset.id.to_string(),
            asset.name.clone(),
            asset.kind.clone().unwrap_or_default(),
            grouped(asset.triangles),
            grouped(asset.part_count),
            asset.tags.join(", "),
            source(asset),
        ]
    };
    table(&["SCORE", "ID", "NAME", "CLASS", "TRIANGLES", "PARTS", "TAGS", "SOURCE"], assets.map(row))
}

/// Assets or parts that were found.
pub(super) fn hit_table(hits: &[Hit], with_scores: bool) -> Vec<String> {
    if hits.iter().all(|hit| hit.part.is_none()) {
        return asset_table(hits.iter().map(|hit| (&hit.asset, with_scores.then_some(hit.score))));
    }
    let row = |hit: &Hit| {
        let (name, classes) =
            hit.part.as_ref().map(|part| (part.name.clone(), part.classes.join(", "))).unwrap_or_default();
        vec![
            if with_scores { format!("{:.2}", hit.score) } else { String::new() },
            hit.asset.id.to_string(),
            hit.asset.name.clone(),
            name,
            classes,
        ]
    };
    table(&["SCORE", "ID", "ASSET", "PART", "CLASS"], hits.iter().map(row))
}

pub(super) fn source(asset: &Asset) -> String {
    let state = match asset.missing {
        true if asset.source.exists() => " (overwritten)",
        true => " (missing)",
        false => "",
    };
    format!("{}{state}", short_path(&asset.source))
}
