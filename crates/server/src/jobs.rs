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
use shapewright_mesh::interrupt::{Cancellation, checkpoint};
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
    Cancelled,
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
    /// Why it failed. A job that was cancelled has neither a result nor an error.
    error: Option<String>,
    /// Where to get the file that it made.
    download: Option<String>,
    /// That file, in a folder that goes when the job is forgotten.
    #[serde(skip)]
    pub(crate) made: Option<Arc<(tempfile::TempDir, PathBuf)>>,
    /// The name of the token that started it.
    #[serde(skip)]
    pub(crate) owner: Option<String>,
    #[serde(skip)]
    cancellation: Cancellation,
}

/// A job that all who hold it can watch and change.
pub(crate) type SharedJob = watch::Sender<Job>;

impl Job {
    fn is_finished(&self) -> bool {
        matches!(self.state, JobState::Done | JobState::Failed | JobState::Cancelled)
    }
}

/// What work tells of itself with.
pub(crate) struct Reporter(SharedJob);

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
    all: Mutex<Vec<SharedJob>>,
    queue: mpsc::Sender<Box<dyn FnOnce() + Send>>,
}

impl Jobs {
    pub(crate) fn new() -> std::io::Result<Self> {
        let (queue, waiting) = mpsc::channel::<Box<dyn FnOnce() + Send>>();
        std::thread::Builder::new().stack_size(8 << 20).spawn(|| waiting.into_iter().for_each(|work| work()))?;
        Ok(Self { all: Mutex::default(), queue })
    }

    pub(crate) fn all(&self) -> MutexGuard<'_, Vec<SharedJob>> {
        self.all.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn unfinished(&self) -> Vec<SharedJob> {
        self.all().iter().filter(|job| !job.borrow().is_finished()).cloned().collect()
    }

    pub(crate) async fn finished(job: SharedJob) {
        _ = job.subscribe().wait_for(Job::is_finished).await;
    }

    /// A job that waits ends at once, one that runs at its next checkpoint, and one that has ended stays as it is.
    pub(crate) fn cancel(job: &SharedJob) {
        job.send_modify(|job| {
            job.cancellation.cancel();
            if job.state == JobState::Waiting {
                job.state = JobState::Cancelled;
            }
        });
    }

    /// Queues the work that an earlier server or command may have left undone.
    pub(crate) fn tidy_up(&self, library: Library) {
        _ = self.queue.send(Box::new(move || tidy_up(&library)));
    }
}

/// Finishes the suggestions and deletes the uploads that interrupted work has left.
fn tidy_up(library: &Library) {
    let outcome = catch_unwind(AssertUnwindSafe(|| library.sweep_uploads().and(library.finish_suggestions())));
    if let Ok(Err(error)) = outcome {
        tracing::warn!("what interrupted work has left could not be tidied up: {error}");
    }
}

/// Does a job's work on this thread, and notes how it ended.
fn perform<T: Serialize>(job: SharedJob, library: &Library, work: impl FnOnce(&Library, &Reporter) -> Result<T>) {
    let Job { id, kind, cancellation, .. } = job.borrow().clone();
    let _span = tracing::error_span!("job", id, kind).entered();
    let has_started = job.send_if_modified(|job| {
        let is_waiting = job.state == JobState::Waiting;
        if is_waiting {
            job.state = JobState::Running;
        }
        is_waiting
    });
    if !has_started {
        return;
    }
    tracing::info!("started");
    let reporter = Reporter(job);
    let work = || {
        checkpoint();
        work(library, &reporter).map(|result| serde_json::json!(result))
    };
    let outcome = catch_unwind(AssertUnwindSafe(|| cancellation.run(work)));
    match outcome.unwrap_or_else(|payload| Ok(Err(Problem::of_panic(payload)))) {
        Ok(Ok(result)) => {
            tracing::info!("done");
            reporter.0.send_modify(|job| {
                job.state = JobState::Done;
                job.result = Some(result);
            });
        }
        Ok(Err(Problem { error, .. })) => {
            tracing::error!(error, "failed");
            reporter.0.send_modify(|job| {
                job.state = JobState::Failed;
                job.error = Some(error);
            });
        }
        Err(_) => {
            tracing::info!("cancelled");
            reporter.0.send_modify(|job| job.stage = "Stopping");
            tidy_up(library);
            reporter.0.send_modify(|job| job.state = JobState::Cancelled);
        }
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
        let mut all = self.shared.jobs.all();
        let finished = all.iter().filter(|job| job.borrow().is_finished()).count();
        if all.len() - finished >= limits::JOBS {
            return Err(Problem::new(
                StatusCode::SERVICE_UNAVAILABLE,
                format!("{} jobs are waiting; try again later", limits::JOBS),
            ));
        }
        let id = all.last().map_or(1, |last| last.borrow().id + 1);
        let job = Job { id, kind, owner: self.token.as_ref().map(|token| token.name.clone()), ..Job::default() };
        let shared = SharedJob::new(job.clone());
        all.extract_if(.., |job| job.borrow().is_finished()).take(finished.saturating_sub(limits::JOBS)).for_each(drop);
        all.push(shared.clone());
        let library = self.library.clone();
        self.shared.jobs.queue.send(Box::new(move || perform(shared, &library, work))).map_err(|_| Problem::bug())?;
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
