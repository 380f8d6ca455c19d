//! GLB, with nodes, materials, textures and skin.

mod buffer;
mod materials;
mod scene;

pub(super) use scene::write;
