mod answer;
mod dataset;
mod dialect;
mod guard;
mod query;
mod update;

pub use answer::{Answer, AnswerFormat};
pub use dialect::{Dialect, Function};
pub use guard::{is_update, read_sparql};
pub use update::Changes;
