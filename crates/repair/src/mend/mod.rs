//! From a soup to an oriented manifold with boundary, by exact steps that cost little.

mod clean;
mod close_cracks;
mod dissolve_walls;
mod link;
mod make_manifold;
mod split_sides;

pub(crate) use close_cracks::close_cracks;
pub(crate) use dissolve_walls::dissolve_walls;
pub(crate) use make_manifold::{make_manifold, split_pinches};
