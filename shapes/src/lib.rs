//! Shapewright's starter collection, modelled in code.
//!
//! Every model is in metres, stands on y = 0 and faces +z.
//!
//! ```
//! let knight = shapewright_shapes::collection().into_iter().find(|shape| shape.name == "Knight").unwrap();
//! assert!(shapewright_mesh::inspect(&knight.model.mesh()).shells > 30);
//! ```

mod cage;
mod collection;
mod fox;
mod furniture;
mod kit;
mod knight;
mod objects;
mod paints;
mod stand_ins;
mod villager;

pub use collection::{Shape, collection};
pub use stand_ins::stand_in;
