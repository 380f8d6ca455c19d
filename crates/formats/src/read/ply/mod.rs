//! PLY, as text or binary in either byte order.

mod body;
mod header;
mod values;

pub(super) use body::read;
