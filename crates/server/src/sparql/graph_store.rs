//! <https://www.w3.org/TR/sparql11-http-rdf-update/>, with graphs named in the query string.

use super::negotiate::written;
use super::protocol::{negotiated, not_allowed};
use crate::call::read_body;
use crate::guard::{admit, text};
use crate::limits;
use crate::problem::{Problem, Result};
use crate::route::{aside, challenged, library_for};
use crate::server::Shared;
use axum::extract::{Request, State};
use axum::http::{Method, StatusCode};
use axum::response::{IntoResponse, Response};
use shapewright_library::Answer;
use std::sync::Arc;

pub(crate) async fn graph_store(State(shared): State<Arc<Shared>>, request: Request) -> Response {
    challenged(answer(&shared, request).await, super::CHALLENGE)
}

async fn answer(shared: &Shared, request: Request) -> Result<Response> {
    let (head, body) = request.into_parts();
    let reads = [Method::GET, Method::HEAD].contains(&head.method);
    let library = library_for(shared, admit(&head.headers, shared, !reads)?.as_ref());
    let parameters = form_urlencoded::parse(head.uri.query().unwrap_or_default().as_bytes());
    let name = match &Vec::from_iter(parameters.filter(|(name, _)| name == "graph" || name == "default"))[..] {
        [(parameter, iri)] => (parameter == "graph").then(|| iri.to_string()),
        _ => return Err(Problem::bad("name one graph: ?graph=IRI, or ?default for what people said")),
    };
    if !reads
        && name.as_ref().is_some_and(|name| library.dialect().protected.iter().any(|start| name.starts_with(start)))
    {
        return Err(Problem::new(StatusCode::FORBIDDEN, "this graph is the library's own, and cannot be changed"));
    }
    let document = read_body(&head.headers, body, limits::GRAPH).await?;
    aside(move || {
        let name = name.as_deref();
        // The default graph is always there, and a named one as long as it holds something.
        let absent = |is_empty: bool| {
            name.filter(|_| is_empty).map_or(Ok(()), |name| {
                Err(Problem::new(StatusCode::NOT_FOUND, format!("there is no graph <{name:.200}>")))
            })
        };
        match head.method {
            Method::GET | Method::HEAD => {
                let graph = library.graph(name)?;
                absent(graph == Answer::Triples(Vec::new()))?;
                let (media_type, bytes) =
                    written(&graph, text(&head.headers, "accept").unwrap_or_default(), &library.dialect())?;
                Ok(negotiated(media_type, bytes))
            }
            Method::PUT | Method::POST => match library.write_graph(name, &document, head.method == Method::PUT)? {
                false if name.is_some() => Ok(StatusCode::CREATED.into_response()),
                _ => Ok(StatusCode::NO_CONTENT.into_response()),
            },
            Method::DELETE => {
                absent(!library.write_graph(name, b"", true)?).map(|()| StatusCode::NO_CONTENT.into_response())
            }
            _ => Ok(not_allowed("GET, HEAD, PUT, POST, DELETE", "a graph is read, replaced, added to or deleted")),
        }
    })
    .await
}
