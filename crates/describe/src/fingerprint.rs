use nalgebra::Matrix3;
use shapewright_mesh::interrupt::light_checkpoint;
use shapewright_mesh::{Mesh, Vector};

/// A few exact integrals over a mesh, which tell whether two files hold the same model. They ignore position, rotation,
/// mirroring and scale, and the order and the winding of the triangles.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Fingerprint([f32; 8]);

impl Fingerprint {
    /// In time linear in the triangles.
    pub fn of(mesh: &Mesh) -> Self {
        let (center, total) = (mesh.barycenter(), mesh.area().max(f64::MIN_POSITIVE));
        let (mut scatter, mut facing, mut lean, mut tilt) = (Matrix3::zeros(), Matrix3::zeros(), Vector::zeros(), 0.0);
        for face in mesh.faces() {
            light_checkpoint();
            let ([a, b, c], normal) =
                (mesh.corners(face).map(|corner| (corner - center) / total.sqrt()), mesh.normal(face));
            let share = mesh.area_vector(face).norm() / total;
            // This rule of four points is exact up to the third degree (Strang and Fix 1973).
            let middle = (a + b + c) / 3.0;
            for (point, weight) in [a, b, c]
                .map(|corner| (middle.lerp(&corner, 0.4), 25.0 / 48.0))
                .into_iter()
                .chain([(middle, -27.0 / 48.0)])
            {
                scatter += point * point.transpose() * (weight * share);
                lean += point * point.norm_squared() * (weight * share);
            }
            (facing, tilt) = (facing + normal * normal.transpose() * share, tilt + normal.dot(&a).powi(2) * share);
        }
        let radius = scatter.trace().max(f64::MIN_POSITIVE).sqrt();
        let [spreads, facings] = [scatter / (radius * radius), facing].map(|matrix| {
            let mut values: [f64; 3] =
                matrix.try_symmetric_eigen(1e-12, 100).map_or([0.0; 3], |solved| solved.eigenvalues.into());
            values.sort_by(f64::total_cmp);
            values
        });
        let [thin, middle] = [spreads[0], spreads[1]].map(|share| share.max(0.0).sqrt());
        Self(
            [
                radius.ln(),
                thin,
                middle,
                facings[0],
                facings[1],
                lean.norm() / radius.powi(3),
                tilt.sqrt() / radius,
                (scatter * facing).trace() / (radius * radius),
            ]
            .map(|value| value as f32),
        )
    }

    /// The most by which any of them differ. Rounding in a file makes about 0.001, and an edit that shows 0.01 or more.
    pub fn distance(&self, other: &Self) -> f32 {
        self.0.iter().zip(other.0).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
    }

    /// A number to sort by. Those of two fingerprints differ by no more than their distance.
    pub fn key(&self) -> f32 {
        self.0[0]
    }
}
