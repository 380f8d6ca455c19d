//! The line along a limb, and where its wrist, ankle or neck is.

use super::regions::{Region, TRUNK};
use super::sweep::{Ring, STEP, best, rings};
use shapewright_mesh::{Point, Vector};
use shapewright_segment::{Mosaic, Tile};

/// A limb is bent if its middle is off the straight line by this share of that line.
const BENT: f64 = 0.09;

/// A limb, head or tail, swept from the trunk outwards.
pub(super) struct Limb {
    /// Each tile's distance along it from its root, which is infinite for those of other regions.
    pub(super) depths: Vec<f32>,
    pub(super) rings: Vec<Ring>,
    /// From the middle of its border with the trunk to its tip, in the model's frame.
    pub(super) axis: Vec<Point>,
    /// Near its root, in the model's units.
    pub(super) radius: f64,
}

impl Limb {
    /// `sources` are tiles at the far end of the trunk. There is no limb if the region has no tiles.
    pub(super) fn new(mosaic: &Mosaic, regions: &[Region], region: Region, sources: &[u32]) -> Option<Self> {
        let (tiles, own) = (mosaic.tiles(), Vec::from_iter((0..regions.len()).filter(|&tile| regions[tile] == region)));
        // A way through another limb, which this one touches, is taken only where there is no other.
        let toll = |tile: u32| if [region, TRUNK].contains(&regions[tile as usize]) { 1.0 } else { 20.0 };
        let mut distances = vec![f32::INFINITY; tiles.len()];
        mosaic.paths().spread(sources.iter().copied(), &mut distances, |tile, length| length * toll(tile), |_| {});
        let start = own.iter().map(|&tile| distances[tile]).min_by(f32::total_cmp).filter(|start| start.is_finite())?;
        let mut depths = vec![f32::INFINITY; tiles.len()];
        own.iter().for_each(|&tile| depths[tile] = distances[tile] - start);
        drop_strays(&mut depths, &own, tiles);
        let rings = rings(tiles, &depths);
        let length = rings[rings.len() - 1].distance;
        let radius = rings[..rings.len().div_ceil(3)].iter().map(|ring| ring.radius).fold(0.0, f32::max);
        let (mut moment, mut total, mut deepest) = (nalgebra::Vector3::zeros(), 0.0, 0.0f32);
        for &tile in own.iter().filter(|&&tile| depths[tile] < (2.5 * radius).min(length / 2.0)) {
            for (next, border) in mosaic.neighbors(tile as u32).filter(|(next, _)| regions[*next as usize] == TRUNK) {
                moment += (tiles[tile].center + tiles[next as usize].center) / 2.0 * border;
                (total, deepest) = (total + border, deepest.max(depths[tile]));
            }
        }
        let root = if total > 0.0 { moment / total } else { rings[0].center };
        // The rings that meet the border are not whole.
        let whole = rings.iter().filter(|ring| ring.distance > deepest).map(|ring| ring.center);
        let mut axis = Vec::from_iter([root].into_iter().chain(whole).map(|place| mosaic.to_model(place)));
        for index in (0..4).flat_map(|_| 2..axis.len().saturating_sub(1)).collect::<Vec<_>>() {
            axis[index] = axis[index].lerp(&nalgebra::center(&axis[index - 1], &axis[index + 1]), 0.5);
        }
        Some(Self { depths, rings, axis, radius: f64::from(radius) * mosaic.unit() })
    }

    pub(super) fn root(&self) -> Point {
        self.axis[0]
    }

    pub(super) fn tip(&self) -> Point {
        self.axis[self.axis.len() - 1]
    }

    /// In roots of the area.
    pub(super) fn length(&self) -> f32 {
        self.last().distance
    }

    fn last(&self) -> &Ring {
        &self.rings[self.rings.len() - 1]
    }

    /// The point of the axis at one of the rings.
    pub(super) fn at(&self, ring: &Ring) -> Point {
        let from_tip = ((self.last().distance - ring.distance) / STEP).round() as usize;
        self.axis[(self.axis.len() - 1).saturating_sub(from_tip)]
    }

    /// The point at a share of the axis's length.
    pub(super) fn along(&self, share: f64) -> Point {
        crate::polyline::along(&self.axis, share)
    }

    /// The wrist or ankle: a narrow ring, beyond which lies about this share of a slender limb, or more of a stubby one.
    pub(super) fn cuff(&self, share: f32) -> Ring {
        let (last, thickest) = (self.last(), self.rings.iter().map(|ring| ring.radius).fold(0.0, f32::max));
        let expected = (share * (9.0 * thickest / last.distance.max(STEP)).max(1.0).powf(0.7)).min(0.45);
        best(&self.rings, [0.3, 0.95].map(|share| share * last.distance), |ring| {
            let beyond = (1.0 - ring.passed / last.passed).max(1e-3);
            let widest_beyond = self
                .rings
                .iter()
                .filter(|next| next.distance >= ring.distance)
                .map(|next| next.radius)
                .fold(0.0, f32::max);
            (widest_beyond / ring.radius).ln() - 0.3 * ring.radius.ln() - 1.2 * (beyond / expected).ln().powi(2)
        })
    }

    /// The ring at which a neck widens into the head. It is the first if there is no neck.
    pub(super) fn jaw(&self) -> Ring {
        let widest = self.rings.iter().map(|ring| ring.radius).fold(0.0, f32::max);
        let low = &self.rings[..(self.rings.len() * 2).div_ceil(5)];
        let narrowest = low.iter().skip(1).map(|ring| ring.radius).fold(widest, f32::min);
        let is_neck = |ring: &&Ring| ring.radius < (1.15 * narrowest).min(0.85 * widest);
        *low.iter().rfind(is_neck).unwrap_or(&low[0])
    }

    /// The elbow or knee, between the root and a cuff: the corner if it is bent, and else this share of the way.
    pub(super) fn hinge(&self, root: Point, cuff: &Ring, share: f64) -> Point {
        let end = self.at(cuff);
        let line = Vec::from_iter(
            [root].into_iter().chain(self.axis[1..].iter().copied().take_while(|point| *point != end)).chain([end]),
        );
        let off = |point: &Point| off_line(root, end, *point).norm();
        let middle = (35..=65).map(|percent| crate::polyline::along(&line, f64::from(percent) / 100.0));
        let corner =
            middle.max_by(|a, b| off(a).total_cmp(&off(b))).filter(|corner| off(corner) > BENT * (end - root).norm());
        corner.unwrap_or_else(|| crate::polyline::along(&line, share))
    }
}

/// Takes out the last few tiles, if a wide gap parts them from the rest.
fn drop_strays(depths: &mut [f32], own: &[usize], tiles: &[Tile]) {
    let (mut order, total) = (own.to_vec(), own.iter().map(|&tile| tiles[tile].area).sum::<f32>());
    order.sort_by(|&a, &b| depths[b].total_cmp(&depths[a]));
    let (mut beyond, mut strays) = (0.0, 0);
    for (pair, count) in order.windows(2).zip(1..) {
        beyond += tiles[pair[0]].area;
        strays = if beyond < total / 10.0 && depths[pair[0]] - depths[pair[1]] > 4.0 * STEP { count } else { strays };
    }
    order[..strays].iter().for_each(|&tile| depths[tile] = f32::INFINITY);
}

/// From the line through two points to a third.
pub(super) fn off_line(from: Point, to: Point, point: Point) -> Vector {
    crate::square_to(point - from, crate::unit(to - from))
}
