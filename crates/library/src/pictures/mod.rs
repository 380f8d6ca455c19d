//! Pictures of assets and of files, one at a time or a folder full.

mod batch;
mod ledger;
mod shot;

pub use batch::{Drawn, ThumbnailOptions, ThumbnailReport, draw_files};
pub use shot::{PictureOptions, parse_background};
