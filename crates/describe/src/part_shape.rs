use crate::point_pairs::{Sampling, point_pair_histograms};
use crate::profile::squared_distance;
use shapewright_mesh::Mesh;

const SAMPLING: Sampling = Sampling { points: 384, pairs: 5_000, bins: [[9, 3], [9, 3], [5, 4], [6, 3]] };
/// A byte counts so many steps for each unit.
const STEPS: f32 = 380.0;
/// Parts this far apart have a similarity of one half.
const HALF_ALIKE: f32 = 0.5;

/// The form of any set of triangles, in under a hundred bytes. It ignores position, rotation, mirroring and scale.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PartShape(Vec<u8>);

impl PartShape {
    /// It takes a fraction of a millisecond, plus time linear in the triangles.
    pub fn of(mesh: &Mesh) -> Self {
        let roots = point_pair_histograms(mesh, &SAMPLING).into_iter().flat_map(|histogram| histogram.into_roots());
        Self(roots.map(|root| (root * STEPS).round() as u8).collect())
    }

    /// From 1 for the same form down towards 0, given the other's [`as_bytes`](Self::as_bytes).
    pub fn similarity(&self, other: &[u8]) -> f32 {
        1.0 / (1.0 + squared_distance(&self.0, other) as f32 / (STEPS * HALF_ALIKE).powi(2))
    }

    /// Reads a stored one.
    pub fn from_bytes(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }

    /// A form to store.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}
