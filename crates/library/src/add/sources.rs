//! A model's file, and those that it refers to.

use super::{Candidate, FileReport, Outcome};
use crate::files::{Hash, hash_bytes};
use crate::version::Manifest;
use serde::{Deserialize, Serialize};
use shapewright_formats::{Loaded, ReadError, Reference, read_bytes, read_file};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

/// Why nothing was made of a file.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) enum LeftOut {
    Skipped(String),
    Failed(String),
}

impl LeftOut {
    pub(crate) fn failed(reason: impl ToString) -> Self {
        Self::Failed(reason.to_string())
    }

    pub(crate) fn reason(self) -> String {
        let (Self::Skipped(reason) | Self::Failed(reason)) = self;
        reason
    }

    pub(crate) fn report(self, path: &Path) -> FileReport {
        let outcome = if matches!(self, Self::Skipped(_)) { Outcome::Skipped } else { Outcome::Failed };
        FileReport::left_out(path, outcome, self.reason())
    }
}

type Fallback<'a> = &'a dyn Fn(&Reference) -> Option<Vec<u8>>;

/// The files as they were read.
pub(crate) struct Sources<'a> {
    file: &'a Candidate,
    bytes: Rc<Vec<u8>>,
    /// What stands in for a file that is not found.
    pub(crate) fallback: Fallback<'a>,
    pub(crate) manifest: Manifest,
    /// Of every other file that was found.
    others: BTreeMap<Hash, Arc<[u8]>>,
    pub(crate) paths: BTreeSet<PathBuf>,
}

impl Sources<'_> {
    /// Reads the model's own file.
    pub(crate) fn read(file: &Candidate) -> Result<Sources<'_>, LeftOut> {
        let bytes = Rc::new(read_file(&file.path).map_err(LeftOut::failed)?);
        let manifest = Manifest { extension: String::new(), model: hash_bytes(&bytes), resources: BTreeMap::new() };
        Ok(Sources {
            file,
            bytes,
            fallback: &|_| None,
            manifest,
            others: BTreeMap::new(),
            paths: [file.path.clone()].into(),
        })
    }

    pub(crate) fn load(&mut self) -> Result<Loaded, LeftOut> {
        let (file, bytes) = (self.file, self.bytes.clone());
        self.manifest.resources.clear();
        let loaded = read_bytes(&file.path, &bytes, &mut |reference: &Reference| self.open(reference));
        let loaded = loaded.map_err(|error| match error {
            ReadError::NoSurface { .. } => LeftOut::Skipped(error.reason()),
            _ => LeftOut::Failed(error.reason()),
        })?;
        self.manifest.extension = loaded.format.extension().to_owned();
        Ok(loaded)
    }

    /// Reads the files that another process read, without parsing any, and tells whether they are the same.
    pub(crate) fn agree_with(&mut self, other: &Manifest) -> bool {
        other.resources.keys().for_each(|reference| _ = self.open(reference));
        self.manifest.extension.clone_from(&other.extension);
        self.manifest == *other
    }

    pub(crate) fn contents(&self) -> impl Iterator<Item = (&Hash, &[u8])> {
        [(&self.manifest.model, &self.bytes[..])]
            .into_iter()
            .chain(self.others.iter().map(|(hash, bytes)| (hash, &bytes[..])))
    }

    fn open(&mut self, reference: &Reference) -> Result<Arc<[u8]>, String> {
        let path =
            self.file.scope.locate(&self.file.path, reference).inspect(|path| _ = self.paths.insert(path.clone()));
        let found = path.and_then(|path| read_file(&path).map_err(|error| error.to_string()));
        let found = found.or_else(|why| (self.fallback)(reference).ok_or(why));
        let hash = found.as_deref().ok().map(hash_bytes);
        self.manifest.resources.insert(reference.clone(), hash.clone());
        found.map(|bytes| self.others.entry(hash.unwrap_or_default()).or_insert(bytes.into()).clone())
    }
}
