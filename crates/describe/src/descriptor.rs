use crate::histogram::Histogram;
use crate::point_pairs::{Sampling, point_pair_histograms};
use shapewright_mesh::Mesh;

/// The first byte of a stored descriptor. Descriptors of different versions cannot be compared.
const VERSION: u8 = 1;
const SAMPLING: Sampling = Sampling { points: 4096, pairs: 60_000, bins: [[16, 5], [16, 5], [8, 7], [10, 5]] };

/// A shape in a few hundred numbers, which ignore its position, rotation, scale and tessellation.
#[derive(Clone, Debug, PartialEq)]
pub struct Descriptor(pub(crate) Vec<f32>);

/// Describes a mesh whose triangles face outwards. It takes a few milliseconds, plus time linear in their number.
pub fn describe(mesh: &Mesh) -> Descriptor {
    let histograms = point_pair_histograms(mesh, &SAMPLING);
    let scale = (histograms.len() as f32).sqrt().recip();
    Descriptor(histograms.into_iter().flat_map(Histogram::into_roots).map(|root| root * scale).collect())
}

impl Descriptor {
    /// From 1 for the same shape down to 0.
    pub fn similarity(&self, other: &Self) -> f32 {
        let squared: f32 = self.0.iter().zip(&other.0).map(|(a, b)| (a - b) * (a - b)).sum();
        (1.0 - squared.sqrt()).max(0.0)
    }

    /// The descriptor in a form to store.
    pub fn to_bytes(&self) -> Vec<u8> {
        [VERSION].into_iter().chain(self.0.iter().flat_map(|value| value.to_le_bytes())).collect()
    }

    /// Reads a stored descriptor, unless another version of this crate made it.
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        Some(Self(
            bytes.strip_prefix(&[VERSION])?.as_chunks().0.iter().map(|&value| f32::from_le_bytes(value)).collect(),
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use shapewright_mesh::{Transform, Vector, shapes};

    #[test]
    fn a_moved_shape_is_most_like_itself() {
        let mut random = fastrand::Rng::with_seed(5);
        let known = shapes::examples().map(|mesh| describe(&mesh));
        for (index, mesh) in shapes::examples().into_iter().enumerate() {
            let mut vector = |size: f64| Vector::from_fn(|_, _| random.f64() * size);
            let place = Transform::new_rotation(vector(3.0)).append_translation(&vector(1e4)).append_scaling(37.0);
            let moved = Descriptor::from_bytes(&describe(&mesh.transformed(&place).unwrap()).to_bytes()).unwrap();
            for (other, descriptor) in known.iter().enumerate() {
                assert_eq!(moved.similarity(descriptor) > 0.97, other == index);
            }
        }
    }
}
