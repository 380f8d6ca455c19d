//! The processes that answer SPARQL. One is killed when its request runs out of time or its client leaves.

use super::worker::{Head, OUT_OF_MEMORY, Task};
use crate::limits;
use crate::problem::{Problem, Result};
use crate::server::ServerOptions;
use axum::http::StatusCode;
use shapewright_generate::Table;
use shapewright_mesh::interrupt::checkpoint;
use std::io;
use std::process::Stdio;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;
use tokio::io::{AsyncBufReadExt, AsyncReadExt, AsyncWriteExt, BufReader};
use tokio::process::{Child, Command};
use tokio::runtime::Handle;
use tokio::sync::Semaphore;
use tokio::time::timeout;

/// So many requests run at once, even on fewer cores, so that a slow one does not hold up the rest.
const WORKERS: usize = 4;
/// A generator that waits for an answer looks this often whether it has been cancelled.
const CHECKPOINT_PAUSE: Duration = Duration::from_millis(100);
#[cfg(windows)]
const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;

pub(crate) struct Pool {
    turns: Semaphore,
    idle: Mutex<Vec<Child>>,
}

impl Default for Pool {
    fn default() -> Self {
        Self { turns: Semaphore::new(WORKERS), idle: Mutex::default() }
    }
}

impl Pool {
    /// The answer's media type and bytes.
    pub(super) async fn ask(&self, task: &Task, options: &ServerOptions) -> Result<(String, Vec<u8>)> {
        let (time, stopped) = (options.sparql_time, |why: String| Problem::new(StatusCode::SERVICE_UNAVAILABLE, why));
        let _turn = timeout(time, self.turns.acquire())
            .await
            .map_err(|_| stopped("the server is busy with other queries".to_owned()))?;
        let mut worker = self.take_idle().map_or_else(|| start(options), Ok)?;
        match timeout(time, exchange(&mut worker, task)).await {
            Ok(Ok(answer)) => {
                self.idle.lock().unwrap_or_else(PoisonError::into_inner).push(worker);
                answer
            }
            Ok(Err(_)) => Err(stopped(match timeout(time, worker.wait()).await {
                Ok(Ok(status)) if status.code() == Some(OUT_OF_MEMORY) => {
                    format!("the request was stopped at the limit of {} GiB of memory", limits::SPARQL_MEMORY >> 30)
                }
                _ => "the process that answers SPARQL ended during the request".to_owned(),
            })),
            Err(_) => Err(stopped(format!("the request was stopped at the limit of {} s", time.as_secs_f32()))),
        }
    }

    /// The answer to a query. It blocks, so it is for a thread that is set aside.
    pub(crate) fn table(&self, query: &str, options: &ServerOptions) -> Result<Table> {
        let accept = "application/sparql-results+json".to_owned();
        let task = Task { text: query.to_owned(), accept, ..Task::default() };
        let mut asking = std::pin::pin!(self.ask(&task, options));
        let (_, bytes) = loop {
            checkpoint();
            if let Ok(answer) = Handle::current().block_on(async { timeout(CHECKPOINT_PAUSE, &mut asking).await }) {
                break answer?;
            }
        };
        let answer: serde_json::Value = serde_json::from_slice(&bytes).unwrap_or_default();
        let (names, rows) = (answer["head"]["vars"].as_array(), answer["results"]["bindings"].as_array());
        let columns = Vec::from_iter(names.into_iter().flatten().filter_map(|name| name.as_str()).map(String::from));
        let cells = |row: &serde_json::Value| {
            columns.iter().map(|name| row[name]["value"].as_str().unwrap_or_default().to_owned()).collect()
        };
        Ok(Table { rows: rows.into_iter().flatten().map(cells).collect(), columns })
    }

    fn take_idle(&self) -> Option<Child> {
        let mut idle = self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        idle.retain_mut(|worker| matches!(worker.try_wait(), Ok(None)));
        idle.pop()
    }
}

fn start(options: &ServerOptions) -> io::Result<Child> {
    let (program, arguments) = options.worker.split_first().ok_or(io::ErrorKind::NotFound)?;
    let mut command = Command::new(program);
    // An interrupt at the terminal is for the server, which lets requests finish.
    #[cfg(unix)]
    command.process_group(0);
    #[cfg(windows)]
    command.creation_flags(CREATE_NEW_PROCESS_GROUP);
    let started = command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).kill_on_drop(true).spawn();
    started.map_err(|error| io::Error::other(format!("{}: {error}", program.display())))
}

async fn exchange(worker: &mut Child, task: &Task) -> io::Result<Result<(String, Vec<u8>)>> {
    let (input, output) = worker.stdin.as_mut().zip(worker.stdout.as_mut()).ok_or(io::ErrorKind::BrokenPipe)?;
    input.write_all(format!("{}\n", serde_json::json!(task)).as_bytes()).await?;
    let (mut output, mut line) = (BufReader::new(output), String::new());
    output.read_line(&mut line).await?;
    let head: Head = serde_json::from_str(&line)?;
    let mut bytes = vec![0; head.as_ref().map_or(0, |(_, length)| *length)];
    output.read_exact(&mut bytes).await?;
    Ok(head.map(|(media_type, _)| (media_type, bytes)))
}
