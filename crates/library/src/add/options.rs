use crate::stopwatch::Laps;
use crate::{Crew, Stopwatch};
use std::sync::Arc;

/// How to add files, or to analyse them again.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AddOptions {
    /// How many files are analysed at once. The result does not depend on it.
    pub jobs: usize,
    /// Who analyses new files and draws pictures, if not this process. The result does not depend on that either.
    pub crew: Option<Arc<dyn Crew>>,
    /// Where to note the time of each stage.
    pub stopwatch: Option<Arc<Stopwatch>>,
}

impl Default for AddOptions {
    fn default() -> Self {
        Self { jobs: std::thread::available_parallelism().map_or(1, Into::into), crew: None, stopwatch: None }
    }
}

impl AddOptions {
    pub(crate) fn laps(&self) -> Laps<'_> {
        Laps::start(self.stopwatch.as_deref())
    }

    pub(crate) fn timed<T>(&self, stage: &'static str, work: impl FnOnce() -> T) -> T {
        let (mut laps, result) = (self.laps(), work());
        laps.end(stage);
        result
    }
}
