//! Search by shape: of assets, of their structure and of their parts.

mod duplicates;
mod index;
mod outdated;
mod parts;
mod rerank;
mod similar;
mod table;
mod table_files;

pub use duplicates::DuplicateOptions;
pub(crate) use index::{Shapes, likeness_of, store_likeness};
pub(crate) use parts::{PartShapes, clear_part_shapes, lacking_shapes, part_hash, part_shape, parts_of};
pub use similar::{Like, SimilarOptions};
pub(crate) use table::Table;
