//! What the recipes of all generators share: their words, their expressions, and how a mistake is shown.

mod evaluate;
mod expression;
mod globals;
mod phrases;
mod source;
mod tokens;

pub(crate) use evaluate::{Scope, Value};
pub(crate) use expression::Expression;
pub(crate) use globals::{Globals, MAX_WORK, STEP, charge, runaway, wait};
pub(crate) use phrases::{Attributes, FARTHEST, Words, spot};
pub use source::Mistake;
pub(crate) use source::{Source, Span, did_you_mean};
pub(crate) use tokens::{Cursor, Token};
