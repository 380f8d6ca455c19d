//! Sharing the threads that work on requests, so that no kind of slow request can take them all.

use crate::problem::{Problem, Result};
use shapewright_mesh::interrupt::Cancellation;
use std::sync::Arc;
use tokio::sync::Semaphore;

/// So many requests of each slow kind are worked on at once. The rest wait, and take no thread meanwhile.
const LANE_WIDTH: usize = 8;
/// Those of the three slow lanes, and as many again for quick requests and for files.
pub(crate) const THREADS: usize = 6 * LANE_WIDTH;

/// What a request may be held up by.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Lane {
    /// Nothing.
    Quick,
    /// Other writers of the store.
    Writing,
    /// Reading a model, to send it or to draw it.
    Drawing,
    /// Geometry, or a generator.
    Computing,
}

pub(crate) struct Lanes {
    writing: Arc<Semaphore>,
    drawing: Arc<Semaphore>,
    computing: Arc<Semaphore>,
}

impl Default for Lanes {
    fn default() -> Self {
        let lane = || Arc::new(Semaphore::new(LANE_WIDTH));
        Self { writing: lane(), drawing: lane(), computing: lane() }
    }
}

/// Cancels work when it is dropped, as the future of a request is when its client leaves.
struct CancelOnDrop(Cancellation);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Lanes {
    /// Runs work that may take long or panic, away from the threads that talk to clients.
    ///
    /// If the client leaves, the work is cancelled. An edit that has begun is finished.
    pub(crate) async fn run<T: Send + 'static>(
        &self,
        lane: Lane,
        work: impl FnOnce() -> Result<T> + Send + 'static,
    ) -> Result<T> {
        let semaphore = match lane {
            Lane::Quick => None,
            Lane::Writing => Some(&self.writing),
            Lane::Drawing => Some(&self.drawing),
            Lane::Computing => Some(&self.computing),
        };
        let turn = match semaphore {
            Some(semaphore) => semaphore.clone().acquire_owned().await.ok(),
            None => None,
        };
        let cancellation = Cancellation::default();
        let _until_left = (lane != Lane::Writing).then(|| CancelOnDrop(cancellation.clone()));
        let span = tracing::Span::current();
        let working = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            let _entered = span.enter();
            cancellation.run(work).unwrap_or_else(|_| {
                tracing::info!("stopped, since the client has left");
                Err(Problem::bad("the client has left"))
            })
        });
        working.await.unwrap_or_else(|ended| Err(ended.try_into_panic().map_or(Problem::bug(), Problem::of_panic)))
    }
}
