use super::crossings::Crossings;
use crate::draft::{corners, cross};
use rustc_hash::FxHashMap;
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Bvh, DisjointSets, Edges, FaceId, Point, Vector};

/// How many times the closed shells enclose the space just in front of a point on one of their triangles.
pub(super) fn winding_in_front(tree: &Bvh, face: FaceId, point: &Point) -> i32 {
    checkpoint();
    // The middle of three answers is right even if one ray hits an edge. No model is aligned with these directions.
    let tilts = [[0.231, 0.117, -0.173], [-0.193, 0.211, 0.139], [0.071, -0.241, 0.197]];
    let mut answers = tilts.map(|tilt| {
        let (direction, mut winding) = (tree.mesh().normal(face) + Vector::from(tilt), 0);
        tree.for_each_hit(point, &direction, |hit| {
            winding += if hit == face { 0 } else { tree.mesh().area_vector(hit).dot(&direction).signum() as i32 }
        });
        winding
    });
    answers.sort_unstable();
    answers[1]
}

/// The winding number in front of each piece of the triangles. `None` if the pieces contradict each other.
///
/// It is the same across an ordinary edge and differs by one across a segment, so one ray for each connected set of
/// shells is enough.
pub(super) fn windings(tree: &Bvh, crossings: &Crossings, pieces: &[[u32; 3]], parents: &[FaceId]) -> Option<Vec<i32>> {
    let mut in_front: FxHashMap<[u32; 2], FaceId> = FxHashMap::default();
    for segment in &crossings.segments {
        in_front.extend(
            segment
                .points
                .windows(2)
                .flat_map(|pair| [([pair[0], pair[1]], segment.faces[0]), ([pair[1], pair[0]], segment.faces[1])]),
        );
    }
    let (mut sets, mut steps, mut is_sound) = (DisjointSets::new(pieces.len()), Vec::new(), true);
    Edges::new(pieces, crossings.points.len()).for_each(|ends, along| match (along, in_front.contains_key(&ends)) {
        ([a, b], false) if a.vertices(pieces) != b.vertices(pieces) => _ = sets.join(a.face().0, b.face().0),
        ([first, others @ ..], true) if others.len() == 3 => {
            let depth = |half: &shapewright_mesh::HalfEdge| {
                i32::from(in_front[&half.vertices(pieces)] != parents[half.face().index()])
            };
            steps.extend(others.iter().map(|half| (first.face(), half.face(), depth(half) - depth(first))));
        }
        _ => is_sound = false,
    });
    let (patches, count) = is_sound.then(|| sets.into_labels())?;
    let mut neighbors = vec![Vec::new(); count];
    for (from, to, step) in steps {
        neighbors[patches[from.index()] as usize].push((patches[to.index()] as usize, step));
        neighbors[patches[to.index()] as usize].push((patches[from.index()] as usize, -step));
    }
    let mut largest = vec![(-1.0, 0); count];
    for (index, (&piece, &patch)) in pieces.iter().zip(&patches).enumerate() {
        let size = cross(&corners(&crossings.points, piece)).norm_squared();
        largest[patch as usize] =
            if size > largest[patch as usize].0 { (size, index) } else { largest[patch as usize] };
    }
    largest.sort_by(|a, b| b.0.total_cmp(&a.0));

    let mut windings = vec![None; count];
    for (_, seed) in largest {
        if windings[patches[seed] as usize].is_some() {
            continue;
        }
        let [a, b, c] = corners(&crossings.points, pieces[seed]);
        let mut waiting =
            vec![(patches[seed] as usize, winding_in_front(tree, parents[seed], &(a + ((b - a) + (c - a)) / 3.0)))];
        while let Some((patch, winding)) = waiting.pop() {
            match windings[patch].replace(winding) {
                None => waiting.extend(neighbors[patch].iter().map(|&(neighbor, step)| (neighbor, winding + step))),
                Some(known) if known != winding => return None,
                Some(_) => {}
            }
        }
    }
    patches.iter().map(|&patch| windings[patch as usize]).collect()
}
