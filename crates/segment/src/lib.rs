//! Cuts solids into parts: by fitting primitives, by the Reeb graph, by Tailor, by Plumber, or automatically.
//!
//! Each method takes a [`Solid`](shapewright_repair::Solid), best repaired with
//! [`for_analysis`](shapewright_repair::RepairOptions::for_analysis), and gives a [`Segmentation`] of the source
//! triangles. [`segment`] runs any of them.
//!
//! ```
//! use shapewright_repair::{RepairOptions, repair};
//! use shapewright_segment::{Method, PrimitivesOptions, segment};
//!
//! let can = shapewright_mesh::shapes::cylinder(0.5, 2.0, 32);
//! let solid = repair(&can, &RepairOptions::for_analysis())?.solid;
//! let parts = segment(&can.into(), &solid, &Method::Primitives(PrimitivesOptions::default()));
//! let kinds: Vec<&str> = parts.segments().iter().filter_map(|part| Some(part.fit.as_ref()?.name())).collect();
//! assert_eq!(kinds, ["cylinder", "plane", "plane"]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod auto;
mod ball;
mod bridges;
mod dual;
mod levels;
mod method;
mod min_cut;
mod mosaic;
mod palette;
mod plumber;
mod primitives;
mod reeb;
mod regions;
mod relax;
mod seg_file;
mod segmentation;
mod selection;
mod settings;
mod stand_in;
mod tailor;
#[cfg(test)]
mod tests;

pub use auto::{AutoOptions, AutoSegmenter};
pub use levels::{Level, levels};
pub use method::{Method, segment};
pub use mosaic::{Bases, Mosaic, Tile};
pub use palette::{paint, part_color};
pub use plumber::{PlumberOptions, Tube, segment_by_plumber};
pub use primitives::{Cylinder, Fit, Patch, Plane, Primitive, PrimitiveHierarchy, PrimitivesOptions, Sphere};
pub use reeb::{Critical, Landform, ReebArc, ReebFunction, ReebGraph, ReebNode, ReebOptions, segment_by_reeb};
pub use seg_file::{SegError, parse_seg, to_seg};
pub use segmentation::{Segment, Segmentation};
pub use selection::{Selection, Selector, correspondence};
pub use settings::{MethodName, Settings, SettingsError};
pub use tailor::{Feature, Features, Probe, Reading, TailorOptions, segment_by_tailor};
