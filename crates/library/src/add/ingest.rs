//! Reading, analysing and committing a file with new contents.

use super::discover::Candidate;
use super::hashes::Hashes;
use super::identity::{attach, new_id, predecessor, with_model_file};
use super::{FileReport, Outcome};
use crate::Library;
use crate::catalogue::Entry;
use crate::error::Result;
use crate::files::{Hash, hash_bytes};
use crate::pipeline::Memory;
use crate::results::Results;
use crate::version::{Manifest, VersionId};
use shapewright_analysis::RepairError;
use shapewright_formats::{ReadError, Reference, ResourceKind, read_bytes, read_file};
use shapewright_store::{Transaction, View};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

pub(super) struct Ingested {
    manifest: Manifest,
    results: Results,
}

/// The inner error concerns this file alone. The outer concerns the library, and ends the run.
pub(super) type Attempt = Result<std::result::Result<Ingested, FileReport>>;

impl Library {
    /// Analyses a file, and keeps a copy of it and of all that it refers to.
    pub(super) fn ingest(&self, file: &Candidate, memory: &Memory) -> Attempt {
        let left_out = |outcome: Outcome, reason: String| Ok(Err(FileReport::left_out(&file.path, outcome, reason)));
        let _reading = memory.file_bytes.take(file.path.metadata().map_or(0, |file| file.len() as usize));
        let bytes = match read_file(&file.path) {
            Ok(bytes) => bytes,
            Err(error) => return left_out(Outcome::Failed, error.to_string()),
        };
        let (mut resources, mut opened) = (BTreeMap::new(), BTreeMap::<Hash, Arc<[u8]>>::new());
        // A texture that has gone is no reason to give up the library's copy of it.
        let earlier = self
            .store
            .read(|view| Entry::at(view, &file.path)?.map(|entry| Manifest::read(view, &entry.version)).transpose())?;
        let kept = |reference: &Reference| {
            let hash = earlier.as_ref().filter(|_| reference.kind == ResourceKind::Image)?.resources.get(reference)?;
            self.files.read(hash.as_ref()?).ok()
        };
        let mut open = |reference: &Reference| {
            let found = file
                .scope
                .locate(&file.path, reference)
                .and_then(|path| read_file(&path).map_err(|error| error.to_string()));
            let found = found.or_else(|why| kept(reference).ok_or(why));
            let hash = found.as_deref().ok().map(hash_bytes);
            resources.insert(reference.clone(), hash.clone());
            found.map(|bytes| opened.entry(hash.unwrap_or_default()).or_insert(bytes.into()).clone())
        };
        let loaded = match read_bytes(&file.path, &bytes, &mut open) {
            Ok(loaded) => loaded,
            Err(error @ ReadError::NoSurface { .. }) => return left_out(Outcome::Skipped, error.reason()),
            Err(error) => return left_out(Outcome::Failed, error.reason()),
        };
        let manifest =
            Manifest { extension: loaded.format.extension().to_owned(), model: hash_bytes(&bytes), resources };
        let _analysing = memory.triangles.take(loaded.model.triangle_count());
        let results = match Results::new(loaded) {
            Ok(results) => results,
            Err(error @ RepairError::NoArea) => return left_out(Outcome::Skipped, error.to_string()),
            Err(error) => return left_out(Outcome::Failed, error.to_string()),
        };
        self.files.keep(&manifest.model, &bytes)?;
        opened.iter().try_for_each(|(hash, bytes)| self.files.keep(hash, bytes))?;
        Ok(Ok(Ingested { manifest, results }))
    }

    /// Where the library has lost its copy of one of a known asset's files, takes it again from the source.
    pub(super) fn restore_copies(&self, view: View, entry: &Entry, file: &Candidate) -> Result<()> {
        let manifest = Manifest::read(view, &entry.version)?;
        let resources =
            manifest.resources.iter().filter_map(|(reference, hash)| Some((Some(reference), hash.as_ref()?)));
        for (reference, hash) in
            resources.chain([(None, &manifest.model)]).filter(|(_, hash)| !self.files.path(hash).exists())
        {
            let source = reference.map_or(Ok(file.path.clone()), |reference| file.scope.locate(&file.path, reference));
            if let Some(bytes) =
                source.ok().and_then(|path| read_file(&path).ok()).filter(|bytes| hash_bytes(bytes) == *hash)
            {
                self.files.keep(hash, &bytes)?;
            }
        }
        Ok(())
    }

    pub(super) fn commit(
        &self,
        transaction: &mut Transaction,
        hashes: &Hashes,
        file: &Candidate,
        ingested: Ingested,
    ) -> Result<FileReport> {
        let Ingested { manifest, results } = ingested;
        // An earlier file of this run, or another process, may have brought the same contents meanwhile.
        for entry in with_model_file(transaction.view(), &manifest.model)? {
            if entry.version == VersionId::new(&entry.id, &manifest) {
                let id = entry.id.clone();
                return Ok(FileReport::of(&file.path, attach(transaction, hashes, entry, file)?, &id));
            }
        }
        let (outcome, mut entry) = match predecessor(transaction.view(), file, &manifest)? {
            Some(entry) => (Outcome::Updated, entry),
            None => {
                let id = new_id(transaction.view(), &manifest)?;
                let (version, sources, missing) = (VersionId::new(&id, &manifest), Vec::new(), BTreeSet::new());
                (Outcome::Added, Entry { id, name: String::new(), folder: String::new(), version, sources, missing })
            }
        };
        // Its copies still hold the old version, or have changed too. Either way they are looked at anew.
        entry.sources.retain(|path| *path == file.path);
        entry.version = VersionId::new(&entry.id, &manifest);
        manifest.write(transaction, &entry.version)?;
        let lapsed = crate::suggest::lapse_accepted(transaction, &entry.id, results.size)?;
        self.store_results(transaction, &entry.id, &entry.version, &results)?;
        let report = FileReport {
            warnings: results.warnings.into_iter().chain(lapsed).collect(),
            ..FileReport::of(&file.path, outcome, &entry.id)
        };
        entry.write(transaction)?;
        self.carry_parts(transaction, &entry)?;
        attach(transaction, hashes, entry, file)?;
        Ok(report)
    }
}
