/// Why a store could not do what was asked. Nothing was changed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum StoreError {
    /// The file could not be read or written.
    #[error("the store cannot be used: {0}")]
    Storage(String),
    /// The file does not hold what was written to it.
    #[error("the store is damaged: {0}")]
    Damaged(String),
    /// SPARQL or Turtle that does not parse. The message gives the line and column.
    #[error("{0}")]
    Syntax(String),
    /// SPARQL that parses, but is past a limit or asks for what is not allowed.
    #[error("{0}")]
    Refused(String),
}

pub(crate) type Result<T> = std::result::Result<T, StoreError>;

macro_rules! from_redb {
    ($($error:ident),*) => {$(
        impl From<redb::$error> for StoreError {
            fn from(error: redb::$error) -> Self {
                match error.into() {
                    redb::Error::Corrupted(what) => Self::Damaged(what),
                    other => Self::Storage(other.to_string()),
                }
            }
        }
    )*};
}

from_redb!(CommitError, DatabaseError, StorageError, TableError, TransactionError);
