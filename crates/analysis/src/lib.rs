//! The pipeline from a model to its solid, parts, features, descriptor and thumbnail.
//!
//! [`analyze`] is a pure function: the same model gives the same bytes, on any thread. The one exception is a
//! model that runs out of the time in its [`Budget`].
//!
//! ```
//! use shapewright_mesh::{Model, shapes};
//!
//! let analysis = shapewright_analysis::analyze(&Model::from(shapes::cuboid([1.0, 2.0, 3.0])))?;
//! assert!((analysis.solid.mesh().volume() - 6.0).abs() < 1e-6);
//! assert!(analysis.thumbnail.starts_with(b"\x89PNG"));
//! # Ok::<(), shapewright_analysis::RepairError>(())
//! ```

mod analyze;
mod budget;
mod relevance;
#[cfg(test)]
mod tests;
mod thumbnail;

pub use analyze::{Analysis, VERSION, analyze, analyze_in_stages, describe_model, likeness_of, solid_of};
pub use budget::{Budget, BudgetError};
pub use shapewright_repair::{RepairError, Report};
pub use thumbnail::thumbnail;
