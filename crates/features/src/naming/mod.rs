//! Names for the parts of a shape, learnt from a few like it (after Kalogerakis, Hertzmann and Singh 2010).
//!
//! Each tile is described by numbers that ignore position, rotation and scale. A forest learns which go with which name,
//! and a graph cut turns its votes into parts whose borders follow creases.

mod forest;
mod namer;
mod traits;

pub use namer::{Example, NamedParts, PartNamer};
