//! Plumber (Mortara, Patanè, Spagnuolo, Falcidieno and Rossignac 2004): tubes, and the bodies that they join.

mod decompose;
mod sweep;
mod volume;

pub use decompose::{PlumberOptions, segment_by_plumber};
pub use sweep::Tube;
