//! Assets by concept: what a library has of a class, which of it suits best, and what stands in for the rest.

mod choose;
mod kinds;
mod piece;
mod shelf;
mod sign;
mod stand_in;

pub(crate) use choose::{Chosen, Wish};
pub(crate) use kinds::Kind;
pub(crate) use piece::{CELLS, Level, Piece};
pub use shelf::{Stock, Table};
pub(crate) use sign::Sign;
