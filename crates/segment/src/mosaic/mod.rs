//! A solid's surface as about two thousand tiles, each of which knows its neighbours and what lies opposite.

mod bases;
mod border;
mod contacts;
mod labelling;
mod paths;
mod pooling;
mod seams;
mod surface;
mod tiles;

pub use bases::Bases;
pub(crate) use border::{Border, Marks};
pub use surface::Mosaic;
pub(crate) use tiles::RAYS;
pub use tiles::Tile;
