use crate::catalogue::{Entry, all_ids};
use crate::error::{Error, Result};
use crate::pipeline::{self, Memory};
use crate::results::Results;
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
    /// Makes all derived data again from the library's own copies: parts, measures, suggestions, descriptors, thumbnails and the
    /// text index. What people said is not touched, and the sources need not be there.
    pub fn rebuild(&self, options: &AddOptions, mut progress: impl FnMut(Progress)) -> Result<RebuildReport> {
        self.load_ontologies()?;
        let ids = self.store.read(all_ids)?;
        let mut failed = self.files.hold().and_then(|_adding| self.analyse_again(&ids, options, &mut progress))?;
        failed.extend(self.settle_all(options, &mut progress)?);
        self.delete_text_index()?;
        self.delete_shape_tables()?;
        self.update_indexes()?;
        self.sweep_all()?;
        Ok(RebuildReport { rebuilt: ids.len() - failed.len(), failed })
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
