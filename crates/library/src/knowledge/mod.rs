//! What people say of assets and their parts, in the words of ontologies.

mod annotate;
mod bibliography;
mod carry;
mod concepts;
mod glossary;
mod history;
mod kept;
mod notes;
mod ontologies;
mod revision;
mod sculpt;
mod select;
mod sheet;
mod undo;
mod values;
mod words;

pub use annotate::{Annotation, Edits};
pub use concepts::Concept;
pub use glossary::Definition;
pub use history::Edit;
pub(crate) use history::{edit_numbered, edit_numbers, record};
pub(crate) use kept::{keep_with, write_part};
pub use notes::{Notes, PartMeasures};
pub(crate) use notes::{class_names, notes_of};
pub use ontologies::{OntologyReport, OntologySummary};
pub(crate) use revision::{check_revision, revision_of};
pub use sculpt::PartEdits;
pub(crate) use sculpt::{named_part, part_node};
pub use select::NamedPart;
pub(crate) use select::{Part, select};
pub(crate) use words::{Sort, label, labels, local_name};
