//! A scan whose noise is larger than its triangles crosses itself nearly everywhere.
//!
//! Cutting along all those crossings takes long, and gives only specks and tiny handles. Merging the vertices of the
//! shortest edges there averages the noise out, and most of the crossings go with it.

use super::union::MIN_FACES_A_THREAD;
use crate::Deviation;
use crate::draft::Draft;
use crate::edit::Editor;
use rayon::prelude::*;
use shapewright_mesh::interrupt::Watch;
use shapewright_mesh::{Bounds, Bvh, FaceId, triangles_intersect};

/// A mesh is noisy if so many of its triangles cross their own shell. What an artist models has far fewer.
pub(crate) const MIN_NOISY_TRIANGLES: usize = 10_000;
/// The longest edge that is collapsed, as a share of the diagonal.
const MAX_EDGE: f64 = Deviation::TOLERANCE / 2.0;
/// The shares of that length up to which edges are collapsed, one after another, so that the shortest go first.
const STAGES: [f64; 4] = [0.4, 0.7, 1.0, 1.0];

/// Closed shells without their short edges where they cross themselves. `None` if they are not noisy.
pub(crate) fn denoise(closed: &Draft, diagonal: f64) -> Option<Draft> {
    let crossing = faces_crossing_their_shell(closed);
    if crossing.len() < MIN_NOISY_TRIANGLES {
        return None;
    }
    let mut is_noisy = vec![false; closed.positions.len()];
    for vertex in crossing.into_iter().flat_map(|face| closed.triangles[face.index()]) {
        is_noisy[vertex as usize] = true;
    }
    let mut editor = Editor::of(closed);
    editor.may_cross = true;
    for stage in STAGES {
        let longest = stage * MAX_EDGE * diagonal;
        let noisy_edges = Vec::from_iter(editor.edges().filter(|edge| edge.iter().all(|&end| is_noisy[end as usize])));
        // A vertex moves once in a stage, which bounds how far it strays.
        let mut has_moved = vec![false; closed.positions.len()];
        for edge in noisy_edges {
            let [kept, gone] = edge.map(|end| end as usize);
            if !has_moved[kept] && !has_moved[gone] && editor.length(edge) < longest {
                let middle = nalgebra::center(&editor.positions[kept], &editor.positions[gone]);
                has_moved[kept] = editor.collapse(edge, middle, |_, _| true);
            }
        }
    }
    Some(editor.into_draft(closed))
}

fn faces_crossing_their_shell(closed: &Draft) -> Vec<FaceId> {
    let shell_of_face = closed.shells().of_face;
    let mesh = closed.mesh();
    let tree = Bvh::new(&mesh);
    let watch = Watch::current();
    let crosses = |&face: &FaceId| {
        watch.light_checkpoint();
        let triangle = mesh.triangles()[face.index()];
        let meets = |other: FaceId| {
            shell_of_face[other.index()] == shell_of_face[face.index()]
                && triangles_intersect(mesh.positions(), triangle, mesh.triangles()[other.index()])
        };
        tree.boxes().find_near(&Bounds::of_triangle(&mesh.corners(face)), meets).is_some()
    };
    tree.boxes().faces().par_iter().with_min_len(MIN_FACES_A_THREAD).copied().filter(crosses).collect()
}
