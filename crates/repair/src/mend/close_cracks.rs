use super::split_sides::split_sides;
use crate::draft::Draft;
use shapewright_mesh::interrupt::light_checkpoint;
use shapewright_mesh::{Bounds, BoxTree, DisjointSets, Edges, FaceId, HalfEdge, Point};
use std::collections::BTreeMap;

/// The widest crack that is closed, as a share of the diagonal. Rounded and quantised coordinates stay below it.
const MAX_CRACK: f64 = 2e-4;
/// Nor is a crack wider than this share of the edges along it, or fine detail would be lost.
const MAX_OF_EDGE: f64 = 0.2;

/// Joins vertices on open edges to others that are almost at the same place, and to open edges that they lie on,
/// as at a T-junction. Gives the number of vertices joined.
pub(crate) fn close_cracks(draft: &mut Draft, diagonal: f64) -> usize {
    let rims = Rims::new(draft, MAX_CRACK * diagonal);
    let (mut sets, mut joined) = (DisjointSets::new(draft.positions.len()), 0);
    for (vertex, &reach) in (0..).zip(&rims.reach).filter(|(_, reach)| **reach > 0.0) {
        rims.for_each_near(draft, vertex, |_, ends| {
            for other in ends.into_iter().filter(|&other| other < vertex) {
                let gap = (draft.positions[other as usize] - draft.positions[vertex as usize]).norm();
                joined += usize::from(gap <= reach.min(rims.reach[other as usize]) && sets.join(vertex, other));
            }
        });
    }
    draft.triangles.as_flattened_mut().iter_mut().for_each(|vertex| *vertex = sets.find(*vertex));
    let rims = if joined > 0 { Rims::new(draft, MAX_CRACK * diagonal) } else { rims };
    joined + stitch(draft, &rims)
}

fn stitch(draft: &mut Draft, rims: &Rims) -> usize {
    let mut found: BTreeMap<HalfEdge, Vec<(f64, u32)>> = BTreeMap::new();
    for [vertex, neighbor] in
        rims.halves.iter().map(|half| half.vertices(&draft.triangles)).flat_map(|[a, b]| [[a, b], [b, a]])
    {
        let reach = rims.reach[vertex as usize];
        rims.for_each_near(draft, vertex, |half, ends| {
            let [from, to] = ends.map(|end| draft.positions[end as usize]);
            let place = |point: Point| {
                let along = (point - from).dot(&(to - from)) / (to - from).norm_squared();
                (along, (point - from.lerp(&to, along)).norm())
            };
            let ((along, gap), (_, neighbor_gap)) =
                (place(draft.positions[vertex as usize]), place(draft.positions[neighbor as usize]));
            // A rim that only touches another at a point is no crack.
            if along > 0.0
                && along < 1.0
                && gap.max(neighbor_gap) <= reach
                && !draft.triangles[half.face().index()].contains(&vertex)
            {
                found.entry(half).or_default().push((along, vertex));
            }
        });
    }
    let in_order = |(half, mut places): (HalfEdge, Vec<(f64, u32)>)| {
        places.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        places.dedup();
        (half, places.into_iter().map(|(_, vertex)| vertex).collect())
    };
    let splits: BTreeMap<HalfEdge, Vec<u32>> = found.into_iter().map(in_order).collect();
    split_sides(draft, &splits);
    splits.values().map(Vec::len).sum()
}

/// The open edges.
struct Rims {
    halves: Vec<HalfEdge>,
    tree: BoxTree,
    /// How far each vertex may be joined: zero unless it is on an open edge.
    reach: Vec<f64>,
}

impl Rims {
    fn new(draft: &Draft, widest: f64) -> Self {
        let (mut halves, mut reach) = (Vec::new(), vec![0.0; draft.positions.len()]);
        Edges::new(&draft.triangles, draft.positions.len()).for_each(|[a, b], along| {
            if let &[alone] = along {
                halves.push(alone);
                let most = widest.min(MAX_OF_EDGE * (draft.positions[a as usize] - draft.positions[b as usize]).norm());
                [a, b].into_iter().for_each(|end| {
                    reach[end as usize] = if reach[end as usize] > 0.0 { most.min(reach[end as usize]) } else { most }
                });
            }
        });
        let bounds = |rim: FaceId| {
            halves[rim.index()]
                .vertices(&draft.triangles)
                .into_iter()
                .map(|end| draft.positions[end as usize])
                .collect()
        };
        Self { tree: BoxTree::new((0..halves.len() as u32).map(FaceId), bounds), halves, reach }
    }

    fn for_each_near(&self, draft: &Draft, vertex: u32, mut visit: impl FnMut(HalfEdge, [u32; 2])) {
        light_checkpoint();
        let region = Bounds::from_iter([draft.positions[vertex as usize]]).widened(self.reach[vertex as usize]);
        self.tree.for_each_near(&region, |rim| {
            visit(self.halves[rim.index()], self.halves[rim.index()].vertices(&draft.triangles))
        });
    }
}
