//! Source files that lie in the library's own folder, because they were uploaded to its server.
//!
//! An upload goes to a *batch*, a folder of its own that lasts as long as an asset comes from it, or to a named folder that
//! later uploads add to. Whoever is receiving or adding one holds a shared lock, and only a batch of their own is deleted
//! meanwhile.

use crate::add::{forget_stamp, with_model_file};
use crate::catalogue::Entry;
use crate::error::{Error, Result, at};
use crate::files::{Hash, has_hash, hash_file, share_lock, try_lock_alone};
use crate::properties::{literal, text_of};
use crate::version::Manifest;
use crate::vocabulary::{CATALOGUE, sw};
use crate::{AssetId, Library, paths};
use shapewright_formats::{Folder, Format};
use shapewright_store::{Pattern, Transaction, View};
use std::fs::File;
use std::path::{Path, PathBuf};

const FOLDER: &str = "uploads";
const LOCK: &str = "uploads.lock";
/// The folder of the named ones. All beside it are batches.
const NAMED: &str = "named";

/// The right to put files into a library's folder of uploads. While it is held, none is taken for abandoned.
#[derive(Debug)]
pub struct Uploads {
    library: Library,
    _lock: File,
}

/// A model, material or texture that an asset was read from.
pub(crate) struct UploadedFile {
    path: PathBuf,
    hash: Hash,
    is_model: bool,
}

impl Uploads {
    /// The folder in which to make a batch.
    pub fn folder(&self) -> PathBuf {
        self.library.uploads_folder()
    }

    /// The folder with this name, in which a changed file becomes a new version.
    pub fn named_folder(&self, name: &Path) -> PathBuf {
        self.folder().join(NAMED).join(name)
    }

    /// Deletes the models of a batch that the library had already, and the whole batch if no asset comes from it.
    pub fn tidy_batch(&self, batch: &Path) -> Result<()> {
        let mut repeated = Vec::new();
        self.library.store.write(|transaction| {
            for model in models_in(batch) {
                if release_copy(transaction, &model)? {
                    repeated.push(model);
                }
            }
            Ok::<_, Error>(())
        })?;
        for model in &repeated {
            std::fs::remove_file(model).map_err(at(model))?;
        }
        self.library.delete_batch_if_unused(batch)
    }
}

impl Library {
    /// Takes the right to upload. It fails if the library cannot be written.
    pub fn uploads(&self) -> Result<Uploads> {
        let lock = share_lock(&self.root.join(LOCK))?;
        let folder = self.uploads_folder();
        std::fs::create_dir_all(&folder).map_err(at(&folder))?;
        Ok(Uploads { library: self.clone(), _lock: lock })
    }

    fn uploads_folder(&self) -> PathBuf {
        self.root.join(FOLDER)
    }

    /// Deletes every batch of uploads that no asset comes from, such as that of a killed request.
    /// It does nothing while an upload is under way.
    pub fn sweep_uploads(&self) -> Result<()> {
        let batches = self.uploads_folder().read_dir().into_iter().flatten().flatten();
        self.delete_unused_batches(&Vec::from_iter(batches.map(|batch| batch.path())))
    }

    fn delete_unused_batches(&self, batches: &[PathBuf]) -> Result<()> {
        if batches.is_empty() {
            return Ok(());
        }
        let Some(_alone) = try_lock_alone(&self.root.join(LOCK))? else { return Ok(()) };
        let is_batch = |folder: &&PathBuf| folder.is_dir() && !folder.ends_with(NAMED);
        batches.iter().filter(is_batch).try_for_each(|batch| self.delete_batch_if_unused(batch))
    }

    fn delete_batch_if_unused(&self, batch: &Path) -> Result<()> {
        for model in models_in(batch) {
            if self.store.read(|view| is_source(view, &model))? {
                return Ok(());
            }
        }
        std::fs::remove_dir_all(batch).map_err(at(batch))
    }

    /// Takes from every asset the copies that were uploaded again and then deleted.
    pub(crate) fn forget_deleted_uploads(&self) -> Result<()> {
        let copies = self.store.read(|view| view.objects(Pattern::within(CATALOGUE).with(sw::COPY)))?;
        let mut copies = Vec::from_iter(copies.iter().filter_map(text_of).map(paths::from_text));
        copies.retain(|path| path.starts_with(self.uploads_folder()) && !path.exists());
        if copies.is_empty() {
            return Ok(());
        }
        self.store.write(|transaction| copies.iter().try_for_each(|path| release_copy(transaction, path).map(drop)))
    }

    /// Those of an asset's source files that are uploads.
    pub(crate) fn uploaded_files(&self, view: View, id: &AssetId) -> Result<Vec<UploadedFile>> {
        let entry = Entry::read(view, id)?;
        let folder = self.uploads_folder();
        let mut files = Vec::new();
        for model in entry.present().filter(|path| path.starts_with(&folder)) {
            let Ok(manifest) = Manifest::read(view, &entry.version) else { continue };
            let scope = Folder::new(&folder).map_err(at(&folder))?;
            for (reference, hash) in manifest.resources {
                if let (Ok(path), Some(hash)) = (scope.locate(model, &reference), hash) {
                    files.push(UploadedFile { path, hash, is_model: false });
                }
            }
            files.push(UploadedFile { path: model.clone(), hash: manifest.model, is_model: true });
        }
        Ok(files)
    }

    /// Deletes the files of removed assets, but for those that another asset uses or that an upload has replaced since.
    pub(crate) fn delete_uploaded_files(&self, files: &[UploadedFile]) -> Result<()> {
        let folder = self.uploads_folder();
        let mut batches = Vec::new();
        for UploadedFile { path, hash, is_model } in files {
            let users = Pattern::within(CATALOGUE).with(sw::CONTENT_HASH).to(literal(hash));
            let is_shared = !is_model && self.store.read(|view| view.contains(users))?;
            if !is_shared && has_hash(path, hash) {
                std::fs::remove_file(path).map_err(at(path))?;
            }
            batches.extend(path.ancestors().find(|batch| batch.parent() == Some(&folder)).map(Path::to_owned));
        }
        batches.sort();
        batches.dedup();
        self.delete_unused_batches(&batches)
    }
}

fn models_in(folder: &Path) -> impl Iterator<Item = PathBuf> {
    let files = walkdir::WalkDir::new(folder).into_iter().flatten().filter(|entry| entry.file_type().is_file());
    files.map(walkdir::DirEntry::into_path).filter(|path| Format::of(path).is_some())
}

/// Whether an asset comes from a file, or could: it has these contents, and has lost track of its own file.
fn is_source(view: View, model: &Path) -> Result<bool> {
    if Entry::at(view, model)?.is_some() {
        return Ok(true);
    }
    let Ok(hash) = hash_file(model) else { return Ok(true) };
    Ok(with_model_file(view, &hash)?.iter().any(|entry| entry.present().next().is_none()))
}

/// Takes a path from the asset that has it as a mere copy, and tells whether one did.
fn release_copy(transaction: &mut Transaction, path: &Path) -> Result<bool> {
    let Some(mut entry) = Entry::at(transaction.view(), path)? else { return Ok(false) };
    let is_copy = entry.sources.iter().skip(1).any(|source| source == path);
    let is_only_one_left = entry.present().eq([path]);
    if !is_copy || is_only_one_left {
        return Ok(false);
    }
    entry.release(path);
    entry.write_paths(transaction)?;
    forget_stamp(transaction, path)?;
    Ok(true)
}
