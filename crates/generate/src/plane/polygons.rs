//! Polygons with holes, and what i_overlay does with them.

use super::{Segment, Spot, area};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;
use i_overlay::mesh::float::outline::offset::OutlineOffset;
use i_overlay::mesh::float::stroke::offset::StrokeOffset;
use i_overlay::mesh::float::style::{LineCap, LineJoin, OutlineStyle, StrokeStyle};

/// In square metres. A ring with less is rounding.
const SLIVER: f64 = 1e-6;
/// In radians: the step of a round end, and the sharpest corner that keeps its point.
const ROUND: f64 = 0.6;
const MITRE: f64 = 0.5;

/// An outline with a positive area, and then any holes, with negative ones.
pub(crate) type Polygon = Vec<Vec<Spot>>;

fn plain(rings: &[Vec<Spot>]) -> Vec<Vec<[f64; 2]>> {
    rings.iter().map(|ring| ring.iter().map(|&corner| corner.into()).collect()).collect()
}

fn polygons(shapes: Vec<Vec<Vec<[f64; 2]>>>) -> Vec<Polygon> {
    let ring = |(index, corners): (usize, Vec<[f64; 2]>)| {
        let mut ring = Vec::from_iter(corners.into_iter().map(Spot::from));
        if (area(&ring) > 0.0) != (index == 0) {
            ring.reverse();
        }
        (area(&ring).abs() > SLIVER).then_some(ring)
    };
    let all = shapes.into_iter().map(|rings| Polygon::from_iter(rings.into_iter().enumerate().filter_map(ring)));
    all.filter(|polygon| !polygon.is_empty()).collect()
}

/// What lies in an odd number of rings, or with `is_wound` what they wind around at all. They may cross.
pub(crate) fn filled(rings: &[Vec<Spot>], is_wound: bool) -> Vec<Polygon> {
    polygons(plain(rings).simplify_shape(if is_wound { FillRule::NonZero } else { FillRule::EvenOdd }))
}

/// The strip along some lines, with round bends and ends.
pub(crate) fn stroked(lines: &[Vec<Spot>], width: f64) -> Vec<Polygon> {
    let style = StrokeStyle::new(width)
        .line_join(LineJoin::Round(ROUND))
        .start_cap(LineCap::Round(ROUND))
        .end_cap(LineCap::Round(ROUND));
    polygons(plain(lines).stroke(style, false))
}

/// With each edge moved outward.
pub(crate) fn grown(polygon: &[Vec<Spot>], distance: f64) -> Vec<Polygon> {
    polygons(plain(polygon).outline(&OutlineStyle::new(distance).line_join(LineJoin::Miter(MITRE))))
}

/// A ring without the corners that lie so near to the edge which takes their place.
pub(crate) fn simplified(ring: &[Spot], tolerance: f64) -> Vec<Spot> {
    // A corner at one end of the ring is surely no point along an edge.
    let first = (0..ring.len())
        .min_by(|&a, &b| (ring[a].x + 0.37 * ring[a].y).total_cmp(&(ring[b].x + 0.37 * ring[b].y)))
        .unwrap_or(0);
    let at = |step: usize| ring[(first + step) % ring.len()];
    let (mut kept, mut from) = (Vec::new(), 0);
    for to in 2..=ring.len() {
        if to - from > 64 || (from + 1..to).any(|between| Segment(at(from), at(to)).distance(at(between)) > tolerance) {
            from = to - 1;
            kept.push(at(from));
        }
    }
    if kept.len() < 2 { ring.to_vec() } else { [vec![at(0)], kept].concat() }
}

/// One of a polygon's rings, with each corner that touches an edge other than its own two drawn back by 2 mm.
pub(crate) fn parted(ring: &[Spot], polygon: &[Vec<Spot>]) -> Vec<Spot> {
    let moved = |index: usize| {
        let [before, at, after] = [index + ring.len() - 1, index, index + 1].map(|index| ring[index % ring.len()]);
        let touching =
            polygon.iter().flat_map(|ring| super::edges(ring)).filter(|edge| edge.distance(at) < 1e-4).count();
        let into_wedge =
            (Segment(at, before).along() + Segment(at, after).along()).try_normalize(1e-6).unwrap_or_default();
        if touching > 2 { at + into_wedge * 2e-3 } else { at }
    };
    (0..ring.len()).map(moved).collect()
}
