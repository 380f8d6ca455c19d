//! 3MF, with its materials and production extensions. Triangles are ordered by build item, then by material.

mod build;
mod package;
mod part;

pub(super) use build::read;
