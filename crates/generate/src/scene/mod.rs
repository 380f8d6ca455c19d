//! What every generator gives, and its files.

mod builder;
mod contents;
mod files;
mod plan;
mod rdf;

pub(crate) use builder::{Builder, Paint};
pub(crate) use contents::Fixture;
pub use contents::{Item, Origin, Place, PlaceKind, Scene};
pub use files::SceneFormat;
pub(crate) use plan::{Sheet, escaped};
