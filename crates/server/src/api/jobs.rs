use crate::call::{Call, Json, Query};
use crate::jobs::{Job, Jobs};
use crate::limits;
use crate::problem::{Problem, Result};
use crate::reply::Download;
use crate::route::Route;
use axum::http::StatusCode;
use schemars::JsonSchema;
use serde::Deserialize;
use std::time::Duration;
use tokio::sync::watch::Receiver;

pub(super) fn routes() -> Vec<Route> {
    vec![
        Route::new("GET /api/jobs", jobs, "The latest jobs, newest first and without their results"),
        Route::new("GET /api/jobs/{job}", job, "A job's progress, and then its result"),
        Route::new("GET /api/jobs/{job}/file", job_file, "The file that a job made"),
    ]
}

fn jobs(call: &Call, (): ()) -> Result<Json<Vec<Job>>> {
    let mut all = Vec::from_iter(call.shared.jobs.all().iter().rev().map(|job| job.borrow().clone()));
    all.iter_mut().for_each(|job| job.result = None);
    Ok(Json(all))
}

fn find(call: &Call) -> Result<Receiver<Job>> {
    let found = call.shared.jobs.all().iter().find(|job| call.named("job").parse() == Ok(job.borrow().id)).cloned();
    found.ok_or_else(|| Problem::new(StatusCode::NOT_FOUND, format!("there is no job {:.20?}", call.named("job"))))
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
struct Patience {
    /// Answer when it has finished, or after so many seconds, up to 30.
    wait: f32,
}

fn job(call: &Call, Query(Patience { wait }): Query<Patience>) -> Result<Json<Job>> {
    let wait = Duration::try_from_secs_f32(wait).map_err(|_| Problem::bad("wait: expected a number of seconds"))?;
    let job = find(call)?;
    _ = tokio::runtime::Handle::current()
        .block_on(tokio::time::timeout(wait.min(limits::PAUSE), Jobs::finished(job.clone())));
    Ok(Json(job.borrow().clone()))
}

fn job_file(call: &Call, (): ()) -> Result<Download> {
    let made = find(call)?.borrow().made.clone();
    Download::of(&made.ok_or_else(|| Problem::new(StatusCode::NOT_FOUND, "this job has made no file"))?.1)
}
