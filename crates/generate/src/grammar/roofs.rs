//! Roofs on any outline, from its straight skeleton.

use super::face::{BORDER, EAVE, Face, GABLE, INNER, PARAPET, ROOF, SIDE, TOP};
use super::solids::{extruded, offset, plateau, skeleton_of, through};
use crate::plane::{Polygon, Segment, Skeleton, Spot};
use shapewright_mesh::Vector;

/// An outline is drawn out so much along a ridge that is asked for, which makes the edges across it the short ones.
const STRETCH: f64 = 12.0;
/// The two slopes beside a gable look at least this far apart, as a cosine.
const OPPOSED: f64 = -0.6;
/// In metres. Nodes that are nearer to each other are one apex.
const APEX: f64 = 0.02;
/// At a sharp corner, eaves reach at most so many times their overhang.
const MITRE: f64 = 3.0;

#[derive(Clone, Copy)]
pub(super) struct Roof {
    pub(super) is_gabled: bool,
    /// The rise for a metre.
    pub(super) slope: f64,
    pub(super) overhang: f64,
    /// The height that it must have. A hipped roof that would be higher is cut off flat; else its slope changes.
    pub(super) rise: Option<f64>,
    pub(super) ridge: Option<Vector>,
}

/// Within a parapet of a height and a thickness.
pub(super) fn flat_roof(face: &Face, height: f64, thickness: f64) -> Option<Vec<Face>> {
    if height <= 0.0 {
        return Some(vec![face.clone().tagged(ROOF)]);
    }
    let (mut solid, mut faces) = (extruded(face, height), Vec::new());
    for part in offset(&solid.swap_remove(0), -thickness)? {
        faces.extend(if part.tags & INNER == 0 { vec![part] } else { extruded(&part, -height) });
    }
    faces.extend(solid.into_iter().filter(|own| own.tags & SIDE != 0));
    let tag = |own: &Face| if own.tags & (TOP | BORDER) == TOP { ROOF } else { PARAPET };
    Some(faces.into_iter().map(|own| (tag(&own), own)).map(|(tag, own)| own.tagged(tag)).collect())
}

fn edge(skeleton: &Skeleton, face: usize) -> Segment {
    Segment(skeleton.nodes[skeleton.faces[face][0]].0, skeleton.nodes[skeleton.faces[face][1]].0)
}

/// For each face, that of the edge before its own.
fn earlier(skeleton: &Skeleton) -> Vec<usize> {
    let mut earlier = vec![0; skeleton.faces.len()];
    skeleton.faces.iter().enumerate().for_each(|(face, nodes)| earlier[nodes[1]] = face);
    earlier
}

/// Stands each triangle between two opposed slopes upright, by drawing their ridge out. Says which faces these are.
fn raise_gables(skeleton: &mut Skeleton) -> Vec<bool> {
    let (earlier, mut gables) = (earlier(skeleton), vec![false; skeleton.faces.len()]);
    // Where three edges meet at once, several nodes lie at the apex. On a square, the true triangle must come first.
    let (mut order, mut is_moved) = (Vec::from_iter(0..gables.len()), vec![false; skeleton.nodes.len()]);
    order.sort_by_key(|&face| skeleton.faces[face].len());
    for face in order {
        let [_, next, ref apex @ ..] = skeleton.faces[face][..] else { continue };
        let Some(&(at, time)) = apex.first().map(|&node| &skeleton.nodes[node]) else { continue };
        let [before, own, after] = [earlier[face], face, next].map(|face| edge(skeleton, face));
        let ridge = crate::plane::inward(before.inward() - after.inward());
        let step = ridge * (-own.measure(at).y / ridge.dot(&own.inward()));
        let is_triangle = apex.iter().all(|&node| !is_moved[node] && (skeleton.nodes[node].0 - at).norm() < APEX);
        let is_between = (0.1..0.9).contains(&(own.measure(at + step).x / own.length()));
        if is_triangle
            && is_between
            && before.inward().dot(&after.inward()) < OPPOSED
            && !gables[earlier[face]]
            && !gables[next]
        {
            gables[face] = true;
            for &node in apex {
                (skeleton.nodes[node], is_moved[node]) = ((at + step, time + step.dot(&before.inward())), true);
            }
        }
    }
    gables
}

impl Roof {
    pub(super) fn on(&self, face: &Face) -> Option<Vec<Face>> {
        let flat = face.flat();
        let ridge = self.ridge.and_then(|way| flat.spot(&way.into()).try_normalize(1e-6)).unwrap_or_default();
        let drawn = |spot: &Spot, factor: f64| spot + ridge * ridge.dot(spot) * (factor - 1.0);
        let polygon = Polygon::from_iter(
            face.polygon(&flat).iter().map(|ring| ring.iter().map(|corner| drawn(corner, STRETCH)).collect()),
        );
        let stop = self.rise.filter(|_| !self.is_gabled).map_or(f64::INFINITY, |rise| (rise / self.slope).max(0.01));
        let mut skeleton = skeleton_of(&polygon, stop)?;
        let gables = if self.is_gabled { raise_gables(&mut skeleton) } else { vec![false; skeleton.faces.len()] };
        skeleton.nodes.iter_mut().for_each(|node| node.0 = drawn(&node.0, 1.0 / STRETCH));
        let slope = self.rise.map_or(self.slope, |rise| rise / skeleton.depth().max(1e-3));
        let (eaves, drop) = (self.eaves(&skeleton, &gables), -self.overhang * slope);
        let point = |&node: &usize| match eaves.get(node) {
            Some(eave) => flat.point(eave, drop),
            None => flat.point(&skeleton.nodes[node].0, skeleton.nodes[node].1 * slope),
        };
        let wall = |node: usize, height: f64| flat.point(&skeleton.nodes[node].0, height);
        let mut faces = plateau(face, &skeleton, &flat, skeleton.depth() * slope, ROOF | TOP);
        for (nodes, is_gable) in skeleton.faces.iter().zip(gables) {
            let [a, b] = [nodes[0], nodes[1]];
            if is_gable {
                let foot = [point(&a), wall(a, drop), wall(a, 0.0), wall(b, 0.0), wall(b, drop), point(&b)];
                faces.extend(through(face, foot.into_iter().chain([point(&nodes[2])]), GABLE));
            } else {
                faces.extend(through(face, nodes.iter().map(point), ROOF));
                faces.extend(through(face, [point(&b), point(&a), wall(a, drop), wall(b, drop)], EAVE));
            }
        }
        Some(faces)
    }

    /// Where each corner is once the slopes overhang. Nothing overhangs a gable, since a neighbour may stand there.
    fn eaves(&self, skeleton: &Skeleton, gables: &[bool]) -> Vec<Spot> {
        let corner = |(face, before): (usize, usize)| {
            let ([a, b], [first, second]) = (
                [before, face].map(|own| edge(skeleton, own).inward()),
                [before, face].map(|own| f64::from(!gables[own])),
            );
            let way = match a.perp(&b) {
                turn if turn.abs() > 1e-3 => Spot::new(first * b.y - second * a.y, second * a.x - first * b.x) / turn,
                _ => a * first,
            };
            skeleton.nodes[face].0 - way.cap_magnitude(MITRE) * self.overhang
        };
        earlier(skeleton).into_iter().enumerate().map(corner).collect()
    }
}
