use shapewright_mesh::{Bvh, FaceId, HalfEdges, Mesh};

/// A closed, oriented 2-manifold, tied to the source mesh that it was made from. Only repair makes one.
#[derive(Clone, Debug)]
pub struct Solid {
    mesh: Mesh,
    half_edges: HalfEdges,
    to_source: Vec<FaceId>,
    from_source: Vec<FaceId>,
}

impl Solid {
    /// Triangles without an origin, on either side, go by the closest triangle on the other.
    pub(crate) fn new(mesh: Mesh, origins: &[Option<FaceId>], source: &Mesh) -> Self {
        let mut kept = vec![None; source.triangles().len()];
        for (face, origin) in mesh.faces().zip(origins) {
            origin.inspect(|origin| kept[origin.index()] = Some(face));
        }
        let complete = |known: &[Option<FaceId>], from: &Mesh, to: &Mesh| {
            let tree = std::cell::LazyCell::new(|| Bvh::new(to));
            let closest = |face: FaceId| tree.closest(&from.centroid(face)).map_or(FaceId(0), |hit| hit.face);
            from.faces().map(|face| known[face.index()].unwrap_or_else(|| closest(face))).collect()
        };
        let (to_source, from_source) = (complete(origins, &mesh, source), complete(&kept, source, &mesh));
        Self { half_edges: HalfEdges::new(&mesh), mesh, to_source, from_source }
    }

    /// The triangles.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// Their adjacency. Every half-edge has an opposite.
    pub fn half_edges(&self) -> &HalfEdges {
        &self.half_edges
    }

    /// For each of the solid's triangles, the source triangle that it stands for.
    pub fn to_source(&self) -> &[FaceId] {
        &self.to_source
    }

    /// For each source triangle, the solid's triangle that stands for it.
    pub fn from_source(&self) -> &[FaceId] {
        &self.from_source
    }

    /// Carries a value for each of the solid's triangles over to the source triangles.
    ///
    /// # Panics
    /// If there are fewer values than the solid has triangles.
    pub fn labels_on_source<T: Copy>(&self, labels: &[T]) -> Vec<T> {
        self.from_source.iter().map(|face| labels[face.index()]).collect()
    }
}
