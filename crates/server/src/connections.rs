//! Accepting connections, and closing those that are idle.

use axum::Router;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use std::pin::pin;
use std::time::Duration;
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::task::JoinSet;
use tokio_io_timeout::TimeoutStream;

/// After a connection could not be accepted, as when the process has no more files, others get this long to end.
const ACCEPT_PAUSE: Duration = Duration::from_millis(200);

/// Serves until the sender of `stop` is dropped, and then until the requests in hand are answered.
pub(crate) async fn accept_all(listener: TcpListener, router: Router, idle: Duration, mut stop: watch::Receiver<()>) {
    let mut connections = JoinSet::new();
    loop {
        let accepted = tokio::select! {
            accepted = listener.accept() => accepted,
            Some(_) = connections.join_next() => continue,
            _ = stop.changed() => break,
        };
        match accepted {
            Ok((stream, _)) => _ = connections.spawn(converse(stream, router.clone(), idle, stop.clone())),
            Err(error) => {
                tracing::warn!("a connection could not be accepted: {error}");
                tokio::time::sleep(ACCEPT_PAUSE).await;
            }
        }
    }
    drop(listener);
    while connections.join_next().await.is_some() {}
}

/// Answers the requests of one connection.
async fn converse(stream: TcpStream, router: Router, idle: Duration, mut stop: watch::Receiver<()>) {
    _ = stream.set_nodelay(true);
    let mut stream = TimeoutStream::new(stream);
    stream.set_write_timeout(Some(idle));
    let mut protocol = http1::Builder::new();
    // The time for a request's head runs from the end of the last answer.
    protocol.timer(TokioTimer::new()).header_read_timeout(idle);
    let mut connection =
        pin!(protocol.serve_connection(TokioIo::new(Box::pin(stream)), TowerToHyperService::new(router)));
    let ended = tokio::select! {
        ended = connection.as_mut() => ended,
        _ = stop.changed() => {
            connection.as_mut().graceful_shutdown();
            connection.await
        }
    };
    if let Err(error) = ended {
        tracing::debug!("a connection was closed: {error}");
    }
}
