mod command;
mod describe;
mod method;

pub(crate) use command::Segment;
