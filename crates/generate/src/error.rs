use crate::{Explanation, Mistake, NoDesign};

/// Why a generator gave no scene.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The recipe has a mistake, or is past a limit.
    #[error("{0}")]
    Recipe(Box<Mistake>),
    /// Something that the recipe needs has no place.
    #[error("{0}")]
    NoRoom(Box<Explanation>),
    /// A grammar has no design that its validators accept.
    #[error("{0}")]
    NoDesign(Box<NoDesign>),
    /// Something else that was asked cannot be done.
    #[error("{0}")]
    InvalidInput(String),
    /// A map or a table cannot be read or written.
    #[error(transparent)]
    Map(#[from] crate::MapError),
    /// The library failed.
    #[error(transparent)]
    Library(#[from] shapewright_library::Error),
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl From<Mistake> for Error {
    fn from(mistake: Mistake) -> Self {
        Self::Recipe(mistake.into())
    }
}

/// Any other cause, as a fault of the input.
pub(crate) fn invalid(cause: impl ToString) -> Error {
    Error::InvalidInput(cause.to_string())
}
