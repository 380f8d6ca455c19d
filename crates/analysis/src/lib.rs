//! The pipeline from a model to its solid, parts, features, descriptor and thumbnail.
//!
//! [`analyze`] is a pure function: the same model gives the same bytes, on any thread.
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
mod relevance;

pub use analyze::{Analysis, VERSION, analyze, analyze_in_stages, describe_model, likeness_of, solid_of, thumbnail};
pub use shapewright_repair::{RepairError, Report};
