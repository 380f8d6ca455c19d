//! Pictures of assets and of files, one at a time or a folder full.

mod batch;
mod draw;
mod ledger;
mod shot;

pub use batch::{Drawn, ThumbnailOptions, ThumbnailReport};
pub use draw::draw_files;
pub(crate) use shot::Shot;
pub use shot::{PictureOptions, parse_background};
