//! What people say of assets and their parts, in the words of ontologies.

mod annotate;
mod bibliography;
mod carry;
mod glossary;
mod history;
mod kept;
mod notes;
mod ontologies;
mod sculpt;
mod select;
mod sheet;
mod values;
mod words;

pub use annotate::{Annotation, Edits};
pub use glossary::Definition;
pub use history::Edit;
pub(crate) use history::record;
pub(crate) use kept::{keep_with, write_part};
pub use notes::{Notes, PartMeasures};
pub(crate) use notes::{class_words, notes_of};
pub use ontologies::{OntologyReport, OntologySummary};
pub use sculpt::PartEdits;
pub(crate) use sculpt::{named_part, part_node};
pub(crate) use select::Part;
pub(crate) use words::{Sort, label, labels, local_name};
