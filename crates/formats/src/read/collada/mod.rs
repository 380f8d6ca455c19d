//! COLLADA 1.4 and 1.5. Triangles are ordered by a depth-first walk of the scene.

mod document;
mod geometry;
mod materials;
mod scene;
mod skin;

pub(super) use scene::read;
