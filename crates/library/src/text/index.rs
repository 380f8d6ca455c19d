use super::words::{Words, split};
use crate::catalogue::{Entry, all_ids};
use crate::error::{Error, Result, at};
use crate::files::lock_file;
use crate::knowledge::class_words;
use crate::properties::Properties;
use crate::vocabulary::{KEPT_PARTS, sw};
use crate::{AssetId, Library};
use shapewright_store::View;
use std::fs::File;
use std::path::{Path, PathBuf};
use tantivy::schema::{Field, IndexRecordOption, STORED, STRING, Schema, TextFieldIndexing, TextOptions};
use tantivy::{Index, IndexWriter, ReloadPolicy, Searcher, TantivyDocument, Term};

/// The folder's number rises whenever the fields or the splitting of words change.
const FOLDER: &str = "text-1";
const WRITER_MEMORY: usize = 64 << 20;

const FIELDS: [&str; 6] = ["id", "name", "tags", "folders", "contents", "phrases"];
pub(super) const ID: Field = Field::from_field_id(0);
pub(super) const NAME: Field = Field::from_field_id(1);
pub(super) const TAGS: Field = Field::from_field_id(2);
pub(super) const FOLDERS: Field = Field::from_field_id(3);
/// The names of nodes, materials and animations, what is said of parts, and the format.
pub(super) const CONTENTS: Field = Field::from_field_id(4);
/// Each name and tag as one term.
pub(super) const PHRASES: Field = Field::from_field_id(5);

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
        delete(&self.text_folder())
    }

    pub(crate) fn update_text_index(&self) -> Result<()> {
        self.with_text_index(|_, _| Ok(()))
    }

    pub(crate) fn check_text_index(&self) -> Result<()> {
        self.with_text_index(|searcher, view| {
            let is_sound =
                searcher.index().validate_checksum()?.is_empty() && searcher.num_docs() == all_ids(view)?.len() as u64;
            if is_sound { Ok(()) } else { Err(Error::Derived("the text index is damaged".to_owned())) }
        })
    }

    /// Runs `work` with an index that agrees with the view.
    pub(super) fn with_text_index<T>(&self, work: impl FnOnce(&Searcher, View) -> Result<T>) -> Result<T> {
        let (lock, folder) = (self.lock_text_index(), self.text_folder());
        self.store.read(|view| {
            let searcher = match lock {
                Ok(_) => open(&folder, view).or_else(|_| delete(&folder).and_then(|()| open(&folder, view)))?,
                // The library is read-only.
                Err(_) => catch_up(&Index::create_in_ram(schema()), view)?,
            };
            work(&searcher, view)
        })
    }
}

fn delete(folder: &Path) -> Result<()> {
    if folder.exists() { std::fs::remove_dir_all(folder).map_err(at(folder)) } else { Ok(()) }
}

fn schema() -> Schema {
    let indexing = TextFieldIndexing::default().set_tokenizer("whitespace").set_index_option(IndexRecordOption::Basic);
    let mut schema = Schema::builder();
    schema.add_text_field(FIELDS[0], STRING | STORED);
    for name in &FIELDS[1..] {
        schema.add_text_field(name, TextOptions::default().set_indexing_options(indexing.clone()));
    }
    schema.build()
}

fn open(folder: &Path, view: View) -> Result<Searcher> {
    std::fs::create_dir_all(folder).map_err(at(folder))?;
    let directory = tantivy::directory::MmapDirectory::open(folder).map_err(tantivy::TantivyError::from)?;
    catch_up(&Index::open_or_create(directory, schema())?, view)
}

/// Indexes the assets that changed after the change that the index last saw.
fn catch_up(index: &Index, view: View) -> Result<Searcher> {
    let seen = index.load_metas()?.payload.and_then(|payload| payload.parse().ok()).unwrap_or(0u64);
    let last = view.last_change()?;
    if seen > last {
        return Err(Error::Derived("the text index is of a later state of the library".to_owned()));
    }
    if seen < last {
        let (mut writer, mut words): (IndexWriter, _) =
            (index.writer_with_num_threads(1, WRITER_MEMORY)?, Words::new());
        for id in view.topics_since(seen)?.into_iter().map(AssetId) {
            writer.delete_term(Term::from_field_text(ID, id.as_str()));
            if let Some(entry) = Entry::try_read(view, &id)? {
                writer.add_document(document(view, &entry, &mut words)?)?;
            }
        }
        let mut commit = writer.prepare_commit()?;
        commit.set_payload(&last.to_string());
        commit.commit()?;
        writer.wait_merging_threads()?;
    }
    Ok(index.reader_builder().reload_policy(ReloadPolicy::Manual).try_into()?.searcher())
}

fn document(view: View, entry: &Entry, words: &mut Words) -> Result<TantivyDocument> {
    let properties = Properties::of(view, &entry.id.node())?;
    let stems = entry.paths().filter_map(|path| path.file_stem()).map(|stem| stem.to_string_lossy().into_owned());
    let (names, tags): (Vec<String>, _) =
        (stems.chain(properties.texts(sw::NAME)).collect(), properties.texts(sw::TAG));
    let mut contents = [properties.texts(sw::NODE_NAME), properties.texts(sw::MATERIAL_NAME)].concat();
    contents.extend(Properties::of(view, &entry.version.node())?.text(sw::FORMAT));
    for clip in properties.nodes(sw::HAS_ANIMATION) {
        contents.extend(Properties::of(view, &clip)?.text(sw::NAME));
    }

    let classes = class_words(view, &entry.id.node())?;
    for part in Properties::within(view, &entry.id.node(), KEPT_PARTS)?.nodes(sw::HAS_PART) {
        let said = Properties::of(view, &part)?;
        contents.extend([said.texts(sw::NAME), said.texts(sw::TAG), class_words(view, &part)?].concat());
    }
    let tags = [tags, classes].concat();

    let mut document = TantivyDocument::new();
    let mut add = |field: Field, mut terms: Vec<String>| {
        terms.sort();
        terms.dedup();
        document.add_text(field, terms.join(" "));
    };
    add(ID, vec![entry.id.to_string()]);
    add(PHRASES, names.iter().chain(&tags).map(|text| phrase(text, words)).collect());
    for (field, texts) in [(NAME, &names), (TAGS, &tags), (FOLDERS, &vec![entry.folder.clone()]), (CONTENTS, &contents)]
    {
        add(field, texts.iter().flat_map(|text| words.of(text)).collect());
    }
    Ok(document)
}

/// A whole name, tag or query as one term. One without words, such as `?!`, is its own term.
pub(super) fn phrase(text: &str, words: &mut Words) -> String {
    if split(text).is_empty() { text.split_whitespace().collect() } else { words.joined(text) }
}
