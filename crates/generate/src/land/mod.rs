//! What landscapes share: ground with water on it, how that drains, its looks, and trees.

mod bodies;
mod drainage;
mod ground;
mod painting;
mod surfaces;
mod timber;

pub(crate) use drainage::Drainage;
pub(crate) use ground::Ground;
pub(crate) use painting::Palette;
pub(crate) use timber::{Limb, Wood, grow};
