use super::cluster::{Merge, bending, cluster};
use super::fit::Fit;
use super::patch::Patch;
use crate::Segmentation;
use nalgebra::Matrix3;
use shapewright_mesh::DisjointSets;
use shapewright_repair::Solid;

/// The error at which [`PrimitiveHierarchy::cut_naturally`] cuts, as a share of the diagonal.
const NATURAL_ERROR: f64 = 0.004;
/// More parts than this are no longer taken in at a glance.
const MAX_NATURAL_PARTS: usize = 16;

/// Every segmentation of a solid into planes, spheres and cylinders, from one part to single triangles.
///
/// Building it takes O(n log n), and each cut is linear.
#[derive(Clone, Debug)]
pub struct PrimitiveHierarchy<'a> {
    solid: &'a Solid,
    merges: Vec<Merge>,
}

impl<'a> PrimitiveHierarchy<'a> {
    /// Clusters the solid's triangles.
    pub fn new(solid: &'a Solid) -> Self {
        Self { solid, merges: cluster(solid) }
    }

    /// The level with this many parts, or the nearest that there is.
    pub fn cut(&self, parts: usize) -> Segmentation {
        let mesh = self.solid.mesh();
        let mut sets = DisjointSets::new(mesh.triangles().len());
        for Merge { clusters: [a, b], .. } in self.merges.iter().take(mesh.triangles().len().saturating_sub(parts)) {
            sets.join(*a, *b);
        }
        let (labels, count) = sets.into_labels();
        let (mut triangles, mut seams) = (vec![Vec::new(); count], vec![Matrix3::zeros(); count]);
        mesh.faces().for_each(|face| triangles[labels[face.index()] as usize].push(mesh.corners(face)));
        for [half, opposite] in self.solid.half_edges().pairs() {
            if labels[half.face().index()] == labels[opposite.face().index()] {
                seams[labels[half.face().index()] as usize] += bending(mesh, half, opposite);
            }
        }
        Segmentation::new(self.solid, &labels, |label, segment| {
            let (triangles, mut seam) = (&triangles[label as usize], seams[label as usize]);
            let patches = triangles.iter().map(|&corners| Patch::of_triangle(corners));
            let patch = patches.reduce(|sum, next| sum.merged(&next, &std::mem::take(&mut seam)));
            segment.fit = patch.map(|patch| Fit::best(&patch, triangles));
        })
    }

    /// The number of parts at the coarsest level where none is further from its primitive than `error`.
    ///
    /// A part's error is the root of its squared distance, integrated over it and divided by the area of the whole
    /// solid. It is a share of the diagonal.
    pub fn parts_within(&self, error: f64) -> usize {
        let mesh = self.solid.mesh();
        let limit = (error * mesh.bounds().diagonal()).powi(2) * mesh.area();
        mesh.triangles().len() - self.merges.iter().take_while(|merge| merge.error <= limit).count()
    }

    /// A level with few parts that still fit well.
    pub fn cut_naturally(&self) -> Segmentation {
        self.cut(self.parts_within(NATURAL_ERROR).min(MAX_NATURAL_PARTS))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use shapewright_mesh::{Mesh, Transform, Vector, shapes};

    fn natural(mesh: Mesh) -> Vec<Fit> {
        let solid = shapewright_repair::repair(&mesh, &Default::default()).unwrap().solid;
        PrimitiveHierarchy::new(&solid).cut_naturally().segments().iter().map(|s| s.fit.clone().unwrap()).collect()
    }

    #[test]
    fn a_box_is_six_planes_and_a_ball_one_sphere() {
        assert_eq!(natural(shapes::cuboid([1.0, 2.0, 3.0])).iter().map(Fit::name).collect::<Vec<_>>(), ["plane"; 6]);
        assert!(
            matches!(natural(shapes::sphere(2.0, 48, 32))[..], [Fit::Sphere { radius, .. }] if (radius - 2.0).abs() < 0.01)
        );
    }

    #[test]
    fn a_cylinder_is_measured_anywhere_and_at_any_scale() {
        let mut random = fastrand::Rng::with_seed(4);
        for scale in [1e-4, 1.0, 1e5] {
            let turn = Transform::new_rotation(Vector::from_fn(|_, _| random.f64() * 3.0));
            let place = turn.append_translation(&Vector::repeat(500.0)).append_scaling(scale);
            let fits = natural(shapes::cylinder(0.5, 2.0, 64).transformed(&place).unwrap());
            let [Fit::Cylinder { radius, height, axis, .. }, Fit::Plane { .. }, Fit::Plane { .. }] = fits[..] else {
                panic!("{fits:?}")
            };
            assert!((radius / scale - 0.5).abs() < 0.002 && (height / scale - 2.0).abs() < 1e-6);
            assert!(turn.transform_vector(&Vector::y()).dot(&Vector::from(axis)).abs() > 0.9999);
        }
    }
}
