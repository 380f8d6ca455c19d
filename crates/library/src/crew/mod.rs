//! Handing the analysis and the drawing of files to other processes.
//!
//! A task is keyed by its model file alone, since only parsing tells which other files that needs. So a reply lists
//! those with their hashes, and counts only where the coordinator sees the same.

mod delegate;
mod task;

pub use delegate::Crew;
pub(crate) use delegate::Reply;
pub use task::Task;
pub(crate) use task::Work;
