//! The coordinator's side.

use crate::database::{Database, SILENCE};
use crate::{Address, QueueError};
use shapewright_library::{Crew, Task};
use shapewright_mesh::interrupt::checkpoint;
use std::collections::{HashMap, HashSet};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use tokio::runtime::Runtime;

/// So many tasks go in one statement, and share a priority.
const CHUNK: usize = 128;
const POLL: Duration = Duration::from_millis(25);
/// How often a wait looks whether it has been cancelled.
const CHECKPOINT_INTERVAL: Duration = Duration::from_millis(100);
/// After waiting so long for one task, it makes sure that the task and a worker are there.
const PATIENCE: Duration = Duration::from_secs(3);

/// A task that failed is tried again, and one that was set aside only if asked. Earlier chunks have priority, so that a
/// dead worker's jobs do not go to the end, where all later results would wait for them.
const SUBMIT: &str = "
    WITH given AS (SELECT * FROM unnest($1::text[], $2::text[], $3::bytea[]) WITH ORDINALITY AS _ (key, file, task, place)),
    written AS (
        INSERT INTO shapewright.tasks AS old (key, file, task) SELECT key, file, task FROM given ORDER BY key
        ON CONFLICT (key) DO UPDATE
        SET file = excluded.file, task = excluded.task, state = 'waiting',
            starts = CASE WHEN old.state = 'waiting' THEN old.starts ELSE 0 END
        WHERE old.state IN ('waiting', 'failed') OR old.state = 'aside' AND $4
        RETURNING key
    )
    SELECT count(shapewright.add_job('task', json_build_object('key', key), run_at := now() + place * interval '1 microsecond',
        job_key := key, priority := $5, job_key_mode := 'unsafe_dedupe'))
    FROM written JOIN given USING (key)";

/// How to use a queue.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct QueueOptions {
    /// Give the files that were set aside another chance.
    pub retry: bool,
}

/// The workers on a database, as a library's [`Crew`].
pub struct Queue {
    database: Database,
    runtime: Runtime,
    options: QueueOptions,
    /// For each key, how many of this process's files still need its result.
    needed: Mutex<HashMap<String, usize>>,
    is_without_workers: AtomicBool,
}

/// All its state is in the database, or behind a lock.
impl std::panic::RefUnwindSafe for Queue {}

impl std::fmt::Debug for Queue {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Queue({})", self.database.address)
    }
}

impl Queue {
    /// Connects, and makes the schema `shapewright` if it is missing. `tell` hears when it must wait for a
    /// worker, or for the database to come back.
    pub fn connect(
        address: &Address,
        options: QueueOptions,
        tell: impl Fn(&str) + Send + Sync + 'static,
    ) -> Result<Self, QueueError> {
        let (runtime, database) = Database::open(address, Box::new(tell))?;
        Ok(Self { database, runtime, options, needed: Mutex::default(), is_without_workers: false.into() })
    }

    fn needed(&self) -> MutexGuard<'_, HashMap<String, usize>> {
        self.needed.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Runs a request to its end, with checkpoints on the calling thread meanwhile.
    fn block_on<T>(&self, request: impl Future<Output = Result<T, QueueError>>) -> Result<T, String> {
        let mut request = std::pin::pin!(request);
        loop {
            match self.runtime.block_on(async { tokio::time::timeout(CHECKPOINT_INTERVAL, &mut request).await }) {
                Ok(outcome) => return outcome.map_err(|error| error.to_string()),
                Err(_elapsed) => checkpoint(),
            }
        }
    }

    /// The tasks have different keys.
    async fn enqueue(&self, tasks: &[&Task], retry: bool) -> Result<(), QueueError> {
        for (chunk, priority) in tasks.chunks(CHUNK).zip(0i32..) {
            let keys = Vec::from_iter(chunk.iter().map(|task| task.key()));
            let files = Vec::from_iter(chunk.iter().map(|task| task.file().to_string_lossy()));
            let bytes = Vec::from_iter(chunk.iter().map(|task| task.as_bytes()));
            self.database.query(SUBMIT, &[&keys, &files, &bytes, &retry, &priority.min(i16::MAX.into())]).await?;
        }
        Ok(())
    }

    async fn wait_for(&self, task: &Task) -> Result<Result<Vec<u8>, String>, QueueError> {
        let (mut since, damaged) = (Instant::now(), |error| QueueError::at(&self.database.address, &error));
        loop {
            let sql = "SELECT result, reason FROM shapewright.tasks WHERE key = $1 AND state <> 'waiting'";
            if let Some(row) = self.database.query(sql, &[&task.key()]).await?.pop() {
                let (result, reason): (Option<Vec<u8>>, Option<String>) =
                    (row.try_get(0).map_err(damaged)?, row.try_get(1).map_err(damaged)?);
                return Ok(result.ok_or(reason.unwrap_or_default()));
            }
            if since.elapsed() > PATIENCE {
                // Another coordinator may have taken the result away.
                self.enqueue(&[task], false).await?;
                self.look_for_workers().await;
                since = Instant::now();
            }
            tokio::time::sleep(POLL).await;
        }
    }

    async fn look_for_workers(&self) {
        // If the database has just gone, the next query tells of that.
        let Ok(workers) = self.database.jobs().list_active_workers(SILENCE).await else { return };
        let is_without = workers.iter().all(|worker| worker.is_stale);
        if !self.is_without_workers.swap(is_without, Ordering::Relaxed) && is_without {
            let Database { address, tell, .. } = &self.database;
            tell(&format!("Waiting for a worker. Start one with `shapewright worker --queue {address}`."));
        }
    }
}

impl Crew for Queue {
    fn submit(&self, tasks: &[&Task]) -> Result<(), String> {
        tasks.iter().for_each(|task| *self.needed().entry(task.key().to_owned()).or_default() += 1);
        let mut seen = HashSet::new();
        let distinct = Vec::from_iter(tasks.iter().copied().filter(|task| seen.insert(task.key())));
        self.block_on(self.enqueue(&distinct, self.options.retry))
    }

    fn collect(&self, task: &Task) -> Result<Result<Vec<u8>, String>, String> {
        checkpoint();
        self.block_on(self.wait_for(task))
    }

    fn release(&self, tasks: &[&Task]) -> Result<(), String> {
        let is_last = |key: &&str| {
            self.needed().get_mut(*key).is_some_and(|count| std::mem::replace(count, count.saturating_sub(1)) == 1)
        };
        let keys = Vec::from_iter(tasks.iter().map(|task| task.key()).filter(is_last));
        let sql = "DELETE FROM shapewright.tasks WHERE key = ANY($1) AND state IN ('done', 'failed')";
        self.block_on(self.database.query(sql, &[&keys])).map(drop)
    }
}
