use super::Task;
use crate::AddOptions;
use crate::add::{LeftOut, Sources};
use crate::error::{Error, Result};
use crate::version::Manifest;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

/// Processes that see the same files at the same paths, and [perform](Task::perform) tasks.
///
/// An error means that the crew cannot be reached. It ends the run, and what was committed stays.
pub trait Crew: std::fmt::Debug + Send + Sync + std::panic::RefUnwindSafe {
    /// Has tasks done, the first ones first. Those with one key are the same.
    fn submit(&self, tasks: &[&Task]) -> std::result::Result<(), String>;

    /// Waits for what a submitted task gave, or for the reason why it could not be done.
    fn collect(&self, task: &Task) -> std::result::Result<std::result::Result<Vec<u8>, String>, String>;

    /// Learns that the results of these tasks are safely stored.
    fn release(&self, tasks: &[&Task]) -> std::result::Result<(), String>;
}

/// What came of a task.
#[derive(Serialize, Deserialize)]
pub(crate) struct Reply<T> {
    /// The files that were read for it.
    pub(crate) read: Option<Manifest>,
    pub(crate) made: std::result::Result<T, LeftOut>,
}

impl<T> Reply<T> {
    /// What was made, unless it was made from other files than these.
    pub(crate) fn checked(self, sources: &mut Sources) -> Option<std::result::Result<T, LeftOut>> {
        self.read.is_none_or(|read| sources.agree_with(&read)).then_some(self.made)
    }
}

impl AddOptions {
    /// Gives the crew a task for each item. An item without one is left to this process.
    pub(crate) fn hand_out<I>(
        &self,
        items: impl IntoIterator<Item = I>,
        task: impl Fn(&I) -> Result<Option<Task>>,
    ) -> Result<Vec<(Option<Task>, I)>> {
        let paired = items.into_iter().map(|item| Ok((self.crew.as_ref().map_or(Ok(None), |_| task(&item))?, item)));
        let paired = paired.collect::<Result<Vec<_>>>()?;
        let tasks = Vec::from_iter(paired.iter().filter_map(|(task, _)| task.as_ref()));
        self.crew.iter().try_for_each(|crew| crew.submit(&tasks)).map_err(Error::Crew)?;
        Ok(paired)
    }

    pub(crate) fn reply<T: DeserializeOwned>(&self, task: Option<&Task>) -> Result<Option<Reply<T>>> {
        let Some((crew, task)) = self.crew.as_ref().zip(task) else { return Ok(None) };
        let decode = |bytes: Vec<u8>| {
            postcard::from_bytes(&bytes).map_err(|error| format!("its worker's reply cannot be read ({error})"))
        };
        let reply = crew.collect(task).map_err(Error::Crew)?.and_then(decode);
        Ok(Some(reply.unwrap_or_else(|reason| Reply { read: None, made: Err(LeftOut::Failed(reason)) })))
    }

    pub(crate) fn release(&self, tasks: &[&Task]) -> Result<()> {
        self.crew.iter().try_for_each(|crew| crew.release(tasks)).map_err(Error::Crew)
    }
}
