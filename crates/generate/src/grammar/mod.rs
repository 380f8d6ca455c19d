//! Building grammars on real maps, after PG3D (Silva and Coelho 2011).
//!
//! A shape is a list of flat faces with a frame. The map's features are the first shapes. Each iteration applies a rule to
//! every new shape, in parallel, and keeps the old ones as ancestry, levels of detail and surroundings. A shape's chance
//! comes from its parent's, and a feature's from its place, so neither threads nor tiles change the result.

mod apply;
mod cut;
mod derivation;
mod drape;
mod face;
mod functions;
mod lineage;
mod meshing;
mod operations;
mod patterns;
mod rebuilding;
mod roofs;
mod roots;
mod shape;
mod solids;
mod staging;
mod surroundings;
mod syntax;
#[cfg(test)]
mod tests;
mod tiles;
mod verbs;

pub use derivation::Derivation;
pub(crate) use drape::lay_over;
pub use lineage::Branch;
pub use tiles::{Tile, Tiles};
