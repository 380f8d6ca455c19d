//! Work on many files at once, in bounded memory, with results in a fixed order.

use crate::error::{Error, Result};
use shapewright_mesh::interrupt::{Cancellation, checkpoint, is_interruption};
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// How far the workers may run ahead of the last commit.
const MAX_AHEAD: usize = 256;
/// Results are committed at least this often, which is all that an interruption can lose.
const COMMIT_EVERY: Duration = Duration::from_millis(400);
pub(crate) const STACK_BYTES: usize = 32 << 20;

/// Runs `work` on every item, on `jobs` threads. `commit` gets the results in the items' order, in small batches,
/// on this thread. An item whose work panics gets the message as its result. Cancelling this thread's work stops all.
pub(crate) fn run<I: Sync, R: Send>(
    items: &[I],
    jobs: usize,
    work: impl Fn(&I) -> R + Sync,
    mut finished: impl FnMut(usize, &I),
    mut commit: impl FnMut(Vec<(&I, std::result::Result<R, String>)>) -> Result<()>,
) -> Result<()> {
    let (window, next) = (Budget::new(MAX_AHEAD), Mutex::new(0..items.len()));
    let cancellation = &Cancellation::current();
    std::thread::scope(|scope| {
        let (sender, receiver) = channel();
        for _ in 0..jobs.clamp(1, items.len().max(1)) {
            let (sender, window, next, work) = (sender.clone(), &window, &next, &work);
            let worker = move || {
                loop {
                    let place = window.take(1);
                    checkpoint();
                    let Some(index) = next.lock().unwrap_or_else(PoisonError::into_inner).next() else { return };
                    if sender.send((index, guarded(|| work(&items[index])), place)).is_err() {
                        return;
                    }
                }
            };
            let spawned =
                std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || cancellation.run(worker));
            spawned.map_err(|error| Error::InvalidInput(format!("cannot start {jobs} threads: {error}")))?;
        }
        drop(sender);
        let (mut waiting, mut committed, mut last_commit) = (BTreeMap::new(), 0, Instant::now());
        while committed < items.len() {
            match receiver.recv_timeout(COMMIT_EVERY) {
                Ok((index, result, place)) => {
                    waiting.insert(index, (result, place));
                    finished(committed + waiting.len(), &items[index]);
                }
                Err(RecvTimeoutError::Timeout | RecvTimeoutError::Disconnected) => {}
            }
            checkpoint();
            if last_commit.elapsed() >= COMMIT_EVERY || waiting.len() >= (MAX_AHEAD / 2).min(items.len() - committed) {
                let batch: Vec<_> = (committed..)
                    .map_while(|index| waiting.remove(&index).map(|(result, _)| (&items[index], result)))
                    .collect();
                committed += batch.len();
                if !batch.is_empty() {
                    commit(batch)?;
                    last_commit = Instant::now();
                }
            }
        }
        Ok(())
    })
}

pub(crate) fn guarded<R>(work: impl FnOnce() -> R) -> std::result::Result<R, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        if is_interruption(&*panic) {
            resume_unwind(panic);
        }
        let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
        format!("it ran into a bug in Shapewright ({})", message.unwrap_or_default())
    })
}

/// An amount that threads share. One that asks for more than there is gets all of it, and so runs alone.
pub(crate) struct Budget {
    total: usize,
    used: Mutex<usize>,
    freed: Condvar,
}

/// A part of a budget, which returns when this is dropped.
pub(crate) struct Share<'a>(&'a Budget, usize);

impl Budget {
    pub(crate) fn new(total: usize) -> Self {
        Self { total, used: Mutex::new(0), freed: Condvar::new() }
    }

    pub(crate) fn take(&self, amount: usize) -> Share<'_> {
        let (amount, used) = (amount.min(self.total), self.used.lock().unwrap_or_else(PoisonError::into_inner));
        *self.freed.wait_while(used, |used| *used + amount > self.total).unwrap_or_else(PoisonError::into_inner) +=
            amount;
        Share(self, amount)
    }
}

impl Drop for Share<'_> {
    fn drop(&mut self) {
        *self.0.used.lock().unwrap_or_else(PoisonError::into_inner) -= self.1;
        self.0.freed.notify_all();
    }
}

/// How much may be in work at once, however many threads there are.
pub(crate) struct Memory {
    pub(crate) file_bytes: Budget,
    pub(crate) triangles: Budget,
}

impl Default for Memory {
    fn default() -> Self {
        Self { file_bytes: Budget::new(256 << 20), triangles: Budget::new(3_000_000) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_come_in_order_and_a_panic_spoils_only_its_own() {
        let (items, mut seen) = ((0..1000).collect::<Vec<i32>>(), Vec::new());
        let commit = |batch: Vec<(&i32, std::result::Result<i32, String>)>| {
            seen.extend(batch.into_iter().map(|(_, result)| result.ok()));
            Ok(())
        };
        run(&items, 4, |&item| 5000 / (item - 500), |_, _| {}, commit).unwrap();
        assert_eq!(seen, items.iter().map(|item| 5000i32.checked_div(item - 500)).collect::<Vec<_>>());
    }

    #[test]
    fn a_cancellation_stops_the_workers_within_their_items() {
        let cancellation = Cancellation::default();
        let endless = |(): &()| {
            cancellation.cancel();
            loop {
                checkpoint();
            }
        };
        assert!(cancellation.run(|| run(&[(); 10_000], 4, endless, |_, _| {}, |_| Ok(()))).is_err());
    }

    #[test]
    fn a_failed_commit_stops_the_workers() {
        assert!(run(&[(); 10_000], 4, |()| (), |_, _| {}, |_| Err(Error::InvalidInput(String::new()))).is_err());
    }
}
