//! Wavefront OBJ with MTL. Triangles keep the order of the file's faces.

mod geometry;
mod mtl;

pub(super) use geometry::read;
