use crate::edges::repeats_vertex;
use crate::weld::distinct_positions;
use crate::{DisjointSets, Edges, HalfEdge, Mesh};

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
    let (positions, index) = distinct_positions(mesh);
    if positions.len() == mesh.positions.len() {
        return inspect_indexed(mesh);
    }
    let triangles = mesh.triangles.iter().map(|t| t.map(|v| index[v as usize])).collect();
    inspect_indexed(&Mesh { positions, triangles })
}

/// Like [`inspect`], but by indices alone: vertices at the same position stay apart.
pub fn inspect_indexed(mesh: &Mesh) -> Topology {
    let (mut topology, (shells, degenerate_triangles)) = rayon::join(
        || inspect_edges(mesh),
        || (count_shells(mesh), mesh.faces().filter(|&f| mesh.area_vector(f).norm_squared() == 0.0).count()),
    );
    (topology.shells, topology.degenerate_triangles) = (shells, degenerate_triangles);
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

fn inspect_edges(mesh: &Mesh) -> Topology {
    let (triangles, vertex_count) = (mesh.triangles(), mesh.positions.len());
    let mut topology = Topology { triangles: triangles.len(), ..Topology::default() };
    // A corner is named by the half-edge that leaves it. Corners join into fans across their edges.
    let mut corners = DisjointSets::new(triangles.len() * 3);
    let mut fans = vec![0u32; vertex_count];
    for &vertex in triangles.iter().filter(|t| !repeats_vertex(t)).flatten() {
        fans[vertex as usize] += 1;
    }
    let mut rims = Vec::new();
    let mut apexes = Vec::new();
    Edges::new(triangles, vertex_count).for_each(|[low, high], along| {
        let ends = |half: HalfEdge| match half.vertices(triangles)[0] == low {
            true => (half.0, half.next().0),
            false => (half.next().0, half.0),
        };
        let first = ends(along[0]);
        for &half in &along[1..] {
            let other = ends(half);
            fans[low as usize] -= u32::from(corners.join(first.0, other.0));
            fans[high as usize] -= u32::from(corners.join(first.1, other.1));
        }
        topology.edges += 1;
        let apex = |half: &HalfEdge| half.previous().vertices(triangles)[0];
        // A doubled triangle is counted at one edge only: the one between its two least vertices.
        match along {
            [_] => rims.push([low, high]),
            [a, b] => {
                topology.flipped_edges += usize::from(a.vertices(triangles) == b.vertices(triangles));
                topology.duplicate_triangles += usize::from(apex(a) == apex(b) && apex(a) > high);
            }
            _ => {
                topology.non_manifold_edges += 1;
                apexes.clear();
                apexes.extend(along.iter().map(apex).filter(|&apex| apex > high));
                apexes.sort_unstable();
                topology.duplicate_triangles += apexes.windows(2).filter(|pair| pair[0] == pair[1]).count();
            }
        }
    });
    topology.vertices = fans.iter().filter(|&&count| count > 0).count();
    topology.non_manifold_vertices = fans.iter().filter(|&&count| count > 1).count();
    topology.boundary_edges = rims.len();
    topology.boundaries = count_chains(&rims, vertex_count);
    topology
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
