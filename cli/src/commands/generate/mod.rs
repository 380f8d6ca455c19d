//! `generate`.

mod command;
mod grammar;
mod outputs;
mod summary;

pub(crate) use command::Generate;
pub(super) use summary::headline;
