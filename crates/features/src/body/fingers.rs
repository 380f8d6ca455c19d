//! The fingers of a hand. They are finer than tiles, so they are sought among the solid's own vertices.

use super::peaks::peaks;
use super::{BodyLabel, BodyPart, Side};
use shapewright_mesh::{FaceId, Graph, HalfEdge, Point, Vector};
use shapewright_repair::Solid;

/// A finger stands out by at least this share of the hand's length, and counts for at most that.
const LENGTHS: [f32; 2] = [0.13, 0.48];
/// The share of a finger that is its tip.
const TIP: f32 = 0.3;
/// A finger is thinner than this share of its hand's length. What is thicker is a mitten.
const MAX_RADIUS: f64 = 0.11;

pub(super) struct Finger {
    /// From 1 for the thumb.
    pub(super) number: u8,
    /// From its base to its tip.
    pub(super) axis: [Point; 4],
}

/// Finds the fingers of one hand, and labels them, their tips and the palm.
pub(super) fn fingers(solid: &Solid, labels: &mut [Option<BodyLabel>], side: Side) -> Vec<Finger> {
    let label = |part, number| Some(BodyLabel::new(part, Some(side), number));
    let faces = Vec::from_iter(solid.mesh().faces().filter(|face| labels[face.index()] == label(BodyPart::Hand, 0)));
    let (hand, _) = solid.mesh().select(faces.iter().copied());
    let at = |vertex: u32| hand.positions()[vertex as usize];
    let sides = hand.faces().flat_map(HalfEdge::of).map(|half| half.vertices(hand.triangles()));
    let graph = Graph::new(
        hand.positions().len(),
        &Vec::from_iter(sides.map(|[a, b]| ([a, b], (at(a) - at(b)).norm() as f32))),
    );
    let is_at_wrist =
        |face: FaceId| solid.half_edges().neighbors(face).any(|next| labels[next.index()] == label(BodyPart::Arm, 0));
    let depths = graph.distances(
        faces.iter().zip(hand.triangles()).filter(|(face, _)| is_at_wrist(**face)).flat_map(|(_, corners)| *corners),
    );
    let neighbors = |vertex: u32| graph.edges(vertex).iter().map(|(next, _)| *next);
    let mut found = peaks(&depths, neighbors);
    let length = found.first().map_or(0.0, |(tip, _)| depths[*tip as usize]);
    found.retain(|(_, prominence)| *prominence > LENGTHS[0] * length);
    found.sort_by(|a, b| b.1.total_cmp(&a.1));
    found.truncate(5);
    let (mut owners, mut fingers) = (vec![None; depths.len()], Vec::new());
    for &(tip, _) in found.iter().filter(|_| found.len() > 1) {
        // It grows down from its tip until it meets another.
        let (top, is_tip) =
            (depths[tip as usize], |vertex: u32| vertex != tip && found.iter().any(|(other, _)| *other == vertex));
        let hill = |floor: f32| {
            let (mut reached, mut members) = (vec![f32::INFINITY; depths.len()], Vec::new());
            let step = |vertex: u32, _: &f32| if depths[vertex as usize] > floor { 1.0 } else { f32::INFINITY };
            graph.spread([tip], &mut reached, step, |vertex| members.push(vertex));
            Some(members).filter(|members| !members.iter().any(|&vertex| is_tip(vertex)))
        };
        let floors = (4..=24).rev().map(|step| top - LENGTHS[1] * length * step as f32 / 24.0);
        let Some((floor, members)) = floors.into_iter().find_map(|floor| Some((floor, hill(floor)?))) else { continue };
        let share = |vertex: u32| (depths[vertex as usize] - floor) / (top - floor);
        let middle = |level: f32| {
            let weight = |vertex: u32| f64::from((-((share(vertex) - level) / 0.15).powi(2)).exp()) + 1e-9;
            Point::from(
                members.iter().map(|&vertex| at(vertex).coords * weight(vertex)).sum::<Vector>()
                    / members.iter().map(|&vertex| weight(vertex)).sum::<f64>(),
            )
        };
        let axis = [middle(0.0), middle(0.4), middle(0.7), at(tip)];
        let off_axis = |vertex: &u32| crate::polyline::distance_to_segment(&at(*vertex), [axis[0], axis[3]]);
        if members.iter().map(off_axis).sum::<f64>() < MAX_RADIUS * f64::from(length) * members.len() as f64 {
            members.iter().for_each(|&vertex| owners[vertex as usize] = Some((fingers.len(), share(vertex))));
            fingers.push((floor, Finger { number: 0, axis }));
        }
    }
    number(&mut fingers, length);
    for (face, corners) in faces.iter().zip(hand.triangles()).filter(|_| fingers.len() > 1) {
        let owned = Vec::from_iter(corners.iter().filter_map(|&vertex| owners[vertex as usize]));
        labels[face.index()] = match owned[..] {
            [(finger, a), (_, b), ..] => label(
                if (a + b) / 2.0 > 1.0 - TIP { BodyPart::Fingertip } else { BodyPart::Finger },
                fingers[finger].1.number,
            ),
            _ => label(BodyPart::Palm, 0),
        };
    }
    let mut fingers = Vec::from_iter(fingers.into_iter().map(|(_, finger)| finger));
    fingers.sort_by_key(|finger| finger.number);
    if fingers.len() > 1 { fingers } else { Vec::new() }
}

/// Counts from the finger that starts nearest the wrist, which is the thumb if it starts well before the rest.
fn number(fingers: &mut [(f32, Finger)], length: f32) {
    let mut order = Vec::from_iter(0..fingers.len());
    order.sort_by(|&a, &b| fingers[a].0.total_cmp(&fingers[b].0));
    let [first, second, ..] = order[..] else { return };
    let has_thumb = fingers.len() == 5 || fingers[second].0 - fingers[first].0 > 0.06 * length;
    let from_first = |finger: usize| (fingers[finger].1.axis[0] - fingers[first].1.axis[0]).norm();
    order.sort_by(|&a, &b| from_first(a).total_cmp(&from_first(b)));
    order
        .into_iter()
        .zip(if has_thumb { 1.. } else { 2.. })
        .for_each(|(finger, number)| fingers[finger].1.number = number);
}
