use crate::draft::Draft;
use rustc_hash::FxHashMap;
use shapewright_mesh::{Edges, FaceId, Point, Vector};

/// A rim is flat if it strays from its plane by less than this share of its width.
const FLATNESS: f64 = 0.01;

/// A loop of open edges.
pub(super) struct Rim {
    /// In the order of its cap.
    pub(super) vertices: Vec<u32>,
    /// A triangle on it.
    pub(super) beside: FaceId,
    /// Twice its area, along its normal.
    pub(super) normal: Vector,
}

/// The rims of an oriented manifold.
///
/// Two holes that met at a vertex were cut into one, whose rim passes that place twice. They are made two again, so
/// the surface is a manifold only once they are capped.
pub(super) fn rims(surface: &mut Draft) -> Vec<Rim> {
    let mut next = vec![None; surface.positions.len()];
    Edges::new(&surface.triangles, surface.positions.len()).for_each(|_, along| {
        if let [alone] = along {
            let [from, to] = alone.vertices(&surface.triangles);
            next[to as usize] = Some((from, alone.face()));
        }
    });
    let walk = |start: usize| {
        let (first, beside) = next[start].take()?;
        Some((std::iter::successors(Some(first), |&vertex| Some(next[vertex as usize].take()?.0)).collect(), beside))
    };
    let loops: Vec<(Vec<u32>, FaceId)> = (0..surface.positions.len()).filter_map(walk).collect();

    let mut joined = FxHashMap::default();
    for (vertices, _) in &loops {
        untwist(
            vertices,
            |vertex| <[f64; 3]>::from(surface.positions[vertex as usize]).map(f64::to_bits),
            |again, first| _ = joined.insert(again, first),
        );
    }
    join(surface, &mut joined);
    let rim = |vertices: Vec<u32>, beside: FaceId| Rim {
        normal: vertices.windows(2).map(|side| surface.cross([vertices[0], side[0], side[1]])).sum(),
        vertices,
        beside,
    };
    let parts = |(vertices, beside): &(Vec<u32>, FaceId)| {
        let loops = untwist(vertices, |vertex| joined.get(&vertex).copied().unwrap_or(vertex), |_, _| {});
        loops.into_iter().map(|vertices| rim(vertices, *beside)).collect::<Vec<_>>()
    };
    loops.iter().flat_map(parts).collect()
}

/// Cuts a loop into simple ones wherever a key comes again, and tells `repeats` the two vertices.
fn untwist<K: std::hash::Hash + Eq>(
    vertices: &[u32],
    key: impl Fn(u32) -> K,
    mut repeats: impl FnMut(u32, u32),
) -> Vec<Vec<u32>> {
    let (mut loops, mut path, mut places) = (Vec::new(), Vec::new(), FxHashMap::<K, usize>::default());
    for (index, &vertex) in vertices.iter().enumerate() {
        match places
            .get(&key(vertex))
            .copied()
            .filter(|&place| path.len() - place >= 3 && place + vertices.len() - index >= 3)
        {
            Some(place) => {
                repeats(vertex, path[place]);
                loops.push(path[place..].to_vec());
                path.drain(place + 1..).for_each(|passed| _ = places.remove(&key(passed)));
            }
            None => {
                places.insert(key(vertex), path.len());
                path.push(vertex);
            }
        }
    }
    loops.push(path);
    loops
}

/// Merges vertices, but for those that would then have an edge twice. Those are taken from the map.
fn join(surface: &mut Draft, joined: &mut FxHashMap<u32, u32>) {
    while !joined.is_empty() {
        let merged: Vec<[u32; 3]> =
            surface.triangles.iter().map(|t| t.map(|vertex| joined.get(&vertex).copied().unwrap_or(vertex))).collect();
        let mut refused: Vec<u32> = merged
            .iter()
            .zip(&surface.triangles)
            .filter(|([a, b, c], _)| a == b || b == c || c == a)
            .flat_map(|(_, old)| *old)
            .collect();
        Edges::new(&merged, surface.positions.len()).for_each(|_, along| {
            let [from, to] = along[0].vertices(&surface.triangles);
            if along[1..].iter().any(|half| half.vertices(&surface.triangles) != [to, from]) {
                refused.extend(along.iter().flat_map(|half| half.vertices(&surface.triangles)));
            }
        });
        if refused.iter().filter(|vertex| joined.remove(vertex).is_some()).count() == 0 {
            surface.triangles = merged;
            return;
        }
    }
}

impl Rim {
    pub(super) fn holds_in_plane(&self, other: &Rim, positions: &[Point]) -> bool {
        let (origin, limit) = (positions[self.vertices[0] as usize], FLATNESS * self.normal.norm().powf(1.5));
        other.vertices.iter().all(|&vertex| (positions[vertex as usize] - origin).dot(&self.normal).abs() < limit)
    }

    pub(super) fn surrounds(&self, other: &Rim, positions: &[Point]) -> bool {
        let axis = self.normal.iamax();
        let flat = |vertex: u32| [1, 2].map(|i| positions[vertex as usize][(axis + i) % 3]);
        let [x, y] = flat(other.vertices[0]);
        let crosses = |&(&a, &b): &(&u32, &u32)| {
            let (a, b) = (flat(a), flat(b));
            (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
        };
        let sides = self.vertices.iter().zip(self.vertices.iter().cycle().skip(1));
        self.normal.dot(&other.normal) < 0.0
            && self.holds_in_plane(other, positions)
            && sides.filter(crosses).count() % 2 == 1
    }
}
