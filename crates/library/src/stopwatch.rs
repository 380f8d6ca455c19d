use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Adds up the time that each stage of adding takes, over all files and threads.
#[derive(Debug, Default)]
pub struct Stopwatch(Mutex<Vec<(&'static str, Duration)>>);

impl Stopwatch {
    /// In the order in which each first ended.
    pub fn stages(&self) -> Vec<(&'static str, Duration)> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

/// Stages that follow each other on one thread.
pub(crate) struct Laps<'a> {
    stopwatch: Option<&'a Stopwatch>,
    start: Instant,
}

impl<'a> Laps<'a> {
    pub(crate) fn start(stopwatch: Option<&'a Stopwatch>) -> Self {
        Self { stopwatch, start: Instant::now() }
    }

    pub(crate) fn end(&mut self, stage: &'static str) {
        let Some(Stopwatch(stages)) = self.stopwatch else { return };
        let time = std::mem::replace(&mut self.start, Instant::now()).elapsed();
        let mut stages = stages.lock().unwrap_or_else(PoisonError::into_inner);
        match stages.iter_mut().find(|(name, _)| *name == stage) {
            Some((_, total)) => *total += time,
            None => stages.push((stage, time)),
        }
    }
}
