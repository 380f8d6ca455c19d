use shapewright_mesh::HalfEdge;
use shapewright_mesh::interrupt::light_checkpoint;
use shapewright_repair::Solid;

/// A Reeb graph as it is found.
pub(super) struct Raw {
    /// Each node's vertex, ascending by value.
    pub(super) nodes: Vec<u32>,
    /// Each arc's lower and upper node.
    pub(super) arcs: Vec<[u32; 2]>,
    /// The arc that each triangle's middle lies on.
    pub(super) of_face: Vec<u32>,
}

/// Sweeps the vertices in ascending order, and keeps for each edge that the level crosses the arc of its contour.
/// Only at a critical vertex are contours traced. Equal values are told apart by their vertices' numbers.
pub(super) fn sweep(solid: &Solid, values: &[f64]) -> Raw {
    let (triangles, half_edges) = (solid.mesh().triangles(), solid.half_edges());
    let mut order: Vec<u32> = (0..values.len() as u32).collect();
    order.sort_by(|&a, &b| values[a as usize].total_cmp(&values[b as usize]));
    let (mut ranks, mut leaving) = (vec![0; values.len()], vec![None; values.len()]);
    order.iter().zip(0u32..).for_each(|(&vertex, rank)| ranks[vertex as usize] = rank);
    triangles
        .as_flattened()
        .iter()
        .zip(0..)
        .for_each(|(&vertex, half)| leaving[vertex as usize] = Some(HalfEdge(half)));
    let across = |half: HalfEdge| half_edges.opposite(half).unwrap_or(half);

    // An edge's arc is kept at its half-edge that runs upwards.
    let (mut arc_of, mut star) = (vec![u32::MAX; triangles.len() * 3], Vec::new());
    let mut raw = Raw { nodes: Vec::new(), arcs: Vec::new(), of_face: vec![0; triangles.len()] };
    for (vertex, first) in order.into_iter().filter_map(|vertex| Some((vertex, leaving[vertex as usize]?))) {
        light_checkpoint();
        let rises = |half: HalfEdge| ranks[half.vertices(triangles)[1] as usize] > ranks[vertex as usize];
        star.clear();
        star.extend(std::iter::successors(Some(first), |half| {
            Some(across(half.previous())).filter(|&next| next != first)
        }));
        let changes = star.iter().zip(star.iter().cycle().skip(1)).filter(|(a, b)| rises(**a) != rises(**b)).count();
        let mut below: Vec<u32> =
            star.iter().filter(|&&half| !rises(half)).map(|&half| arc_of[across(half).index()]).collect();
        if changes == 2 {
            star.iter().filter(|&&half| rises(half)).for_each(|half| arc_of[half.index()] = below[0]);
        } else {
            below.sort_unstable();
            below.dedup();
            let (arriving, first_new) = (raw.add_node(vertex), raw.arcs.len() as u32);
            below.iter().for_each(|&arc| raw.arcs[arc as usize][1] = arriving);
            for &start in star.iter().filter(|&&half| rises(half)) {
                if !(first_new..u32::MAX).contains(&arc_of[start.index()]) {
                    let onwards = |&half: &HalfEdge| {
                        Some(across(if rises(half.next()) { half.previous() } else { half.next() }))
                            .filter(|&next| next != start)
                    };
                    std::iter::successors(Some(start), onwards)
                        .for_each(|half| arc_of[half.index()] = raw.arcs.len() as u32);
                    raw.arcs.push([arriving; 2]);
                }
            }
            // A multiple saddle may hold whole handles, which its contours do not show. Each becomes a loop.
            let above = first_new as usize..raw.arcs.len();
            for _ in 0..(changes / 2 + 1).saturating_sub(below.len() + above.len()) / 2 {
                let last = raw.add_node(vertex);
                raw.arcs.extend([[last - 1, last]; 2]);
                raw.arcs[above.clone()].iter_mut().for_each(|arc| arc[0] = last);
            }
        }
        // This is the middle vertex of the triangles that have one corner above it and one below.
        for half in star.iter().filter(|half| rises(**half) != rises(half.next())) {
            raw.of_face[half.face().index()] =
                arc_of[if rises(*half) { *half } else { across(half.previous()) }.index()];
        }
    }
    raw
}

impl Raw {
    fn add_node(&mut self, vertex: u32) -> u32 {
        self.nodes.push(vertex);
        self.nodes.len() as u32 - 1
    }
}
