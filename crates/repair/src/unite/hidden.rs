//! Closed shells that do not cross, but may lie within each other.

use super::winding::winding_in_front;
use crate::draft::Shells;
use shapewright_mesh::{Bvh, FaceId, Mesh, Point};

fn faces_empty_space(tree: &Bvh, face: FaceId) -> bool {
    winding_in_front(tree, face, &tree.mesh().centroid(face)) == 0
}

/// Whether every shell has matter behind it and none in front. The wall of a hollow is fine.
pub(crate) fn is_properly_nested(tree: &Bvh) -> bool {
    let shells = Shells::new(tree.mesh().positions(), tree.mesh().triangles());
    shells.all.iter().all(|shell| shell.volume != 0.0 && faces_empty_space(tree, shell.largest.1))
}

/// For each triangle, whether its shell cannot be seen: the wall of a hollow, what lies within another shell, or
/// a speck with less than `least_thickness`.
pub(super) fn hidden_faces(positions: &[Point], triangles: &[[u32; 3]], least_thickness: f64) -> Vec<bool> {
    let shells = Shells::new(positions, triangles);
    let mut is_hidden: Vec<bool> =
        shells.all.iter().map(|shell| 2.0 * shell.volume <= least_thickness * shell.area).collect();
    if is_hidden.iter().filter(|&&is_hidden| !is_hidden).count() > 1 {
        let outer: Vec<usize> =
            (0..triangles.len()).filter(|&face| !is_hidden[shells.of_face[face] as usize]).collect();
        let mesh =
            Mesh::new(positions.to_vec(), outer.iter().map(|&face| triangles[face]).collect()).unwrap_or_default();
        let tree = Bvh::new(&mesh);
        for (shell, is_hidden) in shells.all.iter().zip(&mut is_hidden) {
            let face = outer.binary_search(&shell.largest.1.index()).ok().filter(|&face| face < mesh.triangles().len());
            *is_hidden = face.is_none_or(|face| !faces_empty_space(&tree, FaceId(face as u32)));
        }
    }
    shells.spread(&is_hidden)
}
