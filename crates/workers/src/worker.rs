//! The workers' side.

use crate::child::{self, End};
use crate::database::{Database, HEARTBEAT, RECONNECT_DELAY, SCHEMA, SILENCE};
use crate::stop::stop_signal;
use crate::{Address, QueueError};
use graphile_worker::{IntoTaskHandlerResult, TaskHandler, WorkerContext};
use std::ffi::OsString;
use std::sync::Arc;
use std::time::{Duration, Instant};
use tokio::sync::watch;

/// A file is set aside once so many starts have come to nothing.
const MAX_STARTS: i32 = 3;
/// New jobs are announced, but those that are taken back or tried again are not.
const POLL: Duration = Duration::from_millis(500);
/// If so many runners in a row fail so early, while the database answers, no outage is the cause.
const MAX_EARLY_FAILURES: u32 = 10;
const EARLY: Duration = Duration::from_secs(2);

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
        let machine = machine_name();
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
}

impl std::fmt::Debug for Worker {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.options.fmt(f)
    }
}

/// Does a queue's tasks until the process is asked to stop, and then finishes those that it has begun.
/// `tell` hears of each. If the database goes away, it waits for it to come back.
pub fn work(
    address: &Address,
    options: WorkerOptions,
    tell: impl Fn(&str) + Send + Sync + 'static,
) -> Result<(), QueueError> {
    let (runtime, database) = Database::open(address, Box::new(tell))?;
    let worker = Arc::new(Worker { database, options });
    runtime.block_on(async {
        let signal = stop_signal().map_err(|error| QueueError::at(address, &error))?;
        let (stop_sender, stop) = watch::channel(false);
        let signalled = worker.clone();
        tokio::spawn(async move {
            signal.await;
            stop_sender.send_replace(true);
            signalled.database.stop_waiting();
        });
        worker.tell(&format!("Working on {address} as {}. Ctrl-C stops it.", worker.options.name));
        run_through_outages(&worker, stop).await
    })
}

/// graphile_worker's runner ends at its first failed query, so a new one is started once the database answers.
async fn run_through_outages(worker: &Arc<Worker>, stop: watch::Receiver<bool>) -> Result<(), QueueError> {
    let mut early_failures = 0;
    loop {
        let start = Instant::now();
        let Err(error) = run_jobs(worker, stop.clone()).await else { return Ok(()) };
        let probe = worker.database.query("SELECT FROM shapewright.tasks LIMIT 0", &[]).await;
        if *stop.borrow() {
            return Ok(());
        }
        probe?;
        early_failures = if start.elapsed() < EARLY { early_failures + 1 } else { 0 };
        if early_failures == MAX_EARLY_FAILURES {
            return Err(error);
        }
        tokio::time::sleep(RECONNECT_DELAY).await;
    }
}

async fn run_jobs(worker: &Arc<Worker>, mut stop: watch::Receiver<bool>) -> Result<(), QueueError> {
    let address = &worker.database.address;
    let setup = graphile_worker::WorkerOptions::default()
        .database(worker.database.driver())
        .schema(SCHEMA)
        .concurrency(worker.options.jobs.max(1))
        .poll_interval(POLL)
        .heartbeat_interval(HEARTBEAT)
        .sweep_interval(HEARTBEAT)
        .sweep_threshold(SILENCE)
        .recovery_delay(Duration::ZERO)
        .listen_os_shutdown_signals(false)
        .shutdown_signal(async move { _ = stop.wait_for(|is_asked| *is_asked).await })
        .shutdown_grace_period(worker.options.time)
        .add_extension(worker.clone())
        .define_job::<Job>();
    let runner = setup.init().await.map_err(|error| QueueError::at(address, &error))?;
    runner.run().await.map_err(|error| QueueError::at(address, &error))
}

/// Linux has it in a file, Windows in a variable, and macOS only behind a call.
fn machine_name() -> Option<String> {
    let ask = || String::from_utf8(std::process::Command::new("hostname").output().ok()?.stdout).ok();
    let known = std::fs::read_to_string("/proc/sys/kernel/hostname").or_else(|_| std::env::var("COMPUTERNAME"));
    known.ok().or_else(ask)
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
            Err(error) => Err(error.to_string()).inspect_err(|error| worker.tell(error)),
        }
    }
}

impl Worker {
    fn tell(&self, news: &str) {
        (self.database.tell)(news);
    }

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
            self.tell(&format!("started  {file}"));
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
                self.tell(&format!("crashed  {file}: {how}"));
                return Ok(false);
            }
        };
        // PostgreSQL's text cannot hold a zero.
        let reason = reason.map(|reason| reason.replace('\0', " "));
        let sql =
            "UPDATE shapewright.tasks SET state = $2, result = $3, reason = $4 WHERE key = $1 AND state <> 'done'";
        self.database.query(sql, &[&key, &state, &result, &reason]).await?;
        self.tell(&format!("{state:<8} {file}{}", String::from_iter(reason.map(|reason| format!(": {reason}")))));
        Ok(true)
    }
}
