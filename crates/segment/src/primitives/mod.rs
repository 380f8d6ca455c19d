//! Hierarchical segmentation by fitting primitives (Attene, Falcidieno and Spagnuolo 2006).

mod cluster;
mod eigen;
mod fit;
mod hierarchy;
mod patch;

pub use fit::{Cylinder, Fit, Plane, Primitive, Sphere};
pub use hierarchy::{PrimitiveHierarchy, PrimitivesOptions};
pub use patch::Patch;
