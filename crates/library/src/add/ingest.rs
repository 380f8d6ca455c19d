//! Reading, analysing and committing a file with new contents.

use super::hashes::Hashes;
use super::identity::{attach, new_id, predecessor, with_model_file};
use super::{Candidate, FileReport, LeftOut, Outcome, Sources};
use crate::catalogue::Entry;
use crate::error::Result;
use crate::files::hash_bytes;
use crate::pipeline::{Budget, Memory};
use crate::results::Results;
use crate::version::{Manifest, VersionId};
use crate::{AddOptions, Library, Task};
use shapewright_formats::{Reference, ResourceKind, read_file};
use shapewright_store::{Transaction, View};
use std::collections::BTreeSet;

pub(super) struct Ingested {
    manifest: Manifest,
    results: Results,
}

/// The inner error concerns this file alone. The outer concerns the library, and ends the run.
pub(super) type Attempt = Result<std::result::Result<Ingested, LeftOut>>;

impl Library {
    /// Analyses a file, unless its task did, and keeps a copy of it and of all that it refers to.
    pub(super) fn ingest(
        &self,
        file: &Candidate,
        task: Option<&Task>,
        options: &AddOptions,
        memory: &Memory,
        cores: &Budget,
    ) -> Attempt {
        let reply = options.reply::<Results>(task)?;
        let (_reading, mut laps) = (memory.file_bytes.take(file.bytes()), options.laps());
        // A texture that has gone is no reason to give up the library's copy of it.
        let earlier = self
            .store
            .read(|view| Entry::at(view, &file.path)?.map(|entry| Manifest::read(view, &entry.version)).transpose())?;
        let kept = |reference: &Reference| {
            let hash = earlier.as_ref().filter(|_| reference.kind == ResourceKind::Image)?.resources.get(reference)?;
            self.files.read(hash.as_ref()?).ok()
        };
        let analysed = Sources::read(file).and_then(|mut sources| {
            sources.fallback = &kept;
            let results = reply.and_then(|reply| reply.checked(&mut sources)).unwrap_or_else(|| {
                let _working = cores.take(1);
                laps = options.laps();
                let loaded = sources.load()?;
                laps.end("read");
                let _analysing = memory.triangles.take(loaded.model.triangle_count());
                Results::new(loaded, &mut laps)
            });
            Ok((results?, sources))
        });
        let (results, sources) = match analysed {
            Ok(analysed) => analysed,
            Err(left_out) => return Ok(Err(left_out)),
        };
        sources.contents().try_for_each(|(hash, bytes)| self.files.keep(hash, bytes))?;
        laps.end("copy files");
        Ok(Ok(Ingested { manifest: sources.manifest, results }))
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
        let lapsed = crate::suggest::lapse_accepted(transaction, &entry.id, results.size.into())?;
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
