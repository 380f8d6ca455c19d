//! RDF quads on disk, with SPARQL query and update.
//!
//! Any number of processes may read and write one [`Store`] at once. Readers see a snapshot and never wait, writers
//! take turns, and a write that has returned is on disk.
//!
//! ```
//! use shapewright_store::{Answer, Dialect, Store};
//!
//! # let folder = tempfile::tempdir()?;
//! let store = Store::create(&folder.path().join("facts.redb"))?;
//! let dialect = Dialect::new("urn:example:notes");
//! store.update("INSERT DATA { <urn:example:mug> <urn:example:handles> 1 }", &dialect, |_, _| Ok(()))?;
//! assert_eq!(store.query("ASK { ?thing <urn:example:handles> 1 }", &dialect)?, Answer::Boolean(true));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod document;
mod error;
mod inference;
mod keys;
mod memo;
mod panics;
mod patch;
mod sparql;
mod store;
mod tables;
mod terms;
mod transaction;
mod verify;
mod view;
mod xml;

pub use document::{RdfSyntax, decode_text, parse_quad, parse_rdf, parse_rdf_as, rename_blank_nodes, to_rdf_xml};
pub use error::{StoreError, explain_io};
pub use inference::{Conflict, Inference};
pub use patch::Patch;
pub use sparql::{Answer, AnswerFormat, Changes, Dialect, Function, is_formula, is_update, read_sparql};
pub use store::Store;
pub use transaction::Transaction;
pub use view::{Pattern, View};
