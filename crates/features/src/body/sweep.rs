//! Plumber's sweep, but from a tip and through the inside, so that it also follows limbs that are short, fat or dressed.

use nalgebra::Vector3;
use shapewright_segment::Tile;

/// From one ring to the next, in roots of the area. It is about half a tile.
pub(super) const STEP: f32 = 0.0125;
/// A ring is made of the tiles within this many steps of it.
const BLUR: f32 = 2.0;
/// A junction shows as growth over this many steps.
const LOOK_AHEAD: usize = 5;

/// The surface at one distance from where a sweep began.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ring {
    pub(super) distance: f32,
    pub(super) center: Vector3<f32>,
    /// The root mean square distance from that centre.
    pub(super) radius: f32,
    /// How far it is to the other side, on average.
    pub(super) thickness: f32,
    /// The share of the area that the sweep has passed.
    pub(super) passed: f32,
    /// How many times larger the rings are a little further on.
    pub(super) flare: f32,
}

/// The rings, one for each step. Tiles at an infinite distance are left out.
pub(super) fn rings(tiles: &[Tile], distances: &[f32]) -> Vec<Ring> {
    let reached = || tiles.iter().zip(distances).filter(|(_, distance)| distance.is_finite());
    let count = reached().map(|(_, distance)| (distance / STEP) as usize + 1).max().unwrap_or(1).min(100_000);
    let (mut sums, mut areas) = (vec![(0.0, Vector3::zeros(), 0.0, 0.0); count], vec![0.0; count]);
    for (tile, distance) in reached() {
        let place = distance / STEP;
        areas[(place.ceil() as usize).min(count - 1)] += tile.area;
        for index in ((place - BLUR).ceil().max(0.0) as usize..=(place + BLUR) as usize).filter(|&index| index < count)
        {
            let (weight, sum) = (tile.area * (1.0 - (index as f32 - place).abs() / BLUR), &mut sums[index]);
            *sum = (
                sum.0 + weight,
                sum.1 + tile.center * weight,
                sum.2 + tile.center.norm_squared() * weight,
                sum.3 + tile.thickness * weight,
            );
        }
    }
    let (mut rings, mut last) = (Vec::with_capacity(count), Ring { radius: STEP, ..Ring::default() });
    for (index, ((weight, moment, square, thickness), area)) in sums.into_iter().zip(areas).enumerate() {
        // Across a gap, the last ring goes on.
        if weight > 1e-9 {
            (last.center, last.thickness) = (moment / weight, (thickness / weight).exp());
            last.radius = (square / weight - last.center.norm_squared()).max(STEP * STEP).sqrt();
        }
        (last.distance, last.passed) = (index as f32 * STEP, last.passed + area);
        rings.push(last);
    }
    for index in 0..count {
        rings[index].flare = rings[(index + LOOK_AHEAD).min(count - 1)].radius / rings[index].radius;
    }
    rings
}

/// The ring that is nearest to a distance.
pub(super) fn at(rings: &[Ring], distance: f32) -> &Ring {
    &rings[((distance / STEP).round().max(0.0) as usize).min(rings.len() - 1)]
}

/// The ring with the best score between two distances.
pub(super) fn best(rings: &[Ring], [from, to]: [f32; 2], score: impl Fn(&Ring) -> f32) -> Ring {
    let [first, last] = [from, to].map(|distance| (at(rings, distance).distance / STEP).round() as usize);
    let scored = rings[first..=last.max(first)].iter().map(|ring| (score(ring), ring));
    scored.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(rings[first], |(_, ring)| *ring)
}
