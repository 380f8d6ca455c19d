//! Rule-based layout (Tutenel, Bidarra, Smelik and de Kraker 2009).
//!
//! The *planner* runs a recipe, and hands the solver one thing at a time. The solver finds, for each of a few angles, the
//! exact region where that thing may stand: its ground, less the Minkowski sums of all that it may not overlap, within what
//! its area rules allow. Grid rules and weights then choose a place in it, and a walk from the door confirms that.
//! In a layout of very many things, it does so in one small window of the room at a time: see `windows.rs`.

mod areas;
mod choice;
mod explain;
mod fixtures;
mod furnish;
mod grounds;
mod grow;
mod locate;
mod openings;
mod order;
mod planner;
mod request;
mod rules;
mod settle;
mod shape;
mod site;
mod solved;
mod state;
mod syntax;
mod targets;
#[cfg(test)]
mod tests;
mod walk;
mod windows;

pub use explain::{Explanation, Step};
pub(crate) use furnish::{Doorway, Furnisher, Site};
pub use solved::Layout;
pub(crate) use syntax::Program;
