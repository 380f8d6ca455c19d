//! Tailor (Mortara, Patanè, Spagnuolo, Falcidieno and Rossignac 2003): the shape around each vertex, at several scales.

mod feature;
mod probe;
mod regions;

pub use feature::Feature;
pub use probe::{Probe, Reading};
pub use regions::{Features, TailorOptions, segment_by_tailor};
