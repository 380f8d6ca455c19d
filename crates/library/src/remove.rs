use crate::error::{Error, Result};
use crate::files::Hash;
use crate::properties::{Properties, literal, named};
use crate::results::DESCRIPTORS;
use crate::version::{Manifest, VersionId};
use crate::vocabulary::{CATALOGUE, sw};
use crate::{Asset, AssetId, Library};
use oxrdf::{NamedNode, Term};
use shapewright_store::{Pattern, Transaction};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

impl Library {
    /// Removes assets with all that was said of them, either all or none.
    ///
    /// Their source files are not touched, unless they are [uploads](crate::Uploads), which are the library's own.
    pub fn remove(&self, ids: &[AssetId]) -> Result<Vec<Asset>> {
        let mut hashes = Vec::new();
        let mut versions = Vec::new();
        let mut uploaded = Vec::new();
        let removed = self.store.write(|transaction| {
            crate::knowledge::check_revision(transaction.view(), self)?;
            let mut remove = |id: &AssetId| {
                let asset = self.asset_in(transaction.view(), id)?;
                let own = Properties::within(transaction.view(), &id.node(), CATALOGUE)?.nodes(sw::HAS_VERSION);
                for version in own.iter().map(VersionId::of) {
                    // An asset can be removed even if it no longer says what its files are.
                    if let Ok(manifest) = Manifest::read(transaction.view(), &version) {
                        hashes.extend(manifest.hashes().cloned());
                    }
                    versions.push(version);
                }
                uploaded.extend(self.uploaded_files(transaction.view(), id)?);
                erase(transaction, id, own)?;
                Ok(asset)
            };
            BTreeSet::from_iter(ids).into_iter().map(&mut remove).collect::<Result<Vec<Asset>>>()
        })?;
        self.sweep(hashes, versions)?;
        self.delete_uploaded_files(&uploaded)?;
        Ok(removed)
    }

    /// Deletes every file and thumbnail that nothing uses, such as those of an interrupted run.
    pub(crate) fn sweep_all(&self) -> Result<()> {
        let names = |folder: &Path| -> Vec<String> {
            let files = walkdir::WalkDir::new(folder).min_depth(2).into_iter().flatten();
            files.map(|file| file.file_name().to_string_lossy().trim_end_matches(".png").to_owned()).collect()
        };
        self.sweep(names(&self.files.folder), names(&self.thumbnails()).into_iter().map(VersionId).collect())
    }

    /// Deletes those of these files and thumbnails that nothing uses. While files are being added it does nothing,
    /// and leaves them until the library is next compacted.
    fn sweep(&self, hashes: Vec<Hash>, versions: Vec<VersionId>) -> Result<()> {
        let Some(_alone) = self.files.try_take()? else { return Ok(()) };
        let mut unused: Vec<PathBuf> = Vec::new();
        self.store.read(|view| {
            for hash in &hashes {
                let is_used = view.contains(Pattern::within(CATALOGUE).with(sw::CONTENT_HASH).to(literal(hash)))?;
                unused.extend((!is_used).then(|| self.files.path(hash)));
            }
            for version in &versions {
                let is_used =
                    view.contains(Pattern::within(CATALOGUE).with(sw::CURRENT_VERSION).to(&version.node()))?;
                unused.extend((!is_used).then(|| self.thumbnail_path(version)));
            }
            Ok::<_, Error>(())
        })?;
        unused.iter().for_each(|path| _ = std::fs::remove_file(path));
        Ok(())
    }
}

/// Removes every quad that names the asset, or one of its versions, files, parts or clips.
fn erase(transaction: &mut Transaction, id: &AssetId, versions: Vec<NamedNode>) -> Result<()> {
    let (view, graph) = (transaction.view(), id.analysis_graph());
    let mut own = named(
        [view.subjects(Pattern::within(&graph))?, view.subjects(Pattern::within(&id.suggestion_graph()))?].concat(),
    );
    for version in &versions {
        own.extend(Properties::within(view, version, CATALOGUE)?.nodes(sw::USES));
        own.extend(named(view.subjects(Pattern::default().with(sw::IN_VERSION).to(version))?));
    }
    let mut waiting: Vec<Term> = own.into_iter().chain(versions).chain([id.node()]).map(Term::from).collect();
    while let Some(node) = waiting.pop() {
        let values = transaction.view().objects(Pattern::about(&node))?;
        transaction.remove(Pattern::about(&node))?;
        transaction.remove(Pattern::default().to(&node))?;
        // A blank node that nothing else leads to was part of what was said.
        for value in values.into_iter().filter(Term::is_blank_node) {
            waiting.extend((!transaction.view().contains(Pattern::default().to(&value))?).then_some(value));
        }
    }
    transaction.shelve(DESCRIPTORS, id.as_str().as_bytes(), None)?;
    crate::shapes::store_likeness(transaction, id, None)?;
    crate::shapes::clear_part_shapes(transaction, id)?;
    crate::suggest::forget(transaction, id)?;
    Ok(transaction.log(id.as_str())?)
}
