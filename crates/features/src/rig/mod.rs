//! Skeletons, and skins that follow them.

mod bind;
mod pose;
mod skeleton;
mod tubes;
mod weights;

pub use bind::{RigError, RigOptions, Rigged, rig};
pub use pose::bend;
pub use skeleton::{Joint, Skeleton};
