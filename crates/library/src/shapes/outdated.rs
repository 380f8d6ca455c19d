//! Assets that an earlier release analysed, in a search by shape.
//!
//! Such an asset has only the descriptor that every release makes. It is ranked among the others by that, and they keep
//! the scores and the order that they would have without it.

use crate::AssetId;
use crate::error::Result;
use crate::results::DESCRIPTORS;
use shapewright_describe::Descriptor;
use shapewright_store::View;

/// How alike an asset is to a query by descriptors alone.
fn similarity(view: View, query: &Descriptor, id: &AssetId) -> Result<f32> {
    let stored = view.shelved(DESCRIPTORS, id.as_str().as_bytes())?;
    Ok(stored.and_then(|bytes| Descriptor::from_bytes(&bytes)).map_or(0.0, |other| query.similarity(&other)))
}

/// Adds outdated assets to the `scores` of current ones. Each gets the score of the place that its descriptor earns.
pub(super) fn rank_among(
    scores: &mut Vec<(f32, AssetId)>,
    outdated: Vec<AssetId>,
    view: View,
    query: &Descriptor,
) -> Result<()> {
    let descending = |a: &f32, b: &f32| b.total_cmp(a);
    let mut full_scores = Vec::from_iter(scores.iter().map(|(score, _)| *score));
    full_scores.sort_by(descending);
    let mut plain_scores = scores.iter().map(|(_, id)| similarity(view, query, id)).collect::<Result<Vec<f32>>>()?;
    plain_scores.sort_by(descending);

    let mut ranked =
        outdated.into_iter().map(|id| Ok((similarity(view, query, &id)?, id))).collect::<Result<Vec<_>>>()?;
    ranked.sort_by(|a, b| descending(&a.0, &b.0));
    for (plain, id) in ranked {
        let place = plain_scores.partition_point(|other| *other >= plain);
        // Its score lies between those of its neighbours as its descriptor lies between theirs.
        let (plain_above, full_above) =
            place.checked_sub(1).map_or((1.0, 1.0), |at| (plain_scores[at], full_scores[at]));
        let (plain_below, full_below) =
            plain_scores.get(place).map_or((0.0, 0.0), |plain| (*plain, full_scores[place]));
        let share = (plain - plain_below) / (plain_above - plain_below).max(f32::EPSILON);
        scores.push((full_below + share * (full_above - full_below), id));
    }
    Ok(())
}

/// Says that a search could not treat some assets as it does the others.
pub(super) fn warn_of(count: usize, consequence: &str) {
    if count > 0 {
        let assets = if count == 1 { "asset" } else { "assets" };
        tracing::warn!(
            "an earlier release analysed {count} {assets}, {consequence}; `shapewright rebuild --stale` mends that"
        );
    }
}
