use crate::Asset;
use std::path::{Path, PathBuf};

/// Why a library could not do what was asked.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the messages describe the variants")]
pub enum Error {
    #[error("there is no library at {}; `shapewright add FOLDER` makes one", path.display())]
    NoLibrary { path: PathBuf },
    #[error("{} holds other files and is not a library; choose a new or empty folder", path.display())]
    NotALibrary { path: PathBuf },
    #[error("the library at {} has format {found}, and this Shapewright knows formats up to {known}; upgrade Shapewright", path.display())]
    NewerFormat { path: PathBuf, found: u32, known: u32 },
    #[error("no asset matches {query:?}{}", hint(suggestions))]
    NoSuchAsset { query: String, suggestions: Vec<String> },
    #[error("{query:?} matches {} assets; use an id or more of the path:{}", matches.len(), choices(matches))]
    Ambiguous { query: String, matches: Vec<Asset> },
    #[error("there is no {sort} {word:?}{}", hint(suggestions))]
    NoSuchWord { sort: &'static str, word: String, suggestions: Vec<String> },
    #[error("{name} has changed since it was read{}; look at it again", last.as_ref().map_or(String::new(), |last| format!(" ({last})")))]
    Changed { name: String, last: Option<String> },
    #[error("{0}")]
    Irreversible(String),
    #[error("the backup in {} is not whole: {}", path.display(), problems.join("; "))]
    PartialBackup { path: PathBuf, problems: Vec<String> },
    #[error("{0}")]
    InvalidInput(String),
    #[error("{0}")]
    Crew(String),
    #[error("{}: {}", path.display(), shapewright_store::explain_io(source))]
    Io { path: PathBuf, source: std::io::Error },
    #[error("{0}; `shapewright rebuild` makes it again")]
    Derived(String),
    #[error(transparent)]
    Model(#[from] shapewright_formats::ReadError),
    #[error(transparent)]
    Store(#[from] shapewright_store::StoreError),
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Names the file in an I/O error.
pub(crate) fn at(path: &Path) -> impl Fn(std::io::Error) -> Error {
    move |source| Error::Io { path: path.to_owned(), source }
}

fn hint(suggestions: &[String]) -> String {
    if suggestions.is_empty() { String::new() } else { format!("; did you mean {}?", suggestions.join(", ")) }
}

fn choices(matches: &[Asset]) -> String {
    matches.iter().take(20).map(|asset| format!("\n  {}  {}", asset.id, asset.source.display())).collect()
}
