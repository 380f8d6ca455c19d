use super::add::Jobs;
use crate::console::tell;
use crate::failure::{Failure, Outcome};
use crate::place::this_program;
use shapewright_library::AddOptions;
use shapewright_workers::{Address, Queue, QueueOptions, WorkerOptions};
use std::sync::Arc;
use std::time::Duration;

/// Do the work that `add --queue` and `thumbnail --queue` put on a queue, until stopped
#[derive(clap::Args)]
pub(crate) struct Worker {
    /// The PostgreSQL database, such as postgres://USER@HOST/DATABASE. $PGPASSWORD may hold the password
    #[arg(long, value_name = "URL")]
    queue: String,
    /// A file that takes longer counts as a crash [default: 1800]
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u64).range(1..=86_400))]
    timeout: Option<u64>,
    #[command(flatten)]
    jobs: Jobs,
}

/// Where the work of a command is done.
#[derive(clap::Args)]
pub(super) struct Crew {
    #[command(flatten)]
    jobs: Jobs,
    /// Leave the work to the `shapewright worker`s on this PostgreSQL database, such as postgres://USER@HOST/DATABASE
    #[arg(long, value_name = "URL")]
    queue: Option<String>,
    /// Try the files again that were set aside because they crashed workers
    #[arg(long, requires = "queue")]
    retry: bool,
}

/// It is not left to clap, which would repeat a mistyped URL with its password.
fn address(url: &str) -> Outcome<Address> {
    url.parse().map_err(|why| Failure::Usage(format!("--queue: {why}")))
}

impl Crew {
    pub(super) fn options(&self) -> Outcome<AddOptions> {
        let (mut options, mut using) = (self.jobs.options(), QueueOptions::default());
        using.retry = self.retry;
        if let Some(url) = &self.queue {
            options.crew = Some(Arc::new(Queue::connect(&address(url)?, using, |news| tell(news))?));
        }
        Ok(options)
    }
}

impl Worker {
    pub(crate) fn run(self) -> Outcome {
        let mut options = WorkerOptions::new(vec![this_program()?.into(), "task".into()]);
        (options.jobs, options.time) =
            (self.jobs.options().jobs, self.timeout.map_or(options.time, Duration::from_secs));
        Ok(shapewright_workers::work(&address(&self.queue)?, options, |news| tell(news))?)
    }
}
