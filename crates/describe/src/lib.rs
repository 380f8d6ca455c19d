//! Shape descriptors for search by shape, and the measures of parts.
//!
//! ```
//! use shapewright_describe::describe;
//! use shapewright_mesh::shapes;
//!
//! let ball = describe(&shapes::sphere(1.0, 32, 24));
//! let (marble, brick) = (describe(&shapes::sphere(0.01, 16, 12)), describe(&shapes::cuboid([2.0, 1.0, 1.0])));
//! assert!(ball.similarity(&marble) > ball.similarity(&brick));
//! ```

mod contact;
mod descriptor;
mod histogram;
mod measures;
mod point_pairs;

pub use contact::touch;
pub use descriptor::{Descriptor, describe};
pub use measures::{Measures, girth, measure};
