//! Smart-object features (Kallmann and Thalmann 1998): where things can stand on an object, be kept in it, and where a
//! hand can hold it.
//!
//! A [`Survey`] finds all that the geometry offers, at any scale. Which of it counts depends on what the object is for and
//! how large it is, so it can be asked again without the model.

mod bars;
mod columns;
mod feature;
mod levels;
mod offer;
mod outline;
mod pool;

pub use feature::{FeatureKind, Grasp, SmartFeature};
pub use offer::{Purpose, Survey};
