//! Turns any triangle soup into a closed, oriented 2-manifold that follows the visible surface.
//!
//! ```
//! use shapewright_mesh::{Transform, Vector, shapes};
//! use shapewright_repair::{RepairOptions, repair};
//!
//! let mut boxes = shapes::cuboid([1.0; 3]);
//! boxes.append(&boxes.clone().transformed(&Transform::new_translation(&Vector::repeat(0.5)))?);
//! let solid = repair(&boxes, &RepairOptions::default())?.solid;
//! assert!((solid.mesh().volume() - 1.875).abs() < 1e-6);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod approximate;
mod bridge;
mod draft;
mod edit;
mod enclose;
mod fidelity;
mod mapping;
mod mend;
mod offset;
mod repair;
mod report;
mod solid;
#[cfg(test)]
mod tests;
mod unite;
mod wrap;

pub use approximate::approximate;
pub use repair::{RepairError, RepairOptions, Repaired, repair};
pub use report::{Condition, Deviation, Report, Step, Treatment};
pub use solid::Solid;
