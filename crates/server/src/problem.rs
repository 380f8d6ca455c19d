use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use shapewright_library::{Error, StoreError};

pub(crate) type Result<T> = std::result::Result<T, Problem>;

/// Why a request was not carried out.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
pub(crate) struct Problem {
    /// The HTTP status.
    pub(crate) status: u16,
    /// What is wrong, in words.
    pub(crate) error: String,
}

impl Problem {
    pub(crate) fn new(status: StatusCode, error: impl ToString) -> Self {
        Self { status: status.as_u16(), error: error.to_string() }
    }

    pub(crate) fn bad(error: impl ToString) -> Self {
        Self::new(StatusCode::BAD_REQUEST, error)
    }

    pub(crate) fn too_large(limit: impl std::fmt::Display) -> Self {
        Self::new(StatusCode::PAYLOAD_TOO_LARGE, format!("the request is past the limit of {limit}"))
    }

    /// Calls the files in a folder by their names within it, as the client did.
    pub(crate) fn within(self, folder: &std::path::Path) -> Self {
        Self { error: self.error.replace(&*folder.join("").to_string_lossy(), ""), ..self }
    }

    pub(crate) fn bug() -> Self {
        Self::new(StatusCode::INTERNAL_SERVER_ERROR, "this is a bug in Shapewright; please report the request")
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        let status = match &error {
            Error::NoSuchAsset { .. } => StatusCode::NOT_FOUND,
            Error::Changed { .. } | Error::Derived(_) => StatusCode::CONFLICT,
            Error::Ambiguous { .. } | Error::NoSuchWord { .. } | Error::InvalidInput(_) | Error::Model(_) => {
                StatusCode::BAD_REQUEST
            }
            Error::Store(StoreError::Syntax(_) | StoreError::Refused(_)) => StatusCode::BAD_REQUEST,
            Error::Io { source, .. } | Error::Store(StoreError::Unwritable { source, .. }) => status_of(source),
            _ => StatusCode::INTERNAL_SERVER_ERROR,
        };
        Self::new(status, error)
    }
}

impl From<std::io::Error> for Problem {
    fn from(error: std::io::Error) -> Self {
        Self::new(status_of(&error), error)
    }
}

fn status_of(error: &std::io::Error) -> StatusCode {
    use std::io::ErrorKind::{QuotaExceeded, StorageFull};
    let is_full = matches!(error.kind(), StorageFull | QuotaExceeded);
    if is_full { StatusCode::INSUFFICIENT_STORAGE } else { StatusCode::INTERNAL_SERVER_ERROR }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let status = StatusCode::from_u16(self.status).unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        (status, [(header::CONTENT_TYPE, "application/json")], serde_json::json!(self).to_string()).into_response()
    }
}
