use super::eigen::{eigenvector, extreme_eigenvalues, perpendiculars};
use super::patch::Patch;
use nalgebra::Matrix3;
use shapewright_mesh::{Point, Vector};
use std::collections::BTreeMap;

/// A primitive that fits a segment, in the model's frame.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[serde(tag = "primitive", rename_all = "lowercase")]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are plain from their variants")]
pub enum Fit {
    /// A plane through `center`. The normal points out of the solid.
    Plane { center: [f64; 3], normal: [f64; 3] },
    /// A sphere.
    Sphere { center: [f64; 3], radius: f64 },
    /// A cylinder. `center` is halfway along the stretch of the axis that the segment covers.
    Cylinder { center: [f64; 3], axis: [f64; 3], radius: f64, height: f64 },
    /// A primitive of your own, with any numbers that describe it.
    #[serde(untagged)]
    Other {
        primitive: String,
        #[serde(flatten)]
        parameters: BTreeMap<String, Vec<f64>>,
    },
}

impl Fit {
    /// "plane", "sphere", "cylinder", or the name of another primitive.
    pub fn name(&self) -> &str {
        match self {
            Self::Plane { .. } => "plane",
            Self::Sphere { .. } => "sphere",
            Self::Cylinder { .. } => "cylinder",
            Self::Other { primitive, .. } => primitive,
        }
    }
}

/// A kind of surface that patches are fitted to. Implement it to add one.
pub trait Primitive {
    /// The integral over a patch of the squared distance to the best such surface, or `None` if there is none.
    /// It is asked many times for each triangle, so it should take constant time.
    fn error(&self, patch: &Patch) -> Option<f64>;

    /// That surface. It is asked once for each segment, and is given the segment's triangles too.
    fn fit(&self, patch: &Patch, triangles: &[[Point; 3]]) -> Option<Fit>;
}

/// Its normal is the least eigenvector of the scatter.
#[derive(Clone, Copy, Debug)]
pub struct Plane;

impl Primitive for Plane {
    fn error(&self, patch: &Patch) -> Option<f64> {
        Some(extreme_eigenvalues(&patch.scatter())[0].max(0.0))
    }

    fn fit(&self, patch: &Patch, triangles: &[[Point; 3]]) -> Option<Fit> {
        let outwards: Vector = triangles.iter().map(|[a, b, c]| (b - a).cross(&(c - a))).sum();
        let normal = eigenvector(&patch.scatter(), extreme_eigenvalues(&patch.scatter())[0]);
        Some(Fit::Plane { center: patch.centroid().into(), normal: (normal * normal.dot(&outwards).signum()).into() })
    }
}

/// It is fitted by linear least squares.
#[derive(Clone, Copy, Debug)]
pub struct Sphere;

impl Primitive for Sphere {
    fn error(&self, patch: &Patch) -> Option<f64> {
        Some(Round::fit(patch, None)?.error)
    }

    fn fit(&self, patch: &Patch, _: &[[Point; 3]]) -> Option<Fit> {
        Round::fit(patch, None).map(|round| Fit::Sphere { center: round.center.into(), radius: round.radius })
    }
}

/// Its axis is the direction in which the edges bend most, and a circle is fitted across that.
#[derive(Clone, Copy, Debug)]
pub struct Cylinder;

impl Primitive for Cylinder {
    fn error(&self, patch: &Patch) -> Option<f64> {
        Some(Round::fit(patch, Some(&axis_of(patch)))?.error)
    }

    fn fit(&self, patch: &Patch, triangles: &[[Point; 3]]) -> Option<Fit> {
        // Noise bends every edge, so the axis is then turned to where the error is least.
        let (mut axis, mut round, mut step) = (axis_of(patch), Round::fit(patch, Some(&axis_of(patch)))?, 0.1);
        for _ in 0..AXIS_TRIALS {
            let turned = perpendiculars(&axis)
                .into_iter()
                .flat_map(|side| [step, -step].map(|step| (axis + side * step).normalize()));
            match turned
                .filter_map(|axis| Some((axis, Round::fit(patch, Some(&axis))?)))
                .find(|(_, other)| other.error < round.error * (1.0 - 1e-6))
            {
                Some(better) => (axis, round) = better,
                None => step /= 2.0,
            }
        }
        axis *= axis[axis.iamax()].signum();
        let along = triangles.as_flattened().iter().map(|corner| axis.dot(&(corner - round.center)));
        let (low, high) = along.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), t| (low.min(t), high.max(t)));
        let center = round.center + axis * (low + high) / 2.0;
        Some(Fit::Cylinder { center: center.into(), axis: axis.into(), radius: round.radius, height: high - low })
    }
}

const AXIS_TRIALS: usize = 60;

/// The primitive with the least error on a patch, and that error. On a flat patch all errors are noise, so a later
/// primitive must be clearly better than an earlier one.
pub(super) fn best<'a>(primitives: &[&'a dyn Primitive], patch: &Patch) -> Option<(&'a dyn Primitive, f64)> {
    let margin = 1e-9 * patch.scatter().trace();
    let errors = primitives
        .iter()
        .filter_map(|&primitive| Some((primitive, primitive.error(patch).filter(|error| *error >= 0.0)?)));
    errors.reduce(|best, next| if next.1 < best.1 - margin { next } else { best })
}

fn axis_of(patch: &Patch) -> Vector {
    eigenvector(patch.bending(), extreme_eigenvalues(patch.bending())[1])
}

/// A sphere, or a circle in the plane across an axis.
struct Round {
    center: Point,
    radius: f64,
    error: f64,
}

impl Round {
    /// Linear least squares on |p - c|² - r², which near the surface is 2r times the distance.
    #[inline]
    fn fit(patch: &Patch, axis: Option<&Vector>) -> Option<Self> {
        let along = axis.map_or_else(Matrix3::zeros, |axis| axis * axis.transpose());
        let across = Matrix3::identity() - along;
        let scatter = across * patch.scatter() * across;
        let (spread, (cubes, fourths)) = (scatter.trace(), patch.quadric_moments(&across));
        let (system, cubes) = (scatter + along * spread, across * cubes);
        if system.determinant() <= 1e-12 * spread.powi(3) {
            return None;
        }
        let offset = system.try_inverse()? * cubes / 2.0;
        let squared_radius = spread / patch.area() + offset.norm_squared();
        let residual = fourths - spread * spread / patch.area() - 2.0 * offset.dot(&cubes);
        Some(Self {
            center: patch.centroid() + offset,
            radius: squared_radius.sqrt(),
            error: residual.max(0.0) / (4.0 * squared_radius),
        })
    }
}
