use crate::Bounds;

/// A position in space.
pub type Point = nalgebra::Point3<f64>;
/// A direction or offset in space.
pub type Vector = nalgebra::Vector3<f64>;
/// An affine map of space.
pub type Transform = nalgebra::Matrix4<f64>;

/// The number of a triangle in its mesh, from zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FaceId(pub u32);

impl FaceId {
    /// The place of this triangle in a list with one entry for each.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Why some arrays do not make a mesh.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages describe the variants")]
pub enum MeshError {
    #[error("triangle {triangle} uses vertex {vertex}, but there are only {count} vertices")]
    IndexOutOfRange { triangle: usize, vertex: u32, count: usize },
    #[error("vertex {vertex} has a coordinate that is not a number or is beyond ±{:e}", Mesh::MAX_COORDINATE)]
    InvalidPosition { vertex: usize },
    #[error("there are {found} {attribute} for {expected} vertices")]
    AttributeCount { attribute: &'static str, found: usize, expected: usize },
}

/// Indexed triangles, counter-clockwise seen from outside.
///
/// Every index is in range and every position is finite. Nothing else is promised: the mesh may be open,
/// non-manifold or degenerate.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub(crate) positions: Vec<Point>,
    pub(crate) triangles: Vec<[u32; 3]>,
}

impl Mesh {
    /// The largest coordinate allowed. Its square still fits a 32-bit float.
    pub const MAX_COORDINATE: f64 = 1e18;

    /// Makes a mesh, checking the indices and the positions.
    pub fn new(positions: Vec<Point>, triangles: Vec<[u32; 3]>) -> Result<Self, MeshError> {
        let count = positions.len();
        let highest = |[a, b, c]: [u32; 3]| a.max(b).max(c);
        if let Some(triangle) = triangles.iter().position(|&t| highest(t) as usize >= count) {
            return Err(MeshError::IndexOutOfRange { triangle, vertex: highest(triangles[triangle]), count });
        }
        match positions.iter().position(|p| !Self::is_valid_position(p)) {
            Some(vertex) => Err(MeshError::InvalidPosition { vertex }),
            None => Ok(Self { positions, triangles }),
        }
    }

    /// Whether a mesh may have a vertex here.
    #[inline]
    pub fn is_valid_position(point: &Point) -> bool {
        point.iter().all(|c| c.abs() <= Self::MAX_COORDINATE)
    }

    /// The vertices.
    #[inline]
    pub fn positions(&self) -> &[Point] {
        &self.positions
    }

    /// Three indices into [`positions`](Self::positions) for each triangle.
    #[inline]
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }

    /// Takes the mesh apart into its positions and triangles.
    pub fn into_parts(self) -> (Vec<Point>, Vec<[u32; 3]>) {
        (self.positions, self.triangles)
    }

    /// Every triangle's id, in order.
    pub fn faces(&self) -> impl ExactSizeIterator<Item = FaceId> + Clone + use<> {
        (0..self.triangles.len() as u32).map(FaceId)
    }

    /// The positions of a triangle's corners.
    #[inline(always)]
    pub fn corners(&self, face: FaceId) -> [Point; 3] {
        let [a, b, c] = self.triangles[face.index()];
        [self.positions[a as usize], self.positions[b as usize], self.positions[c as usize]]
    }

    /// A triangle's normal, with its area as the length.
    #[inline(always)]
    pub fn area_vector(&self, face: FaceId) -> Vector {
        let [a, b, c] = self.corners(face);
        (b - a).cross(&(c - a)) / 2.0
    }

    /// A triangle's unit normal, or zero if it has no area.
    #[inline]
    pub fn normal(&self, face: FaceId) -> Vector {
        self.area_vector(face).try_normalize(0.0).unwrap_or_default()
    }

    /// The mean of a triangle's corners.
    #[inline]
    pub fn centroid(&self, face: FaceId) -> Point {
        let [a, b, c] = self.corners(face);
        a + ((b - a) + (c - a)) / 3.0
    }

    /// The total area.
    pub fn area(&self) -> f64 {
        self.faces().map(|face| self.area_vector(face).norm()).sum()
    }

    /// The enclosed volume, negative if the mesh is inside out. It means something only for a closed mesh.
    pub fn volume(&self) -> f64 {
        // Measuring from a vertex keeps the precision of models far from the origin.
        let Some(origin) = self.faces().next().map(|face| self.corners(face)[0]) else { return 0.0 };
        self.faces().map(|face| (self.corners(face)[0] - origin).dot(&self.area_vector(face))).sum::<f64>() / 3.0
    }

    /// The centre of the surface's area.
    pub fn barycenter(&self) -> Point {
        let origin = self.faces().next().map_or_else(Point::origin, |face| self.centroid(face));
        let moment: Vector =
            self.faces().map(|face| (self.centroid(face) - origin) * self.area_vector(face).norm()).sum();
        origin + moment / self.area().max(f64::MIN_POSITIVE)
    }

    /// The diameter of the least ball around the [`barycenter`](Self::barycenter) that holds the triangles.
    /// Unlike the diagonal of their box, it does not change when the mesh turns.
    pub fn diameter(&self) -> f64 {
        let center = self.barycenter();
        2.0 * self
            .triangles
            .as_flattened()
            .iter()
            .map(|&v| (self.positions[v as usize] - center).norm_squared())
            .fold(0.0, f64::max)
            .sqrt()
    }

    /// The box around the triangles. Vertices that no triangle uses do not count.
    pub fn bounds(&self) -> Bounds {
        self.positions.iter().zip(self.used_vertices()).filter(|(_, used)| *used).map(|(p, _)| *p).collect()
    }

    /// For each vertex, whether a triangle uses it.
    pub fn used_vertices(&self) -> Vec<bool> {
        let mut used = vec![false; self.positions.len()];
        for &vertex in self.triangles.as_flattened() {
            used[vertex as usize] = true;
        }
        used
    }

    /// Adds another mesh's triangles after this one's.
    pub fn append(&mut self, other: &Mesh) {
        let offset = self.positions.len() as u32;
        self.positions.extend_from_slice(&other.positions);
        self.triangles.extend(other.triangles.iter().map(|t| t.map(|v| v + offset)));
    }

    /// Turns every triangle over.
    pub fn flip(&mut self) {
        self.triangles.iter_mut().for_each(|t| t.swap(1, 2));
    }

    /// Moves the mesh. A mirroring transform also turns the triangles over, so that the outside stays outside.
    pub fn transformed(mut self, transform: &Transform) -> Result<Self, MeshError> {
        let (linear, offset) = (transform.fixed_view::<3, 3>(0, 0).into_owned(), transform.column(3).xyz());
        self.positions.iter_mut().for_each(|p| *p = linear * *p + offset);
        if linear.determinant() < 0.0 {
            self.flip();
        }
        Self::new(self.positions, self.triangles)
    }

    /// The given triangles alone, with only the vertices that they use, and for each of those its index here.
    pub fn select(&self, faces: impl IntoIterator<Item = FaceId>) -> (Mesh, Vec<u32>) {
        let (mut new_index, mut old_index) = (rustc_hash::FxHashMap::default(), Vec::new());
        let mut renumber = |vertex: u32| {
            *new_index.entry(vertex).or_insert_with(|| {
                old_index.push(vertex);
                old_index.len() as u32 - 1
            })
        };
        let triangles = faces.into_iter().map(|face| self.triangles[face.index()].map(&mut renumber)).collect();
        let positions = old_index.iter().map(|&v| self.positions[v as usize]).collect();
        (Mesh { positions, triangles }, old_index)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shapes;

    #[test]
    fn errors_name_the_offender() {
        let error = Mesh::new(vec![Point::origin(); 3], vec![[0, 1, 2], [0, 7, 2]]).unwrap_err();
        assert_eq!(error.to_string(), "triangle 1 uses vertex 7, but there are only 3 vertices");
        let error = Mesh::new(vec![Point::origin(), Point::new(0.0, f64::NAN, 0.0)], vec![]).unwrap_err();
        assert_eq!(error, MeshError::InvalidPosition { vertex: 1 });
    }

    #[test]
    fn mirroring_far_from_the_origin_keeps_the_volume() {
        let mirror = Transform::new_nonuniform_scaling(&Vector::new(-1.0, 1.0, 1.0));
        let mesh = shapes::cuboid([1.0, 2.0, 3.0]).transformed(&mirror.append_translation(&Vector::repeat(1e7)));
        assert!((mesh.unwrap().volume() - 6.0).abs() < 1e-6);
    }
}
