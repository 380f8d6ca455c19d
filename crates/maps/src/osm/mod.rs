//! OpenStreetMap, as XML or PBF.

mod assemble;
mod element;
mod history;
mod pbf;
mod xml;

pub(crate) use assemble::read;
pub(crate) use pbf::walk_pbf;
pub(crate) use xml::walk_xml;
