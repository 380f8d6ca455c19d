//! Reeb graphs (Biasotti, Giorgi, Spagnuolo and Falcidieno 2008): how the level sets of a function split and join.

mod function;
mod graph;
mod simplify;
mod sweep;

pub use function::ReebFunction;
pub use graph::{Critical, Landform, ReebArc, ReebGraph, ReebNode, ReebOptions, segment_by_reeb};
