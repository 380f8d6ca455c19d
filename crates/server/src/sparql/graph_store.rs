//! <https://www.w3.org/TR/sparql11-http-rdf-update/>, with graphs named in the query string.

use super::negotiate::{syntax_of, written};
use super::protocol::{content_type, negotiated, not_allowed};
use crate::call::read_body;
use crate::guard::{admit, text};
use crate::lanes::Lane;
use crate::limits;
use crate::problem::{Problem, Result};
use crate::revisions::{Precondition, with_edit_number};
use crate::route::{challenged, library_for};
use crate::server::Shared;
use axum::extract::{Request, State};
use axum::http::request::Parts;
use axum::http::{Method, StatusCode};
use axum::response::{IntoResponse, Response};
use shapewright_library::{Answer, Error, Library, StoreError};
use std::sync::Arc;

/// What clients send when they do not know what they have. Such a document is read as it looks.
const UNDECLARED: [&str; 4] = ["", "application/octet-stream", "application/x-www-form-urlencoded", "text/plain"];

pub(crate) async fn graph_store(State(shared): State<Arc<Shared>>, request: Request) -> Response {
    challenged(answer(&shared, request).await, super::CHALLENGE)
}

async fn answer(shared: &Shared, request: Request) -> Result<Response> {
    let (head, body) = request.into_parts();
    let reads = [Method::GET, Method::HEAD].contains(&head.method);
    let library = library_for(shared, admit(&head.headers, shared, !reads)?.as_ref());
    let parameters =
        Vec::from_iter(form_urlencoded::parse(head.uri.query().unwrap_or_default().as_bytes()).into_owned());
    let name = match Vec::from_iter(parameters.iter().filter(|(name, _)| name == "graph" || name == "default"))[..] {
        [(parameter, iri)] => (parameter == "graph").then(|| iri.clone()),
        _ => return Err(Problem::bad("name one graph: ?graph=IRI, or ?default for what people said")),
    };
    if !reads
        && name.as_ref().is_some_and(|name| library.dialect().protected.iter().any(|start| name.starts_with(start)))
    {
        return Err(Problem::new(StatusCode::FORBIDDEN, "this graph is the library's own, and cannot be changed"));
    }
    let document = read_body(&head.headers, body, limits::GRAPH).await?;
    let work = move || {
        let library = Precondition::among(&parameters).guarding(&library)?;
        let response = carry_out(&library, &head, name.as_deref(), &document)?;
        Ok(with_edit_number(response, library.last_edit()))
    };
    shared.lanes.run(if reads { Lane::Quick } else { Lane::Writing }, work).await
}

fn carry_out(library: &Library, head: &Parts, name: Option<&str>, document: &[u8]) -> Result<Response> {
    // The default graph is always there, and a named one as long as it holds something.
    let check_exists = |holds_anything: bool| match name {
        Some(name) if !holds_anything => {
            Err(Problem::new(StatusCode::NOT_FOUND, format!("there is no graph <{name:.200}>")))
        }
        _ => Ok(()),
    };
    match head.method {
        Method::GET | Method::HEAD => {
            let graph = library.graph(name)?;
            check_exists(graph != Answer::Triples(Vec::new()))?;
            let accept = text(&head.headers, "accept").unwrap_or_default();
            let (media_type, bytes) = written(&graph, accept, false, &library.dialect())?;
            Ok(negotiated(media_type, bytes))
        }
        Method::PUT | Method::POST => match write(library, head, name, document)? {
            false if name.is_some() => Ok(StatusCode::CREATED.into_response()),
            _ => Ok(StatusCode::NO_CONTENT.into_response()),
        },
        Method::DELETE => {
            check_exists(library.write_graph(name, b"", true)?)?;
            Ok(StatusCode::NO_CONTENT.into_response())
        }
        _ => Ok(not_allowed("GET, HEAD, PUT, POST, DELETE", "a graph is read, replaced, added to or deleted")),
    }
}

/// Tells whether the graph held anything before.
fn write(library: &Library, head: &Parts, name: Option<&str>, document: &[u8]) -> Result<bool> {
    let media_type = content_type(&head.headers);
    let is_undeclared = UNDECLARED.contains(&&*media_type);
    let syntax = if is_undeclared { None } else { syntax_of(&media_type) };
    let is_supported = is_undeclared || syntax.is_some();
    match library.write_graph_as(name, document, syntax, head.method == Method::PUT) {
        Err(Error::Store(StoreError::Syntax(_))) if !is_supported => Err(Problem::new(
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            format!(
                "a graph cannot be {media_type:.100}; send Turtle, N-Triples, RDF/XML or JSON-LD as the body itself"
            ),
        )),
        written => Ok(written?),
    }
}
