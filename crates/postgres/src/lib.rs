//! Addresses of PostgreSQL databases, and connections to them.

mod address;
mod connection;

pub use address::Address;
pub use connection::{cause_of, connect};
