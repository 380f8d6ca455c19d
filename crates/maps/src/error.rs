/// Why a map cannot be read or written.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{name}: {cause}")]
#[non_exhaustive]
pub struct MapError {
    /// The file, the table or the coordinate system.
    pub name: String,
    /// What is wrong, and where.
    pub cause: String,
}

impl MapError {
    pub(crate) fn new(name: impl ToString, cause: impl ToString) -> Self {
        Self { name: name.to_string(), cause: cause.to_string() }
    }
}

/// A reader's result. Its source puts the name to a cause.
pub(crate) type Caused<T> = Result<T, Box<dyn std::error::Error>>;
