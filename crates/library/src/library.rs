use crate::error::{Error, Result, at};
use crate::files::{Files, hash_bytes, lock_file, write_whole};
use crate::shapes::{Shapes, Table};
use crate::vocabulary::{INFERRED, ONTOLOGY_GRAPHS, node, sw, topic_of};
use shapewright_store::{Inference, Pattern, Store};
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicU64;
use std::sync::{Arc, Mutex};

/// The file that holds the format's number. It is written last, so a folder that has it is a whole library.
const FORMAT_FILE: &str = "format";
const FORMAT_PREFIX: &str = "Shapewright library, format ";
const STORE_FILE: &str = "facts.redb";
const CREATION_LOCK: &str = "create.lock";
/// The hash of each built-in ontology as it was loaded.
const ONTOLOGY_SHELF: &str = "ontologies";

/// A folder that holds assets and all that is known of them. A clone is another handle on the same.
#[derive(Clone, Debug)]
pub struct Library {
    pub(crate) root: PathBuf,
    pub(crate) store: Arc<Store>,
    pub(crate) files: Arc<Files>,
    pub(crate) caches: Arc<Caches>,
    /// Whom the history names, in place of the user of this process.
    pub(crate) author: Option<String>,
    /// An asset with the revision that it must have for an edit to go through.
    pub(crate) expected: Option<(crate::AssetId, String)>,
    /// The number of the last edit that was made through this handle or its clones, or zero.
    pub(crate) last_edit: Arc<AtomicU64>,
}

/// What a process that asks many questions need not read for each.
#[derive(Default)]
pub(crate) struct Caches {
    pub(crate) shapes: [Mutex<Option<Arc<Table>>>; 2],
    /// With the last change that it has seen.
    pub(crate) text: Mutex<Option<(u64, tantivy::Searcher)>>,
}

impl std::fmt::Debug for Caches {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("Caches")
    }
}

impl Library {
    /// The version of the layout on disk that this crate writes. It opens this one and all earlier.
    pub const FORMAT: u32 = 1;
    /// The name of a library's folder, where the user chooses none.
    pub const FOLDER: &str = ".shapewright";

    /// The nearest library folder in or above `start`.
    pub fn nearest(start: &Path) -> Option<PathBuf> {
        start.ancestors().map(|folder| folder.join(Self::FOLDER)).find(|library| library.is_dir())
    }

    /// Opens the library in a folder. If it was moved or copied there with its project, its sources follow.
    pub fn open(folder: &Path) -> Result<Self> {
        let format_file = folder.join(FORMAT_FILE);
        let text = std::fs::read_to_string(&format_file).map_err(|error| match error.kind() {
            std::io::ErrorKind::NotFound => Error::NoLibrary { path: folder.to_owned() },
            _ => at(&format_file)(error),
        })?;
        let found = text.trim().strip_prefix(FORMAT_PREFIX).and_then(|number| number.parse().ok());
        let found = found.ok_or_else(|| Error::NotALibrary { path: folder.to_owned() })?;
        if found > Self::FORMAT {
            return Err(Error::NewerFormat { path: folder.to_owned(), found, known: Self::FORMAT });
        }
        let root = dunce::canonicalize(folder).map_err(at(folder))?;
        let store_file = root.join(STORE_FILE);
        let store = Store::open(&store_file).map_err(|error| at(&store_file)(std::io::Error::other(error)))?;
        let store = store.inferring(Inference { graph: INFERRED, binding: sw::MEASURED_BY, topic_of });
        let library = Self {
            store: store.into(),
            files: Files { folder: root.join("files") }.into(),
            root,
            caches: Arc::default(),
            author: None,
            expected: None,
            last_edit: Arc::default(),
        };
        // A library that cannot be written is read with the ontologies and the paths that it has.
        if let Err(error) = library.load_ontologies().and_then(|()| library.follow_move()) {
            tracing::info!("the library is read as it is, since it cannot be brought up to date: {error}");
        }
        Ok(library)
    }

    /// Whether a folder holds a library.
    pub(crate) fn is_in(folder: &Path) -> bool {
        folder.join(FORMAT_FILE).exists()
    }

    /// Opens the library in a folder, or makes one if the folder is new or empty.
    pub fn open_or_create(folder: &Path) -> Result<Self> {
        let exists = || Self::is_in(folder);
        if !exists() {
            std::fs::create_dir_all(folder).map_err(at(folder))?;
            let is_ours = |name: &str| [STORE_FILE, CREATION_LOCK].contains(&name) || name.starts_with('.');
            let has_others = folder
                .read_dir()
                .map_err(at(folder))?
                .flatten()
                .any(|entry| !is_ours(&entry.file_name().to_string_lossy()));
            if has_others && !exists() {
                return Err(Error::NotALibrary { path: folder.to_owned() });
            }
            let lock = lock_file(&folder.join(CREATION_LOCK))?;
            lock.lock().map_err(at(folder))?;
            if !exists() {
                create(folder)?;
            }
        }
        Self::open(folder)
    }

    /// Another handle, whose edits the history puts down to this person.
    pub fn as_author(&self, name: &str) -> Self {
        Self { author: Some(name.to_owned()), ..self.clone() }
    }

    /// The library's folder, as an absolute path.
    pub fn path(&self) -> &Path {
        &self.root
    }

    pub(crate) fn store_file(&self) -> PathBuf {
        self.root.join(STORE_FILE)
    }

    /// The folder of all that can be deleted and rebuilt.
    pub(crate) fn derived(&self) -> PathBuf {
        self.root.join("derived")
    }

    /// Brings the indexes of words and shapes up to date, so that the next search need not.
    pub(crate) fn update_indexes(&self) -> Result<()> {
        self.update_text_index()?;
        self.store.read(|view| Shapes::ALL.iter().try_for_each(|&shapes| self.shape_table(view, shapes).map(drop)))
    }

    /// Brings the built-in ontologies in the store up to date.
    pub(crate) fn load_ontologies(&self) -> Result<()> {
        let mut stale = Vec::new();
        for ontology in shapewright_ontologies::BUILT_IN {
            let hash = hash_bytes(ontology.turtle.as_bytes()).into_bytes();
            let loaded = self.store.read(|view| view.shelved(ONTOLOGY_SHELF, ontology.name.as_bytes()))?;
            stale.extend((loaded.as_ref() != Some(&hash)).then_some((ontology, hash)));
        }
        if stale.is_empty() {
            return Ok(());
        }
        Ok(self.store.write(|transaction| {
            stale.iter().try_for_each(|(ontology, hash)| {
                let graph = node(ONTOLOGY_GRAPHS, ontology.name);
                transaction.remove(Pattern::within(&graph))?;
                transaction.insert_turtle(ontology.turtle, graph.as_ref())?;
                transaction.shelve(ONTOLOGY_SHELF, ontology.name.as_bytes(), Some(hash))
            })
        })?)
    }
}

fn create(folder: &Path) -> Result<()> {
    let store_file = folder.join(STORE_FILE);
    // A store that does not open and is this small was cut off while it was being made, and holds nothing.
    if store_file.metadata().is_ok_and(|file| file.len() <= 2 << 20) && Store::open(&store_file).is_err() {
        std::fs::remove_file(&store_file).map_err(at(&store_file))?;
    }
    Store::create(&store_file)?;
    write_whole(&folder.join(FORMAT_FILE), format!("{FORMAT_PREFIX}{}\n", Library::FORMAT).as_bytes(), true)
}
