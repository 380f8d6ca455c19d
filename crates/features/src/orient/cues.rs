use super::axes::own_axes;
use crate::{Frame, best_by};
use nalgebra::Matrix3;
use serde::{Deserialize, Serialize};
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Bounds, Bvh, Mesh, Point, Vector};
use std::collections::BTreeSet;

/// Each side is seen through so many rays squared.
const GRID: usize = 28;
/// What is within this share of the depth from a side touches it.
const CONTACT: f64 = 0.015;

/// What a model's shape says of its up and its front.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Bearings {
    /// Two for each axis, the positive first.
    pub(super) sides: [Look; 6],
    /// Its farthest points in many directions, which give its box in any frame.
    hull: Vec<[f64; 3]>,
}

/// One side of the model's box. Shares of lengths are of the box's extent that way.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Look {
    /// From the model to this side.
    pub(super) direction: [f64; 3],
    pub(super) extent: f64,
    /// The share of the side that the box around the points that touch it covers, and that which they cover themselves.
    pub(super) stance: f32,
    pub(super) contact: f32,
    /// How far in the visible surface is, on average.
    pub(super) depth: f32,
    /// The share of the view that faces it squarely.
    pub(super) flat: f32,
    /// The logarithm of the number of triangles seen.
    pub(super) detail: f32,
    /// The share of the side that the file leaves open, as artists do where nobody will look.
    pub(super) open: f32,
    /// Whether the file's origin is on this side, as a pivot on the ground is.
    pub(super) has_origin: bool,
    /// The share of the side that the model fills.
    pub(super) cover: f32,
    /// From 0 to 1, how unlike the opposite side it is.
    pub(super) lopsided: f32,
    /// Where the nearest third of what is seen lies on each axis, from -1 to 1.
    pub(super) peak: [f32; 3],
}

impl Bearings {
    /// Looks at a source mesh. It takes a few milliseconds, plus the time to build a tree over it.
    pub fn of(source: &Mesh) -> Self {
        let (axes, tree, (used, _)) = (own_axes(source), Bvh::new(source), source.select(source.faces()));
        let local = Vec::from_iter(used.positions().iter().map(|point| Point::from(axes.tr_mul(&point.coords))));
        let view = View { bounds: local.iter().copied().collect(), tree: &tree, axes, local: &local };
        let (mut sides, depths): (Vec<Look>, Vec<_>) = (0..6).map(|side| view.look(side)).unzip();
        for (side, look) in sides.iter_mut().enumerate() {
            let differences = Vec::from_iter(
                depths[side].iter().zip(&depths[side ^ 1]).filter_map(|(a, b)| Some((a.as_ref()? - b.as_ref()?).abs())),
            );
            look.lopsided = (differences.iter().sum::<f64>() / differences.len().max(1) as f64).sqrt() as f32;
        }
        let sides = std::array::from_fn(|side| sides[side].clone());
        Self { hull: hull(used.positions(), &axes, &sides), sides }
    }

    /// The bearings of a coarse stand-in, with the box of the mesh that it stands for. It takes linear time.
    pub fn with_extent_of(self, source: &Mesh) -> Self {
        let axes = Matrix3::from_columns(&[0, 2, 4].map(|side| Vector::from(self.sides[side].direction)));
        let positions = source.positions().iter().zip(source.used_vertices());
        let used = Vec::from_iter(positions.filter(|(_, is_used)| *is_used).map(|(position, _)| *position));
        Self { hull: hull(&used, &axes, &self.sides), ..self }
    }

    /// The model's box once it is turned upright. It is exact in any frame that this gives.
    pub fn upright_bounds(&self, frame: &Frame) -> Bounds {
        self.hull.iter().map(|&point| Point::from(frame.axes().tr_mul(&Vector::from(point)))).collect()
    }
}

/// The farthest points towards each side, and of a sample of the points the farthest in many directions.
fn hull(points: &[Point], axes: &Matrix3<f64>, sides: &[Look; 6]) -> Vec<[f64; 3]> {
    let directions = (0..125).map(|index| axes * Vector::from([1, 5, 25].map(|step| f64::from(index / step % 5 - 2))));
    let some = Vec::from_iter(points.iter().step_by(points.len().div_ceil(20_000).max(1)).copied());
    let extremes = sides
        .iter()
        .filter_map(|look| best_by(points.iter().copied(), |point| point.coords.dot(&Vector::from(look.direction))));
    let farthest =
        directions.filter_map(|direction| best_by(some.iter().copied(), |point| point.coords.dot(&direction)));
    let hull = BTreeSet::from_iter(extremes.chain(farthest).map(|point| <[f64; 3]>::from(point).map(f64::to_bits)));
    hull.into_iter().map(|point| point.map(f64::from_bits)).collect()
}

struct View<'a> {
    tree: &'a Bvh<'a>,
    axes: Matrix3<f64>,
    /// The vertices along those axes, and their box.
    local: &'a [Point],
    bounds: Bounds,
}

impl View<'_> {
    /// The cues but for `lopsided`, and the depth that each ray found.
    fn look(&self, side: usize) -> (Look, Vec<Option<f64>>) {
        let (axis, sign, mesh) = (side / 2, [1.0, -1.0][side % 2], self.tree.mesh());
        let (across, direction) = ([(axis + 1) % 3, (axis + 2) % 3], self.axes.column(axis) * sign);
        let (center, size) =
            (self.bounds.center(), self.bounds.size().map(|extent| extent.max(1e-4 * self.bounds.diagonal())));
        let depth_of = |point: &Point| 0.5 - sign * (point[axis] - center[axis]) / size[axis];
        let (mut hits, mut depths) = (Vec::new(), Vec::new());
        for ray in 0..GRID * GRID {
            checkpoint();
            let mut place = Vector::ith(axis, sign);
            [place[across[0]], place[across[1]]] =
                [ray % GRID, ray / GRID].map(|step| (step as f64 + 0.497) / GRID as f64 - 0.5);
            let start = Point::from(self.axes * (center.coords + place.component_mul(&size)));
            let hit = self
                .tree
                .cast_ray(&start, &-direction, f64::INFINITY)
                .map(|(face, distance)| (face, distance / size[axis] - 0.5));
            hits.extend(hit.map(|(face, depth)| (face, depth, place)));
            depths.push(hit.map(|(_, depth)| depth));
        }
        let (seen, area) = (hits.len().max(1) as f64, size[across[0]] * size[across[1]]);
        let touching: Bounds = self.local.iter().filter(|point| depth_of(point) < CONTACT).copied().collect();
        let nearness = |depth: f64| (1.0 - 3.0 * depth).max(0.0);
        let peak = hits.iter().map(|(_, depth, place)| place * 2.0 * nearness(*depth)).sum::<Vector>()
            / hits.iter().map(|hit| nearness(hit.1)).sum::<f64>().max(1e-9);
        let look = Look {
            direction: direction.add_scalar(0.0).into(),
            extent: size[axis],
            stance: (touching.size()[across[0]] * touching.size()[across[1]] / area) as f32,
            contact: (hits.iter().filter(|hit| hit.1 < CONTACT).count() as f64 / seen) as f32,
            depth: (hits.iter().map(|hit| hit.1).sum::<f64>() / seen) as f32,
            flat: (hits.iter().filter(|hit| mesh.normal(hit.0).dot(&direction).abs() > 0.996).count() as f64 / seen)
                as f32,
            detail: (BTreeSet::from_iter(hits.iter().map(|hit| hit.0)).len().max(1) as f32).ln(),
            open: (-mesh.faces().map(|face| mesh.area_vector(face).dot(&direction)).sum::<f64>() / area).clamp(0.0, 1.0)
                as f32,
            has_origin: depth_of(&Point::origin()).abs() < CONTACT,
            cover: (seen / (GRID * GRID) as f64) as f32,
            lopsided: 0.0,
            peak: peak.cast().into(),
        };
        (look, depths)
    }
}
