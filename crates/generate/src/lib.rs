//! Generators that furnish scenes from a library.
//!
//! A [`Recipe`] is text. A generator runs it with a seed, asks a [`Stock`] for assets by their class, and gives a [`Scene`].
//!
//! ```
//! use shapewright_generate::{Layout, Recipe, SceneFormat, Settings, Stock};
//!
//! # let folder = tempfile::tempdir()?;
//! // Stand-ins answer for what a library lacks, and this one is empty.
//! let stock = Stock::new(&shapewright_library::Library::open_or_create(folder.path())?)?;
//! let layout = Layout::solve(&Recipe::find("layout", "living-room")?, &stock, &Settings::with_seed(7))?;
//! assert!(layout.scene().to_bytes(SceneFormat::Glb)?.starts_with(b"glTF"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod batches;
mod city;
mod error;
mod generator;
mod grammar;
mod land;
mod lang;
mod layout;
mod plane;
mod recipe;
mod scene;
mod stock;
mod survey;
mod swarm;
mod terrain;
#[cfg(test)]
mod testing;
#[cfg(test)]
mod tests;
mod world;

pub use city::{City, Reason};
pub use error::Error;
pub use generator::Generator;
pub use grammar::{Branch, Derivation, Tile, Tiles};
pub use lang::Mistake;
pub use layout::{Explanation, Layout, Step};
pub use recipe::{Attachment, Recipe, Settings};
pub use scene::{HeightMap, Item, Origin, Place, PlaceKind, Scene, SceneFormat, Site};
pub use shapewright_maps::{Crs, MapError, ShapeTable, Source};
pub use shapewright_recipes::{BUILT_IN, BuiltIn};
pub use stock::{Stock, Table};
pub use survey::{MapLayer, Maps};
pub use swarm::Swarm;
pub use world::{NoDesign, Rejection, World};
