//! The workers' side.

use crate::child::{self, End};
use crate::database::{Database, HEARTBEAT, SCHEMA, SILENCE};
use crate::{Address, QueueError};
use graphile_worker::{IntoTaskHandlerResult, TaskHandler, WorkerContext};
use std::ffi::OsString;
use std::sync::Arc;
use std::time::Duration;

/// A file is set aside once so many starts have come to nothing.
const MAX_STARTS: i32 = 3;
/// New jobs are announced, but those that are taken back or tried again are not.
const POLL: Duration = Duration::from_millis(500);

/// How to work.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WorkerOptions {
    /// The program, with its arguments, that calls [`perform_from_stdin`](crate::perform_from_stdin).
    pub program: Vec<OsString>,
    /// How many tasks to do at once.
    pub jobs: usize,
    /// A task that takes longer counts as a crash.
    pub time: Duration,
    /// What reports call this worker.
    pub name: String,
}

impl WorkerOptions {
    /// With a task for each core, of up to half an hour, and named after this machine and process.
    pub fn new(program: Vec<OsString>) -> Self {
        let machine = std::fs::read_to_string("/proc/sys/kernel/hostname").or_else(|_| std::env::var("COMPUTERNAME"));
        Self {
            program,
            jobs: shapewright_library::AddOptions::default().jobs,
            time: Duration::from_secs(30 * 60),
            name: format!("{}:{}", machine.as_deref().map_or("worker", str::trim), std::process::id()),
        }
    }
}

struct Worker {
    database: Database,
    options: WorkerOptions,
    tell: Box<dyn Fn(&str) + Send + Sync>,
}

impl std::fmt::Debug for Worker {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.options.fmt(f)
    }
}

/// Does a queue's tasks until the process is asked to stop, and then finishes those that it has begun.
/// `tell` hears of each.
pub fn work(
    address: &Address,
    options: WorkerOptions,
    tell: impl Fn(&str) + Send + Sync + 'static,
) -> Result<(), QueueError> {
    let (runtime, database) = Database::open(address)?;
    let worker = Arc::new(Worker { database, options, tell: Box::new(tell) });
    let setup = graphile_worker::WorkerOptions::default()
        .database(worker.database.pool.clone())
        .schema(SCHEMA)
        .concurrency(worker.options.jobs.max(1))
        .poll_interval(POLL)
        .heartbeat_interval(HEARTBEAT)
        .sweep_interval(HEARTBEAT)
        .sweep_threshold(SILENCE)
        .recovery_delay(Duration::ZERO)
        .shutdown_grace_period(worker.options.time)
        .add_extension(worker.clone())
        .define_job::<Job>();
    runtime.block_on(async {
        let runner = setup.init().await.map_err(|error| QueueError::at(address, &error))?;
        (worker.tell)(&format!("Working on {address} as {}. Ctrl-C stops it.", worker.options.name));
        runner.run().await.map_err(|error| QueueError::at(address, &error))
    })
}

#[derive(serde::Serialize, serde::Deserialize)]
struct Job {
    key: String,
}

impl TaskHandler for Job {
    const IDENTIFIER: &'static str = "task";

    /// After an error, the job comes up again some seconds later, for any worker.
    async fn run(self, context: WorkerContext) -> impl IntoTaskHandlerResult {
        let Some(worker) = context.get_ext::<Arc<Worker>>() else { return Err("no worker".to_owned()) };
        match worker.attempt(&self.key).await {
            Ok(true) => Ok(()),
            Ok(false) => Err("it crashed".to_owned()),
            Err(error) => Err(error.to_string()).inspect_err(|error| (worker.tell)(error)),
        }
    }
}

impl Worker {
    /// Tells whether the task is settled. A start is counted first, since this process may not live to count it later.
    async fn attempt(&self, key: &str) -> Result<bool, QueueError> {
        let sql = "UPDATE shapewright.tasks SET starts = starts + 1 WHERE key = $1 AND state = 'waiting' RETURNING file, task, starts";
        let Some(row) = self.database.query(sql, &[&key]).await?.pop() else { return Ok(true) };
        let read =
            || Ok::<(String, Vec<u8>, i32), tokio_postgres::Error>((row.try_get(0)?, row.try_get(1)?, row.try_get(2)?));
        let (file, task, starts) = read().map_err(|error| QueueError::at(&self.database.address, &error))?;
        let end = if starts > MAX_STARTS {
            End::Crashed("the worker itself died".to_owned())
        } else {
            (self.tell)(&format!("started  {file}"));
            child::perform(&self.options.program, &task, self.options.time).await
        };
        let (state, result, reason) = match end {
            End::Done(result) => ("done", Some(result), None),
            End::Refused(why) => {
                ("failed", None, Some(format!("the worker {} could not do it: {why}", self.options.name)))
            }
            End::Crashed(how) if starts >= MAX_STARTS => {
                let why = format!(
                    "it is set aside, as it crashed workers {MAX_STARTS} times (last {how}); --retry tries it again"
                );
                ("aside", None, Some(why))
            }
            End::Crashed(how) => {
                (self.tell)(&format!("crashed  {file}: {how}"));
                return Ok(false);
            }
        };
        // PostgreSQL's text cannot hold a zero.
        let reason = reason.map(|reason| reason.replace('\0', " "));
        let sql =
            "UPDATE shapewright.tasks SET state = $2, result = $3, reason = $4 WHERE key = $1 AND state <> 'done'";
        self.database.query(sql, &[&key, &state, &result, &reason]).await?;
        (self.tell)(&format!("{state:<8} {file}{}", String::from_iter(reason.map(|reason| format!(": {reason}")))));
        Ok(true)
    }
}
