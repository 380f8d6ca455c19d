//! Parts as people see them.
//!
//! The surface is covered with small tiles, and the least distinct neighbours are merged, again and again. People
//! cut along valleys, where the thickness changes, and where little of the inside lies open between two regions
//! (van Kaick et al. 2014), so those make neighbours distinct. So do the artist's own seams. Minimum cuts then move
//! the borders into creases, first among the tiles and then among the triangles.

mod distinctness;
mod merge;
mod segmenter;

pub use segmenter::{AutoOptions, AutoSegmenter};
