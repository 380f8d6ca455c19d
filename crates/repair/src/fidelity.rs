//! How well a solid follows its source.

use crate::Deviation;
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Bvh, FaceId, SurfacePoint, Vector, sample_surface};

const SAMPLES: usize = 2_500;
const DIRECTIONS: usize = 48;
/// A point is visible if this many of the directions lead outside. One alone may be a pinhole.
const MIN_VIEWS: usize = 3;
/// Rays start this share of the diagonal from their surface.
const LIFT: f64 = 1e-4;

pub(crate) struct Fidelity {
    pub(crate) deviation: Deviation,
    /// The solid's triangle under each sample that is far from the source.
    pub(crate) added: Vec<FaceId>,
    /// The samples of the source that are visible and far from the solid, each with a direction that leads outside.
    pub(crate) lost: Vec<(SurfacePoint, Vector)>,
}

impl Fidelity {
    pub(crate) fn measure(source: &Bvh, solid: &Bvh, diagonal: f64) -> Self {
        let distance = |sample: &SurfacePoint| {
            checkpoint();
            source.closest(&sample.position).map_or(0.0, |hit| (hit.position - sample.position).norm() / diagonal)
        };
        let distances: Vec<(FaceId, f64)> =
            sample_surface(solid.mesh(), SAMPLES, 1).iter().map(|sample| (sample.face, distance(sample))).collect();
        let added: Vec<FaceId> =
            distances.iter().filter(|(_, distance)| *distance > Deviation::TOLERANCE).map(|(face, _)| *face).collect();

        let (mut kept, mut lost) = (0, Vec::new());
        let directions: Vec<Vector> = (0..DIRECTIONS).map(spiral).collect();
        for sample in sample_surface(source.mesh(), SAMPLES, 1) {
            checkpoint();
            if solid.closest_where(&sample.position, Deviation::TOLERANCE * diagonal, |_| true).is_some() {
                kept += 1;
                continue;
            }
            let mut views =
                directions.iter().filter(|&view| source.escapes(&(sample.position + view * LIFT * diagonal), view));
            lost.extend(views.nth(MIN_VIEWS - 1).map(|&view| (sample, view)));
        }
        let deviation = Deviation {
            mean: distances.iter().map(|(_, distance)| distance).sum::<f64>() / SAMPLES as f64,
            max: distances.iter().map(|(_, distance)| *distance).fold(0.0, f64::max),
            added: added.len() as f64 / SAMPLES as f64,
            lost: lost.len() as f64 / (kept + lost.len()).max(1) as f64,
        };
        Self { deviation, added, lost }
    }
}

/// Directions spread evenly over the sphere, along a Fibonacci spiral.
fn spiral(index: usize) -> Vector {
    let y = 1.0 - (2 * index + 1) as f64 / DIRECTIONS as f64;
    let (sin, cos) = (index as f64 * std::f64::consts::PI * (3.0 - 5f64.sqrt()) + 0.3).sin_cos();
    Vector::new(cos * (1.0 - y * y).sqrt(), y, sin * (1.0 - y * y).sqrt())
}
