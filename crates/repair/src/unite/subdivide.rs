use super::crossings::Crossings;
use crate::draft::corners;
use shapewright_mesh::interrupt::light_checkpoint;
use shapewright_mesh::{FaceId, Mesh};
use spade::handles::FixedVertexHandle;
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

/// Barycentric coordinates are whole multiples of one over this. So their sums are exact, and a point on a side of
/// a triangle is exactly on it.
const GRID: f64 = (1u64 << 50) as f64;

/// Cuts a triangle along its segments, by a constrained Delaunay triangulation. `None` if rounding has made the
/// segments cross where they should not.
pub(super) fn subdivide(mesh: &Mesh, crossings: &Crossings, face: FaceId, segments: &[u32]) -> Option<Vec<[u32; 3]>> {
    // Seen from its widest corner, with its sides scaled by powers of two, a triangle has nearly its true shape.
    let mut triangle = mesh.triangles()[face.index()];
    let opposite_side = |i: usize| (mesh.corners(face)[(i + 1) % 3] - mesh.corners(face)[(i + 2) % 3]).norm_squared();
    triangle.rotate_left((0..3).max_by(|&a, &b| opposite_side(a).total_cmp(&opposite_side(b)))?);
    let [origin, b, c] = corners(mesh.positions(), triangle);
    let (first, second) = (b - origin, c - origin);
    let (normal, stretch) =
        (first.cross(&second), (second.norm() / first.norm()).log2().round().clamp(-30.0, 30.0).exp2());
    let of_corner = |vertex: u32| {
        triangle.iter().position(|&corner| corner == vertex).map(|i| [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]][i])
    };
    let place = |point: u32| {
        let on_side = |&([from, to], along): &([u32; 2], f64)| {
            let (from, to, along) = (of_corner(from)?, of_corner(to)?, (along * GRID).round().clamp(1.0, GRID - 1.0));
            Some([0, 1].map(|i| from[i] * (GRID - along) + to[i] * along))
        };
        let within = || {
            let offset = crossings.points[point as usize] - origin;
            let [u, v] = [offset.cross(&second), first.cross(&offset)]
                .map(|area| (area.dot(&normal) / normal.norm_squared() * GRID).round());
            let u = u.clamp(1.0, GRID - 2.0);
            [u, v.max(1.0).min(GRID - 1.0 - u)]
        };
        let [u, v] = of_corner(point)
            .map(|place| place.map(|c| c * GRID))
            .or_else(|| on_side(crossings.on_edge.get(&point)?))
            .unwrap_or_else(within);
        Point2::new(u, v * stretch)
    };

    let chains = || segments.iter().map(|&segment| crossings.segments[segment as usize].points.as_slice());
    let mut points: Vec<u32> = chains().flatten().copied().chain(triangle).collect();
    points.sort_unstable();
    points.dedup();
    let mut plane = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    for (index, &point) in points.iter().enumerate() {
        light_checkpoint();
        plane.insert(place(point)).ok().filter(|handle| handle.index() == index)?;
    }
    let handle = |point: u32| points.binary_search(&point).ok().map(FixedVertexHandle::from_index);
    for pair in chains().flat_map(|chain| chain.windows(2)) {
        if plane.try_add_constraint(handle(pair[0])?, handle(pair[1])?).len() != 1 {
            return None;
        }
    }
    Some(plane.inner_faces().map(|piece| piece.vertices().map(|vertex| points[vertex.fix().index()])).collect())
}
