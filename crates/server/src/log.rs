//! Logging requests. The query string is left out, since it may hold anything that a user typed.

use crate::problem::Problem;
use axum::extract::Request;
use axum::middleware::Next;
use axum::response::Response;
use std::time::Instant;
use tracing::Instrument;

/// Logs a failure of the server as an error, and every other answer at the level `debug`.
pub(crate) async fn log_request(request: Request, next: Next) -> Response {
    // At this level the span names the request in every line that is shown.
    let span = tracing::error_span!("request", method = %request.method(), path = request.uri().path());
    let start = Instant::now();
    let response = next.run(request).instrument(span.clone()).await;
    let status = response.status();
    let milliseconds = start.elapsed().as_millis();
    span.in_scope(|| match response.extensions().get::<Problem>() {
        Some(problem) if status.is_server_error() => {
            tracing::error!(status = status.as_u16(), milliseconds, error = problem.error, "failed");
        }
        _ => tracing::debug!(status = status.as_u16(), milliseconds, "answered"),
    });
    response
}
