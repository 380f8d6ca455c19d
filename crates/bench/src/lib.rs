//! Measures adding, searching and generating, in a scratch library of any size.
//!
//! Searches are timed as users meet them: over HTTP, and as whole commands. So [`run`] needs the program itself.
//!
//! ```no_run
//! let mut options = shapewright_bench::BenchOptions::new("shapewright".into());
//! options.sizes = vec![10_000];
//! shapewright_bench::run(&options, |_| {}, |section| println!("{section:#?}"))?;
//! # Ok::<(), shapewright_bench::BenchError>(())
//! ```

mod adding;
mod bench;
mod commands;
mod figures;
mod generators;
mod questions;
mod server;

pub use bench::{BenchError, BenchOptions, Topic, run};
pub use figures::{Amount, Section, Timing};
