//! Exact tests of whether triangles meet, by Shewchuk's adaptive predicates.

use crate::{Bounds, Bvh, FaceId, Point};
use rayon::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering};

/// Fewer triangles are not worth another thread.
const MIN_FACES_A_THREAD: usize = 10_000;

/// The triangles that cross or touch another anywhere but at the vertices and edges that they share, ascending.
///
/// Sharing goes by index, so weld the mesh first. Triangles with the same three vertices do not count.
pub fn intersecting_faces(tree: &Bvh) -> Vec<FaceId> {
    let (mesh, wide) = (tree.mesh(), tree.wide());
    // A pair need not be tried from its second face if its first met nothing.
    let is_clear = Vec::from_iter(mesh.faces().map(|_| AtomicBool::new(false)));
    let meets_another = |&face: &FaceId| {
        let meets = &mut |other: FaceId| {
            let [first, second] = [face.min(other), face.max(other)].map(|face| mesh.triangles()[face.index()]);
            !is_clear[other.index()].load(Ordering::Relaxed) && triangles_intersect(mesh.positions(), first, second)
        };
        let meets_any = wide.any_near(&Bounds::of_triangle(&mesh.corners(face)), meets);
        is_clear[face.index()].store(!meets_any, Ordering::Relaxed);
        meets_any
    };
    let mut found: Vec<FaceId> =
        tree.boxes().faces().par_iter().with_min_len(MIN_FACES_A_THREAD).copied().filter(meets_another).collect();
    found.sort_unstable();
    found
}

/// Positive if a point lies in front of a triangle's plane, negative if behind, and zero if exactly in it.
/// Its size is about six times the volume of their tetrahedron.
#[inline]
pub fn side_of_plane([a, b, c]: &[Point; 3], point: &Point) -> f64 {
    let exact = |p: &Point| robust::Coord3D { x: p.x, y: p.y, z: p.z };
    -robust::orient3d(exact(a), exact(b), exact(c), exact(point))
}

/// Whether two triangles have a point in common, other than the vertices and the edge that they share.
#[inline]
pub fn triangles_intersect(positions: &[Point], mut first: [u32; 3], mut second: [u32; 3]) -> bool {
    // The shared vertices go to the front of both.
    let mut shared = 0;
    for i in 0..3 {
        if let Some(j) = (shared..3).find(|&j| second[j] == first[i]) {
            first.swap(shared, i);
            second.swap(shared, j);
            shared += 1;
        }
    }
    let corners = |[a, b, c]: [u32; 3]| [positions[a as usize], positions[b as usize], positions[c as usize]];
    let (a, b) = (corners(first), corners(second));
    let axis = (a[1] - a[0]).cross(&(a[2] - a[0])).iamax();
    if shared == 3 || is_apart_along(axis, &a, &b, shared) || is_apart_along(axis, &b, &a, shared) {
        return false;
    }
    match shared {
        2 => {
            side_of_plane(&a, &b[2]) == 0.0
                && sign(turn(axis, &a[0], &a[1], &a[2])) * sign(turn(axis, &a[0], &a[1], &b[2])) > 0
        }
        1 => meets_segment(&a, &b[1], &b[2]) || meets_segment(&b, &a[1], &a[2]),
        _ => (0..3).any(|i| meets_segment(&a, &b[i], &b[(i + 1) % 3]) || meets_segment(&b, &a[i], &a[(i + 1) % 3])),
    }
}

#[inline(always)]
fn sign(value: f64) -> i32 {
    i32::from(value > 0.0) - i32::from(value < 0.0)
}

/// Which way three points turn, seen along an axis.
#[inline(always)]
fn turn(axis: usize, a: &Point, b: &Point, c: &Point) -> f64 {
    let (u, v) = [(1, 2), (2, 0), (0, 1)][axis];
    let flat = |p: &Point| robust::Coord { x: p[u], y: p[v] };
    robust::orient2d(flat(a), flat(b), flat(c))
}

/// Whether, seen along an axis, a side of `a` has all the other's own vertices beyond it. It settles most pairs.
#[inline(always)]
fn is_apart_along(axis: usize, a: &[Point; 3], b: &[Point; 3], shared: usize) -> bool {
    let inwards = f64::from(sign(turn(axis, &a[0], &a[1], &a[2])));
    let parts =
        |from: usize, to: usize| b[shared..].iter().all(|point| turn(axis, &a[from], &a[to], point) * inwards < 0.0);
    parts(0, 1) || shared < 2 && parts(2, 0) || shared == 0 && parts(1, 2)
}

/// A triangle with no area meets nothing here. Its sides are tried as segments.
fn meets_segment(triangle: &[Point; 3], p: &Point, q: &Point) -> bool {
    let agree = |signs: [i32; 3]| !(signs.contains(&1) && signs.contains(&-1));
    let sides = [(0, 1), (1, 2), (2, 0)].map(|(from, to)| (&triangle[from], &triangle[to]));
    match (sign(side_of_plane(triangle, p)), sign(side_of_plane(triangle, q))) {
        (1, 1) | (-1, -1) => false,
        (0, 0) => {
            let facing = |axis: usize| {
                Some((axis, sign(turn(axis, &triangle[0], &triangle[1], &triangle[2])))).filter(|(_, sign)| *sign != 0)
            };
            let Some((axis, inwards)) = (0..3).find_map(facing) else { return false };
            let is_beyond =
                |(from, to): &(&Point, &Point)| [p, q].iter().all(|end| sign(turn(axis, from, to, end)) == -inwards);
            let passes_by = triangle.iter().map(|corner| sign(turn(axis, p, q, corner))).sum::<i32>().abs() == 3;
            !(passes_by || sides.iter().any(is_beyond))
        }
        _ => agree(sides.map(|(from, to)| sign(side_of_plane(&[*p, *from, *to], q)))),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Transform, Vector, shapes};

    #[test]
    fn crossing_touching_and_folding_count_and_neighbours_do_not() {
        let points = [
            [0, 0, 0],
            [4, 0, 0],
            [0, 4, 0],
            [1, 1, -1],
            [1, 1, 1],
            [9, 9, 0],
            [1, 1, 0],
            [-4, 0, 0],
            [0, -4, 0],
            [2, 2, 0],
            [9, 9, 1],
        ];
        let points = points.map(|p| Point::from(p.map(f64::from)));
        let cases = [
            ([3, 4, 5], true),
            ([0, 3, 4], true),
            ([4, 6, 10], true),
            ([0, 1, 6], true),
            ([9, 5, 10], true),
            ([0, 6, 5], true),
        ];
        let apart =
            [([1, 2, 5], false), ([0, 7, 8], false), ([0, 1, 4], false), ([4, 5, 10], false), ([2, 1, 0], false)];
        for (other, meets) in cases.into_iter().chain(apart) {
            assert_eq!(
                [triangles_intersect(&points, [0, 1, 2], other), triangles_intersect(&points, other, [0, 1, 2])],
                [meets; 2],
                "{other:?}"
            );
        }
    }

    #[test]
    fn clean_shapes_have_none_until_they_overlap() {
        for mut mesh in shapes::examples() {
            assert_eq!(intersecting_faces(&Bvh::new(&mesh)), []);
            mesh.append(&mesh.clone().transformed(&Transform::new_translation(&Vector::new(0.3, 0.1, 0.2))).unwrap());
            assert_ne!(intersecting_faces(&Bvh::new(&mesh)), []);
        }
    }
}
