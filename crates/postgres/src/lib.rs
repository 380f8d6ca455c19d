//! Addresses of PostgreSQL databases, and connections to them.

mod address;
mod connection;
mod parameters;
mod tls;
mod verifier;

pub use address::Address;
pub use connection::{cause_of, connect, is_outage};
