//! How large an asset really is: by the typical size of its class, and by the scale of its pack.

use super::context::{Sibling, Subject};
use super::draft::Guess;
use super::study::BodyStudy;
use shapewright_features::{Expectation, Frame};
use shapewright_mesh::Vector;
use std::rc::Rc;

/// Metres, centimetres, millimetres and inches. A scale within this factor of one of them is taken to be it.
const UNITS: [f64; 4] = [1.0, 0.01, 0.001, 0.0254];
const NEAR_UNIT: f64 = 1.15;
/// A thing may be this many times larger or smaller than is typical, if that is the scale of its pack.
const LEEWAY: f64 = 1.5;
/// Scales within this factor of each other agree.
const AGREEMENT: f64 = 1.7;
/// An extent below this share of the longest says nothing of the scale.
const SLIGHT: f64 = 0.3;
/// A thing counts fully towards its pack's scale if it is typically so many metres long.
const FULL_VOICE: f64 = 0.8;
/// A person's word counts as so many siblings.
const PERSON: f64 = 5.0;

/// The scale that a person gave, in one way or another.
pub(super) fn given_scale(subject: &Subject, frame: &Frame) -> Option<f64> {
    let size = subject.study.bearings.upright_bounds(frame).size();
    let by_extent =
        (0..3).find_map(|axis| Some(subject.said.size[axis]? / size[axis]).filter(|scale| scale.is_normal()));
    subject.said.scale.or(by_extent)
}

/// The scale that an asset has by itself, with its weight.
pub(super) fn own_scale(
    subject: &Subject,
    expected: &Expectation,
    body: Option<&BodyStudy>,
    frame: &Frame,
) -> Option<(f64, f64)> {
    if let Some(scale) = given_scale(subject, frame) {
        return Some((scale, PERSON));
    }
    let (typical, mut own) = (Vector::from(expected.size?), subject.study.bearings.upright_bounds(frame).size());
    // One who sits is no shorter for it.
    let stature = body.and_then(|body| body.measures.iter().find(|measure| measure.name == "stature"));
    own.y = stature.map_or(own.y, |stature| stature.value.max(own.y));
    let is_long = |size: &Vector| size.sum() - size.max() - size.min() < 0.5 * size.max();
    let axes = (0..3).filter(|&axis| typical[axis] > SLIGHT * typical.max() && own[axis] > 0.02 * own.max());
    let mut scales = Vec::from_iter(axes.map(|axis| typical[axis] / own[axis]));
    scales.sort_by(f64::total_cmp);
    let scale = match scales[..] {
        _ if stature.is_some() => typical.y / own.y,
        // A knife may lie or stand.
        [_, ..] if !is_long(&typical) => {
            // Tables come in any length, but all are about as high.
            let median = (scales[(scales.len() - 1) / 2] * scales[scales.len() / 2]).sqrt();
            if typical.y > SLIGHT * typical.max() && own.y > 0.02 * own.max() {
                (median * typical.y / own.y).sqrt()
            } else {
                median
            }
        }
        _ => typical.max() / own.max(),
    };
    // Packs draw small things too large, so that they show.
    scale.is_normal().then_some((scale, (typical.max() / FULL_VOICE).clamp(0.15, 1.0)))
}

/// Metres for each of the model's units.
pub(super) fn guess_scale(own: Option<(f64, f64)>, pack: &[Rc<Sibling>]) -> Guess<f64> {
    let all = Vec::from_iter(pack.iter().filter_map(|sibling| sibling.scale).chain(own));
    let around =
        |scale: f64| Vec::from_iter(all.iter().copied().filter(|other| (other.0 / scale).ln().abs() < AGREEMENT.ln()));
    let weight = |scales: &[(f64, f64)]| scales.iter().map(|scale| scale.1).sum::<f64>();
    let mut agreeing =
        all.iter().map(|scale| around(scale.0)).max_by(|a, b| weight(a).total_cmp(&weight(b))).unwrap_or_default();
    agreeing.sort_by(|a, b| a.0.total_cmp(&b.0));
    let total = weight(&agreeing);
    let median =
        (1..=agreeing.len()).find(|&count| weight(&agreeing[..count]) >= total / 2.0).map(|count| agreeing[count - 1]);
    let of_pack =
        median.filter(|_| (agreeing.len() >= 4 || total >= PERSON) && total >= 0.4 * weight(&all)).map(|scale| scale.0);
    let snap = |scale: f64| UNITS.into_iter().find(|unit| (scale / unit).ln().abs() < NEAR_UNIT.ln());
    let (value, confidence, method) =
        match (own.map(|(scale, _)| scale), of_pack.map(|scale| snap(scale).unwrap_or(scale))) {
            (Some(own), Some(shared)) if (own / shared).ln().abs() < LEEWAY.ln() => {
                (shared, 0.88, "typical size and siblings")
            }
            (Some(own), Some(shared)) => (shared.clamp(own / LEEWAY.sqrt(), own * LEEWAY.sqrt()), 0.6, "typical size"),
            (Some(own), None) => {
                (snap(own).unwrap_or(own), if snap(own).is_some() { 0.85 } else { 0.7 }, "typical size")
            }
            (None, Some(shared)) => (shared, 0.55, "siblings"),
            (None, None) => (1.0, 0.3, "convention"),
        };
    Guess { value: format!("{value:.2e}").parse().unwrap_or(value), confidence, method }
}
