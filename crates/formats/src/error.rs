use crate::Format;
use std::fmt::Display;
use std::path::PathBuf;

/// Why a file gave no model.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are plain from their variants")]
pub enum ReadError {
    /// The file could not be opened or read.
    #[error("{}: {source}", path.display())]
    Io { path: PathBuf, source: std::io::Error },
    /// Its extension names no format.
    #[error("{}: not a model file; the formats read are {}", path.display(), Format::list(Format::READABLE))]
    UnknownFormat { path: PathBuf },
    /// It is sound, but has no triangles.
    #[error("{}: {reason}", path.display())]
    NoSurface { path: PathBuf, reason: String },
    /// It is damaged, or past a limit. `place` is a line, a byte or an element, or is empty for the whole file.
    #[error("{}: {}", path.display(), Fault::new(place, cause))]
    Invalid { path: PathBuf, place: String, cause: String },
}

impl ReadError {
    /// The message without the file's name.
    pub fn reason(&self) -> String {
        let (Self::Io { path, .. }
        | Self::UnknownFormat { path }
        | Self::NoSurface { path, .. }
        | Self::Invalid { path, .. }) = self;
        self.to_string().split_off(format!("{}: ", path.display()).len())
    }
}

/// Why a model was not written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[expect(missing_docs, reason = "the fields are plain from their variants")]
pub enum WriteError {
    /// The file could not be written.
    #[error("{}: {source}", path.display())]
    Io { path: PathBuf, source: std::io::Error },
    /// Its extension names no format that can be written.
    #[error("{}: the formats written are {}", path.display(), Format::list(Format::WRITABLE))]
    UnknownFormat { path: PathBuf },
}

/// What is wrong in a file, before the file is named.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) place: String,
    pub(crate) cause: String,
}

pub(crate) type Parsed<T> = Result<T, Fault>;

impl Fault {
    pub(crate) fn new(place: impl Display, cause: impl Display) -> Self {
        Self { place: place.to_string(), cause: cause.to_string() }
    }

    /// A fault whose place is the whole file, or is left to [`within`](Self::within).
    pub(crate) fn because(cause: impl Display) -> Self {
        Self::new("", cause)
    }

    /// Puts a wider place in front.
    pub(crate) fn within(self, outer: impl Display) -> Self {
        let place = if self.place.is_empty() { outer.to_string() } else { format!("{outer}, {}", self.place) };
        Self { place, ..self }
    }
}

impl Display for Fault {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.place.is_empty() { write!(f, "{}", self.cause) } else { write!(f, "{}: {}", self.place, self.cause) }
    }
}

impl From<shapewright_mesh::MeshError> for Fault {
    fn from(error: shapewright_mesh::MeshError) -> Self {
        Self::because(error)
    }
}
