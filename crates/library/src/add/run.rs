use super::discover::{Candidate, discover};
use super::hashes::{Hashes, forget_stamp, vanished};
use super::identity::{attach, recognize};
use super::{AddOptions, AddReport, FileReport, LeftOut, Outcome};
use crate::catalogue::{Entry, ids_with};
use crate::crew::Work;
use crate::error::{Error, Result};
use crate::pipeline::{self, Budget, Memory};
use crate::properties::literal;
use crate::results::is_outdated;
use crate::suggest::warn_of_failures;
use crate::vocabulary::sw;
use crate::{AssetId, Library, Progress, Task, paths};
use shapewright_store::View;
use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

impl Library {
    /// Adds model files, and all those under folders. They are only read.
    ///
    /// A file that cannot be added is reported and stops nothing. Work is committed as it goes, so after an
    /// interruption the same call carries on. A file that has moved keeps its asset, and so does one that has changed.
    pub fn add(
        &self,
        paths: &[PathBuf],
        options: &AddOptions,
        mut progress: impl FnMut(Progress),
    ) -> Result<AddReport> {
        let _adding = self.files.hold()?;
        let (mut files, hashes) = (Vec::new(), Hashes::default());
        let candidates = discover(paths, &self.root, &mut files);
        self.follow_late_files(candidates.iter().map(|file| &*file.path))?;
        let (new, stale) = options.timed("look for changes", || {
            self.recognize_all(&candidates, &hashes, options, &mut files, &mut progress)
        })?;
        self.ingest_all(&new, &hashes, options, &mut files, &mut progress)?;
        // The copies of an asset that has just changed no longer belong to it.
        let is_loose =
            |view: View, file: &FileReport| Ok::<_, Error>(file.id.is_some() && Entry::at(view, &file.path)?.is_none());
        if files.iter().any(|file| file.outcome == Outcome::Updated) {
            let loose: BTreeSet<PathBuf> = self.store.read(|view| {
                files
                    .iter()
                    .filter_map(|file| is_loose(view, file).map(|is| is.then(|| file.path.clone())).transpose())
                    .collect::<Result<_>>()
            })?;
            files.retain(|file| !loose.contains(&file.path));
            let again: Vec<&Candidate> = candidates.iter().filter(|file| loose.contains(&file.path)).collect();
            self.ingest_all(&again, &hashes, options, &mut files, &mut progress)?;
        }
        let failed = self.analyse_again(&Vec::from_iter(stale), options, &mut progress)?;
        for file in &mut files {
            if let Some(reason) = file.id.as_ref().and_then(|id| failed.get(id)) {
                file.outcome = Outcome::Failed;
                file.reason = Some(reason.clone());
            }
        }
        self.flag_missing(paths, &mut files)?;
        report_unsettled(self.settle_all(options, &mut progress)?, &mut files);
        options.timed("index", || self.update_indexes())?;
        files.sort_by(|a, b| a.path.cmp(&b.path));
        Ok(AddReport { files })
    }

    /// Gives the files that must be read, and the assets whose derived data is lacking.
    fn recognize_all<'a>(
        &self,
        candidates: &'a [Candidate],
        hashes: &Hashes,
        options: &AddOptions,
        reports: &mut Vec<FileReport>,
        progress: &mut impl FnMut(Progress),
    ) -> Result<(Vec<&'a Candidate>, BTreeSet<AssetId>)> {
        let (mut new, mut stale) = (Vec::new(), BTreeSet::new());
        let look = |file: &&Candidate| {
            self.store.read(|view| {
                let Some(entry) = recognize(view, hashes, file)? else { return Ok::<_, Error>(None) };
                self.restore_copies(view, &entry, file)?;
                Ok(Some((
                    self.lacking(view, &entry.id, &entry.version)?.is_some() || is_outdated(view, &entry.id)?,
                    entry.id,
                )))
            })
        };
        let total = candidates.len();
        let finished = |done, file: &&Candidate| progress(Progress { stage: "Looking", done, total, file: &file.path });
        pipeline::run(&Vec::from_iter(candidates), options.jobs, look, finished, |batch| {
            self.store.write(|transaction| {
                for (&file, found) in batch {
                    let found = found.unwrap_or(Ok(None))?;
                    let entry =
                        found.as_ref().map(|(_, id)| Entry::try_read(transaction.view(), id)).transpose()?.flatten();
                    let (Some((is_stale, id)), Some(entry)) = (found, entry) else {
                        new.push(file);
                        continue;
                    };
                    reports.push(FileReport::of(&file.path, attach(transaction, hashes, entry, file)?, &id));
                    stale.extend(is_stale.then_some(id));
                }
                hashes.save(transaction)
            })
        })?;
        Ok((new, stale))
    }

    fn ingest_all(
        &self,
        files: &[&Candidate],
        hashes: &Hashes,
        options: &AddOptions,
        reports: &mut Vec<FileReport>,
        progress: &mut impl FnMut(Progress),
    ) -> Result<()> {
        let task = |file: &&Candidate| {
            let hash = self.store.read(|view| hashes.of(view, &file.path))?;
            Ok(hash.map(|hash| Task::on_file(file, &hash, &Work::Analyse)))
        };
        let (work, memory) = (options.hand_out(files.iter().copied(), task)?, Memory::default());
        // One more thread keeps the cores busy while another waits for its copies to reach the disk.
        let cores = Budget::new(options.jobs.max(1));
        pipeline::run(
            &work,
            options.jobs.saturating_add(1),
            |(task, file)| self.ingest(file, task.as_ref(), options, &memory, &cores),
            |done, (_, file)| progress(Progress { stage: "Analysing", done, total: files.len(), file: &file.path }),
            |batch| {
                let (tasks, mut laps) =
                    (Vec::from_iter(batch.iter().filter_map(|((task, _), _)| task.as_ref())), options.laps());
                self.store.write(|transaction| {
                    for ((_, file), attempt) in batch {
                        reports.push(match attempt.unwrap_or_else(|bug| Ok(Err(LeftOut::Failed(bug))))? {
                            Ok(ingested) => self.commit(transaction, hashes, file, ingested)?,
                            Err(left_out) => left_out.report(&file.path),
                        });
                    }
                    hashes.save(transaction)
                })?;
                laps.end("store");
                options.release(&tasks)
            },
        )
    }

    /// Flags the sources under `roots` that are gone.
    fn flag_missing(&self, roots: &[PathBuf], reports: &mut Vec<FileReport>) -> Result<()> {
        let mut gone = BTreeSet::new();
        self.store.read(|view| {
            roots.iter().try_for_each(|root| vanished(view, &paths::resolve(root)).map(|paths| gone.extend(paths)))
        })?;
        // A file that now holds another asset is missing to its former one.
        let mut overwritten = Vec::new();
        for file in reports.iter().filter(|file| matches!(file.outcome, Outcome::Moved | Outcome::Duplicate)) {
            let former =
                self.store.read(|view| ids_with(view, sw::MISSING_SOURCE, literal(&paths::to_text(&file.path))))?;
            overwritten.extend(former.iter().map(|id| FileReport::of(&file.path, Outcome::Missing, id)));
        }
        reports.extend(overwritten);
        if gone.is_empty() {
            return Ok(());
        }
        self.store.write(|transaction| {
            for path in &gone {
                let Some(mut entry) = Entry::at(transaction.view(), path)? else {
                    forget_stamp(transaction, path)?;
                    continue;
                };
                reports.push(FileReport::of(path, Outcome::Missing, &entry.id));
                if entry.release(path) {
                    entry.missing.insert(path.clone());
                    entry.write(transaction)?;
                }
            }
            Ok(())
        })
    }
}

/// Tells of the assets whose suggestions failed: with their files, or in the log if they are not of this run.
fn report_unsettled(mut failed: BTreeMap<AssetId, String>, reports: &mut [FileReport]) {
    for file in reports {
        if let Some(reason) = file.id.as_ref().and_then(|id| failed.remove(id)) {
            file.warnings.push(format!("its suggestions could not be made: {reason}"));
        }
    }
    warn_of_failures(&failed);
}
