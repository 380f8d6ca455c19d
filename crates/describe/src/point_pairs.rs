use crate::histogram::Histogram;
use nalgebra::Vector3;
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Mesh, Vector, sample_surface};

pub(crate) struct Sampling {
    pub(crate) points: usize,
    pub(crate) pairs: usize,
    pub(crate) bins: [[usize; 2]; 4],
}

/// Distances are counted up to this multiple of the root mean square radius.
const REACH: f32 = 3.6;

/// Histograms over pairs of surface points: their distance (Osada et al. 2002) against how their normals stand to
/// each other and to the line between them (Wahl et al. 2003), and each point's radius against its normal.
pub(crate) fn point_pair_histograms(mesh: &Mesh, sampling: &Sampling) -> [Histogram; 4] {
    checkpoint();
    let samples = sample_surface(mesh, sampling.points, 1);
    let count = samples.len() as f64;
    let center = samples.iter().map(|sample| sample.position.coords).sum::<Vector>() / count;
    let radius =
        (samples.iter().map(|sample| (sample.position.coords - center).norm_squared()).sum::<f64>() / count).sqrt();
    let place = |sample: &shapewright_mesh::SurfacePoint| {
        (((sample.position.coords - center) / radius).cast(), mesh.normal(sample.face).cast())
    };
    let points: Vec<(Vector3<f32>, Vector3<f32>)> = samples.iter().map(place).collect();

    let [mut parallel, mut facing, mut convex, mut radial] = sampling.bins.map(Histogram::new);
    let mut random = fastrand::Rng::with_seed(1);
    for first in (0..points.len()).cycle().take(sampling.pairs) {
        let ((p, m), (q, n)) = (points[first], points[random.u32(..points.len() as u32) as usize]);
        let Some(line) = (q - p).try_normalize(0.0) else { continue };
        let distance = (q - p).norm() / REACH;
        parallel.add([distance, m.dot(&n).abs()]);
        facing.add([distance, m.dot(&line).abs()]);
        convex.add([distance.sqrt(), 0.5 + (n - m).dot(&line) / 4.0]);
    }
    for (p, normal) in points.iter().filter(|(p, _)| p.norm() > 0.0) {
        radial.add([p.norm() * 2.0 / REACH, normal.dot(p).abs() / p.norm()]);
    }
    [parallel, facing, convex, radial]
}
