//! Bodies: their parts, landmarks, measures and skeletons (after Dellas et al. 2007).
//!
//! Tips are cast as head, hands and feet by the rules of anatomy, or else a skin tells the limbs apart. Either way the
//! result is a few coarse regions, and all the rest follows from those.

mod anatomy;
mod anthropometry;
mod crown;
mod figure;
mod find;
mod fingers;
mod label;
mod landmarks;
mod limb;
mod peaks;
mod physique;
mod regions;
mod skeleton;
mod skin;
mod stance;
mod sweep;
mod tips;

pub use anthropometry::BodyMeasure;
pub use find::{Body, BodyOptions, find_body};
pub use label::{BodyLabel, BodyPart, BodyPlan, Side};
pub use landmarks::{Landmark, LandmarkKind};
