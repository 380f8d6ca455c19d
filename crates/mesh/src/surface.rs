use crate::{FaceId, Mesh, MeshError, Transform, Vector};
use nalgebra::Matrix3;

/// The four joints that pull hardest on a vertex, strongest first.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Influences {
    /// Indices into the model's nodes.
    pub joints: [u32; 4],
    /// They add up to one, or are all zero if no joint moves the vertex.
    pub weights: [f32; 4],
}

impl Influences {
    /// Keeps the strongest four of any number of joints with their weights, and scales those to a sum of one.
    pub fn strongest(pulls: impl IntoIterator<Item = (u32, f32)>) -> Self {
        let mut best = Self::default();
        for (joint, weight) in pulls.into_iter().filter(|(_, weight)| weight.is_finite()) {
            if let Some(place) = best.weights.iter().position(|&other| weight > other) {
                best.joints.copy_within(place..3, place + 1);
                best.weights.copy_within(place..3, place + 1);
                (best.joints[place], best.weights[place]) = (joint, weight);
            }
        }
        let sum: f32 = best.weights.iter().sum();
        if sum > 0.0 {
            best.weights = best.weights.map(|weight| weight / sum);
        }
        best
    }
}

/// Triangles of one node with one material, and what their vertices carry.
///
/// Each attribute is either empty or has one value for each vertex.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Surface {
    /// An index into the model's nodes.
    pub node: Option<usize>,
    /// An index into the model's materials.
    pub material: Option<usize>,
    mesh: Mesh,
    normals: Vec<[f32; 3]>,
    uv_sets: Vec<Vec<[f32; 2]>>,
    colors: Vec<[f32; 4]>,
    influences: Vec<Influences>,
}

impl Surface {
    /// A surface with bare geometry.
    pub fn new(mesh: Mesh) -> Self {
        Self { mesh, ..Self::default() }
    }

    /// The geometry, in the model's frame.
    pub fn mesh(&self) -> &Mesh {
        &self.mesh
    }

    /// Normals for shading. A zero normal stands for the triangle's own.
    pub fn normals(&self) -> &[[f32; 3]] {
        &self.normals
    }

    /// Sets of texture coordinates, with (0, 0) at the top left of the image.
    pub fn uv_sets(&self) -> &[Vec<[f32; 2]>] {
        &self.uv_sets
    }

    /// Linear red, green, blue and opacity.
    pub fn colors(&self) -> &[[f32; 4]] {
        &self.colors
    }

    /// The skin weights.
    pub fn influences(&self) -> &[Influences] {
        &self.influences
    }

    /// The joint that pulls hardest on a triangle, as an index into the model's nodes.
    pub fn main_joint(&self, face: FaceId) -> Option<usize> {
        let corners =
            self.mesh.triangles[face.index()].iter().filter_map(|&vertex| self.influences.get(vertex as usize));
        let pulls = corners.flat_map(|influences| influences.joints.into_iter().zip(influences.weights));
        let total = |joint: u32| pulls.clone().filter(|pull| pull.0 == joint).map(|pull| pull.1).sum::<f32>();
        let totals = pulls.clone().map(|(joint, _)| (total(joint), joint)).filter(|(total, _)| *total > 0.0);
        totals.max_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))).map(|(_, joint)| joint as usize)
    }

    /// Sets the normals.
    pub fn with_normals(self, normals: Vec<[f32; 3]>) -> Result<Self, MeshError> {
        Ok(Self { normals: self.checked("normals", normals)?, ..self })
    }

    /// Adds a UV set, unless it is empty.
    pub fn with_uv_set(mut self, uvs: Vec<[f32; 2]>) -> Result<Self, MeshError> {
        let uvs = self.checked("texture coordinates", uvs)?;
        self.uv_sets.extend((!uvs.is_empty()).then_some(uvs));
        Ok(self)
    }

    /// Sets the vertex colours.
    pub fn with_colors(self, colors: Vec<[f32; 4]>) -> Result<Self, MeshError> {
        Ok(Self { colors: self.checked("colours", colors)?, ..self })
    }

    /// Sets the skin weights.
    pub fn with_influences(self, influences: Vec<Influences>) -> Result<Self, MeshError> {
        Ok(Self { influences: self.checked("skin weights", influences)?, ..self })
    }

    fn checked<T>(&self, attribute: &'static str, values: Vec<T>) -> Result<Vec<T>, MeshError> {
        let (found, expected) = (values.len(), self.mesh.positions.len());
        if found == 0 || found == expected {
            Ok(values)
        } else {
            Err(MeshError::AttributeCount { attribute, found, expected })
        }
    }

    /// Moves the surface and its normals. Mirroring keeps the outside outside.
    pub fn transformed(mut self, transform: &Transform) -> Result<Self, MeshError> {
        if *transform != Transform::identity() {
            let turn = normal_matrix(transform);
            self.normals.iter_mut().for_each(|normal| *normal = turned(&turn, *normal));
            self.mesh = self.mesh.transformed(transform)?;
        }
        Ok(self)
    }

    /// Poses the surface by linear blend skinning. `joint` gives the transform of each joint that the weights
    /// name, and vertices with no weights follow `unweighted`.
    pub fn skinned(mut self, joint: impl Fn(u32) -> Transform, unweighted: &Transform) -> Result<Self, MeshError> {
        let (mut positions, triangles) = self.mesh.into_parts();
        let mut mirrored = 0;
        for (vertex, position) in positions.iter_mut().enumerate() {
            let Influences { joints, weights } = self.influences.get(vertex).copied().unwrap_or_default();
            let pulls = joints.into_iter().zip(weights.map(f64::from)).filter(|(_, weight)| *weight > 0.0);
            let sum: Transform = pulls.map(|(index, weight)| joint(index) * weight).sum();
            // Dividing by the weights' sum undoes their rounding, which would open the seams of a distant model.
            let blend = if sum.m44 > 0.0 { sum / sum.m44 } else { *unweighted };
            *position = (blend * position.to_homogeneous()).xyz().into();
            mirrored += usize::from(blend.fixed_view::<3, 3>(0, 0).determinant() < 0.0);
            if let Some(normal) = self.normals.get_mut(vertex) {
                *normal = turned(&normal_matrix(&blend), *normal);
            }
        }
        self.mesh = Mesh::new(positions, triangles)?;
        if mirrored * 2 > self.mesh.positions.len() {
            self.mesh.flip();
        }
        Ok(self)
    }

    /// Changes the joints that the skin weights name.
    pub fn rename_joints(&mut self, rename: impl Fn(u32) -> u32) {
        self.influences.iter_mut().for_each(|influences| influences.joints = influences.joints.map(&rename));
    }

    /// The given triangles alone, with their vertices' attributes.
    pub fn select(&self, faces: impl IntoIterator<Item = FaceId>) -> Self {
        fn pick<T: Copy>(values: &[T], kept: &[u32]) -> Vec<T> {
            kept.iter().map_while(|&vertex| values.get(vertex as usize).copied()).collect()
        }
        let (mesh, kept) = self.mesh.select(faces);
        Self {
            mesh,
            normals: pick(&self.normals, &kept),
            uv_sets: self.uv_sets.iter().map(|uvs| pick(uvs, &kept)).collect(),
            colors: pick(&self.colors, &kept),
            influences: pick(&self.influences, &kept),
            ..*self
        }
    }
}

fn normal_matrix(transform: &Transform) -> Matrix3<f64> {
    transform.fixed_view::<3, 3>(0, 0).into_owned().try_inverse().unwrap_or_default().transpose()
}

fn turned(matrix: &Matrix3<f64>, normal: [f32; 3]) -> [f32; 3] {
    (matrix * Vector::from(normal.map(f64::from))).try_normalize(0.0).unwrap_or_default().cast::<f32>().into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_strongest_four_joints_are_kept_in_order() {
        let influences = Influences::strongest([(1, 1.0), (2, 0.5), (3, 4.0), (4, f32::NAN), (5, 2.0), (6, 3.0)]);
        assert_eq!(influences, Influences { joints: [3, 6, 5, 1], weights: [0.4, 0.3, 0.2, 0.1] });
    }
}
