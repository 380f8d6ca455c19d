//! Search by words, over an index that follows the store's log.

mod compile;
mod documents;
mod index;
mod names;
mod schema;
mod search;
mod syntax;
mod words;

pub(crate) use names::fold;
pub use search::{FacetValue, Found, SearchOptions};
pub(crate) use words::{Words, singular, split};
