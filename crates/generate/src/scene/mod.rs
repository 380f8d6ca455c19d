//! What every generator gives, and its files.

mod builder;
mod contents;
mod files;
mod geojson;
mod height_map;
mod joinery;
mod picture;
mod plan;
mod rdf;

pub(crate) use builder::{Builder, Paint, material, raised};
pub(crate) use contents::Fixture;
pub use contents::{Item, Origin, Place, PlaceKind, Scene, Site};
pub use files::SceneFormat;
pub(crate) use geojson::Map;
pub use height_map::HeightMap;
pub(crate) use joinery::{Filling, TRIM, fit_out};
pub(crate) use plan::{Sheet, escaped};
