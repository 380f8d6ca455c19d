use crate::draft::{Draft, SLIVER, cross, height};
use nalgebra::Matrix3;
use shapewright_mesh::Vector;
use shapewright_mesh::interrupt::light_checkpoint;

/// The longest move, at a spike or a blade, as a multiple of the offset. A box's corner needs √3.
const MAX_MITRE: f64 = 1.75;
/// It keeps the solution finite where normals hardly differ, and shortens it by as much.
const DAMPING: f64 = 0.01;

/// For each vertex, the move that takes all its triangles forwards by one, as nearly as one move can.
pub(crate) fn offset_directions(draft: &Draft, diagonal: f64) -> Vec<Vector> {
    let mut sums = vec![(Matrix3::zeros(), Vector::zeros()); draft.positions.len()];
    for &triangle in &draft.triangles {
        light_checkpoint();
        let corners = draft.corners(triangle);
        if height(&corners) <= SLIVER * diagonal {
            continue;
        }
        let normal = cross(&corners).normalize();
        for (i, vertex) in triangle.into_iter().enumerate() {
            // The root of 1 - cosine grows almost as the angle does.
            let [a, b] = [corners[(i + 1) % 3] - corners[i], corners[(i + 2) % 3] - corners[i]];
            let weight = (1.0 - a.dot(&b) / (a.norm_squared() * b.norm_squared()).sqrt()).max(0.0).sqrt();
            let (planes, pull) = &mut sums[vertex as usize];
            (*planes, *pull) = (*planes + normal * normal.transpose() * weight, *pull + normal * weight);
        }
    }
    let solve = |(planes, pull): (Matrix3<f64>, Vector)| {
        let damped = planes + Matrix3::from_diagonal_element(DAMPING * planes.trace());
        damped.try_inverse().map_or_else(Vector::zeros, |inverse| (inverse * pull).cap_magnitude(MAX_MITRE))
    };
    sums.into_iter().map(solve).collect()
}
