//! Giving back the disk that the library no longer needs.

use crate::Library;
use crate::error::{Result, at};

/// What compacting did.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct CompactReport {
    /// The bytes of the store's file before.
    pub bytes_before: u64,
    /// Its bytes now.
    pub bytes_after: u64,
}

impl Library {
    /// Deletes the files, thumbnails and uploads that no asset uses, and shrinks the store's file to what it holds.
    ///
    /// Other users of the library wait while the file shrinks. If one of them is reading for five seconds on end, the
    /// file keeps its size, and a warning is logged.
    pub fn compact(&self) -> Result<CompactReport> {
        let file = self.store_file();
        let size = || file.metadata().map(|found| found.len()).map_err(at(&file));
        let bytes_before = size()?;
        self.sweep_all()?;
        self.sweep_uploads()?;
        self.forget_deleted_uploads()?;
        if !self.store.compact()? {
            tracing::warn!("the store is in use, so it has not shrunk; `shapewright compact` tries again");
        }
        Ok(CompactReport { bytes_before, bytes_after: size()? })
    }
}
