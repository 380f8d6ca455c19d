//! Triangle meshes, textured models and their connectivity.
//!
//! A [`Mesh`] is bare geometry and may be any soup. A [`Model`] is what a file holds: surfaces with their
//! materials, nodes and skin. Everything is in one frame: right-handed, y up, front towards +z.
//!
//! ```
//! use shapewright_mesh::{inspect, shapes};
//!
//! let topology = inspect(&shapes::torus(1.0, 0.25, 24, 12));
//! assert_eq!((topology.shells, topology.genus), (1, Some(1)));
//! ```

mod bounds;
mod box_tree;
mod bvh;
mod color;
mod disjoint_sets;
mod edges;
mod graph;
mod half_edges;
mod inspect;
pub mod interrupt;
mod intersect;
mod material;
mod mesh;
mod model;
mod sample;
pub mod shapes;
mod stars;
mod surface;
pub mod triangle;
mod triangulate;
mod weld;
mod wide_tree;

pub use bounds::Bounds;
pub use box_tree::BoxTree;
pub use bvh::Bvh;
pub use color::{linear_to_srgb, srgb_to_linear};
pub use disjoint_sets::DisjointSets;
pub use edges::Edges;
pub use graph::Graph;
pub use half_edges::{HalfEdge, HalfEdges};
pub use inspect::{Topology, inspect, inspect_indexed};
pub use intersect::{intersecting_faces, side_of_plane, triangles_intersect};
pub use material::{AlphaMode, Image, Material, Texture, Wrap};
pub use mesh::{FaceId, Mesh, MeshError, Point, Transform, Vector};
pub use model::{Animation, Model, Node};
pub use sample::{SurfacePoint, sample_surface};
pub use surface::{Influences, Surface};
pub use triangulate::{triangulate_polygon, triangulate_with_holes};
pub use weld::{Welder, weld, weld_triangles};
