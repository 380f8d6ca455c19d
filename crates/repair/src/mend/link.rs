//! Which triangle is joined to which.

use crate::draft::Draft;
use shapewright_mesh::{Edges, FaceId, HalfEdge, Vector};

/// In radians. Triangles that coincide around an edge are each taken to lie this far towards their own back.
const BACK_BIAS: f64 = 1e-3;

/// Makes neighbours face the same way, and gives the number turned. In each patch, the side with more area wins.
pub(super) fn orient(draft: &mut Draft) -> usize {
    let (mut across, mut any_disagree) = (vec![None; draft.triangles.len() * 3], false);
    Edges::new(&draft.triangles, draft.positions.len()).for_each(|_, along| {
        if let &[a, b] = along {
            let disagree = a.vertices(&draft.triangles) == b.vertices(&draft.triangles);
            (across[a.index()], across[b.index()]) = (Some((b.face(), disagree)), Some((a.face(), disagree)));
            any_disagree |= disagree;
        }
    });
    let (mut is_seen, mut patch, mut count) = (vec![!any_disagree; draft.triangles.len()], Vec::new(), 0);
    for seed in 0..draft.triangles.len() {
        if std::mem::replace(&mut is_seen[seed], true) {
            continue;
        }
        patch.clear();
        patch.push((FaceId(seed as u32), false));
        let (mut next, mut balance) = (0, 0.0);
        while let Some(&(face, is_turned)) = patch.get(next) {
            next += 1;
            balance += draft.cross(draft.triangles[face.index()]).norm() * if is_turned { -1.0 } else { 1.0 };
            for (neighbor, disagree) in HalfEdge::of(face).into_iter().filter_map(|half| across[half.index()]) {
                if !std::mem::replace(&mut is_seen[neighbor.index()], true) {
                    patch.push((neighbor, is_turned != disagree));
                }
            }
        }
        for (face, _) in patch.iter().filter(|(_, is_turned)| *is_turned != (balance < 0.0)) {
            draft.triangles[face.index()].swap(1, 2);
            count += 1;
        }
    }
    count
}

/// The pairs of half-edges that are joined. They always run against each other.
///
/// Where more than two triangles share an edge, those are joined whose backs face each other, as they enclose the
/// same matter. So solids that touch come apart whole, and a fin comes off its body.
pub(super) fn links(draft: &Draft) -> Vec<[HalfEdge; 2]> {
    let mut links = Vec::with_capacity(draft.triangles.len() * 3 / 2);
    Edges::new(&draft.triangles, draft.positions.len()).for_each(|[low, high], along| match *along {
        [_] => {}
        [a, b] => links.extend((a.vertices(&draft.triangles) != b.vertices(&draft.triangles)).then_some([a, b])),
        _ => link_around(draft, [low, high], along, &mut links),
    });
    links
}

fn link_around(draft: &Draft, [low, high]: [u32; 2], along: &[HalfEdge], links: &mut Vec<[HalfEdge; 2]>) {
    let from_low = |vertex: u32| draft.positions[vertex as usize] - draft.positions[low as usize];
    let axis = from_low(high).try_normalize(0.0).unwrap_or_else(Vector::x);
    let first = axis.cross(&Vector::ith(axis.iamin(), 1.0));
    let place = |&half: &HalfEdge| {
        // A triangle whose side runs from low to high faces towards greater angles.
        let [apex, start] = half.previous().vertices(&draft.triangles);
        let angle = axis.cross(&first).dot(&from_low(apex)).atan2(first.dot(&from_low(apex)));
        (
            (angle + if start == low { -BACK_BIAS } else { BACK_BIAS }).rem_euclid(std::f64::consts::TAU),
            start == low,
            half,
        )
    };
    let mut around: Vec<(f64, bool, HalfEdge)> = along.iter().map(place).collect();
    around.sort_by(|a, b| a.0.total_cmp(&b.0));
    // They match like brackets, and those that close before any opens take what is open at the end.
    let (mut open, mut early) = (Vec::new(), Vec::new());
    for (_, closes, half) in around {
        match open.pop_if(|_| closes) {
            Some(opener) => links.push([opener, half]),
            None => if closes { &mut early } else { &mut open }.push(half),
        }
    }
    links.extend(open.into_iter().rev().zip(early).map(<[HalfEdge; 2]>::from));
}
