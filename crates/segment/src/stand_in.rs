use shapewright_mesh::{Bvh, HalfEdge, HalfEdges, Mesh};
use shapewright_repair::Solid;

/// An even, light copy of a solid. Tailor and Plumber look at a ball around every vertex, which on the solid itself
/// would take time that grows with the square of its size.
pub(crate) struct StandIn {
    pub(crate) mesh: Mesh,
    pub(crate) half_edges: HalfEdges,
    starts: Vec<u32>,
    /// The half-edges that leave each vertex, each with the vertex that it leads to.
    spokes: Vec<(HalfEdge, u32)>,
}

impl StandIn {
    pub(crate) fn new(solid: &Solid, triangles: usize) -> Self {
        Self::of(solid.resampled(triangles))
    }

    /// A closed mesh as it is.
    pub(crate) fn of(mesh: Mesh) -> Self {
        let mut spokes: Vec<_> =
            mesh.faces().flat_map(HalfEdge::of).map(|half| (half.vertices(mesh.triangles()), half)).collect();
        spokes.sort_unstable();
        let starts = (0..=mesh.positions().len() as u32)
            .map(|vertex| spokes.partition_point(|([from, _], _)| *from < vertex) as u32)
            .collect();
        Self {
            half_edges: HalfEdges::new(&mesh),
            mesh,
            starts,
            spokes: spokes.into_iter().map(|([_, to], half)| (half, to)).collect(),
        }
    }

    #[inline]
    pub(crate) fn spokes(&self, vertex: u32) -> &[(HalfEdge, u32)] {
        &self.spokes[self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize]
    }

    /// For each of the solid's vertices, the nearest of the stand-in's on the same side of the surface.
    pub(crate) fn nearest_vertices(&self, solid: &Mesh) -> Vec<u32> {
        let mut normals = vec![shapewright_mesh::Vector::zeros(); solid.positions().len()];
        solid.faces().for_each(|face| {
            solid.triangles()[face.index()].iter().for_each(|&v| normals[v as usize] += solid.area_vector(face))
        });
        let tree = Bvh::new(&self.mesh);
        let nearest = |(position, normal): (&shapewright_mesh::Point, &shapewright_mesh::Vector)| {
            let hit = tree
                .closest_where(position, f64::INFINITY, |face| self.mesh.area_vector(face).dot(normal) >= 0.0)
                .or_else(|| tree.closest(position))?;
            let distance = |vertex: &u32| (self.mesh.positions()[*vertex as usize] - position).norm_squared();
            self.mesh.triangles()[hit.face.index()].into_iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))
        };
        solid.positions().iter().zip(&normals).map(|vertex| nearest(vertex).unwrap_or(0)).collect()
    }
}

/// For each triangle, the value of most of its vertices, or else of its first.
pub(crate) fn by_majority<T: Copy + PartialEq>(mesh: &Mesh, of_vertex: impl Fn(u32) -> T) -> Vec<T> {
    mesh.triangles()
        .iter()
        .map(|triangle| triangle.map(&of_vertex))
        .map(|[a, b, c]| if b == c { b } else { a })
        .collect()
}
