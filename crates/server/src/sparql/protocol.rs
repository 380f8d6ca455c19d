//! <https://www.w3.org/TR/sparql11-protocol/>

use super::worker::Task;
use crate::call::read_body;
use crate::guard::{admit, text};
use crate::limits;
use crate::problem::{Problem, Result};
use crate::revisions::{Precondition, with_edit_number};
use crate::route::challenged;
use crate::server::Shared;
use axum::extract::{Request, State};
use axum::http::{HeaderMap, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use shapewright_library::{is_update, read_sparql};
use std::sync::Arc;

pub(crate) async fn protocol(State(shared): State<Arc<Shared>>, request: Request) -> Response {
    challenged(answer(&shared, request).await, super::CHALLENGE)
}

async fn answer(shared: &Shared, request: Request) -> Result<Response> {
    let (head, body) = request.into_parts();
    admit(&head.headers, shared, false)?;
    let mut parameters =
        Vec::from_iter(form_urlencoded::parse(head.uri.query().unwrap_or_default().as_bytes()).into_owned());
    if head.method == Method::POST {
        let body = read_body(&head.headers, body, limits::BODY).await?;
        match content_type(&head.headers).strip_prefix("application/") {
            Some("x-www-form-urlencoded") => parameters.extend(form_urlencoded::parse(&body).into_owned()),
            Some(kind @ ("sparql-query" | "sparql-update")) => {
                parameters.push((kind.replace("sparql-", ""), read_sparql(&*body).map_err(Problem::bad)?));
            }
            _ if body.is_empty() => {}
            _ => {
                let expected =
                    "send application/sparql-query, application/sparql-update or application/x-www-form-urlencoded";
                return Err(Problem::new(StatusCode::UNSUPPORTED_MEDIA_TYPE, expected));
            }
        }
    } else if ![Method::GET, Method::HEAD].contains(&head.method) {
        return Ok(not_allowed("GET, HEAD, POST", "SPARQL is sent by GET or POST"));
    }
    let all =
        |name: &str| Vec::from_iter(parameters.iter().filter(|(own, _)| own == name).map(|(_, value)| value.clone()));
    let graphs = |names: [&str; 2]| names.map(|name| all(name).into_iter().filter(|iri| !iri.is_empty()).collect());
    let (sparql, is_update, dataset) = match (&mut all("query")[..], &mut all("update")[..]) {
        ([query], []) if is_update(query) => {
            return Err(Problem::bad("this is an update; send it by POST as `update`, and not as `query`"));
        }
        ([query], []) => (std::mem::take(query), false, graphs(["default-graph-uri", "named-graph-uri"])),
        ([], [_]) if head.method != Method::POST => return Ok(not_allowed("POST", "an update is sent by POST")),
        ([], [update]) => (std::mem::take(update), true, graphs(["using-graph-uri", "using-named-graph-uri"])),
        _ => return Err(Problem::bad("give one `query` or one `update`")),
    };
    let author = admit(&head.headers, shared, is_update)?.map(|token| token.name);
    let accept = text(&head.headers, "accept").unwrap_or_default().to_owned();
    let task = Task {
        text: sparql,
        is_update,
        dataset,
        author,
        precondition: Precondition::among(&parameters),
        accept,
        is_for_spreadsheet: all("spreadsheet") == ["true"],
    };
    let (media_type, bytes) = shared.pool.ask(&task, &shared.options).await?;
    let result = if is_update { serde_json::from_slice(&bytes).unwrap_or_default() } else { serde_json::Value::Null };
    Ok(with_edit_number(negotiated(media_type, bytes), result["edit"].as_u64()))
}

/// The media type of a request's body, in lower case and without parameters. It is empty if none is given.
pub(super) fn content_type(headers: &HeaderMap) -> String {
    let declared = text(headers, "content-type").unwrap_or_default();
    declared.split(';').next().unwrap_or_default().trim().to_lowercase()
}

pub(super) fn negotiated(media_type: String, bytes: Vec<u8>) -> Response {
    ([(header::CONTENT_TYPE, media_type), (header::VARY, "Accept".to_owned())], bytes).into_response()
}

pub(super) fn not_allowed(methods: &'static str, why: &str) -> Response {
    ([(header::ALLOW, methods)], Problem::new(StatusCode::METHOD_NOT_ALLOWED, why)).into_response()
}
