use super::eigen::{eigenvector, extreme_eigenvalues};
use super::patch::Patch;
use nalgebra::Matrix3;
use shapewright_mesh::{Point, Vector};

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
}

impl Fit {
    /// "plane", "sphere" or "cylinder".
    pub fn name(&self) -> &str {
        match self {
            Self::Plane { .. } => "plane",
            Self::Sphere { .. } => "sphere",
            Self::Cylinder { .. } => "cylinder",
        }
    }

    /// The primitive with the least error on a patch, whose triangles are given too.
    pub(super) fn best(patch: &Patch, triangles: &[[Point; 3]]) -> Self {
        let scatter = patch.scatter();
        let flatness = extreme_eigenvalues(&scatter)[0];
        let axis = axis_of(patch);
        // On a flat patch all errors are noise, so a round fit must be clearly better.
        let beats_plane = |round: &Round| round.error < flatness - 1e-9 * scatter.trace();
        match (Round::fit(patch, None).filter(beats_plane), Round::fit(patch, Some(&axis)).filter(beats_plane)) {
            (Some(sphere), cylinder) if cylinder.as_ref().is_none_or(|cylinder| sphere.error < cylinder.error) => {
                Self::Sphere { center: sphere.center.into(), radius: sphere.radius }
            }
            (_, Some(Round { center, radius, .. })) => {
                let axis = axis * axis[axis.iamax()].signum();
                let along = triangles.as_flattened().iter().map(|corner| axis.dot(&(corner - center)));
                let (low, high) =
                    along.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), t| (low.min(t), high.max(t)));
                Self::Cylinder {
                    center: (center + axis * (low + high) / 2.0).into(),
                    axis: axis.into(),
                    radius,
                    height: high - low,
                }
            }
            _ => {
                let outwards: Vector = triangles.iter().map(|[a, b, c]| (b - a).cross(&(c - a))).sum();
                let normal = eigenvector(&scatter, flatness);
                Self::Plane {
                    center: patch.centroid().into(),
                    normal: (normal * normal.dot(&outwards).signum()).into(),
                }
            }
        }
    }
}

/// The integral of the squared distance to the best primitive.
pub(super) fn least_error(patch: &Patch) -> f64 {
    let flatness = extreme_eigenvalues(&patch.scatter())[0].max(0.0);
    let rounds = [Round::fit(patch, None), Round::fit(patch, Some(&axis_of(patch)))];
    rounds.into_iter().flatten().fold(flatness, |least, round| least.min(round.error))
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
