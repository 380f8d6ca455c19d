//! Exact tests of whether triangles meet, by Shewchuk's adaptive predicates.

use crate::interrupt::Watch;
use crate::{Bounds, Bvh, FaceId, Point, Vector};
use rayon::prelude::*;
use std::sync::atomic::{AtomicBool, Ordering};

/// Fewer triangles are not worth another thread.
const MIN_FACES_A_THREAD: usize = 10_000;
/// Rounding changes a 3 by 3 determinant by less than this share of the product of its rows' 1-norms. Shewchuk's
/// bound is under half of it.
const DETERMINANT_ERROR: f64 = 8.0 * f64::EPSILON;

/// The triangles that cross or touch another anywhere but at the vertices and edges that they share, ascending.
///
/// Sharing goes by index, so weld the mesh first. Triangles with the same three vertices do not count.
pub fn intersecting_faces(tree: &Bvh) -> Vec<FaceId> {
    let (mesh, wide) = (tree.mesh(), tree.wide());
    // A pair need not be tried from its second face if its first met nothing.
    let is_clear = Vec::from_iter(mesh.faces().map(|_| AtomicBool::new(false)));
    let watch = Watch::current();
    let meets_another = |&face: &FaceId| {
        watch.light_checkpoint();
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
    // Floors and walls lie square to an axis, and a zero is the slowest answer of the exact predicate.
    if (0..3).any(|axis| a[axis] == point[axis] && b[axis] == point[axis] && c[axis] == point[axis]) {
        return 0.0;
    }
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
    if shared == 3 {
        return false;
    }
    meet_plainly(&a, &b, shared).unwrap_or_else(|| meet_exactly(a, b, shared))
}

/// The answer where no corner is near the other triangle's plane, by the method of Guigue and Devillers (2003). On a
/// rough surface that is nearly every pair. The first `shared` corners of both are the same.
#[inline(always)]
fn meet_plainly(a: &[Point; 3], b: &[Point; 3], shared: usize) -> Option<bool> {
    let b_in_front = corners_in_front(a, b, shared)?;
    if b_in_front[shared..].iter().all(|&side| side == b_in_front[2]) {
        return Some(false);
    }
    let a_in_front = corners_in_front(b, a, shared)?;
    if a_in_front[shared..].iter().all(|&side| side == a_in_front[2]) {
        return Some(false);
    }
    // Each triangle covers an interval of the line where the two planes meet.
    if shared == 1 {
        // Both intervals start at the shared corner, and overlap if they leave it the same way.
        return Some(a_in_front[1] != b_in_front[1]);
    }
    let a_apex = lone_corner(a_in_front);
    let b_apex = lone_corner(b_in_front);
    let [p, q, r] = from_corner(a, a_apex, b_in_front[b_apex]);
    let [s, t, u] = from_corner(b, b_apex, a_in_front[a_apex]);
    Some(side_of_plane(&[p, q, s], &t) <= 0.0 && side_of_plane(&[p, r, u], &s) <= 0.0)
}

/// For each corner from `first` on, whether it is in front of a triangle's plane. `None` if rounding leaves a doubt.
#[inline(always)]
fn corners_in_front([a, b, c]: &[Point; 3], corners: &[Point; 3], first: usize) -> Option<[bool; 3]> {
    let normal = (b - a).cross(&(c - a));
    let one_norm = |vector: Vector| vector.x.abs() + vector.y.abs() + vector.z.abs();
    let error_per_length = DETERMINANT_ERROR * one_norm(b - a) * one_norm(c - a);
    let mut in_front = [false; 3];
    for corner in first..3 {
        let offset = corners[corner] - a;
        let height = normal.dot(&offset);
        if height.abs() <= error_per_length * one_norm(offset) + f64::MIN_POSITIVE {
            return None;
        }
        in_front[corner] = height > 0.0;
    }
    Some(in_front)
}

/// The corner that is alone on its side of a plane.
#[inline(always)]
fn lone_corner([a, b, c]: [bool; 3]) -> usize {
    if b == c {
        0
    } else if a == c {
        1
    } else {
        2
    }
}

/// A triangle's corners starting from one of them, forwards or backwards.
#[inline(always)]
fn from_corner(corners: &[Point; 3], first: usize, forwards: bool) -> [Point; 3] {
    let next = corners[(first + 1) % 3];
    let previous = corners[(first + 2) % 3];
    if forwards { [corners[first], next, previous] } else { [corners[first], previous, next] }
}

/// The answer in any position, also where the triangles only touch or lie in one plane.
fn meet_exactly(a: [Point; 3], b: [Point; 3], shared: usize) -> bool {
    let axis = (a[1] - a[0]).cross(&(a[2] - a[0])).iamax();
    if is_apart_along(axis, &a, &b, shared) || is_apart_along(axis, &b, &a, shared) {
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
    use crate::{Transform, shapes};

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
    fn the_fast_test_agrees_with_the_exact_one() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut decided = 0;
        for round in 0..60_000 {
            // On a coarse lattice many triangles only touch. Tenths are rounded, so there they nearly do.
            let (steps, step) = [(4, 1.0), (4, 0.1), (1_000_000, 1e-6)][round / 3 % 3];
            let mut point = || Point::from([(); 3].map(|()| f64::from(random.u32(..steps)) * step));
            let a = [point(), point(), point()];
            let mut b = [point(), point(), point()];
            let shared = round % 3;
            b[..shared].copy_from_slice(&a[..shared]);
            if let Some(meet) = meet_plainly(&a, &b, shared) {
                assert_eq!(meet, meet_exactly(a, b, shared), "{a:?} {b:?}");
                decided += 1;
            }
        }
        assert!(decided > 30_000);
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
