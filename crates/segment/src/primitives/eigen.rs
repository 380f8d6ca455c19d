//! Eigenvalues of symmetric 3×3 matrices in closed form (Smith 1961). Clustering needs hundreds of thousands,
//! and an iterative solver takes ten times as long.

use nalgebra::Matrix3;
use shapewright_mesh::Vector;

/// The least and the greatest eigenvalue.
pub(super) fn extreme_eigenvalues(matrix: &Matrix3<f64>) -> [f64; 2] {
    let mean = matrix.trace() / 3.0;
    let shifted = matrix - Matrix3::from_diagonal_element(mean);
    let spread = (shifted.norm_squared() / 6.0).sqrt();
    if spread == 0.0 {
        return [mean; 2];
    }
    let (sin, cos) = (((shifted / spread).determinant() / 2.0).clamp(-1.0, 1.0).acos() / 3.0).sin_cos();
    [mean - spread * (cos + 3f64.sqrt() * sin), mean + 2.0 * spread * cos]
}

/// A unit eigenvector for an eigenvalue.
pub(super) fn eigenvector(matrix: &Matrix3<f64>, value: f64) -> Vector {
    let shifted = matrix - Matrix3::from_diagonal_element(value);
    let [a, b, c] = [0, 1, 2].map(|column| shifted.column(column).into_owned());
    let longest = |[a, b, c]: [Vector; 3]| {
        [b, c].into_iter().fold(a, |x, y| if y.norm_squared() > x.norm_squared() { y } else { x })
    };
    let across = longest([a.cross(&b), b.cross(&c), c.cross(&a)]).try_normalize(1e-10 * shifted.norm_squared());
    across.unwrap_or_else(|| perpendiculars(&longest([a, b, c]).try_normalize(0.0).unwrap_or_else(Vector::x))[0])
}

/// Two unit vectors at right angles to a unit vector and to each other.
pub(super) fn perpendiculars(axis: &Vector) -> [Vector; 2] {
    let first = axis.cross(&Vector::ith(axis.iamin(), 1.0)).normalize();
    [first, axis.cross(&first)]
}
