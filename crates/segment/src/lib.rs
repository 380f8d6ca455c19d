//! Cuts solids into parts.
//!
//! ```
//! use shapewright_segment::PrimitiveHierarchy;
//!
//! let can = shapewright_mesh::shapes::cylinder(0.5, 2.0, 32);
//! let solid = shapewright_repair::repair(&can, &Default::default())?.solid;
//! let parts = PrimitiveHierarchy::new(&solid).cut(3);
//! let kinds: Vec<&str> = parts.segments().iter().filter_map(|part| Some(part.fit.as_ref()?.name())).collect();
//! assert_eq!(kinds, ["cylinder", "plane", "plane"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod palette;
mod primitives;
mod segmentation;

pub use palette::{paint, part_color};
pub use primitives::{Fit, PrimitiveHierarchy};
pub use segmentation::{Segment, Segmentation};
