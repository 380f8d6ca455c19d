use crate::min_cut::Network;
use shapewright_mesh::Graph;
use std::collections::BTreeMap;

/// Costs are shares of the model's size, and this makes them whole numbers.
pub(crate) const PRECISION: f32 = 1e7;

/// An edge as a border sees it.
pub(crate) trait Crossing: Copy + Default {
    /// From one node's middle to the other's.
    fn distance(&self) -> f32;
    /// What it costs for a border to run between them.
    fn cost(&self) -> f32;
}

/// Moves the border between each two regions to the cheapest line within `reach` of it, by a minimum cut in that
/// band (Katz and Tal 2003). `reluctance` is what it costs to move a node to a region, given the node's depth in its own.
///
/// A band takes at most half of a region's depth, so no region vanishes.
pub(crate) fn relax<T: Crossing>(
    graph: &Graph<T>,
    labels: &mut [u32],
    reach: f32,
    reluctance: impl Fn(u32, [u32; 2], f32) -> f32,
) {
    let mut borders: BTreeMap<[u32; 2], Vec<u32>> = BTreeMap::new();
    for node in 0..graph.node_count() as u32 {
        for [a, b] in graph
            .edges(node)
            .iter()
            .map(|(next, _)| [node, *next].map(|end| labels[end as usize]))
            .filter(|[a, b]| a != b)
        {
            borders.entry([a.min(b), a.max(b)]).or_default().push(node);
        }
    }
    let label_count = labels.iter().max().map_or(0, |&last| last as usize + 1);
    let (mut depths, mut places, mut sizes) =
        (vec![reach; graph.node_count()], vec![0; graph.node_count()], vec![0; label_count]);
    labels.iter().for_each(|&label| sizes[label as usize] += 1);
    for (pair, mut seeds) in borders {
        let is_inside = |node: u32| pair.contains(&labels[node as usize]);
        let is_across = |node: u32| {
            graph
                .edges(node)
                .iter()
                .any(|(next, _)| is_inside(*next) && labels[*next as usize] != labels[node as usize])
        };
        seeds.dedup();
        seeds.retain(|&node| is_inside(node) && is_across(node));
        let mut near = Vec::new();
        graph.spread(
            seeds,
            &mut depths,
            |node, edge| if is_inside(node) { edge.distance() } else { f32::INFINITY },
            |node| near.push(node),
        );

        let side = |node: u32| usize::from(labels[node as usize] == pair[1]);
        let limits = [0, 1].map(|which| {
            let own = || near.iter().filter(|&&node| side(node) == which);
            let deepest = own().map(|&node| depths[node as usize]).fold(0.0, f32::max);
            if own().count() < sizes[pair[which] as usize] { deepest.max(reach / 2.0) } else { deepest / 2.0 }
        });
        let band: Vec<u32> = near.iter().copied().filter(|&node| depths[node as usize] < limits[side(node)]).collect();
        band.iter().zip(2..).for_each(|(&node, place)| places[node as usize] = place);
        let mut network = Network::new(band.len() + 2);
        for &node in &band {
            let (place, own) = (places[node as usize], side(node));
            let cost = reluctance(node, [pair[own], pair[1 - own]], depths[node as usize]) * PRECISION;
            network.connect(place, if cost < 0.0 { 1 - own } else { own } as u32, cost.abs() as i64);
            for &(next, edge) in
                graph.edges(node).iter().filter(|(next, _)| is_inside(*next) && places[*next as usize] < place)
            {
                let other = if places[next as usize] > 0 {
                    places[next as usize]
                } else {
                    [Network::SOURCE, Network::SINK][side(next)]
                };
                network.connect(place, other, (edge.cost() * PRECISION) as i64);
            }
        }
        for (&node, is_first) in band.iter().zip(network.cut().into_iter().skip(2)) {
            sizes[labels[node as usize] as usize] -= 1;
            labels[node as usize] = pair[usize::from(!is_first)];
            sizes[labels[node as usize] as usize] += 1;
        }
        near.into_iter().for_each(|node| (depths[node as usize], places[node as usize]) = (reach, 0));
    }
}
