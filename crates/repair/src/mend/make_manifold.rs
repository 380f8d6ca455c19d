use super::clean::{back_to_back, drop_collapsed, drop_repeats};
use super::link::{links, orient};
use super::split_sides::split_sides;
use crate::Step;
use crate::draft::Draft;
use crate::report::Log;
use shapewright_mesh::{DisjointSets, Edges, HalfEdge};
use std::collections::BTreeMap;

/// Makes any triangles an oriented manifold with boundary, by cutting (Guéziec et al. 2001). Nothing moves.
pub(crate) fn make_manifold(draft: &mut Draft, log: &mut Log) {
    log.note(Step::DropDegenerate, drop_collapsed(draft));
    log.note(Step::DropDuplicate, drop_repeats(draft) + drop_second_sides(draft));
    log.note(Step::Orient, orient(draft));
    let (before, links) = (draft.positions.len(), links(draft));
    split_fans(draft, &links);
    split_double_edges(draft, &links);
    log.note(Step::SplitNonManifold, draft.positions.len() - before);
}

/// Parts the fans that meet at a vertex, in a mesh whose edges are manifold.
pub(crate) fn split_pinches(draft: &mut Draft) {
    split_fans(draft, &links(draft));
}

/// Of two triangles that are each other's backs, both stay only where two solids stand wall to wall.
fn drop_second_sides(draft: &mut Draft) -> usize {
    let pairs = back_to_back(draft);
    if pairs.is_empty() {
        return 0;
    }
    let mut sets = DisjointSets::new(draft.triangles.len());
    links(draft).into_iter().for_each(|[a, b]| _ = sets.join(a.face().0, b.face().0));
    let (pieces, count) = sets.into_labels();
    let mut single_faces = vec![0; count];
    pieces.iter().for_each(|&piece| single_faces[piece as usize] += 1);
    pairs.as_flattened().iter().for_each(|face| single_faces[pieces[face.index()] as usize] -= 1);
    let mut marked = vec![false; draft.triangles.len()];
    for [first, second] in pairs {
        let [a, b] = [first, second].map(|face| pieces[face.index()] as usize);
        marked[second.index()] = a == b || single_faces[b] == 0;
        marked[first.index()] = !marked[second.index()] && single_faces[a] == 0;
    }
    draft.remove(&marked)
}

/// Gives each fan of triangles around a vertex a vertex of its own.
fn split_fans(draft: &mut Draft, links: &[[HalfEdge; 2]]) {
    let mut corners = DisjointSets::new(draft.triangles.len() * 3);
    for [a, b] in links {
        _ = (corners.join(a.0, b.next().0), corners.join(a.next().0, b.0));
    }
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
}

/// Two edges may still have the same ends, where those are joined around other sides. Each gets its own midpoint.
fn split_double_edges(draft: &mut Draft, links: &[[HalfEdge; 2]]) {
    let mut opposites = vec![None; draft.triangles.len() * 3];
    links.iter().for_each(|&[a, b]| (opposites[a.index()], opposites[b.index()]) = (Some(b), Some(a)));
    let mut doubled = Vec::new();
    Edges::new(&draft.triangles, draft.positions.len()).for_each(|ends, along| {
        // Two open sides that run against each other are a slit, and close by themselves.
        if along.len() > 2 || matches!(along, [a, b] if a.vertices(&draft.triangles) == b.vertices(&draft.triangles)) {
            doubled.extend(
                along
                    .iter()
                    .filter(|half| opposites[half.index()].is_none_or(|other| **half < other))
                    .map(|&half| (ends, half)),
            );
        }
    });
    let mut splits = BTreeMap::new();
    for ([a, b], half) in doubled {
        let middle = draft.add_vertex(nalgebra::center(&draft.positions[a as usize], &draft.positions[b as usize]));
        splits.extend([half].into_iter().chain(opposites[half.index()]).map(|half| (half, vec![middle])));
    }
    split_sides(draft, &splits);
}
