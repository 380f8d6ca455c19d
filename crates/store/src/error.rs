use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// Why a store could not do what was asked. Nothing was changed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StoreError {
    /// The file could not be read or written.
    #[error("the store cannot be used: {0}")]
    Storage(String),
    /// The file's disk is full, or it may not be written.
    #[error("{}: {}", path.display(), explain_io(source))]
    #[expect(missing_docs, reason = "the message describes them")]
    Unwritable { path: PathBuf, source: io::Error },
    /// The file does not hold what was written to it.
    #[error("the store is damaged: {0}")]
    Damaged(String),
    /// The code that used the store panicked, with this message. The file is not at fault.
    #[error("this ran into a bug in Shapewright ({0}). Nothing was changed, and the library is not damaged by it")]
    Bug(String),
    /// SPARQL or Turtle that does not parse. The message gives the line and column.
    #[error("{0}")]
    Syntax(String),
    /// SPARQL that parses, but is past a limit or asks for what is not allowed.
    #[error("{0}")]
    Refused(String),
}

pub(crate) type Result<T> = std::result::Result<T, StoreError>;

fn remedy(error: &io::Error) -> Option<&'static str> {
    match error.kind() {
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => {
            Some("there is no room to write it. Nothing that was stored is lost; make room, and try again")
        }
        ErrorKind::ReadOnlyFilesystem | ErrorKind::PermissionDenied => Some("it is read-only, or not for this user"),
        _ => None,
    }
}

/// An error of the system in words, with what it means if a disk is full or read-only.
pub fn explain_io(error: &io::Error) -> String {
    remedy(error).map_or_else(|| error.to_string(), |remedy| format!("{error}: {remedy}"))
}

/// Names the file in an error of writing.
pub(crate) fn at<E: Into<StoreError>>(path: &Path) -> impl Fn(E) -> StoreError {
    move |error| match error.into() {
        StoreError::Unwritable { source, .. } => StoreError::Unwritable { path: path.to_owned(), source },
        other => other,
    }
}

macro_rules! from_redb {
    ($($error:ident),*) => {$(
        impl From<redb::$error> for StoreError {
            fn from(error: redb::$error) -> Self {
                match error.into() {
                    redb::Error::Corrupted(what) => Self::Damaged(what),
                    redb::Error::Io(source) if remedy(&source).is_some() => Self::Unwritable { path: "the store".into(), source },
                    other => Self::Storage(other.to_string()),
                }
            }
        }
    )*};
}

from_redb!(CommitError, CompactionError, DatabaseError, StorageError, TableError, TransactionError);
