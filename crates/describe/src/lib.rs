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
mod fingerprint;
mod histogram;
mod likeness;
mod measures;
mod part_shape;
mod point_pairs;
mod profile;
mod spectra;
mod structure;

pub use contact::touch;
pub use descriptor::{Descriptor, describe};
pub use fingerprint::Fingerprint;
pub use likeness::Likeness;
pub use measures::{Measures, girth, measure};
pub use part_shape::PartShape;
pub use profile::Profile;

pub use structure::PartGraph;
