use super::cap::{Taken, triangulate_rim};
use crate::draft::{Draft, Shells};
use shapewright_mesh::{Edges, FaceId, Point, Vector, triangulate_with_holes};

/// A rim is flat if it strays from its plane by less than this share of its width.
const FLATNESS: f64 = 0.01;
/// Islands are sought among this many of a shell's largest flat rims, as every pair is tried.
const MAX_FLAT_RIMS: usize = 200;

/// An opening in a shell, with the triangles that would close it.
pub(super) struct Hole {
    /// A triangle at its rim.
    pub(super) beside: FaceId,
    pub(super) cap: Vec<[u32; 3]>,
}

struct Rim {
    /// In the order of its cap.
    vertices: Vec<u32>,
    beside: FaceId,
    /// Twice its area, along its normal.
    normal: Vector,
}

/// The holes of an oriented manifold, which stays one with any of their caps. A cap may add a vertex to it.
pub(super) fn find_holes(surface: &mut Draft, shells: &Shells) -> Vec<Hole> {
    let (mut rims, mut taken) = rims(surface);
    let shell = |rim: &Rim| shells.of_face[rim.beside.index()];
    rims.sort_by(|a, b| shell(a).cmp(&shell(b)).then(b.normal.norm().total_cmp(&a.normal.norm())));
    let mut holes = Vec::new();
    for rims in rims.chunk_by(|a, b| shell(a) == shell(b)) {
        let flat: Vec<usize> = (0..rims.len())
            .filter(|&i| rims[i].holds_in_plane(&rims[i], &surface.positions))
            .take(MAX_FLAT_RIMS)
            .collect();
        let mut is_capped = vec![false; rims.len()];
        for (index, rim) in rims.iter().enumerate() {
            if is_capped[index] {
                continue;
            }
            // The end of a pipe's wall has two rims, and one cap between them leaves the bore open.
            let others = flat.binary_search(&index).map_or(&[][..], |place| &flat[place + 1..]);
            let islands: Vec<usize> = others
                .iter()
                .copied()
                .filter(|&i| !is_capped[i] && rim.surrounds(&rims[i], &surface.positions))
                .collect();
            let ring = (!islands.is_empty()).then(|| ring(rim, islands.iter().map(|&i| &rims[i]), &surface.positions));
            let cap = match ring.flatten().filter(|cap| taken.admits(cap)) {
                Some(cap) => {
                    islands.iter().for_each(|&i| is_capped[i] = true);
                    cap
                }
                None => triangulate_rim(surface, &rim.vertices, &taken),
            };
            taken.add(&cap);
            holes.push(Hole { beside: rim.beside, cap });
        }
    }
    holes
}

fn rims(surface: &Draft) -> (Vec<Rim>, Taken) {
    let mut next = vec![None; surface.positions.len()];
    Edges::new(&surface.triangles, surface.positions.len()).for_each(|_, along| {
        if let [alone] = along {
            let [from, to] = alone.vertices(&surface.triangles);
            next[to as usize] = Some((from, alone.face()));
        }
    });
    let taken = Taken::between(&surface.triangles, |vertex| next[vertex as usize].is_some());
    let walk = |start: usize| {
        let (first, beside) = next[start].take()?;
        let vertices: Vec<u32> =
            std::iter::successors(Some(first), |&vertex| Some(next[vertex as usize].take()?.0)).collect();
        let normal = vertices.windows(2).map(|side| surface.cross([first, side[0], side[1]])).sum();
        Some(Rim { vertices, beside, normal })
    };
    ((0..surface.positions.len()).filter_map(walk).collect(), taken)
}

impl Rim {
    fn holds_in_plane(&self, other: &Rim, positions: &[Point]) -> bool {
        let (origin, limit) = (positions[self.vertices[0] as usize], FLATNESS * self.normal.norm().powf(1.5));
        other.vertices.iter().all(|&vertex| (positions[vertex as usize] - origin).dot(&self.normal).abs() < limit)
    }

    fn surrounds(&self, other: &Rim, positions: &[Point]) -> bool {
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

/// One cap between a rim and its islands, if ear cutting uses all their sides.
fn ring<'a>(
    rim: &'a Rim,
    islands: impl Iterator<Item = &'a Rim> + Clone,
    positions: &[Point],
) -> Option<Vec<[u32; 3]>> {
    let (mut corners, mut starts, mut cap) = (rim.vertices.clone(), Vec::new(), Vec::new());
    for island in islands.clone() {
        starts.push(corners.len() as u32);
        corners.extend(&island.vertices);
    }
    triangulate_with_holes(positions, &corners, &starts, &mut cap);
    super::cap::closes(&cap, islands.chain([rim]).map(|rim| rim.vertices.as_slice())).then_some(cap)
}
