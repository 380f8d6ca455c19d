//! The web app's files. They hold nothing of a library, so they need no token.

use crate::problem::Problem;
use crate::server::Shared;
use axum::extract::State;
use axum::http::{Method, StatusCode, Uri, header};
use axum::response::{IntoResponse, Redirect, Response};
use std::sync::Arc;

/// Files by their paths, such as `index.html`. Those under `static/` have a hash in their names and never change.
pub type AppFiles = &'static [(&'static str, &'static [u8])];

/// The app loads nothing from elsewhere. Textures come out of models as blobs, and the editor writes its own styles.
const POLICY: &str = "default-src 'self'; img-src 'self' blob: data:; connect-src 'self' blob:; style-src 'self' 'unsafe-inline'; frame-ancestors 'none'; base-uri 'none'; form-action 'self'";

pub(crate) async fn serve(State(shared): State<Arc<Shared>>, method: Method, uri: Uri) -> Response {
    let (path, files) = (uri.path().trim_start_matches('/'), shared.options.app);
    let named = |wanted: &str| files.iter().find(|(name, _)| *name == wanted);
    // The app has a path for each of its views.
    let is_view = !["api/", "static/"].iter().any(|start| path.starts_with(start));
    match named(path)
        .or(named("index.html").filter(|_| is_view))
        .filter(|_| [Method::GET, Method::HEAD].contains(&method))
    {
        Some(&(name, bytes)) => {
            let caching = if name.starts_with("static/") { "public, max-age=31536000, immutable" } else { "no-cache" };
            let headers = [
                (header::CONTENT_TYPE, crate::reply::media_type(name)),
                (header::CACHE_CONTROL, caching),
                (header::CONTENT_SECURITY_POLICY, POLICY),
            ];
            (headers, bytes).into_response()
        }
        None if path.is_empty() => Redirect::temporary("/api").into_response(),
        None => {
            Problem::new(StatusCode::NOT_FOUND, format!("there is no route /{path:.200}; /api/openapi.json lists them"))
                .into_response()
        }
    }
}
