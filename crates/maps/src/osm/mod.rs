//! OpenStreetMap, as XML or PBF.

mod assemble;
mod elements;

pub(crate) use assemble::read;
pub(crate) use elements::{walk_pbf, walk_xml};
