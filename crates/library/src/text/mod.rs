//! Search by words, over an index that follows the store's log.

mod index;
mod search;
mod words;

pub(crate) use words::{Words, singular, split};
