//! A request as handlers see it, and the typed inputs that they take from it.

use crate::limits;
use crate::openapi::Operation;
use crate::problem::{Problem, Result};
use crate::server::Shared;
use crate::tokens::Token;
use crate::upload::Upload;
use axum::body::Body;
use axum::http::{HeaderMap, StatusCode};
use futures_util::StreamExt;
use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use shapewright_library::{AssetId, Library};
use std::collections::HashMap;
use std::sync::Arc;

pub(crate) struct Call {
    pub(crate) shared: Arc<Shared>,
    /// It puts edits down to the holder of the token.
    pub(crate) library: Library,
    pub(crate) token: Option<Token>,
    pub(crate) headers: HeaderMap,
    /// The values of the route's placeholders.
    pub(crate) path: HashMap<String, String>,
    pub(crate) query: String,
    pub(crate) body: Vec<u8>,
    pub(crate) upload: Option<Upload>,
}

impl Call {
    pub(crate) fn named(&self, placeholder: &str) -> &str {
        self.path.get(placeholder).map_or("", String::as_str)
    }

    /// The one that the path names.
    pub(crate) fn asset(&self) -> Result<AssetId> {
        Ok(self.library.find(self.named("asset"))?)
    }
}

/// What a handler takes.
pub(crate) trait Input: Sized {
    const IS_UPLOAD: bool = false;

    fn take(call: &mut Call) -> Result<Self>;
    fn describe(operation: &mut Operation);
}

/// From the query string. Unknown parameters are passed over.
pub(crate) struct Query<T>(pub(crate) T);

/// A body of JSON, in either direction.
pub(crate) struct Json<T>(pub(crate) T);

impl Input for () {
    fn take(_: &mut Call) -> Result<()> {
        Ok(())
    }

    fn describe(_: &mut Operation) {}
}

impl<T: DeserializeOwned + JsonSchema> Input for Query<T> {
    fn take(call: &mut Call) -> Result<Self> {
        let parameters = serde_urlencoded::Deserializer::new(form_urlencoded::parse(call.query.as_bytes()));
        serde_path_to_error::deserialize(parameters)
            .map(Self)
            .map_err(|error| Problem::bad(format!("in the query string: {error}")))
    }

    fn describe(operation: &mut Operation) {
        operation.query::<T>();
    }
}

impl<T: DeserializeOwned + JsonSchema> Input for Json<T> {
    fn take(call: &mut Call) -> Result<Self> {
        let body = Some(call.body.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(&call.body))
            .filter(|body| !body.trim_ascii().is_empty());
        let refuse = |error: &dyn std::fmt::Display| Problem::bad(format!("in the JSON: {error}"));
        let mut reader = serde_json::Deserializer::from_slice(body.unwrap_or(b"{}"));
        let value = serde_path_to_error::deserialize(&mut reader).map_err(|error| refuse(&error))?;
        reader.end().map(|()| Self(value)).map_err(|error| refuse(&error))
    }

    fn describe(operation: &mut Operation) {
        operation.json_body::<T>();
    }
}

impl Input for Upload {
    const IS_UPLOAD: bool = true;

    fn take(call: &mut Call) -> Result<Self> {
        call.upload.take().ok_or_else(Problem::bug)
    }

    fn describe(operation: &mut Operation) {
        operation.upload();
    }
}

impl<A: Input, B: Input> Input for (A, B) {
    const IS_UPLOAD: bool = A::IS_UPLOAD || B::IS_UPLOAD;

    fn take(call: &mut Call) -> Result<Self> {
        Ok((A::take(call)?, B::take(call)?))
    }

    fn describe(operation: &mut Operation) {
        A::describe(operation);
        B::describe(operation);
    }
}

/// Gives up on a client that stops sending.
pub(crate) async fn patiently<T>(next: impl Future<Output = T>) -> Result<T> {
    let late = |_| Problem::new(StatusCode::REQUEST_TIMEOUT, format!("nothing came for {} s", limits::PAUSE.as_secs()));
    tokio::time::timeout(limits::PAUSE, next).await.map_err(late)
}

pub(crate) fn declared_length(headers: &HeaderMap) -> u64 {
    crate::guard::text(headers, "content-length").and_then(|length| length.parse().ok()).unwrap_or(0)
}

pub(crate) async fn read_body(headers: &HeaderMap, body: Body, limit: usize) -> Result<Vec<u8>> {
    let (mut chunks, mut bytes) = (body.into_data_stream(), Vec::new());
    while declared_length(headers).max(bytes.len() as u64) <= limit as u64 {
        let Some(chunk) = patiently(chunks.next()).await? else { return Ok(bytes) };
        bytes.extend(chunk.map_err(Problem::bad)?);
    }
    Err(Problem::too_large(format_args!("{} MiB", limit >> 20)))
}
