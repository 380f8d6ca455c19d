//! Finds what a shape is good for: which way it stands, its body parts and skeleton, its surfaces and handles, and
//! names for its parts.
//!
//! ```
//! use shapewright_features::{FeatureKind, Frame, Purpose, Survey};
//! use shapewright_repair::{RepairOptions, repair};
//!
//! let block = shapewright_mesh::shapes::cuboid([2.0, 0.5, 1.0]);
//! let solid = repair(&block, &RepairOptions::for_analysis())?.solid;
//! let top = &Survey::of(&solid, Frame::default()).features(&Purpose::default())[0];
//! assert_eq!((top.kind, top.outline.len()), (FeatureKind::Support, 4));
//! assert!((top.height - 0.5).abs() < 1e-9);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod body;
mod frame;
mod markers;
mod naming;
mod orient;
mod polyline;
mod rig;
mod smart;
#[cfg(test)]
mod tests;
mod vectors;

pub use body::{
    Body, BodyLabel, BodyMeasure, BodyOptions, BodyPart, BodyPlan, Landmark, LandmarkKind, Side, find_body,
};
pub use frame::Frame;
pub use markers::Markers;
pub use naming::{Example, NamedParts, PartNamer};
pub use orient::{Bearings, Expectation, Facing};
pub use rig::{Joint, RigError, RigOptions, Rigged, Skeleton, bend, rig};
pub use smart::{FeatureKind, Grasp, Purpose, SmartFeature, Survey};
use vectors::{best_by, square_to, unit};
