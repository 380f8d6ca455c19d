use crate::edges::repeats_vertex;
use crate::stars::{Wedge, for_each_star, is_small_disc};
use crate::weld::welded;
use crate::{DisjointSets, Mesh};
use rayon::prelude::*;

/// Smaller meshes are not worth a second thread.
const MIN_VERTICES_A_THREAD: usize = 20_000;

/// How a mesh hangs together, and what is wrong with it.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Topology {
    /// Vertices that a triangle uses.
    pub vertices: usize,
    /// Distinct edges.
    pub edges: usize,
    /// All triangles, degenerate and doubled ones too.
    pub triangles: usize,
    /// Pieces that share no vertex.
    pub shells: usize,
    /// Connected chains of boundary edges: the rims of holes and sheets.
    pub boundaries: usize,
    /// Edges with a triangle on one side only.
    pub boundary_edges: usize,
    /// The number of handles over all shells. Only an oriented manifold has one.
    pub genus: Option<usize>,
    /// Edges with three or more triangles.
    pub non_manifold_edges: usize,
    /// Vertices at which separate fans of triangles meet.
    pub non_manifold_vertices: usize,
    /// Edges whose two triangles face opposite ways.
    pub flipped_edges: usize,
    /// Triangles with no area.
    pub degenerate_triangles: usize,
    /// Triangles that repeat the corners of another, facing either way.
    pub duplicate_triangles: usize,
}

impl Topology {
    /// Whether the triangles form a closed, oriented 2-manifold.
    pub fn is_closed_manifold(&self) -> bool {
        self.genus.is_some() && self.boundary_edges == 0 && self.edges > 0 && self.edges * 2 == self.triangles * 3
    }
}

/// Counts the elements and defects of a mesh, in linear time. Vertices at the same position count as one.
pub fn inspect(mesh: &Mesh) -> Topology {
    inspect_indexed(&welded(mesh))
}

/// Like [`inspect`], but by indices alone: vertices at the same position stay apart.
pub fn inspect_indexed(mesh: &Mesh) -> Topology {
    let count = mesh.positions.len();
    let pieces = (count / MIN_VERTICES_A_THREAD).clamp(1, rayon::current_num_threads());
    let tally = |piece: usize| {
        let mut tally = Tally::default();
        let [start, end] = [piece, piece + 1].map(|piece| (count * piece / pieces) as u32);
        for_each_star(&mesh.triangles, start..end, |vertex, wedges| tally.add(vertex, wedges));
        tally
    };
    let degenerate = || mesh.faces().filter(|&face| mesh.area_vector(face).norm_squared() == 0.0).count();
    let (tallies, (shells, degenerate_triangles)): (Vec<Tally>, _) = match pieces {
        1 => (vec![tally(0)], (count_shells(mesh), degenerate())),
        _ => rayon::join(
            || (0..pieces).into_par_iter().map(tally).collect(),
            || rayon::join(|| count_shells(mesh), degenerate),
        ),
    };
    let sum = |field: fn(&Topology) -> usize| tallies.iter().map(|tally| field(&tally.counts)).sum();
    let rims: Vec<[u32; 2]> = tallies.iter().flat_map(|tally| &tally.rims).copied().collect();
    let mut topology = Topology {
        vertices: sum(|t| t.vertices),
        edges: sum(|t| t.edges),
        triangles: mesh.triangles.len(),
        shells,
        boundaries: count_chains(&rims, count),
        boundary_edges: rims.len(),
        genus: None,
        non_manifold_edges: sum(|t| t.non_manifold_edges),
        non_manifold_vertices: sum(|t| t.non_manifold_vertices),
        flipped_edges: sum(|t| t.flipped_edges),
        degenerate_triangles,
        duplicate_triangles: sum(|t| t.duplicate_triangles),
    };
    if topology.non_manifold_edges + topology.non_manifold_vertices + topology.flipped_edges == 0 {
        let faces = (topology.edges * 2 - topology.boundary_edges) / 3;
        let twice = (2 * shells + topology.edges).checked_sub(topology.vertices + faces + topology.boundaries);
        topology.genus = twice.map(|twice| twice / 2);
    }
    topology
}

fn count_shells(mesh: &Mesh) -> usize {
    let (mut sets, mut used) = (DisjointSets::new(mesh.positions.len()), vec![false; mesh.positions.len()]);
    let mut joins = 0;
    for &[a, b, c] in mesh.triangles.iter().filter(|t| !repeats_vertex(t)) {
        joins += usize::from(sets.join(a, b)) + usize::from(sets.join(a, c));
        [used[a as usize], used[b as usize], used[c as usize]] = [true; 3];
    }
    used.iter().filter(|&&used| used).count() - joins
}

/// Counts over some vertices. An edge or a triangle is counted at its least vertex.
#[derive(Default)]
struct Tally {
    counts: Topology,
    rims: Vec<[u32; 2]>,
}

impl Tally {
    #[inline]
    fn add(&mut self, vertex: u32, wedges: &mut [Wedge]) {
        self.counts.vertices += usize::from(!wedges.is_empty());
        if is_small_disc(wedges) {
            self.counts.edges += wedges.iter().filter(|[next, _]| *next > vertex).count();
        } else if !wedges.is_empty() {
            self.add_irregular(vertex, wedges);
        }
    }

    fn add_irregular(&mut self, vertex: u32, wedges: &mut [Wedge]) {
        let spokes =
            wedges.iter().zip(0..).flat_map(|(&[next, last], wedge)| [(next, true, wedge), (last, false, wedge)]);
        let mut spokes: Vec<(u32, bool, u32)> = spokes.collect();
        spokes.sort_unstable();
        let (mut fans, mut joins) = (DisjointSets::new(wedges.len()), 0);
        for edge in spokes.chunk_by(|a, b| a.0 == b.0) {
            joins += edge.iter().filter(|spoke| fans.join(edge[0].2, spoke.2)).count();
            if edge[0].0 > vertex {
                self.counts.edges += 1;
                match edge {
                    [(other, ..)] => self.rims.push([vertex, *other]),
                    [a, b] => self.counts.flipped_edges += usize::from(a.1 == b.1),
                    _ => self.counts.non_manifold_edges += 1,
                }
            }
        }
        self.counts.non_manifold_vertices += usize::from(wedges.len() - joins > 1);
        wedges.iter_mut().for_each(|wedge| wedge.sort_unstable());
        wedges.sort_unstable();
        self.counts.duplicate_triangles +=
            wedges.windows(2).filter(|pair| pair[0] == pair[1] && pair[0][0] > vertex).count();
    }
}

fn count_chains(edges: &[[u32; 2]], vertex_count: usize) -> usize {
    if edges.is_empty() {
        return 0;
    }
    let mut sets = DisjointSets::new(vertex_count);
    let joins = edges.iter().filter(|&&[a, b]| sets.join(a, b)).count();
    let mut vertices = edges.as_flattened().to_vec();
    vertices.sort_unstable();
    vertices.dedup();
    vertices.len() - joins
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Transform, Vector, shapes};

    fn edited(edit: impl FnOnce(&mut Vec<[u32; 3]>)) -> Topology {
        let (positions, mut triangles) = shapes::sphere(1.0, 12, 8).into_parts();
        edit(&mut triangles);
        inspect(&Mesh::new(positions, triangles).unwrap())
    }

    fn two_boxes(offset: [f64; 3]) -> Topology {
        let mut mesh = shapes::cuboid([1.0; 3]);
        mesh.append(&mesh.clone().transformed(&Transform::new_translation(&Vector::from(offset))).unwrap());
        inspect(&mesh)
    }

    #[test]
    fn clean_shapes_are_closed_with_their_genus() {
        for (mesh, genus) in shapes::examples().iter().zip([0, 0, 0, 1]) {
            let topology = inspect(mesh);
            assert!(topology.is_closed_manifold() && mesh.volume() > 0.0, "{topology:?}");
            assert_eq!((topology.shells, topology.genus), (1, Some(genus)));
        }
    }

    #[test]
    fn each_defect_is_counted() {
        let holed = edited(|t| _ = (t.remove(100), t.remove(0)));
        assert_eq!((holed.boundaries, holed.boundary_edges, holed.genus), (2, 6, Some(0)));
        let flipped = edited(|t| t[5].swap(0, 1));
        assert_eq!((flipped.flipped_edges, flipped.genus), (3, None));
        let doubled = edited(|t| t.push(t[9]));
        assert_eq!((doubled.duplicate_triangles, doubled.non_manifold_edges), (1, 3));
        let collapsed = edited(|t| t.push([1, 1, 2]));
        assert_eq!((collapsed.degenerate_triangles, collapsed.is_closed_manifold()), (1, false));
    }

    #[test]
    fn touching_shells_are_non_manifold() {
        assert_eq!(two_boxes([2.0, 0.0, 0.0]).shells, 2);
        assert_eq!(two_boxes([1.0, 1.0, 0.0]).non_manifold_edges, 1);
        let at_a_corner = two_boxes([1.0; 3]);
        assert_eq!((at_a_corner.non_manifold_vertices, at_a_corner.non_manifold_edges), (1, 0));
    }
}
