//! What keeps two editors apart: the revision that a request expects, and the number of the edit that it made.

use crate::problem::{Problem, Result};
use axum::http::HeaderName;
use axum::response::Response;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use shapewright_library::Library;

/// The header with the number of the edit that a request made.
pub(crate) const EDIT_HEADER: &str = "shapewright-edit";

/// For a request that does not otherwise name one asset.
#[derive(Default, Serialize, Deserialize, JsonSchema)]
pub(crate) struct Precondition {
    /// The asset that `revision` is of.
    asset: Option<String>,
    /// The revision with which that asset was read. If it has changed since, the edit is refused with 409.
    revision: Option<String>,
}

impl Precondition {
    /// From the parameters of one of the SPARQL protocols.
    pub(crate) fn among(parameters: &[(String, String)]) -> Self {
        let value = |name: &str| parameters.iter().find(|(key, _)| key == name).map(|(_, value)| value.clone());
        Self { asset: value("asset"), revision: value("revision") }
    }

    /// A handle whose edits fail unless it holds.
    pub(crate) fn guarding(&self, library: &Library) -> Result<Library> {
        match (&self.asset, &self.revision) {
            (_, None) => Ok(library.clone()),
            (Some(asset), Some(revision)) => Ok(library.unless_changed(&library.find(asset)?, revision)),
            (None, Some(_)) => Err(Problem::bad("a revision goes with one asset; name it as `asset`")),
        }
    }
}

/// Tells the client the number of its edit, if it made one.
pub(crate) fn with_edit_number(mut response: Response, number: Option<u64>) -> Response {
    if let Some(number) = number {
        response.headers_mut().insert(HeaderName::from_static(EDIT_HEADER), number.into());
    }
    response
}
