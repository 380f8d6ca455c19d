//! Which way a thing stands and faces.
//!
//! A model is looked at from the six sides of its box, once. What it then is most likely depends on what it is taken
//! for, so [`Bearings`] keeps the cues and can be asked again without the model.

mod axes;
mod cues;
mod scores;

pub use cues::Bearings;
pub use scores::{Expectation, Facing};
