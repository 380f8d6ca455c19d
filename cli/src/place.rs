use crate::console::tell;
use crate::failure::{Failure, Outcome};
use shapewright_library::Library;
use std::path::{Path, PathBuf};

/// Where the library is.
pub(crate) struct Place {
    /// By the flag or the environment.
    pub(crate) chosen: Option<PathBuf>,
    /// An asset, with the revision that it must have for an edit to go through.
    expected: Option<(String, String)>,
}

impl Place {
    pub(crate) fn new(flag: Option<PathBuf>, expected: Option<(String, String)>) -> Self {
        let variable = || std::env::var_os("SHAPEWRIGHT_LIBRARY").filter(|path| !path.is_empty()).map(PathBuf::from);
        Self { chosen: flag.or_else(variable), expected }
    }

    fn guarding(&self, library: Library) -> Outcome<Library> {
        Ok(match &self.expected {
            Some((asset, revision)) => library.unless_changed(&library.find(asset)?, revision),
            None => library,
        })
    }

    fn folder(&self) -> Option<PathBuf> {
        self.chosen.clone().or_else(|| Library::nearest(&std::env::current_dir().ok()?))
    }

    /// Whether one is named, or lies near.
    pub(crate) fn exists(&self) -> bool {
        self.folder().is_some()
    }

    pub(crate) fn open(&self) -> Outcome<Library> {
        let none = "there is no library in this folder or above it; `shapewright add FOLDER` makes one, and --library DIR names one";
        self.guarding(Library::open(&self.folder().ok_or_else(|| Failure::Other(none.to_owned()))?)?)
    }

    pub(crate) fn open_or_create(&self) -> Outcome<Library> {
        let folder = self.folder().unwrap_or_else(|| Path::new(Library::FOLDER).to_owned());
        let is_new = !folder.exists();
        let library = Library::open_or_create(&folder)?;
        if is_new {
            tell(format!("Made a new library in {}", library.path().display()));
        }
        self.guarding(library)
    }
}

pub(crate) fn this_program() -> Outcome<PathBuf> {
    std::env::current_exe().map_err(|error| Failure::Other(format!("cannot find this program: {error}")))
}
