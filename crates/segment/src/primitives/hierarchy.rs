use super::cluster::{Merge, bending, cluster};
use super::fit::{Cylinder, Plane, Primitive, Sphere, best};
use super::patch::Patch;
use crate::Segmentation;
use nalgebra::Matrix3;
use shapewright_mesh::DisjointSets;
use shapewright_repair::Solid;

/// The default error, as a share of the diameter.
const DEFAULT_ERROR: f64 = 0.004;
/// By default there are no more parts than are taken in at a glance.
const MAX_DEFAULT_PARTS: usize = 16;

/// Where to cut the hierarchy. By default it is at an error of 0.004, with at most 16 parts.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PrimitivesOptions {
    /// At this number of parts.
    pub parts: Option<usize>,
    /// Or else at this error, as [`PrimitiveHierarchy::parts_within`] measures it.
    pub error: Option<f64>,
}

/// Every segmentation of a solid into primitives, from one part to single triangles.
///
/// Building it takes O(n log n), and each cut is linear.
#[derive(Clone)]
pub struct PrimitiveHierarchy<'a> {
    solid: &'a Solid,
    primitives: Vec<&'a dyn Primitive>,
    merges: Vec<Merge>,
}

impl<'a> PrimitiveHierarchy<'a> {
    /// Clusters the solid's triangles into planes, spheres and cylinders.
    pub fn new(solid: &'a Solid) -> Self {
        Self::with_primitives(solid, &[&Plane, &Sphere, &Cylinder])
    }

    /// Clusters them into these primitives. Where two fit equally well, the earlier is taken.
    pub fn with_primitives(solid: &'a Solid, primitives: &[&'a dyn Primitive]) -> Self {
        Self { solid, primitives: primitives.to_vec(), merges: cluster(solid, primitives) }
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
        Segmentation::new("primitives", self.solid, &labels, |label, segment| {
            let (triangles, mut seam) = (&triangles[label as usize], seams[label as usize]);
            let patches = triangles.iter().map(|&corners| Patch::of_triangle(corners));
            let patch = patches.reduce(|sum, next| sum.merged(&next, &std::mem::take(&mut seam)));
            segment.fit = patch.and_then(|patch| best(&self.primitives, &patch)?.0.fit(&patch, triangles));
        })
    }

    /// The number of parts at the coarsest level where none is further from its primitive than `error`.
    ///
    /// A part's error is the root of its squared distance, integrated over it and divided by the area of the whole
    /// solid. It is a share of the diameter.
    pub fn parts_within(&self, error: f64) -> usize {
        let mesh = self.solid.mesh();
        let limit = (error * mesh.diameter()).powi(2) * mesh.area();
        mesh.triangles().len() - self.merges.iter().take_while(|merge| merge.error <= limit).count()
    }

    /// The level that the options ask for.
    pub fn segment(&self, options: &PrimitivesOptions) -> Segmentation {
        let by_error = || {
            options.error.map_or_else(
                || self.parts_within(DEFAULT_ERROR).min(MAX_DEFAULT_PARTS),
                |error| self.parts_within(error),
            )
        };
        self.cut(options.parts.unwrap_or_else(by_error))
    }
}
