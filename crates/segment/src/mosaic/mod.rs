//! A solid's surface as about two thousand tiles, each of which knows its neighbours and what lies opposite.

mod border;
mod contacts;
mod labelling;
mod paths;
mod seams;
mod surface;
mod tiles;

pub(crate) use border::{Border, Marks};
pub use surface::Mosaic;
pub(crate) use tiles::RAYS;
pub use tiles::Tile;
