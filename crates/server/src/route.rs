//! One table gives both the router and the OpenAPI description, so they cannot differ.

use crate::call::{Call, Input, read_body};
use crate::guard::admit;
use crate::lanes::Lane;
use crate::limits;
use crate::openapi::Operation;
use crate::problem::{Problem, Result};
use crate::reply::Output;
use crate::revisions::with_edit_number;
use crate::server::Shared;
use crate::tokens::Token;
use crate::upload::Upload;
use axum::Router;
use axum::extract::{FromRequestParts, RawPathParams, Request, State};
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::response::{IntoResponse, Response};
use axum::routing::{MethodFilter, on};
use shapewright_library::Library;
use std::sync::Arc;

/// Who may use a route.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Access {
    Anybody,
    Readers,
    Writers,
}

type Handler = dyn Fn(Call) -> Result<Response> + Send + Sync;

pub(crate) struct Route {
    pub(crate) method: Method,
    pub(crate) path: &'static str,
    /// That of its handler.
    pub(crate) name: &'static str,
    pub(crate) summary: &'static str,
    pub(crate) access: Access,
    pub(crate) describe: fn(&mut Operation),
    /// Without one, that of its access.
    lane: Option<Lane>,
    is_upload: bool,
    handler: Box<Handler>,
}

impl Route {
    /// `line` is a method and a path. All but GET is taken to write.
    pub(crate) fn new<I: Input, O: Output, F>(line: &'static str, handler: F, summary: &'static str) -> Self
    where
        F: Fn(&Call, I) -> Result<O> + Send + Sync + 'static,
    {
        let (method, path) = line.split_once(' ').unwrap_or_default();
        Self {
            method: method.parse().unwrap_or_default(),
            path,
            name: std::any::type_name::<F>().rsplit("::").next().unwrap_or_default(),
            summary,
            access: if method == "GET" { Access::Readers } else { Access::Writers },
            describe: |operation| {
                I::describe(operation);
                O::describe(operation);
            },
            lane: None,
            is_upload: I::IS_UPLOAD,
            handler: Box::new(move |mut call| {
                let input = I::take(&mut call)?;
                let response = handler(&call, input)?.respond(&call)?;
                Ok(with_edit_number(response, call.library.last_edit()))
            }),
        }
    }

    pub(crate) fn open_to(self, access: Access) -> Self {
        Self { access, ..self }
    }

    /// For a route that may take long.
    pub(crate) fn in_lane(self, lane: Lane) -> Self {
        Self { lane: Some(lane), ..self }
    }

    fn lane(&self) -> Lane {
        self.lane.unwrap_or(if self.access == Access::Writers { Lane::Writing } else { Lane::Quick })
    }
}

pub(crate) fn router(routes: Vec<Route>) -> Router<Arc<Shared>> {
    let router = routes.into_iter().map(Arc::new).fold(Router::new(), |router, route| {
        let (path, method) = (route.path, MethodFilter::try_from(route.method.clone()).unwrap_or(MethodFilter::GET));
        let handler = async move |State(shared), request| challenged(dispatch(route, shared, request).await, "Bearer");
        router.route(path, on(method, handler))
    });
    router.method_not_allowed_fallback(async |method: Method| {
        Problem::new(
            StatusCode::METHOD_NOT_ALLOWED,
            format!("this route takes no {method:.20}; /api/openapi.json lists what it takes"),
        )
    })
}

/// Says how to sign in, where that is what is lacking.
pub(crate) fn challenged(outcome: Result<Response>, challenge: &'static str) -> Response {
    let mut response = outcome.into_response();
    if response.status() == StatusCode::UNAUTHORIZED {
        response.headers_mut().insert(header::WWW_AUTHENTICATE, HeaderValue::from_static(challenge));
    }
    response
}

/// A handle for one request.
pub(crate) fn library_for(shared: &Shared, token: Option<&Token>) -> Library {
    let library = shared.library.noting_edits();
    match token {
        Some(token) => library.as_author(&token.name),
        None => library,
    }
}

async fn dispatch(route: Arc<Route>, shared: Arc<Shared>, request: Request) -> Result<Response> {
    let (mut head, body) = request.into_parts();
    let token = match admit(&head.headers, &shared, route.access == Access::Writers) {
        Err(_) if route.access == Access::Anybody => None,
        admitted => admitted?,
    };
    let path = RawPathParams::from_request_parts(&mut head, &()).await.map_err(Problem::bad)?;
    let mut call = Call {
        library: library_for(&shared, token.as_ref()),
        shared: shared.clone(),
        token,
        headers: head.headers.clone(),
        path: path.iter().map(|(name, value)| (name.to_owned(), value.to_owned())).collect(),
        query: head.uri.query().unwrap_or_default().to_owned(),
        body: Vec::new(),
        upload: None,
    };
    if route.is_upload {
        call.upload = Some(Upload::receive(Request::from_parts(head, body), &shared).await?);
    } else {
        call.body = read_body(&head.headers, body, limits::BODY).await?;
    }
    shared.lanes.run(route.lane(), move || (route.handler)(call)).await
}
