use crate::draft::Draft;
use rustc_hash::FxHashSet;
use shapewright_mesh::{Point, Vector, triangulate_polygon};

/// The longest rim for which the best triangulation is sought. That takes cubic time.
const MAX_OPTIMAL_RIM: usize = 100;
/// The weight of a triangle's squared sides beside its area. It only breaks ties, in favour of fat triangles.
const SLIVER_PENALTY: f64 = 1e-3;

/// The directed edges that exist between vertices on rims. A cap may repeat none.
pub(super) struct Taken(FxHashSet<[u32; 2]>);

impl Taken {
    pub(super) fn between(triangles: &[[u32; 3]], is_on_rim: impl Fn(u32) -> bool) -> Self {
        Self(sides(triangles).filter(|&[a, b]| is_on_rim(a) && is_on_rim(b)).collect())
    }

    pub(super) fn admits(&self, cap: &[[u32; 3]]) -> bool {
        sides(cap).all(|side| !self.0.contains(&side))
    }

    pub(super) fn add(&mut self, cap: &[[u32; 3]]) {
        self.0.extend(sides(cap));
    }
}

fn sides(triangles: &[[u32; 3]]) -> impl Iterator<Item = [u32; 2]> {
    triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]])
}

/// Whether a cap is a manifold with exactly these rims, and no handle.
pub(super) fn closes<'a>(cap: &[[u32; 3]], rims: impl Iterator<Item = &'a [u32]> + Clone) -> bool {
    let outside = rims.clone().flat_map(|rim| rim.iter().zip(rim.iter().cycle().skip(1)).map(|(&a, &b)| [b, a]));
    let (all, rim_sides) = (sides(cap).chain(outside.clone()).collect::<FxHashSet<_>>(), outside.count());
    cap.len() + 4 == rim_sides + 2 * rims.count()
        && all.len() == 3 * cap.len() + rim_sides
        && all.iter().all(|&[a, b]| all.contains(&[b, a]))
}

/// A small rim gets the triangulation of least area (Barequet and Sharir 1995), and a long one is cut into ears in
/// its plane. Where either would repeat an edge, the rim gets a fan around a new vertex.
pub(super) fn triangulate_rim(surface: &mut Draft, rim: &[u32], taken: &Taken) -> Vec<[u32; 3]> {
    let mut cap = Vec::new();
    match rim.len() {
        ..=MAX_OPTIMAL_RIM => least_area(&surface.positions, rim, taken, &mut cap),
        _ => triangulate_polygon(&surface.positions, rim, &mut cap),
    }
    if taken.admits(&cap) && closes(&cap, [rim].into_iter()) {
        return cap;
    }
    let sum: Vector = rim.iter().map(|&vertex| surface.positions[vertex as usize].coords).sum();
    let middle = surface.add_vertex(Point::from(sum / rim.len() as f64));
    (0..rim.len()).map(|i| [rim[i], rim[(i + 1) % rim.len()], middle]).collect()
}

fn least_area(positions: &[Point], rim: &[u32], taken: &Taken, cap: &mut Vec<[u32; 3]>) {
    let count = rim.len();
    let points: Vec<Point> = rim.iter().map(|&vertex| positions[vertex as usize]).collect();
    // For each stretch of the rim, the cost of closing it with a chord, and the apex over that chord.
    let mut best = vec![(0.0, 0); count * count];
    for span in 2..count {
        for (first, last) in (0..count - span).map(|first| (first, first + span)) {
            let cost = |apex: usize| {
                let (a, b) = (points[apex] - points[first], points[last] - points[apex]);
                let (area, squares) =
                    (a.cross(&b).norm(), a.norm_squared() + b.norm_squared() + (a + b).norm_squared());
                // Three points of a straight stretch make a triangle of no area, which is no help.
                let penalty = if area < SLIVER_PENALTY * SLIVER_PENALTY * squares { 1.0 } else { SLIVER_PENALTY };
                (best[first * count + apex].0 + best[apex * count + last].0 + area + penalty * squares, apex)
            };
            let is_free = !taken.0.contains(&[rim[last], rim[first]]);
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
