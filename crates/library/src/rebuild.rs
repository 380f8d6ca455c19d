use crate::catalogue::{Entry, all_ids};
use crate::error::{Error, Result};
use crate::exchange::mark_restored;
use crate::pipeline::{self, Memory};
use crate::results::{Results, is_outdated};
use crate::suggest::is_unsettled;
use crate::version::Manifest;
use crate::{AddOptions, AssetId, Library, Progress};
use std::collections::BTreeMap;
use std::path::Path;

/// What a rebuild did.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct RebuildReport {
    /// The number of assets that were analysed again.
    pub rebuilt: usize,
    /// Those that could not be, each with the reason. They keep what they had.
    pub failed: BTreeMap<AssetId, String>,
}

impl Library {
    /// Makes all derived data again from the library's own copies: parts, measures, suggestions, conclusions, descriptors,
    /// thumbnails and the text index. It ends by [compacting](Self::compact) the library.
    ///
    /// What people said is not touched, and the sources need not be there. If it is interrupted, every asset has either
    /// its old data or its new.
    pub fn rebuild(&self, options: &AddOptions, mut progress: impl FnMut(Progress)) -> Result<RebuildReport> {
        self.load_ontologies()?;
        let ids = self.store.read(all_ids)?;
        let report = self.rebuild_assets(&ids, &ids, options, &mut progress)?;
        self.store.write(|transaction| {
            transaction.infer_all();
            mark_restored(transaction)
        })?;
        self.delete_text_index()?;
        self.rebuild_shape_tables()?;
        self.update_indexes()?;
        self.compact()?;
        Ok(report)
    }

    /// Makes only what is missing or stale: what an interrupted run left undone, and what an earlier release analysed.
    pub fn rebuild_stale(&self, options: &AddOptions, mut progress: impl FnMut(Progress)) -> Result<RebuildReport> {
        let mut stale = Vec::new();
        let mut to_analyse = Vec::new();
        self.store.read(|view| {
            for id in all_ids(view)? {
                let version = Entry::read(view, &id)?.version;
                if is_outdated(view, &id)? || self.lacking(view, &id, &version)?.is_some() {
                    to_analyse.push(id.clone());
                    stale.push(id);
                } else if is_unsettled(view, &id)? {
                    stale.push(id);
                }
            }
            Ok::<_, Error>(())
        })?;
        let report = self.rebuild_assets(&stale, &to_analyse, options, &mut progress)?;
        self.update_indexes()?;
        Ok(report)
    }

    /// Analyses some of the assets again, and settles all of them.
    fn rebuild_assets(
        &self,
        ids: &[AssetId],
        to_analyse: &[AssetId],
        options: &AddOptions,
        progress: &mut impl FnMut(Progress),
    ) -> Result<RebuildReport> {
        let _reading = self.files.hold()?;
        let mut failed = self.analyse_again(to_analyse, options, progress)?;
        for (id, reason) in self.settle_all(options, progress)? {
            failed.entry(id).or_insert(reason);
        }
        Ok(RebuildReport { rebuilt: ids.iter().filter(|id| !failed.contains_key(id)).count(), failed })
    }

    /// Gives the assets for which it failed, each with the reason.
    pub(crate) fn analyse_again(
        &self,
        ids: &[AssetId],
        options: &AddOptions,
        progress: &mut impl FnMut(Progress),
    ) -> Result<BTreeMap<AssetId, String>> {
        let entries = self.store.read(|view| {
            ids.iter().filter_map(|id| Entry::try_read(view, id).transpose()).collect::<Result<Vec<_>>>()
        })?;
        let (memory, mut failed) = (Memory::default(), BTreeMap::new());
        let analyse = |entry: &Entry| {
            let manifest = self.store.read(|view| Manifest::read(view, &entry.version))?;
            let _reading = memory
                .file_bytes
                .take(self.files.path(&manifest.model).metadata().map_or(0, |file| file.len() as usize));
            let loaded = manifest.load(&self.files)?;
            let _analysing = memory.triangles.take(loaded.model.triangle_count());
            Results::new(loaded, &mut options.laps()).map_err(|left_out| Error::InvalidInput(left_out.reason()))
        };
        let finished = |done, entry: &Entry| {
            progress(Progress { stage: "Analysing", done, total: entries.len(), file: Path::new(&entry.name) })
        };
        pipeline::run(&entries, options.jobs, analyse, finished, |batch| {
            self.store.write(|transaction| {
                for (entry, results) in batch {
                    // Another process may have removed or updated the asset meanwhile.
                    let is_current =
                        Entry::try_read(transaction.view(), &entry.id)?.is_some_and(|now| now.version == entry.version);
                    match results.and_then(|results| results.map_err(|error| error.to_string())) {
                        _ if !is_current => {}
                        Ok(results) => self.store_results(transaction, &entry.id, &entry.version, &results)?,
                        Err(reason) => _ = failed.insert(entry.id.clone(), reason),
                    }
                }
                Ok(())
            })
        })?;
        Ok(failed)
    }
}
