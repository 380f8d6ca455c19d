use super::fit::{Primitive, best};
use super::patch::Patch;
use crate::bridges::bridges;
use nalgebra::Matrix3;
use rustc_hash::FxHashMap;
use shapewright_mesh::interrupt::light_checkpoint;
use shapewright_mesh::{HalfEdge, Mesh};
use shapewright_repair::Solid;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

/// Times the squared area, this is added to every error. It is far below any real error, and makes flat regions
/// merge evenly, where otherwise one cluster would grow a triangle at a time.
const AREA_BIAS: f64 = 1e-10;

/// Two clusters become one. Each is named by one of its triangles.
#[derive(Clone, Copy, Debug)]
pub(super) struct Merge {
    pub(super) clusters: [u32; 2],
    /// The integral of the squared distance from the new cluster to its primitive.
    pub(super) error: f64,
}

/// The border between two clusters.
struct Link {
    clusters: [u32; 2],
    bending: Matrix3<f64>,
    /// How many merges had been made when its cost was found. `None` once it is gone.
    priced_at: Option<u32>,
}

/// Merges the triangles into one cluster, always the pair that a primitive fits best.
///
/// A cluster's error hardly ever falls as it grows. So a link's old cost is a lower bound, and is renewed only when
/// it reaches the front of the queue. With patches that merge in constant time, the whole takes O(n log n).
pub(super) fn cluster(solid: &Solid, primitives: &[&dyn Primitive]) -> Vec<Merge> {
    let mesh = solid.mesh();
    let mut patches: Vec<Patch> = mesh.faces().map(|face| Patch::of_triangle(mesh.corners(face))).collect();
    let mut graph = Graph { links: Vec::new(), between: FxHashMap::default(), around: vec![Vec::new(); patches.len()] };
    for [half, opposite] in solid.half_edges().pairs() {
        graph.add([half.face().0, opposite.face().0], bending(mesh, half, opposite));
    }
    bridges(solid).into_iter().for_each(|faces| graph.add(faces, Matrix3::zeros()));

    let price = |patches: &[Patch], link: &Link| {
        let merged = patches[link.clusters[0] as usize].merged(&patches[link.clusters[1] as usize], &link.bending);
        // Costs are never negative, so their bits sort as they do.
        (best(primitives, &merged).map_or(f64::INFINITY, |(_, error)| error) + AREA_BIAS * merged.area().powi(2))
            .to_bits()
    };
    let mut queue: BinaryHeap<_> =
        graph.links.iter().zip(0u32..).map(|(link, id)| Reverse((price(&patches, link), id))).collect();
    let (mut merges, mut changed_at) = (Vec::with_capacity(patches.len()), vec![0; patches.len()]);
    while let Some(Reverse((cost, id))) = queue.pop() {
        light_checkpoint();
        let link = &mut graph.links[id as usize];
        let Some(priced_at) = link.priced_at else { continue };
        if link.clusters.iter().any(|&cluster| changed_at[cluster as usize] > priced_at) {
            link.priced_at = Some(merges.len() as u32);
            queue.push(Reverse((price(&patches, link), id)));
            continue;
        }
        let merged = patches[link.clusters[0] as usize].merged(&patches[link.clusters[1] as usize], &link.bending);
        merges.push(Merge { clusters: link.clusters, error: f64::from_bits(cost) });
        let kept = graph.contract(id) as usize;
        (patches[kept], changed_at[kept]) = (merged, merges.len() as u32);
    }
    merges
}

pub(super) fn bending(mesh: &Mesh, half: HalfEdge, opposite: HalfEdge) -> Matrix3<f64> {
    let [from, to] = half.vertices(mesh.triangles()).map(|vertex| mesh.positions()[vertex as usize]);
    let (edge, angle) = (to - from, mesh.area_vector(half.face()).angle(&mesh.area_vector(opposite.face())));
    edge.try_normalize(0.0).unwrap_or_default() * edge.transpose() * angle
}

struct Graph {
    links: Vec<Link>,
    between: FxHashMap<[u32; 2], u32>,
    /// Each cluster's links, some of them gone.
    around: Vec<Vec<u32>>,
}

impl Graph {
    fn add(&mut self, clusters: [u32; 2], bending: Matrix3<f64>) {
        self.links.push(Link { clusters, bending, priced_at: Some(0) });
        let id = self.links.len() as u32 - 1;
        if self.connect(id, clusters) {
            clusters.into_iter().for_each(|cluster| self.around[cluster as usize].push(id));
        }
    }

    /// Puts a link between two clusters. If they have one, it is folded into that, and the answer is false.
    fn connect(&mut self, id: u32, [a, b]: [u32; 2]) -> bool {
        let link = &mut self.links[id as usize];
        link.clusters = [a.min(b), a.max(b)];
        match self.between.entry(link.clusters) {
            Entry::Vacant(place) => {
                place.insert(id);
                true
            }
            Entry::Occupied(other) => {
                let bending = link.bending;
                link.priced_at = None;
                self.links[*other.get() as usize].bending += bending;
                false
            }
        }
    }

    /// Moves the links of a link's smaller cluster to its larger, and gives that.
    fn contract(&mut self, id: u32) -> u32 {
        let [a, b] = self.links[id as usize].clusters;
        let [kept, gone] = if self.around[a as usize].len() >= self.around[b as usize].len() { [a, b] } else { [b, a] };
        for moved in std::mem::take(&mut self.around[gone as usize]) {
            let Link { clusters, priced_at: Some(_), .. } = self.links[moved as usize] else { continue };
            self.between.remove(&clusters);
            if moved != id && self.connect(moved, clusters.map(|cluster| if cluster == gone { kept } else { cluster }))
            {
                self.around[kept as usize].push(moved);
            }
        }
        self.links[id as usize].priced_at = None;
        kept
    }
}
