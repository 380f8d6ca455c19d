use crate::Step;
use crate::draft::Draft;
use shapewright_mesh::Edges;

/// Drops triangles that repeat a vertex, and all but the first of those that share all three.
pub(crate) fn drop_redundant(draft: &mut Draft) {
    let collapsed: Vec<bool> = draft.triangles.iter().map(|&[a, b, c]| a == b || b == c || c == a).collect();
    let count = draft.remove(&collapsed);
    draft.note(Step::DropDegenerate, count);

    let (mut doubled, mut apexes) = (vec![false; draft.triangles.len()], Vec::new());
    Edges::new(&draft.triangles, draft.positions.len()).for_each(|_, along| {
        apexes.clear();
        apexes.extend(along.iter().map(|half| (half.previous().vertices(&draft.triangles)[0], half.face())));
        apexes.sort_unstable();
        apexes.windows(2).filter(|pair| pair[0].0 == pair[1].0).for_each(|pair| doubled[pair[1].1.index()] = true);
    });
    let count = draft.remove(&doubled);
    draft.note(Step::DropDuplicate, count);
}
