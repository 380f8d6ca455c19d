//! Geometry on the ground. A point is x to the east and then z to the south, in metres.
//!
//! A region is a list of convex pieces. All that cuts one is convex too, so cutting is exact and takes microseconds, and a
//! piece is simple to sample.

mod convex;
mod grid;
mod line;
mod noise;
mod outline;
mod polygons;
mod pose;
mod relief;
mod skeleton;

pub(crate) use convex::{Convex, Rect};
pub(crate) use grid::Grid;
pub(crate) use line::{Line, beside, ribbon, rounded};
pub(crate) use noise::{eased, mixed, noise, share};
pub(crate) use outline::{Segment, area, clipped, contains, edges, inset, is_simple};
pub(crate) use polygons::{Polygon, filled, grown, parted, simplified, stroked};
pub(crate) use pose::{Pose, angle_of};
pub(crate) use relief::Relief;
pub(crate) use skeleton::Skeleton;

pub(crate) type Spot = nalgebra::Vector2<f64>;

/// A quarter turn on from a direction: into a polygon, from its edge.
pub(crate) fn inward(along: Spot) -> Spot {
    Spot::new(-along.y, along.x)
}

/// A key that sorts as the number does. Its bare bits would put −0, which is the sum of nothing, after all others.
pub(crate) fn ranked(number: f64) -> i64 {
    let bits = (number + 0.0).to_bits().cast_signed();
    if bits < 0 { bits ^ i64::MAX } else { bits }
}

/// To a tenth of a millimetre, as files have them.
pub(crate) fn tidy(value: f64) -> f64 {
    (value * 1e4).round() / 1e4 + 0.0
}

pub(crate) fn tidied(points: &[Spot]) -> Vec<[f64; 2]> {
    points.iter().map(|point| [tidy(point.x), tidy(point.y)]).collect()
}
