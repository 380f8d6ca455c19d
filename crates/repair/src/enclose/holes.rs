use super::cap::{Taken, triangulate_rim};
use super::rims::{Rim, rims};
use crate::draft::{Draft, Shells};
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{FaceId, Point, triangulate_with_holes};

/// Islands are sought among this many of a shell's largest flat rims, as every pair is tried.
const MAX_FLAT_RIMS: usize = 200;

/// An opening in a shell, with the triangles that would close it.
pub(super) struct Hole {
    /// A triangle at its rim.
    pub(super) beside: FaceId,
    pub(super) cap: Vec<[u32; 3]>,
}

/// The holes of an oriented manifold, which with all their caps is a closed one. A cap may add a vertex to it.
pub(super) fn find_holes(surface: &mut Draft, shells: &Shells) -> Vec<Hole> {
    let (mut rims, mut is_on_rim) = (rims(surface), vec![false; surface.positions.len()]);
    rims.iter().flat_map(|rim| &rim.vertices).for_each(|&vertex| is_on_rim[vertex as usize] = true);
    let mut taken = Taken::between(&surface.triangles, |vertex| is_on_rim[vertex as usize]);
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
            checkpoint();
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
