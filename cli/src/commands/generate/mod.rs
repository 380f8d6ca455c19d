//! `generate`.

mod command;
mod grammar;
mod summary;

pub(crate) use command::Generate;
pub(super) use summary::headline;
