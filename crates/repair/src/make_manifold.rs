use crate::Step;
use crate::draft::Draft;
use shapewright_mesh::{DisjointSets, Edges, FaceId, HalfEdge, Point};

/// Makes the draft an oriented manifold with boundary, by cutting (Guéziec et al. 2001). Nothing moves.
///
/// It needs triangles that neither repeat a vertex nor each other.
pub(crate) fn make_manifold(draft: &mut Draft) {
    orient(draft);
    let mut added = 0;
    loop {
        added += split_fans(draft);
        // Cutting cannot part two edges whose ends are joined around other sides. Their triangles go, and the
        // gap is filled as a hole.
        let mut tangled = vec![false; draft.triangles.len()];
        Edges::new(&draft.triangles, draft.positions.len()).for_each(|_, along| {
            if along.len() > 1 && !is_pair(along, &draft.triangles) {
                along[1..].iter().for_each(|half| tangled[half.face().index()] = true);
            }
        });
        if draft.remove(&tangled) == 0 {
            return draft.note(Step::SplitNonManifold, added);
        }
    }
}

fn is_pair(along: &[HalfEdge], triangles: &[[u32; 3]]) -> bool {
    matches!(along, [a, b] if a.vertices(triangles) != b.vertices(triangles))
}

/// Makes neighbours face the same way. In each patch, the side with more area wins.
fn orient(draft: &mut Draft) {
    let mut across = vec![None; draft.triangles.len() * 3];
    Edges::new(&draft.triangles, draft.positions.len()).for_each(|_, along| {
        if let &[a, b] = along {
            let disagree = !is_pair(along, &draft.triangles);
            (across[a.index()], across[b.index()]) = (Some((b.face(), disagree)), Some((a.face(), disagree)));
        }
    });
    let (mut turned, mut patch, mut count) = (vec![None; draft.triangles.len()], Vec::new(), 0);
    for seed in 0..draft.triangles.len() {
        if turned[seed].is_some() {
            continue;
        }
        turned[seed] = Some(false);
        patch.clear();
        patch.push((FaceId(seed as u32), false));
        let (mut next, mut balance) = (0, 0.0);
        while let Some(&(face, is_turned)) = patch.get(next) {
            next += 1;
            balance += draft.cross(draft.triangles[face.index()]).norm() * if is_turned { -1.0 } else { 1.0 };
            for (neighbor, disagree) in HalfEdge::of(face).into_iter().filter_map(|half| across[half.index()]) {
                if turned[neighbor.index()].is_none() {
                    turned[neighbor.index()] = Some(is_turned != disagree);
                    patch.push((neighbor, is_turned != disagree));
                }
            }
        }
        for (face, _) in patch.iter().filter(|(_, is_turned)| *is_turned != (balance < 0.0)) {
            draft.triangles[face.index()].swap(1, 2);
            count += 1;
        }
    }
    draft.note(Step::Orient, count);
}

/// Gives each fan of triangles around a vertex a vertex of its own, and tells how many were added.
fn split_fans(draft: &mut Draft) -> usize {
    let mut corners = DisjointSets::new(draft.triangles.len() * 3);
    Edges::new(&draft.triangles, draft.positions.len()).for_each(|_, along| {
        if is_pair(along, &draft.triangles) {
            corners.join(along[0].0, along[1].next().0);
            corners.join(along[0].next().0, along[1].0);
        }
    });
    let (fans, count) = corners.into_labels();
    let (mut vertex_of_fan, mut taken) = (vec![None; count], vec![false; draft.positions.len()]);
    for (vertex, fan) in draft.triangles.as_flattened_mut().iter_mut().zip(fans) {
        *vertex = *vertex_of_fan[fan as usize].get_or_insert_with(|| {
            if !std::mem::replace(&mut taken[*vertex as usize], true) {
                return *vertex;
            }
            draft.positions.push(draft.positions[*vertex as usize]);
            draft.positions.len() as u32 - 1
        });
    }
    draft.positions.len() - taken.len()
}

/// Turns over every closed shell whose volume is negative.
pub(crate) fn orient_outwards(draft: &mut Draft) {
    let mut shells = DisjointSets::new(draft.positions.len());
    for &[a, b, c] in &draft.triangles {
        _ = (shells.join(a, b), shells.join(a, c));
    }
    let mut volumes = vec![0.0; draft.positions.len()];
    for &triangle in &draft.triangles {
        let shell = shells.find(triangle[0]) as usize;
        let corner: Point = draft.positions[triangle[0] as usize];
        volumes[shell] += (corner - draft.positions[shell]).dot(&draft.cross(triangle));
    }
    let inside_out = draft.triangles.iter_mut().filter(|triangle| volumes[shells.find(triangle[0]) as usize] < 0.0);
    let count = inside_out.map(|triangle| triangle.swap(1, 2)).count();
    draft.note(Step::Orient, count);
}
