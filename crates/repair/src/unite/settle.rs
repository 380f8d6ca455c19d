use super::union::MIN_FACES_A_THREAD;
use crate::draft::{Draft, corners, cross, height};
use crate::edit::Editor;
use nalgebra::Matrix3;
use rayon::prelude::*;
use shapewright_mesh::interrupt::Watch;
use shapewright_mesh::{Bounds, BoxTree, FaceId, Point, Vector, triangles_intersect};

/// Planes that meet at less than about the root of this, in radians, count as one.
const DAMPING: f64 = 0.005;
/// A vertex on a seam moves no further than this many swells.
const MAX_MOVE: f64 = 6.0;

/// Undoes the swell. The shells' own vertices go back exactly, and those on seams go onto their triangles' planes.
/// Wherever that would fold a triangle or make two touch, the vertices stay swollen. It also tells whether
/// that left no two touching.
pub(super) fn settle(editor: Editor, closed: &Draft, swell: f64, sliver: f64) -> (Draft, bool) {
    let swollen = &editor.positions;
    let place = |vertex: usize| {
        closed
            .positions
            .get(vertex)
            .copied()
            .unwrap_or_else(|| onto_planes(&editor, vertex as u32, closed, swell, sliver))
    };
    let mut positions: Vec<Point> = (0..swollen.len()).map(place).collect();
    let bounds = |positions: &[Point], face: FaceId| Bounds::of_triangle(&corners(positions, editor.triangle(face)));
    let tree = BoxTree::new(editor.faces(), |face| bounds(&positions, face).union(bounds(swollen, face)));
    // Files hold 32-bit floats, and surfaces must stay apart in those too.
    let round = |position: &Point| {
        Some(position.map(|c| f64::from(c as f32)))
            .filter(|rounded| (rounded - position).norm() < sliver)
            .unwrap_or(*position)
    };
    let mut rounded: Vec<Point> = positions.iter().map(round).collect();

    let (mut suspects, mut touching) = (tree.faces().to_vec(), Vec::new());
    let watch = Watch::current();
    while !suspects.is_empty() {
        // Where every triangle is a suspect, a pair need only be tried from its lesser one.
        let tries_all = suspects.len() == tree.faces().len();
        let faults = |&face: &FaceId| {
            watch.light_checkpoint();
            let (triangle, region) = (editor.triangle(face), bounds(&positions, face).widened(2.0 * sliver));
            let (before, now) = (corners(swollen, triangle), corners(&positions, triangle));
            let is_spoilt = cross(&now).dot(&cross(&before)) <= 0.0 || height(&now) < sliver.min(height(&before) / 2.0);
            let mut faults = Vec::from_iter(is_spoilt.then_some([face; 2]));
            tree.for_each_near(&region, |other| {
                if tries_all && other <= face {
                    return;
                }
                let meets = |positions: &[Point]| triangles_intersect(positions, triangle, editor.triangle(other));
                if bounds(&positions, other).touches(&region) && (meets(&positions) || meets(&rounded)) {
                    faults.push([face, other]);
                }
            });
            faults
        };
        let faulty: Vec<[FaceId; 2]> =
            suspects.par_iter().with_min_len(MIN_FACES_A_THREAD).flat_map_iter(faults).collect();
        suspects.clear();
        touching.extend(faulty.iter().filter(|[a, b]| a != b).copied());
        for vertex in faulty.as_flattened().iter().flat_map(|&face| editor.triangle(face)) {
            if std::mem::replace(&mut positions[vertex as usize], swollen[vertex as usize]) != swollen[vertex as usize]
            {
                rounded[vertex as usize] = round(&swollen[vertex as usize]);
                suspects.extend(editor.around(vertex));
            }
        }
        suspects.sort_unstable();
        suspects.dedup();
    }
    let touch = |positions: &[Point]| {
        touching.iter().any(|&[a, b]| triangles_intersect(positions, editor.triangle(a), editor.triangle(b)))
    };
    let is_clean = !(touch(&positions) || touch(&rounded));
    (Draft { positions, ..editor.into_draft(closed) }, is_clean)
}

/// The nearest point to a vertex that is on the unswollen planes of all its triangles, by damped least squares.
fn onto_planes(editor: &Editor, vertex: u32, closed: &Draft, swell: f64, sliver: f64) -> Point {
    let (start, mut planes, mut pull) = (editor.positions[vertex as usize], Matrix3::zeros(), Vector::zeros());
    let triangles =
        editor.around(vertex).iter().map(|&face| closed.corners(closed.triangles[editor.tag(face).index()]));
    for corners in triangles.filter(|corners| height(corners) > sliver) {
        let normal = cross(&corners).normalize();
        planes += normal * normal.transpose();
        pull += normal * normal.dot(&(corners[0] - start));
    }
    let inverse = (planes + Matrix3::from_diagonal_element(DAMPING)).try_inverse().unwrap_or_default();
    let shift = (0..6).fold(Vector::zeros(), |shift, _| shift + inverse * (pull - planes * shift));
    if shift.norm() <= MAX_MOVE * swell { start + shift } else { start }
}
