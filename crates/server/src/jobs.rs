//! Long work, done one job after another while clients watch.

use crate::call::{Call, Json};
use crate::limits;
use crate::openapi::Operation;
use crate::problem::{Problem, Result};
use crate::reply::Output;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use schemars::JsonSchema;
use serde::Serialize;
use shapewright_library::{Library, Progress};
use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use tokio::sync::watch;

#[derive(Clone, Copy, Default, PartialEq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum JobState {
    #[default]
    Waiting,
    Running,
    Done,
    Failed,
}

/// Work that goes on after its request was answered.
#[derive(Clone, Default, Serialize, JsonSchema)]
pub(crate) struct Job {
    pub(crate) id: u64,
    /// Such as "add" or "rebuild".
    pub(crate) kind: &'static str,
    state: JobState,
    /// What it is doing, such as "Analysing". Each stage counts from zero.
    stage: &'static str,
    /// The files that this stage has finished.
    done: usize,
    /// The files that it has in all.
    total: usize,
    /// The name of the last one finished.
    file: String,
    /// Once it is done, what the command line prints with --json.
    pub(crate) result: Option<serde_json::Value>,
    /// Why it failed.
    error: Option<String>,
    /// Where to get the file that it made.
    download: Option<String>,
    /// That file, in a folder that goes when the job is forgotten.
    #[serde(skip)]
    pub(crate) made: Option<Arc<(tempfile::TempDir, PathBuf)>>,
}

impl Job {
    fn is_finished(&self) -> bool {
        matches!(self.state, JobState::Done | JobState::Failed)
    }
}

/// What work tells of itself with.
pub(crate) struct Reporter(watch::Sender<Job>);

impl Reporter {
    pub(crate) fn progress(&self) -> impl FnMut(Progress) {
        |Progress { stage, done, total, file, .. }| {
            let file = file.file_name().unwrap_or_default().to_string_lossy().into_owned();
            self.0.send_modify(|job| (job.stage, job.done, job.total, job.file) = (stage, done, total, file));
        }
    }

    /// Offers a folder's files for download, as an archive of this name.
    pub(crate) fn offer(&self, folder: &std::path::Path, name: &str) -> Result<()> {
        let holder = tempfile::tempdir()?;
        let path = holder.path().join(name);
        crate::reply::zip_folder(folder, std::fs::File::create(&path)?)?;
        self.0.send_modify(|job| {
            (job.download, job.made) = (Some(format!("/api/jobs/{}/file", job.id)), Some((holder, path).into()))
        });
        Ok(())
    }
}

pub(crate) struct Jobs {
    /// Oldest first.
    all: Mutex<Vec<watch::Receiver<Job>>>,
    queue: mpsc::Sender<Box<dyn FnOnce() + Send>>,
}

impl Jobs {
    pub(crate) fn new() -> std::io::Result<Self> {
        let (queue, waiting) = mpsc::channel::<Box<dyn FnOnce() + Send>>();
        std::thread::Builder::new().stack_size(8 << 20).spawn(|| waiting.into_iter().for_each(|work| work()))?;
        Ok(Self { all: Mutex::default(), queue })
    }

    pub(crate) fn all(&self) -> MutexGuard<'_, Vec<watch::Receiver<Job>>> {
        self.all.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn unfinished(&self) -> Vec<watch::Receiver<Job>> {
        self.all().iter().filter(|job| !job.borrow().is_finished()).cloned().collect()
    }

    pub(crate) async fn finished(mut job: watch::Receiver<Job>) {
        _ = job.wait_for(Job::is_finished).await;
    }
}

/// A job that will give a `T`.
pub(crate) struct Started<T>(Job, PhantomData<T>);

impl Call {
    pub(crate) fn start<T: Serialize>(
        &self,
        kind: &'static str,
        work: impl FnOnce(&Library, &Reporter) -> Result<T> + Send + 'static,
    ) -> Result<Started<T>> {
        let (library, mut all) = (self.library.clone(), self.shared.jobs.all());
        let finished = all.iter().take_while(|job| job.borrow().is_finished()).count();
        if all.len() - finished >= limits::JOBS {
            return Err(Problem::new(
                StatusCode::SERVICE_UNAVAILABLE,
                format!("{} jobs are waiting; try again later", limits::JOBS),
            ));
        }
        let job = Job { id: all.last().map_or(1, |last| last.borrow().id + 1), kind, ..Job::default() };
        let (sender, receiver) = watch::channel(job.clone());
        all.drain(..finished.saturating_sub(limits::JOBS));
        all.push(receiver);
        let run = move || {
            let reporter = Reporter(sender);
            reporter.0.send_modify(|job| job.state = JobState::Running);
            let outcome =
                catch_unwind(AssertUnwindSafe(|| work(&library, &reporter).map(|result| serde_json::json!(result))));
            reporter.0.send_modify(|job| match outcome.unwrap_or_else(|_| Err(Problem::bug())) {
                Ok(result) => (job.state, job.result) = (JobState::Done, Some(result)),
                Err(problem) => (job.state, job.error) = (JobState::Failed, Some(problem.error)),
            });
        };
        self.shared.jobs.queue.send(Box::new(run)).map_err(|_| Problem::bug())?;
        Ok(Started(job, PhantomData))
    }
}

impl<T: JsonSchema> Output for Started<T> {
    fn respond(self, call: &Call) -> Result<Response> {
        let location = [(header::LOCATION, format!("/api/jobs/{}", self.0.id))];
        Ok((StatusCode::ACCEPTED, location, Json(self.0).respond(call)?).into_response())
    }

    fn describe(operation: &mut Operation) {
        operation.json_reply::<Job>(202, "The job, which /api/jobs/{job} follows");
        operation.result::<T>();
    }
}
