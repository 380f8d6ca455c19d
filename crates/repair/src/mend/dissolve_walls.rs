//! Blocks that stand wall to wall, as voxels do, become one shell without being cut.
//!
//! Two walls that coincide and face each other add up to nothing, so both can go and the surface stays closed. Uniting
//! would give the same solid, but must cut every hidden wall against its neighbours first.

use super::link::links;
use crate::draft::Draft;
use rustc_hash::FxHashMap;
use shapewright_mesh::interrupt::light_checkpoint;
use shapewright_mesh::{Bounds, BoxTree, DisjointSets, FaceId, HalfEdge};

/// With fewer triangles in such walls, uniting is cheap, and keeps the artist's shells apart as a cue for parts.
const MIN_WALL_TRIANGLES: usize = 2_000;
/// Corners nearer than this share of the diagonal are one. Blocks that nodes place differ by 32-bit rounding.
const SAME_CORNER: f64 = 2e-6;
/// Two triangles are a flat quadrilateral if the cosine between their normals is above this.
const FLAT: f64 = 1.0 - 1e-6;
/// The fourth corner of a triangle.
const NO_CORNER: u32 = u32::MAX;

/// One side of a block: a triangle, or a quadrilateral, whose diagonal the facing wall need not share.
struct Wall {
    /// In their order around it.
    corners: [u32; 4],
    /// A triangle has the same one twice.
    faces: [FaceId; 2],
    block: u32,
}

/// Drops the walls between closed blocks, if there are many, and gives the number of triangles dropped.
pub(crate) fn dissolve_walls(draft: &mut Draft, diagonal: f64) -> usize {
    let links = links(draft);
    let block_of_face = blocks(draft, &links);
    let same_corner = merge_corners(draft, SAME_CORNER * diagonal);
    let merged = |vertex: u32| same_corner[vertex as usize];
    let mut is_dropped = vec![false; draft.triangles.len()];

    let triangles = (0..draft.triangles.len() as u32).map(FaceId).filter_map(|face| {
        let [a, b, c] = draft.triangles[face.index()].map(merged);
        Some(Wall { corners: [a, b, c, NO_CORNER], faces: [face; 2], block: block_of_face[face.index()]? })
    });
    mark_facing_walls(triangles, &mut is_dropped);
    let quadrilaterals = links.iter().filter(|&&link| is_diagonal(draft, link)).filter_map(|[left, right]| {
        let [from, to] = left.vertices(&draft.triangles);
        let [left_apex, _] = left.previous().vertices(&draft.triangles);
        let [right_apex, _] = right.previous().vertices(&draft.triangles);
        let corners = [from, right_apex, to, left_apex].map(merged);
        Some(Wall { corners, faces: [left.face(), right.face()], block: block_of_face[left.face().index()]? })
    });
    mark_facing_walls(quadrilaterals, &mut is_dropped);
    if is_dropped.iter().filter(|&&is_dropped| is_dropped).count() < MIN_WALL_TRIANGLES {
        return 0;
    }

    // Only the corners of dropped walls are merged, so that fine detail elsewhere stays as it is.
    let mut is_on_wall = vec![false; draft.positions.len()];
    for (triangle, _) in draft.triangles.iter().zip(&is_dropped).filter(|(_, is_dropped)| **is_dropped) {
        triangle.iter().for_each(|&vertex| is_on_wall[vertex as usize] = true);
    }
    for vertex in draft.triangles.as_flattened_mut() {
        if is_on_wall[*vertex as usize] {
            *vertex = merged(*vertex);
        }
    }
    draft.remove(&is_dropped)
}

/// For each triangle, its block: a closed shell with matter inside. The two sides of a sheet are in none.
fn blocks(draft: &Draft, links: &[[HalfEdge; 2]]) -> Vec<Option<u32>> {
    let mut sets = DisjointSets::new(draft.triangles.len());
    for [a, b] in links {
        sets.join(a.face().0, b.face().0);
    }
    let (shell_of_face, count) = sets.into_labels();
    let mut open_sides = vec![0usize; count];
    let mut volumes = vec![0.0; count];
    let mut anchors = vec![None; count];
    for (&triangle, &shell) in draft.triangles.iter().zip(&shell_of_face) {
        let corner = draft.positions[triangle[0] as usize];
        let anchor = *anchors[shell as usize].get_or_insert(corner);
        volumes[shell as usize] += (corner - anchor).dot(&draft.cross(triangle)) / 6.0;
        open_sides[shell as usize] += 3;
    }
    for [half, _] in links {
        open_sides[shell_of_face[half.face().index()] as usize] -= 2;
    }
    let is_block = |shell: u32| open_sides[shell as usize] == 0 && volumes[shell as usize] > 0.0;
    shell_of_face.into_iter().map(|shell| is_block(shell).then_some(shell)).collect()
}

/// For each vertex, the first of those at nearly the same place.
fn merge_corners(draft: &Draft, tolerance: f64) -> Vec<u32> {
    let count = draft.positions.len() as u32;
    let place = |vertex: FaceId| Bounds::from_iter([draft.positions[vertex.index()]]);
    let tree = BoxTree::new((0..count).map(FaceId), place);
    let mut sets = DisjointSets::new(count as usize);
    for &vertex in tree.faces() {
        light_checkpoint();
        let region = place(vertex).widened(tolerance);
        tree.for_each_near(&region, |other| {
            if place(other).touches(&region) {
                sets.join(vertex.0, other.0);
            }
        });
    }
    (0..count).map(|vertex| sets.find(vertex)).collect()
}

/// Whether an edge is the longest side of both its triangles, and those lie in one plane.
fn is_diagonal(draft: &Draft, link: [HalfEdge; 2]) -> bool {
    let length = |half: HalfEdge| {
        let [from, to] = half.vertices(&draft.triangles);
        (draft.positions[to as usize] - draft.positions[from as usize]).norm_squared()
    };
    let is_longest = |half: HalfEdge| length(half) > length(half.next()).max(length(half.previous()));
    let [left, right] = link.map(|half| draft.cross(draft.triangles[half.face().index()]));
    link.into_iter().all(is_longest) && left.dot(&right) > FLAT * left.norm() * right.norm()
}

/// Marks the triangles of each two walls that have the same corners in opposite order, on different blocks.
fn mark_facing_walls(walls: impl Iterator<Item = Wall>, is_dropped: &mut [bool]) {
    let mut unmatched: FxHashMap<[u32; 4], Wall> = FxHashMap::default();
    for wall in walls {
        light_checkpoint();
        if wall.faces.iter().any(|face| is_dropped[face.index()]) {
            continue;
        }
        let [front, back] = both_sides(wall.corners);
        match unmatched.remove(&back) {
            Some(facing) if facing.block != wall.block => {
                for face in wall.faces.into_iter().chain(facing.faces) {
                    is_dropped[face.index()] = true;
                }
            }
            Some(_) => {}
            None => _ = unmatched.insert(front, wall),
        }
    }
}

/// A polygon's corners starting from the least, forwards and backwards.
fn both_sides(mut corners: [u32; 4]) -> [[u32; 4]; 2] {
    let count = if corners[3] == NO_CORNER { 3 } else { 4 };
    let least = (0..count).min_by_key(|&place| corners[place]).unwrap_or(0);
    corners[..count].rotate_left(least);
    let mut backwards = corners;
    backwards[1..count].reverse();
    [corners, backwards]
}
