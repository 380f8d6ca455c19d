//! The bound on the memory that full-size images take, over all threads of the process.

use shapewright_mesh::interrupt::checkpoint;
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::Duration;

/// How often a thread that waits for memory looks whether its work was cancelled.
const CHECKPOINT_INTERVAL: Duration = Duration::from_millis(100);

/// Bytes that threads share.
pub(crate) struct MemoryPool {
    capacity: u64,
    used: Mutex<u64>,
    freed: Condvar,
}

/// Bytes of a pool, which return to it when this is dropped.
pub(crate) struct Reservation<'a> {
    pool: &'a MemoryPool,
    bytes: u64,
}

impl MemoryPool {
    pub(crate) const fn new(capacity: u64) -> Self {
        Self { capacity, used: Mutex::new(0), freed: Condvar::new() }
    }

    /// Waits until the bytes are free. A thread that asks for more than the capacity gets all of it, and so runs alone.
    pub(crate) fn reserve(&self, bytes: u64) -> Reservation<'_> {
        let bytes = bytes.min(self.capacity);
        loop {
            checkpoint();
            let mut used = self.used.lock().unwrap_or_else(PoisonError::into_inner);
            if *used + bytes <= self.capacity {
                *used += bytes;
                return Reservation { pool: self, bytes };
            }
            drop(self.freed.wait_timeout(used, CHECKPOINT_INTERVAL));
        }
    }
}

impl Drop for Reservation<'_> {
    fn drop(&mut self) {
        *self.pool.used.lock().unwrap_or_else(PoisonError::into_inner) -= self.bytes;
        self.pool.freed.notify_all();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

    #[test]
    fn threads_never_hold_more_than_the_capacity() {
        let pool = MemoryPool::new(10);
        let held = AtomicU64::new(0);
        let work = || {
            for _ in 0..100 {
                let _reservation = pool.reserve(4);
                assert!(held.fetch_add(4, SeqCst) + 4 <= 10);
                std::thread::yield_now();
                held.fetch_sub(4, SeqCst);
            }
        };
        std::thread::scope(|scope| (0..8).for_each(|_| drop(scope.spawn(work))));
        assert_eq!(pool.reserve(1_000).bytes, 10);
    }
}
