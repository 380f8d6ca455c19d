//! Generators that furnish scenes from a library.
//!
//! A [`Recipe`] is text. A generator runs it with a seed, asks a [`Stock`] for assets by their class, and gives a [`Scene`].
//!
//! ```no_run
//! use shapewright_generate::{Layout, Recipe, SceneFormat, Settings, Stock};
//!
//! let stock = Stock::new(&shapewright_library::Library::open(".shapewright".as_ref())?)?;
//! let layout = Layout::solve(&Recipe::find("layout", "living-room")?, &stock, &Settings::with_seed(7))?;
//! std::fs::write("room.glb", layout.scene().to_bytes(SceneFormat::Glb)?)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod city;
mod error;
mod generator;
mod lang;
mod layout;
mod plane;
mod recipe;
mod scene;
mod stock;
#[cfg(test)]
mod testing;
mod world;

pub use city::{City, Reason};
pub use error::Error;
pub use generator::Generator;
pub use lang::Mistake;
pub use layout::{Explanation, Layout, Step};
pub use recipe::{Attachment, Recipe, Settings};
pub use scene::{Item, Origin, Place, PlaceKind, Scene, SceneFormat};
pub use shapewright_recipes::{BUILT_IN, BuiltIn};
pub use stock::{Stock, Table};
pub use world::{NoDesign, Rejection, World};
