//! Which pictures a batch has, and how each is made.

use super::batch::{Batch, Made, Order};
use super::{Drawn, Shot, ThumbnailOptions, ThumbnailReport};
use crate::add::{Candidate, LeftOut, Sources, discover};
use crate::catalogue::Entry;
use crate::crew::{Reply, Work};
use crate::error::{Result, at};
use crate::files::hash_file;
use crate::pipeline::Memory;
use crate::version::Manifest;
use crate::{AssetId, Library, Outcome, Progress, Task, paths};
use std::path::{Path, PathBuf};

/// Draws model files, and all those under folders, into a folder. It needs no library.
///
/// A picture is named after its model, with a number where that name is taken. One whose files and options are as they
/// were is not drawn again. Unless a view is given, each model is analysed as `add` would, to stand it up and find its best.
pub fn draw_files(
    paths: &[PathBuf],
    folder: &Path,
    options: &ThumbnailOptions,
    mut progress: impl FnMut(Progress),
) -> Result<ThumbnailReport> {
    let (mut left_out, picture, memory) = (Vec::new(), &options.picture, Memory::default());
    let order = |file: Candidate| Order {
        source: file.path.clone(),
        key: paths::to_text(&file.path),
        how: format!("{picture:?}"),
        subject: file,
    };
    let mut batch =
        Batch::new(discover(paths, folder, &mut left_out).into_iter().map(order).collect(), folder, options)?;
    let stale = Vec::from_iter(batch.stale().map(|order| order.source.clone()));
    let scratch = (picture.needs_analysis() && !stale.is_empty())
        .then(tempfile::tempdir)
        .transpose()
        .map_err(at(&std::env::temp_dir()))?;
    let library = scratch.as_ref().map(|scratch| Library::open_or_create(scratch.path())).transpose()?;
    // With the folders, whose names and other files tell what a model is, unless only a few are new.
    library.iter().try_for_each(|library| {
        library.add(if 2 * stale.len() > batch.len() { paths } else { &stale }, &options.work, &mut progress).map(drop)
    })?;
    let shot = |file: &Candidate| {
        let known = |library: &Library| {
            library.at_path(&file.path)?.map(|id| library.store.read(|view| Shot::read(view, &id, picture))).transpose()
        };
        library.as_ref().map_or(Ok(None), known).map(Option::unwrap_or_default).map_err(LeftOut::failed)
    };
    let task = |file: &Candidate| {
        let work = shot(file).ok().map(|shot| Work::Draw(shot.into(), picture.clone()));
        Ok(work.zip(hash_file(&file.path).ok()).map(|(work, hash)| Task::on_file(file, &hash, &work)))
    };
    let draw = |file: &Candidate, reply: Option<Reply<Made>>| {
        let (_reading, mut sources) = (memory.file_bytes.take(file.bytes()), Sources::read(file)?);
        let made = reply.and_then(|reply| reply.checked(&mut sources)).unwrap_or_else(|| {
            let loaded = sources.load()?;
            Ok(shot(file)?.take_loaded(loaded, picture))
        });
        Ok((made?, sources.paths.iter().map(|path| paths::to_text(path)).collect()))
    };
    let mut report = batch.run(task, draw, &mut progress)?;
    report.files.extend(left_out.into_iter().map(|file| {
        let outcome = if file.outcome == Outcome::Skipped { "skipped" } else { "failed" };
        Drawn { source: file.path, picture: None, outcome, reason: file.reason, warnings: Vec::new() }
    }));
    Ok(report)
}

impl Library {
    /// Draws assets into a folder, as [`draw_files`] draws files, but with all that people said of them.
    pub fn draw_assets(
        &self,
        ids: &[AssetId],
        folder: &Path,
        options: &ThumbnailOptions,
        mut progress: impl FnMut(Progress),
    ) -> Result<ThumbnailReport> {
        let orders = self.store.read(|view| {
            let order = |id: &AssetId| {
                let (entry, shot) = (Entry::read(view, id)?, Shot::read(view, id, &options.picture)?);
                let (source, how) = (
                    entry.paths().next().cloned().unwrap_or_default(),
                    format!("{:?} {shot:?} {}", options.picture, entry.version.0),
                );
                Ok(Order { subject: (entry, shot), source, key: id.to_string(), how })
            };
            ids.iter().map(order).collect::<Result<Vec<_>>>()
        })?;
        let task = |(entry, shot): &(Entry, Shot)| {
            let manifest = self.store.read(|view| Manifest::read(view, &entry.version))?;
            let work = Work::Draw(shot.clone().into(), options.picture.clone());
            Ok(entry.paths().next().map(|source| Task::on_copies(source, &self.files, &manifest, &work)))
        };
        let draw = |(entry, shot): &(Entry, Shot), reply: Option<Reply<Made>>| {
            let here = || {
                let loaded = self.store.read(|view| self.load(view, &entry.version)).map_err(LeftOut::failed)?;
                Ok(shot.take_loaded(loaded, &options.picture))
            };
            Ok((reply.map_or_else(here, |reply| reply.made)?, Vec::new()))
        };
        Batch::new(orders, folder, options)?.run(task, draw, &mut progress)
    }
}
