use crate::draft::Draft;
use shapewright_mesh::{Edges, FaceId};

/// Drops the triangles that repeat a vertex, and gives their count.
pub(super) fn drop_collapsed(draft: &mut Draft) -> usize {
    draft.remove(&draft.triangles.iter().map(|&[a, b, c]| a == b || b == c || c == a).collect::<Vec<_>>())
}

/// Drops the triangles that repeat another and face the same way, and gives their count.
pub(super) fn drop_repeats(draft: &mut Draft) -> usize {
    let mut marked = vec![false; draft.triangles.len()];
    for_each_twin(draft, |[_, later], same_way| marked[later.index()] |= same_way);
    draft.remove(&marked)
}

/// The pairs of triangles that are each other's backs. Repeats must have been dropped.
pub(super) fn back_to_back(draft: &Draft) -> Vec<[FaceId; 2]> {
    let mut pairs = Vec::new();
    for_each_twin(draft, |pair, _| pairs.push(pair));
    pairs
}

/// Visits triangles with the same three vertices, next to each other once sorted by their side and number.
fn for_each_twin(draft: &Draft, mut visit: impl FnMut([FaceId; 2], bool)) {
    let mut around = Vec::new();
    Edges::new(&draft.triangles, draft.positions.len()).for_each(|[_, high], along| {
        let seen = along.iter().map(|half| (half.previous().vertices(&draft.triangles), half.face()));
        around.clear();
        around.extend(seen.filter(|([apex, _], _)| *apex > high));
        around.sort_unstable();
        for pair in around.windows(2).filter(|pair| pair[0].0[0] == pair[1].0[0]) {
            visit([pair[0].1.min(pair[1].1), pair[0].1.max(pair[1].1)], pair[0].0 == pair[1].0);
        }
    });
}
