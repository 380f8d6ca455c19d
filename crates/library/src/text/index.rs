use super::compile::count_assets;
use super::documents::Writer;
use super::schema::{FOLDER, ID, schema};
use crate::catalogue::{Entry, all_ids};
use crate::error::{Error, Result, at};
use crate::files::{delete_index_folder, lock_file};
use crate::{AssetId, Library};
use shapewright_store::View;
use std::fs::File;
use std::path::{Path, PathBuf};
use std::sync::PoisonError;
use tantivy::directory::RamDirectory;
use tantivy::indexer::LogMergePolicy;
use tantivy::{Directory, Index, IndexWriter, ReloadPolicy, Searcher, Term};

const WRITER_MEMORY: usize = 64 << 20;
/// The segments that single edits make are merged with none of more documents, so that no edit takes long.
const SMALL_SEGMENT: u32 = 500;
/// Those of earlier releases.
const OLD_FOLDERS: [&str; 2] = ["text-1", "text-2"];

impl From<tantivy::TantivyError> for Error {
    fn from(error: tantivy::TantivyError) -> Self {
        Self::Derived(format!("the text index cannot be used ({error})"))
    }
}

impl Library {
    fn text_folder(&self) -> PathBuf {
        self.derived().join(FOLDER)
    }

    /// tantivy admits one writer and does not wait for it, so processes queue here.
    fn lock_text_index(&self) -> Result<File> {
        let lock = lock_file(&self.root.join("text.lock"))?;
        lock.lock().map_err(at(&self.root))?;
        Ok(lock)
    }

    pub(crate) fn delete_text_index(&self) -> Result<()> {
        let _alone = self.lock_text_index()?;
        *self.caches.text.lock().unwrap_or_else(PoisonError::into_inner) = None;
        for folder in OLD_FOLDERS.iter().chain(&[FOLDER]) {
            delete_index_folder(&self.derived().join(folder));
        }
        Ok(())
    }

    pub(crate) fn update_text_index(&self) -> Result<()> {
        self.with_text_index(|_, _| Ok(()))
    }

    pub(crate) fn check_text_index(&self) -> Result<()> {
        *self.caches.text.lock().unwrap_or_else(PoisonError::into_inner) = None;
        self.with_text_index(|searcher, view| {
            let is_sound =
                searcher.index().validate_checksum()?.is_empty() && count_assets(searcher)? == all_ids(view)?.len();
            if is_sound { Ok(()) } else { Err(Error::Derived("the text index is damaged".to_owned())) }
        })
    }

    /// Runs `work` with an index that agrees with the view.
    pub(super) fn with_text_index<T>(&self, work: impl FnOnce(&Searcher, View) -> Result<T>) -> Result<T> {
        let (cached, mut work) = (self.caches.text.lock().unwrap_or_else(PoisonError::into_inner).clone(), Some(work));
        let at_once = self.store.read(|view| {
            let last = view.last_change()?;
            cached
                .filter(|(seen, _)| *seen == last)
                .and_then(|(_, searcher)| Some(work.take()?(&searcher, view)))
                .transpose()
        })?;
        let Some(work) = work else {
            return at_once.ok_or_else(|| Error::Derived("the text index gave no answer".to_owned()));
        };
        let (lock, folder) = (self.lock_text_index(), self.text_folder());
        self.store.read(|view| {
            let on_disk = || lock.as_ref().ok().and_then(|_| open(&folder, view).ok());
            let made_anew = || {
                lock.as_ref().ok()?;
                tracing::info!("the text index cannot be read, and is made again");
                delete_index_folder(&folder);
                on_disk()
            };
            // Where a copy works, the index is sound, and its disk is full or read-only.
            let searcher = on_disk()
                .or_else(|| catch_up(&copy_in_memory(&folder)?, view).ok())
                .or_else(made_anew)
                .map_or_else(|| catch_up(&Index::create_in_ram(schema()), view), Ok)?;
            *self.caches.text.lock().unwrap_or_else(PoisonError::into_inner) =
                Some((view.last_change()?, searcher.clone()));
            work(&searcher, view)
        })
    }
}

fn open(folder: &Path, view: View) -> Result<Searcher> {
    std::fs::create_dir_all(folder).map_err(at(folder))?;
    let directory = tantivy::directory::MmapDirectory::open(folder).map_err(tantivy::TantivyError::from)?;
    catch_up(&Index::open_or_create(directory, schema())?, view)
}

fn copy_in_memory(folder: &Path) -> Option<Index> {
    let copy = RamDirectory::create();
    for file in folder.read_dir().ok()?.flatten().filter(|file| file.path().extension().is_none_or(|end| end != "lock"))
    {
        copy.atomic_write(file.file_name().as_ref(), &std::fs::read(file.path()).ok()?).ok()?;
    }
    Index::open(copy).ok().filter(|index| index.schema() == schema())
}

/// Indexes the assets that changed after the change that the index last saw.
fn catch_up(index: &Index, view: View) -> Result<Searcher> {
    let seen = index.load_metas()?.payload.and_then(|payload| payload.parse().ok()).unwrap_or(0u64);
    let last = view.last_change()?;
    if seen > last {
        return Err(Error::Derived("the text index is of a later state of the library".to_owned()));
    }
    if seen < last {
        let (mut writer, mut documents): (IndexWriter, _) =
            (index.writer_with_num_threads(1, WRITER_MEMORY)?, Writer::new(view));
        let mut merging = LogMergePolicy::default();
        merging.set_min_layer_size(SMALL_SEGMENT);
        writer.set_merge_policy(Box::new(merging));
        for id in view.topics_since(seen)?.into_iter().map(AssetId) {
            writer.delete_term(Term::from_field_text(ID, id.as_str()));
            if let Some(entry) = Entry::try_read(view, &id)? {
                documents
                    .documents(&entry)?
                    .into_iter()
                    .try_for_each(|document| writer.add_document(document).map(drop))?;
            }
        }
        let mut commit = writer.prepare_commit()?;
        commit.set_payload(&last.to_string());
        commit.commit()?;
        writer.wait_merging_threads()?;
    }
    Ok(index.reader_builder().reload_policy(ReloadPolicy::Manual).try_into()?.searcher())
}
