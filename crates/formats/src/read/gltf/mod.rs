//! glTF 2.0 and GLB. Triangles are ordered by a depth-first walk of the default scene, then by primitive.

mod accessors;
mod container;
mod draco;
mod materials;
mod meshopt;
mod primitives;
mod scene;
mod schema;

pub(super) use scene::read;
