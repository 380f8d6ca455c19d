//! The server itself, and signing in to it from a browser.

use crate::call::{Call, Json};
use crate::guard::{COOKIE, known, text};
use crate::openapi::{Operation, document};
use crate::problem::Result;
use crate::reply::Output;
use crate::route::{Access, Route};
use axum::http::header;
use axum::response::{IntoResponse, Response};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// How long a browser stays signed in: thirty days.
const SESSION_SECONDS: u32 = 30 * 24 * 3600;

pub(super) fn routes() -> Vec<Route> {
    vec![
        Route::new("GET /api", about, "What this server is, and what the caller may do").open_to(Access::Anybody),
        Route::new("GET /api/openapi.json", openapi, "This description").open_to(Access::Anybody),
        Route::new("POST /api/session", sign_in, "Keep a token in a cookie").open_to(Access::Anybody),
        Route::new("DELETE /api/session", sign_out, "Drop that cookie").open_to(Access::Anybody),
    ]
}

#[derive(Serialize, JsonSchema)]
struct About {
    /// The version of Shapewright.
    version: &'static str,
    /// The name of the caller's token.
    user: Option<String>,
    /// False if a token is needed and none was given.
    can_read: bool,
    can_write: bool,
    /// Where the routes are described.
    openapi: &'static str,
    /// The prefixes that SPARQL knows, each with its namespace.
    prefixes: Vec<(String, String)>,
}

fn about(call: &Call, (): ()) -> Result<Json<About>> {
    let is_open = !call.shared.options.needs_token();
    Ok(Json(About {
        version: env!("CARGO_PKG_VERSION"),
        user: call.token.as_ref().map(|token| token.name.clone()),
        can_read: is_open || call.token.is_some(),
        can_write: call.token.as_ref().map_or(is_open, |token| token.can_write),
        openapi: "/api/openapi.json",
        prefixes: call.library.dialect().prefixes,
    }))
}

fn openapi(_: &Call, (): ()) -> Result<Json<serde_json::Value>> {
    Ok(Json(document(&super::routes())))
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Credentials {
    token: String,
}

/// The secret that a browser is to keep, or none.
struct Session(Option<String>);

impl Output for Session {
    fn respond(self, call: &Call) -> Result<Response> {
        let (secret, seconds) = self.0.map_or((String::new(), 0), |secret| (secret, SESSION_SECONDS));
        let secure =
            if text(&call.headers, "origin").is_some_and(|page| page.starts_with("https:")) { "; Secure" } else { "" };
        let cookie = format!("{COOKIE}={secret}; Max-Age={seconds}; Path=/; HttpOnly; SameSite=Strict{secure}");
        Ok(([(header::SET_COOKIE, cookie)], Json(seconds > 0).respond(call)?).into_response())
    }

    fn describe(operation: &mut Operation) {
        operation.json_reply::<bool>(200, "Whether the browser is now signed in");
    }
}

fn sign_in(call: &Call, Json(Credentials { token }): Json<Credentials>) -> Result<Session> {
    known(&token, &call.shared).map(|_| Session(Some(token.trim().to_owned())))
}

fn sign_out(_: &Call, (): ()) -> Result<Session> {
    Ok(Session(None))
}
