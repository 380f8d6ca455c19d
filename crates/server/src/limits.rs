//! What the server refuses. The store limits the length and nesting of SPARQL and the size of its results.

use std::time::Duration;

/// Bytes of JSON or SPARQL in one request.
pub(crate) const BODY: usize = 16 << 20;
/// Bytes of a graph's document.
pub(crate) const GRAPH: usize = 64 << 20;
/// Bytes in one upload, also once it is unpacked.
pub(crate) const UPLOAD: u64 = 4 << 30;
/// Files in one upload, and in one archive.
pub(crate) const FILES: usize = 20_000;
pub(crate) const ARCHIVED_FILES: usize = 1_000_000;
/// Results on one page.
pub(crate) const PAGE: usize = 1_000;
/// Jobs that wait their turn, and finished ones that are remembered.
pub(crate) const JOBS: usize = 100;
/// Bytes that a process may take for one SPARQL request.
pub(crate) const SPARQL_MEMORY: u64 = 4 << 30;
/// For one SPARQL request, unless another limit is chosen.
pub(crate) const SPARQL_TIME: Duration = Duration::from_secs(30);
/// That a client may pause for while it sends a body, and that it may wait for a job.
pub(crate) const PAUSE: Duration = Duration::from_secs(30);
/// That a connection may be idle for, or a client may leave its answer unread for, unless another limit is chosen.
pub(crate) const IDLE: Duration = Duration::from_secs(60);
/// That requests get to finish when the server stops.
pub(crate) const GRACE: Duration = Duration::from_secs(5);
