//! The pipeline from a model to its solid, parts, features, descriptor and thumbnail.
//!
//! [`analyze`] is a pure function: the same model gives the same bytes, on any thread.

mod analyze;
mod relevance;

pub use analyze::{Analysis, VERSION, analyze, describe_model, likeness_of, solid_of, thumbnail};
pub use shapewright_repair::{RepairError, Report};
