use crate::call::{Call, Json, Query};
use crate::jobs::{Job, Jobs, SharedJob};
use crate::limits;
use crate::openapi::Operation;
use crate::problem::{Problem, Result};
use crate::reply::{Download, Output};
use crate::route::{Access, Route};
use axum::body::Body;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use schemars::JsonSchema;
use serde::Deserialize;
use std::time::Duration;

pub(super) fn routes() -> Vec<Route> {
    vec![
        Route::new("GET /api/jobs", jobs, "The latest jobs, newest first and without their results"),
        Route::new("GET /api/jobs/{job}", job, "A job's progress, and then its result"),
        Route::new("DELETE /api/jobs/{job}", cancel_job, "Cancel a job. What it has committed stays")
            .open_to(Access::Readers),
        Route::new("GET /api/jobs/{job}/file", job_file, "The file that a job made"),
    ]
}

fn jobs(call: &Call, (): ()) -> Result<Json<Vec<Job>>> {
    let mut all = Vec::from_iter(call.shared.jobs.all().iter().rev().map(|job| job.borrow().clone()));
    all.iter_mut().for_each(|job| job.result = None);
    Ok(Json(all))
}

fn find(call: &Call) -> Result<SharedJob> {
    let found = call.shared.jobs.all().iter().find(|job| call.named("job").parse() == Ok(job.borrow().id)).cloned();
    found.ok_or_else(|| Problem::new(StatusCode::NOT_FOUND, format!("there is no job {:.20?}", call.named("job"))))
}

/// Whoever may write may cancel any job, and a reader only their own.
fn check_may_cancel(call: &Call, job: &SharedJob) -> Result<()> {
    match &call.token {
        Some(token) if !token.can_write && job.borrow().owner.as_ref() != Some(&token.name) => {
            let why = format!("the token of {} is read-only, and did not start this job", token.name);
            Err(Problem::new(StatusCode::FORBIDDEN, why))
        }
        _ => Ok(()),
    }
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
struct Wait {
    /// Answer when it has finished, or after so many seconds, up to 30.
    wait: f32,
    /// Cancel the job if the client leaves during that wait.
    cancel_on_leave: bool,
}

/// A job as it is when it has finished or the time is up. Waiting for it takes no thread.
struct AwaitedJob {
    job: SharedJob,
    time: Duration,
    /// Whether dropping this before its answer cancels the job.
    cancels_on_drop: bool,
}

impl AwaitedJob {
    async fn answer(mut self) -> serde_json::Result<Vec<u8>> {
        _ = tokio::time::timeout(self.time, Jobs::finished(self.job.clone())).await;
        self.cancels_on_drop = false;
        serde_json::to_vec(&*self.job.borrow())
    }
}

impl Drop for AwaitedJob {
    fn drop(&mut self) {
        if self.cancels_on_drop {
            Jobs::cancel(&self.job);
        }
    }
}

impl Output for AwaitedJob {
    fn respond(self, _: &Call) -> Result<Response> {
        let body = Body::from_stream(futures_util::stream::once(self.answer()));
        Ok(([(header::CONTENT_TYPE, "application/json")], body).into_response())
    }

    fn describe(operation: &mut Operation) {
        Json::<Job>::describe(operation);
    }
}

fn job(call: &Call, Query(Wait { wait, cancel_on_leave }): Query<Wait>) -> Result<AwaitedJob> {
    let time = Duration::try_from_secs_f32(wait).map_err(|_| Problem::bad("wait: expected a number of seconds"))?;
    let job = find(call)?;
    if cancel_on_leave {
        check_may_cancel(call, &job)?;
    }
    Ok(AwaitedJob { job, time: time.min(limits::PAUSE), cancels_on_drop: cancel_on_leave })
}

fn cancel_job(call: &Call, (): ()) -> Result<Json<Job>> {
    let job = find(call)?;
    check_may_cancel(call, &job)?;
    Jobs::cancel(&job);
    Ok(Json(job.borrow().clone()))
}

fn job_file(call: &Call, (): ()) -> Result<Download> {
    let made = find(call)?.borrow().made.clone();
    Download::of(&made.ok_or_else(|| Problem::new(StatusCode::NOT_FOUND, "this job has made no file"))?.1)
}
