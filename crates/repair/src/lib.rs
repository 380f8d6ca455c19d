//! Turns triangle soups into closed, oriented manifolds.
//!
//! ```
//! use shapewright_mesh::{Mesh, shapes};
//!
//! let (positions, mut triangles) = shapes::sphere(1.0, 16, 12).into_parts();
//! triangles.truncate(300);
//! let repaired = shapewright_repair::repair(&Mesh::new(positions, triangles)?)?;
//! assert!(repaired.report.after.is_closed_manifold());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod clean;
mod draft;
mod fill_holes;
mod make_manifold;
mod repair;
mod report;
mod solid;

pub use repair::{RepairError, Repaired, repair};
pub use report::{Report, Step};
pub use solid::Solid;
