//! Telling a damaged file from a bug.
//!
//! redb trusts its file, and panics on some kinds of damage. So a panic within a call to redb is damage, and a panic
//! anywhere else in a transaction is a bug.

use crate::error::{Result, StoreError};
use crate::tables::Scan;
use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

type Payload = Box<dyn Any + Send>;

/// Runs calls to redb, and nothing else.
pub(crate) fn in_storage<T>(call: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|payload| {
        Err(StoreError::Damaged(format!("using its file failed with \"{}\"", message_of(payload))))
    })
}

/// The same for each step of one of redb's iterators. The scan ends after its first error, which it could repeat for ever.
pub(crate) fn scan_in_storage<'a, T: 'a>(mut entries: impl Iterator<Item = Result<T>> + 'a) -> Scan<'a, T> {
    let mut has_failed = false;
    Box::new(std::iter::from_fn(move || {
        if has_failed {
            return None;
        }
        let next = in_storage(|| entries.next().transpose());
        has_failed = next.is_err();
        next.transpose()
    }))
}

/// The error for a panic outside redb.
pub(crate) fn bug(payload: Payload) -> StoreError {
    StoreError::Bug(message_of(payload))
}

/// An unwinding without a message is no panic but the caller's own, such as a cancellation, so it goes on.
fn message_of(payload: Payload) -> String {
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    match formatted.or(payload.downcast_ref::<&str>().copied()) {
        Some(message) => message.to_owned(),
        None => resume_unwind(payload),
    }
}
