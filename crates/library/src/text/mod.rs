//! Search by words, over an index that follows the store's log.

mod compile;
mod documents;
mod index;
mod schema;
mod search;
mod syntax;
mod words;

pub use search::{FacetValue, Found, SearchOptions};
pub(crate) use words::{Words, singular, split};
