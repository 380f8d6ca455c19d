mod answer;
mod dataset;
mod dialect;
mod guard;
mod query;
mod rewrite;
mod spelling;
#[cfg(test)]
mod tests;
mod transfer;
mod update;

pub use answer::{Answer, AnswerFormat, is_formula};
pub use dialect::{Dialect, Function};
pub use guard::{is_update, read_sparql};
pub use update::Changes;
