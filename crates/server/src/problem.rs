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

    /// For what `catch_unwind` caught.
    pub(crate) fn of_panic(payload: Box<dyn std::any::Any + Send>) -> Self {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or_default();
        let bug = Self::bug();
        Self { error: format!("{} ({message})", bug.error), ..bug }
    }
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        let status = match &error {
            Error::NoSuchAsset { .. } => StatusCode::NOT_FOUND,
            Error::Changed { .. } | Error::Irreversible(_) | Error::Derived(_) => StatusCode::CONFLICT,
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
        let body = serde_json::json!(self).to_string();
        // The log finds it among the extensions.
        (status, [(header::CONTENT_TYPE, "application/json")], axum::Extension(self), body).into_response()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_disk_and_a_bug_are_told_as_what_they_are() {
        let full = || std::io::Error::from(std::io::ErrorKind::StorageFull);
        let of_store =
            Problem::from(Error::Store(StoreError::Unwritable { path: "facts.redb".into(), source: full() }));
        assert_eq!([of_store.status, Problem::from(full()).status], [507; 2]);
        let bug = Problem::of_panic(Box::new("index out of bounds"));
        assert!(bug.status == 500 && bug.error.contains("a bug") && bug.error.contains("index out of bounds"));
    }
}
