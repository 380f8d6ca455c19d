//! Analysis and drawing on many machines, through a queue in PostgreSQL.
//!
//! A coordinator hands its library's tasks to a [`Queue`], and commits what comes back. Any number of processes
//! [`work`] on the queue, on machines that see the files at the same paths.
//!
//! ```no_run
//! use shapewright_library::{AddOptions, Library};
//! use shapewright_workers::{Address, Queue, QueueOptions};
//! use std::sync::Arc;
//!
//! let address: Address = "postgres://localhost/assets".parse()?;
//! let mut options = AddOptions::default();
//! options.crew = Some(Arc::new(Queue::connect(&address, QueueOptions::default(), |news| eprintln!("{news}"))?));
//! Library::open_or_create(".shapewright".as_ref())?.add(&["/mnt/models".into()], &options, |_| {})?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A task is a row of `shapewright.tasks`, which also takes its result. graphile_worker has a job for each row that
//! waits, hands each job to one worker, and takes it back when that worker's heartbeat stops.

mod child;
mod database;
mod driver;
mod queue;
mod stop;
mod worker;

pub use child::perform_from_stdin;
pub use database::QueueError;
pub use queue::{Queue, QueueOptions};
pub use shapewright_postgres::Address;
pub use worker::{WorkerOptions, work};
