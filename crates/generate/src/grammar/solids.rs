//! Faces from a face.

use super::face::{BORDER, BOTTOM, Face, Flat, INNER, SIDE, TOP, Tags, plan};
use crate::plane::{Polygon, Rect, Skeleton, Spot, filled, grown, parted, share, stroked};
use shapewright_mesh::{Point, Vector};

/// In metres. Nodes of a skeleton that are nearer to each other are one.
const SAME: f64 = 2e-3;

/// Along its normal. Going backwards leaves a recess, which has no bottom.
pub(super) fn extruded(face: &Face, distance: f64) -> Vec<Face> {
    let step = if face.look.is_draped { Vector::y() } else { face.normal() } * distance;
    let mut faces = vec![face.with_rings(face.rings().map(|ring| ring.iter().map(|corner| corner + step))).tagged(TOP)];
    if distance.abs() > 1e-6 {
        faces.extend(face.edges().map(|[a, b]| face.with_rings([[a, b, b + step, a + step]]).tagged(SIDE)));
        faces.extend((distance > 0.0).then(|| face.reversed().tagged(BOTTOM)));
        faces[1..].iter_mut().for_each(|own| own.look.is_draped = false);
    }
    faces
}

pub(super) fn skeleton_of(polygon: &Polygon, stop: f64) -> Option<Skeleton> {
    let is_short = polygon.iter().map(Vec::len).sum::<usize>() <= Skeleton::MAX_CORNERS;
    is_short.then(|| Skeleton::of(&Polygon::from_iter(polygon.iter().map(|ring| parted(ring, polygon))), stop))?
}

/// Without corners that repeat. There is none if too few are left.
pub(super) fn through(like: &Face, corners: impl IntoIterator<Item = Point>, tag: Tags) -> Option<Face> {
    let mut ring = Vec::from_iter(corners);
    ring.dedup_by(|a, b| (*a - *b).norm() < SAME);
    while ring.len() > 1 && (ring[0] - ring[ring.len() - 1]).norm() < SAME {
        ring.pop();
    }
    (ring.len() > 2).then(|| like.with_rings([ring]).tagged(tag))
}

/// What is left within a skeleton that has stopped.
pub(super) fn plateau(like: &Face, skeleton: &Skeleton, flat: &Flat, height: f64, tag: Tags) -> Vec<Face> {
    let rings = Vec::from_iter(skeleton.left.iter().map(|ring| skeleton.ring(ring)));
    let polygons = if rings.len() == 1 { vec![rings] } else { filled(&rings, false) };
    polygons
        .iter()
        .map(|polygon| like.with_polygon(polygon, flat, height).tagged(tag))
        .filter(|face| face.area().norm() > 1e-4)
        .collect()
}

/// The faces of a skeleton with a slope, and what is left within them.
fn shrunk(face: &Face, stop: f64, slope: impl Fn(&Skeleton) -> f64, [rim, middle]: [Tags; 2]) -> Option<Vec<Face>> {
    let flat = face.flat();
    let skeleton = skeleton_of(&face.polygon(&flat), stop)?;
    let slope = slope(&skeleton);
    let point = |&node: &usize| flat.point(&skeleton.nodes[node].0, skeleton.nodes[node].1 * slope);
    let rims = skeleton.faces.iter().filter_map(|nodes| through(face, nodes.iter().map(point), rim));
    Some(rims.chain(plateau(face, &skeleton, &flat, skeleton.depth() * slope, middle)).collect())
}

/// Its edges move in by `inset` over the height, or without one, until they meet.
pub(super) fn tapered(face: &Face, height: f64, inset: Option<f64>) -> Option<Vec<Face>> {
    match inset {
        Some(..SAME) => Some(extruded(face, height)),
        _ => shrunk(
            face,
            inset.unwrap_or(f64::INFINITY),
            |skeleton| height / inset.unwrap_or(skeleton.depth().max(SAME)),
            [SIDE, TOP],
        ),
    }
}

/// Outwards it grows. Inwards it becomes a border and what is within that.
pub(super) fn offset(face: &Face, distance: f64) -> Option<Vec<Face>> {
    let flat = face.flat();
    match distance {
        SAME.. => Some(
            grown(&face.polygon(&flat), distance)
                .iter()
                .map(|polygon| face.with_polygon(polygon, &flat, 0.0))
                .collect(),
        ),
        _ if distance > -SAME => Some(vec![face.clone().tagged(INNER)]),
        _ => shrunk(face, -distance, |_| 0.0, [BORDER, INNER]),
    }
}

/// Level strips along lines, at the height of their first point.
pub(super) fn widened(lines: &[Face], width: f64) -> Vec<Face> {
    let Some(first) = lines.first().filter(|_| width > SAME) else { return Vec::new() };
    let plans = Vec::from_iter(lines.iter().map(|line| Vec::from_iter(line.corners.iter().map(plan))));
    stroked(&plans, width).iter().map(|polygon| first.with_plan(polygon, first.corners[0].y)).collect()
}

/// Points on a face, one somewhere in each cell of a lattice.
pub(super) fn scattered(face: &Face, spacing: f64, seed: u64) -> Vec<Face> {
    let flat = face.flat();
    let Rect { min, max } = Rect::around(&face.polygon(&flat)[0]);
    let cells = |axis: usize| (min[axis] / spacing).floor() as i64..=(max[axis] / spacing).floor() as i64;
    let spot = |cell: [i64; 2]| {
        Spot::from([0, 1].map(|axis| (cell[axis] as f64 + 0.15 + 0.7 * share(seed ^ axis as u64, cell)) * spacing))
    };
    let spots = cells(0).flat_map(|column| cells(1).map(move |row| spot([column, row])));
    spots
        .filter(|&spot| face.holds(spot, |corner| flat.spot(corner)))
        .map(|spot| face.with_rings([[flat.point(&spot, 0.0)]]))
        .collect()
}
