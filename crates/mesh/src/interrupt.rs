//! Stopping long work part of the way, when it is cancelled or out of time.
//!
//! Long loops call [`checkpoint`]. Work that runs inside [`Cancellation::run`] or [`within`] unwinds from there to that
//! call, so no algorithm needs an error for it. Anywhere else a checkpoint does nothing. The unwinding is no panic, and
//! prints nothing. Code that catches panics must hand it on: see [`is_interruption`].
//!
//! An interruption belongs to one thread. Work that rayon spreads is stopped at the next checkpoint of the thread that
//! started it, and a thread that is spawned takes [`Cancellation::current`] along.

use std::any::Any;
use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A flag by which any thread can stop the work that runs under it. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

/// The work was stopped before it had a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interrupted;

enum Condition {
    Cancelled(Cancellation),
    Deadline(Instant),
}

/// The payload of the unwinding.
struct Unwinding {
    /// The place, among the thread's conditions, of the one that was met.
    depth: usize,
}

thread_local! {
    /// What stops this thread's work, outermost first.
    static CONDITIONS: RefCell<Vec<Condition>> = const { RefCell::new(Vec::new()) };
}

impl Cancellation {
    /// The innermost cancellation that this thread runs under, or else one that nothing cancels.
    pub fn current() -> Self {
        CONDITIONS.with_borrow(|conditions| {
            let innermost = conditions.iter().rev().find_map(|condition| match condition {
                Condition::Cancelled(cancellation) => Some(cancellation.clone()),
                Condition::Deadline(_) => None,
            });
            innermost.unwrap_or_default()
        })
    }

    /// Asks the work to stop at its next checkpoint.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// Runs `work` on this thread. It fails if the work reaches a checkpoint after it was cancelled.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Result<T, Interrupted> {
        run_until(Condition::Cancelled(self.clone()), work)
    }
}

/// Runs `work` on this thread. It fails if the work reaches a checkpoint after `time` has passed.
pub fn within<T>(time: Duration, work: impl FnOnce() -> T) -> Result<T, Interrupted> {
    match Instant::now().checked_add(time) {
        Some(deadline) => run_until(Condition::Deadline(deadline), work),
        None => Ok(work()),
    }
}

/// Stops the work here, if it has been cancelled or is out of time. It costs about as much as reading the clock.
pub fn checkpoint() {
    let first_met = CONDITIONS.with_borrow(|conditions| conditions.iter().position(Condition::is_met));
    if let Some(depth) = first_met {
        resume_unwind(Box::new(Unwinding { depth }));
    }
}

/// Whether what `catch_unwind` caught is an interruption, and so must go on by `resume_unwind`.
pub fn is_interruption(payload: &(dyn Any + Send)) -> bool {
    payload.is::<Unwinding>()
}

impl Condition {
    fn is_met(&self) -> bool {
        match self {
            Self::Cancelled(cancellation) => cancellation.is_cancelled(),
            Self::Deadline(deadline) => Instant::now() >= *deadline,
        }
    }
}

fn run_until<T>(condition: Condition, work: impl FnOnce() -> T) -> Result<T, Interrupted> {
    let depth = CONDITIONS.with_borrow(Vec::len);
    CONDITIONS.with_borrow_mut(|conditions| conditions.push(condition));
    let outcome = catch_unwind(AssertUnwindSafe(work));
    CONDITIONS.with_borrow_mut(|conditions| conditions.truncate(depth));
    match outcome {
        Ok(result) => Ok(result),
        Err(payload) => match payload.downcast_ref::<Unwinding>() {
            Some(unwinding) if unwinding.depth == depth => Err(Interrupted),
            _ => resume_unwind(payload),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn work_stops_at_the_first_checkpoint_after_it_is_cancelled() {
        let cancellation = Cancellation::default();
        let mut steps = 0;
        let outcome = cancellation.run(|| {
            for step in 0..10 {
                checkpoint();
                steps += 1;
                if step == 3 {
                    Cancellation::current().cancel();
                }
            }
        });
        assert_eq!(outcome, Err(Interrupted));
        assert_eq!(steps, 4);
        assert_eq!(Cancellation::default().run(checkpoint), Ok(()));
    }

    #[test]
    fn a_deadline_stops_only_its_own_work_and_a_cancellation_passes_through_it() {
        let cancellation = Cancellation::default();
        assert_eq!(cancellation.run(|| within(Duration::ZERO, checkpoint)), Ok(Err(Interrupted)));
        cancellation.cancel();
        assert_eq!(cancellation.run(|| within(Duration::ZERO, checkpoint)), Err(Interrupted));
    }

    #[test]
    fn a_panic_is_no_interruption() {
        let caught = catch_unwind(|| within(Duration::from_secs(60), || resume_unwind(Box::new("a bug"))));
        assert!(!is_interruption(&*caught.map(drop).unwrap_err()));
    }
}
