//! Export and import, of one asset with its annotations or of the whole library.

mod asset;
mod backup;
mod containers;
mod layout;
mod restore;
mod sorter;

pub use backup::BackupReport;
pub use restore::RestoreOptions;
pub(crate) use restore::mark_restored;
