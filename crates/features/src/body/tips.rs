//! The ends of all that sticks out of a shape.

use super::peaks::peaks;
use shapewright_segment::Mosaic;

/// Enough for a body's five, with a tail, a hat and what it carries.
const MAX_TIPS: usize = 13;
/// A tip stands out by at least this much, in roots of the area.
const MIN_PROMINENCE: f32 = 0.025;
/// Of tips nearer to each other than this, only the more prominent counts.
const SPACING: f32 = 0.14;

/// A longer path does not make two tiles one hill. With arms outstretched, one hand sees the other.
const MAX_STRIDE: f32 = 0.06;

/// The tile at each tip, with every tile's distance from it. The most prominent come first.
pub(super) fn tips(mosaic: &Mosaic) -> Vec<(u32, Vec<f32>)> {
    let from = |tile: u32| mosaic.paths().distances([tile]);
    let farthest =
        |distances: &[f32]| (0..).zip(distances).max_by(|a, b| a.1.total_cmp(b.1)).map_or(0, |(tile, _)| tile);
    let one_end = from(farthest(&from(0)));
    let other_end = from(farthest(&one_end));
    let middle = from(farthest(&Vec::from_iter(one_end.iter().zip(&other_end).map(|(a, b)| -a.max(*b)))));
    // A large head holds the middle, and is a peak only when seen from the feet.
    let nearby = |tile: u32| {
        let short = mosaic.paths().edges(tile).iter().filter(|(_, length)| *length < MAX_STRIDE).copied();
        short.chain(mosaic.neighbors(tile)).map(|(next, _)| next)
    };
    let mut found = Vec::from_iter([middle, one_end, other_end].iter().flat_map(|heights| peaks(heights, nearby)));
    found.sort_by(|a, b| b.1.total_cmp(&a.1));
    let mut tips: Vec<(u32, Vec<f32>)> = Vec::new();
    for (tile, _) in found.into_iter().take_while(|&(_, prominence)| prominence >= MIN_PROMINENCE) {
        if tips.len() < MAX_TIPS && tips.iter().all(|(_, distances)| distances[tile as usize] > SPACING) {
            tips.push((tile, from(tile)));
        }
    }
    tips
}
