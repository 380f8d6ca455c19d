use crate::{best_by, square_to, unit};
use nalgebra::Matrix3;
use shapewright_mesh::{Mesh, Vector, sample_surface};

const SAMPLES: usize = 400;
/// A normal lies along an axis if their cosine is above this, which is two degrees.
const ALIGNED: f64 = 0.9994;
/// Other axes than the file's must have this much more of the surface square to them.
const MARGIN: f64 = 0.3;

/// Three square axes, as columns: the file's own, unless the model's flat sides plainly lie along others.
pub(super) fn own_axes(mesh: &Mesh) -> Matrix3<f64> {
    let normals = Vec::from_iter(sample_surface(mesh, SAMPLES, 1).iter().map(|sample| mesh.normal(sample.face)));
    let share = |axes: &[Vector]| {
        normals.iter().filter(|normal| axes.iter().any(|axis| axis.dot(normal).abs() > ALIGNED)).count() as f64
            / SAMPLES as f64
    };
    let with_third = |first: Vector, second: Vector| [first, second, first.cross(&second)];
    let found = best_by(normals.iter().copied(), |normal| share(&[*normal])).and_then(|first| {
        let square = normals.iter().filter(|normal| normal.dot(&first).abs() < 0.03);
        best_by(square.map(|normal| with_third(first, unit(square_to(*normal, first)))), |axes| share(axes))
    });
    // One that leans about a level axis, as a picture on a desk does, or only tapers, is meant to.
    let leans = |axes: &[Vector; 3]| {
        let steepest = axes.iter().map(|axis| axis.y.abs()).fold(0.0, f64::max);
        steepest < 1.0 - 1e-7 && (steepest > 0.99 || axes.iter().any(|axis| axis.y.abs() < 1e-3))
    };
    let better = found
        .filter(|axes| !leans(axes))
        .filter(|axes| share(axes) > share(&[Vector::x(), Vector::y(), Vector::z()]) + MARGIN);
    better.map_or_else(Matrix3::identity, |axes| Matrix3::from_columns(&axes))
}
