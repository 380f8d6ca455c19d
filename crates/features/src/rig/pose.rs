use super::Rigged;
use crate::unit;
use shapewright_mesh::{MeshError, Point, Transform, Vector};

/// Bends joints by angles in degrees, and makes that the pose at rest. Each is an index into the skeleton's joints.
///
/// A positive angle swings a bone towards the front, and one that points forwards already swings down. A knee bends the
/// other way, as knees do.
///
/// # Panics
/// If the skeleton has no such joint.
pub fn bend(rigged: &Rigged, bends: &[(usize, f64)]) -> Result<Rigged, MeshError> {
    let (frame, mut posed) = (rigged.frame(), rigged.clone());
    let mut angles = vec![0.0; rigged.skeleton.joints.len()];
    bends.iter().for_each(|&(joint, degrees)| angles[joint] += degrees.to_radians());
    let mut moves: Vec<Transform> = Vec::new();
    for (joint, angle) in rigged.skeleton.joints.iter().zip(angles) {
        let [from, to] = joint.bone();
        let along = (to - from).try_normalize(0.0).unwrap_or(frame.up());
        let towards: Vector = if along.dot(&frame.front()).abs() < 0.9 { frame.front() } else { -frame.up() };
        let axis = unit(along.cross(&towards)) * if joint.name.ends_with("knee") { -angle } else { angle };
        moves.push(
            joint.parent.map_or_else(Transform::identity, |parent| moves[parent])
                * Transform::new_rotation_wrt_point(axis, from),
        );
    }
    for ((joint, node), motion) in posed.skeleton.joints.iter_mut().zip(&mut posed.model.nodes).zip(&moves) {
        [joint.position, joint.end] = joint.bone().map(|point: Point| motion.transform_point(&point).into());
        node.transform = motion * node.transform;
    }
    for surface in &mut posed.model.surfaces {
        *surface = std::mem::take(surface).skinned(|joint| moves[joint as usize], &Transform::identity())?;
    }
    Ok(posed)
}
