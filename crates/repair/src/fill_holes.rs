use crate::Step;
use crate::draft::Draft;
use rustc_hash::FxHashSet;
use shapewright_mesh::{Edges, Point, Vector, triangulate_polygon};

/// The longest rim for which the best triangulation is sought. That takes cubic time.
const MAX_OPTIMAL_RIM: usize = 80;
/// The weight of a triangle's squared sides beside its area. It only breaks ties, in favour of fat triangles.
const SLIVER_PENALTY: f64 = 1e-3;

/// Closes every hole of an oriented manifold, which stays one.
///
/// A small hole gets the triangulation of least area (Barequet and Sharir 1995), and a large one is cut into ears
/// in its plane. Where either would repeat an edge, the hole gets a fan around a new vertex.
pub(crate) fn fill_holes(draft: &mut Draft) {
    let (rims, mut taken) = rims(draft);
    for rim in &rims {
        let mut cap = Vec::new();
        match rim.len() {
            ..=MAX_OPTIMAL_RIM => least_area(&draft.positions, rim, &taken, &mut cap),
            _ => triangulate_polygon(&draft.positions, rim, &mut cap),
        }
        let sides = || cap.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
        if cap.len() + 2 != rim.len() || sides().any(|side| taken.contains(&side)) {
            let sum: Vector = rim.iter().map(|&vertex| draft.positions[vertex as usize].coords).sum();
            draft.positions.push(Point::from(sum / rim.len() as f64));
            cap =
                (0..rim.len()).map(|i| [rim[i], rim[(i + 1) % rim.len()], draft.positions.len() as u32 - 1]).collect();
        }
        taken.extend(cap.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]));
        draft.triangles.extend(cap);
    }
    draft.origins.resize(draft.triangles.len(), None);
    draft.note(Step::FillHoles, rims.len());
}

/// Each hole's vertices in the order of its cap, and the directed edges that exist between vertices on rims.
fn rims(draft: &Draft) -> (Vec<Vec<u32>>, FxHashSet<[u32; 2]>) {
    let mut next = vec![None; draft.positions.len()];
    Edges::new(&draft.triangles, draft.positions.len()).for_each(|_, along| {
        if let [alone] = along {
            let [from, to] = alone.vertices(&draft.triangles);
            next[to as usize] = Some(from);
        }
    });
    let sides = draft.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    let taken = sides.filter(|side| side.iter().all(|&vertex| next[vertex as usize].is_some())).collect();
    let walk =
        |start: usize| std::iter::successors(next[start].take(), |&vertex| next[vertex as usize].take()).collect();
    ((0..draft.positions.len()).map(walk).filter(|rim: &Vec<u32>| !rim.is_empty()).collect(), taken)
}

fn least_area(positions: &[Point], rim: &[u32], taken: &FxHashSet<[u32; 2]>, cap: &mut Vec<[u32; 3]>) {
    let count = rim.len();
    let points: Vec<Point> = rim.iter().map(|&vertex| positions[vertex as usize]).collect();
    // For each stretch of the rim, the cost of closing it with a chord, and the apex over that chord.
    let mut best = vec![(0.0, 0); count * count];
    for span in 2..count {
        for (first, last) in (0..count - span).map(|first| (first, first + span)) {
            let cost = |apex: usize| {
                let (a, b) = (points[apex] - points[first], points[last] - points[apex]);
                let own = a.cross(&b).norm()
                    + SLIVER_PENALTY * (a.norm_squared() + b.norm_squared() + (a + b).norm_squared());
                (best[first * count + apex].0 + best[apex * count + last].0 + own, apex)
            };
            let is_free = !taken.contains(&[rim[last], rim[first]]);
            let cheapest = (first + 1..last).filter(|_| is_free).map(cost).min_by(|a, b| a.0.total_cmp(&b.0));
            best[first * count + last] = cheapest.unwrap_or((f64::INFINITY, first + 1));
        }
    }
    let mut waiting = vec![(0, count - 1)];
    while let Some((first, last)) = waiting.pop() {
        if last - first >= 2 {
            let apex = best[first * count + last].1;
            cap.push([rim[first], rim[apex], rim[last]]);
            waiting.extend([(first, apex), (apex, last)]);
        }
    }
}
