//! The skeleton of any articulated shape: a chain along each of Plumber's tubes, and a joint in each body between.

use super::Skeleton;
use crate::best_by;
use crate::polyline::along;
use shapewright_mesh::{Point, Vector};
use shapewright_repair::Solid;
use shapewright_segment::{PlumberOptions, segment_by_plumber};

/// A bone is about this many of its tube's sections long.
const BONE_LENGTH: f64 = 2.5;
const MAX_BONES_IN_A_TUBE: usize = 12;
/// The smallest segments beyond so many get no joints, and follow the nearest bone.
const MAX_SEGMENTS: usize = 64;

/// The skeleton, and the piece of each of the solid's triangles. There is none if the solid has no tube.
pub(super) fn tube_skeleton(solid: &Solid) -> Option<(Skeleton, Vec<Option<u32>>)> {
    let (parts, mesh) = (segment_by_plumber(solid, &PlumberOptions::default()), solid.mesh());
    let segments = &parts.segments()[..parts.segments().len().min(MAX_SEGMENTS)];
    let tube = |index: usize| segments[index].tube.as_ref().filter(|tube| !tube.is_hollow && tube.axis.len() > 1);
    (0..segments.len()).find_map(tube)?;
    let mut moments = vec![Vector::zeros(); parts.segments().len()];
    mesh.faces().zip(parts.solid_labels()).for_each(|(face, &label)| {
        moments[label as usize] += mesh.centroid(face).coords * mesh.area_vector(face).norm()
    });
    let middle = |index: usize| Point::from(moments[index] / segments[index].area.max(f64::MIN_POSITIVE));
    let touch = |a: usize, b: usize| parts.adjacent().any(|pair| pair == [a.min(b), a.max(b)].map(|end| end as u32));
    let (mut skeleton, mut waiting, mut counts) = (Skeleton::default(), Vec::from_iter(0..segments.len()), [0; 2]);
    while !waiting.is_empty() {
        // The largest that touches one with joints is next, or else the largest of all.
        let joins = |index: usize, joint: &super::Joint| joint.piece.is_some_and(|piece| touch(index, piece as usize));
        let index = waiting.remove(
            waiting.iter().position(|&index| skeleton.joints.iter().any(|joint| joins(index, joint))).unwrap_or(0),
        );
        let mut line =
            tube(index).map_or(vec![middle(index); 2], |tube| tube.axis.iter().map(|&point| point.into()).collect());
        let ends = (0..skeleton.joints.len()).flat_map(|joint| [(joint, 0), (joint, line.len() - 1)]);
        let nearest = best_by(ends, |&(joint, end)| {
            let joint = &skeleton.joints[joint];
            -crate::polyline::distance_to_segment(&line[end], joint.bone())
                * if joins(index, joint) { 1.0 } else { 100.0 }
        });
        if nearest.is_some_and(|(_, end)| end > 0) {
            line.reverse();
        }
        counts[usize::from(tube(index).is_some())] += 1;
        let bones = tube(index).map_or(1, |tube| {
            ((tube.length / tube.mean_section / BONE_LENGTH).round() as usize).clamp(1, MAX_BONES_IN_A_TUBE)
        });
        (0..bones).fold(nearest.map(|(joint, _)| joint), |parent, bone| {
            let name = if tube(index).is_some() {
                format!("tube_{}_{}", counts[1], bone + 1)
            } else {
                format!("body_{}", counts[0])
            };
            Some(skeleton.add(
                &name,
                parent,
                [bone, bone + 1].map(|end| along(&line, end as f64 / bones as f64)),
                Some(index as u32),
            ))
        });
    }
    Some((skeleton, parts.solid_labels().iter().map(|&label| Some(label)).collect()))
}
