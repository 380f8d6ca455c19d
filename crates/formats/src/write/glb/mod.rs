//! GLB, with nodes, materials, textures and skin.

mod buffer;
mod instances;
mod materials;
mod scene;

pub use instances::{Instance, instanced_glb};
pub(super) use scene::write;
