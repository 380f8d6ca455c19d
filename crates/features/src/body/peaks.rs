use shapewright_mesh::DisjointSets;

/// Each peak of a function on a graph, with its height above the pass to a higher one. The highest come first.
/// Nodes of infinite height are left out.
pub(super) fn peaks<I: Iterator<Item = u32>>(heights: &[f32], neighbors: impl Fn(u32) -> I) -> Vec<(u32, f32)> {
    let mut order = Vec::from_iter((0..heights.len() as u32).filter(|&node| heights[node as usize].is_finite()));
    order.sort_by(|&a, &b| heights[b as usize].total_cmp(&heights[a as usize]));
    let mut ranks = vec![u32::MAX; heights.len()];
    order.iter().zip(0..).for_each(|(&node, rank)| ranks[node as usize] = rank);
    // A set of ranks is named by its least, which is its peak.
    let (mut hills, mut prominences) = (DisjointSets::new(order.len()), vec![0.0; order.len()]);
    for (&node, rank) in order.iter().zip(0..) {
        for higher in neighbors(node).map(|next| ranks[next as usize]).filter(|&next| next < rank) {
            let peak = hills.find(higher) as usize;
            prominences[peak] = heights[order[peak] as usize] - heights[node as usize];
            hills.join(rank, higher);
        }
    }
    order.into_iter().zip(prominences).filter(|(_, prominence)| *prominence > 0.0).collect()
}
