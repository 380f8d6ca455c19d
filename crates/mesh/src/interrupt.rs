//! Stopping long work part of the way, when it is cancelled, out of time or out of memory.
//!
//! Long loops call [`checkpoint`]. Work that runs inside [`Cancellation::run`] or [`within`] unwinds from there to that
//! call, so no algorithm needs an error for it. Anywhere else a checkpoint does nothing. The unwinding is no panic, and
//! prints nothing. Code that catches panics must hand it on: see [`is_interruption`].
//!
//! An interruption belongs to one thread. Work that rayon spreads takes a [`Watch`] along, or else stops at the next
//! checkpoint of the thread that started it. A thread that is spawned takes [`Cancellation::current`] along.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// A loop of tiny steps has a checkpoint at one step in this many, so that reading the clock costs it nothing.
const STEPS_BETWEEN_CHECKPOINTS: usize = 256;

/// A flag by which any thread can stop the work that runs under it. Clones share the flag.
#[derive(Clone, Debug, Default)]
pub struct Cancellation(Arc<AtomicBool>);

/// The work was stopped before it had a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Interrupted;

/// What stops one thread's work, for the threads that do a share of it while that thread waits.
pub struct Watch(Vec<Condition>);

#[derive(Clone)]
enum Condition {
    Cancelled(Cancellation),
    Deadline(Instant),
    MemoryLimit(u64),
}

/// The payload of the unwinding.
struct Unwinding {
    /// The place, among the thread's conditions, of the one that was met.
    depth: usize,
}

thread_local! {
    /// What stops this thread's work, outermost first.
    static CONDITIONS: RefCell<Vec<Condition>> = const { RefCell::new(Vec::new()) };
    /// The light checkpoints that this thread has passed.
    static STEPS: Cell<usize> = const { Cell::new(0) };
}

impl Cancellation {
    /// The innermost cancellation that this thread runs under, or else one that nothing cancels.
    pub fn current() -> Self {
        CONDITIONS.with_borrow(|conditions| {
            let innermost = conditions.iter().rev().find_map(|condition| match condition {
                Condition::Cancelled(cancellation) => Some(cancellation.clone()),
                Condition::Deadline(_) | Condition::MemoryLimit(_) => None,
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

/// Runs `work` on this thread. It fails if the work calls [`expect_memory`] with more than `bytes`.
pub fn within_memory<T>(bytes: u64, work: impl FnOnce() -> T) -> Result<T, Interrupted> {
    run_until(Condition::MemoryLimit(bytes), work)
}

/// Stops the work here, if it has been cancelled or is out of time. It costs about as much as reading the clock.
pub fn checkpoint() {
    CONDITIONS.with_borrow(|conditions| stop_at_first(conditions, Condition::is_met));
}

/// The [`checkpoint`] of a loop whose steps are tiny. Only one call in some hundreds reads the clock.
#[inline]
pub fn light_checkpoint() {
    if is_check_due() {
        checkpoint();
    }
}

#[inline]
fn is_check_due() -> bool {
    let steps = STEPS.get().wrapping_add(1);
    STEPS.set(steps);
    steps.is_multiple_of(STEPS_BETWEEN_CHECKPOINTS)
}

/// Stops the work here, if it may not take `bytes` in all. Callers count that from the size of their data and measure
/// nothing, so the same input stops at the same place on any machine.
pub fn expect_memory(bytes: u64) {
    let is_exceeded = |condition: &Condition| matches!(condition, Condition::MemoryLimit(limit) if bytes > *limit);
    CONDITIONS.with_borrow(|conditions| stop_at_first(conditions, is_exceeded));
}

impl Watch {
    /// What stops this thread's work now.
    pub fn current() -> Self {
        Self(CONDITIONS.with_borrow(Vec::clone))
    }

    /// Like [`checkpoint`], on any thread. Rayon carries the unwinding to the thread that waits.
    pub fn checkpoint(&self) {
        stop_at_first(&self.0, Condition::is_met);
    }

    /// Like [`light_checkpoint`], on any thread.
    #[inline]
    pub fn light_checkpoint(&self) {
        if is_check_due() {
            self.checkpoint();
        }
    }
}

fn stop_at_first(conditions: &[Condition], stops: impl Fn(&Condition) -> bool) {
    if let Some(depth) = conditions.iter().position(stops) {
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
            Self::MemoryLimit(_) => false,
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
    fn work_stops_where_it_expects_more_memory_than_it_may_take() {
        assert_eq!(within_memory(100, || expect_memory(100)), Ok(()));
        assert_eq!(within_memory(100, || expect_memory(101)), Err(Interrupted));
        assert_eq!(within_memory(0, checkpoint), Ok(()));
    }

    #[test]
    fn a_watch_stops_the_work_that_rayon_spreads() {
        use rayon::prelude::*;
        let outcome = within(Duration::ZERO, || {
            let watch = Watch::current();
            (0..1_000_000).into_par_iter().for_each(|_| watch.light_checkpoint());
        });
        assert_eq!(outcome, Err(Interrupted));
    }

    #[test]
    fn a_panic_is_no_interruption() {
        let caught = catch_unwind(|| within(Duration::from_secs(60), || resume_unwind(Box::new("a bug"))));
        assert!(!is_interruption(&*caught.map(drop).unwrap_err()));
    }
}
