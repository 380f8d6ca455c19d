//! Adding runs in two passes. The first finds the files whose contents the library has, so that every move is
//! known before the second takes a file at a known path for a new version.

mod discover;
mod hashes;
mod identity;
mod ingest;
mod options;
mod report;
mod run;
mod sources;

pub(crate) use discover::{Candidate, discover};
pub(crate) use hashes::{forget_stamp, move_stamp};
pub(crate) use identity::with_model_file;
pub use options::AddOptions;
pub use report::{AddReport, FileReport, Outcome};
pub(crate) use sources::{LeftOut, Sources};
