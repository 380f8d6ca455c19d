use crate::{FaceId, Mesh, Point};

/// A point on a mesh.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SurfacePoint {
    /// Where it is.
    pub position: Point,
    /// The triangle that it lies on.
    pub face: FaceId,
}

/// Spreads `count` points over a mesh, evenly by area, in the order of its triangles.
///
/// The sampling is stratified, so a triangle gets its share to within one point. A mesh with no area gets none.
pub fn sample_surface(mesh: &Mesh, count: usize, seed: u64) -> Vec<SurfacePoint> {
    let mut random = fastrand::Rng::with_seed(seed);
    let step = mesh.area() / count as f64;
    let (mut points, mut covered) = (Vec::with_capacity(count), 0.0);
    for face in mesh.faces() {
        covered += mesh.area_vector(face).norm();
        while points.len() < count && (points.len() as f64 + 0.5) * step < covered {
            let ([a, b, c], along, across) = (mesh.corners(face), random.f64().sqrt(), random.f64());
            points.push(SurfacePoint { position: a + ((b - a) * (1.0 - across) + (c - a) * across) * along, face });
        }
    }
    points
}
