//! The SPARQL 1.1 protocol and the Graph Store protocol.

mod graph_store;
mod negotiate;
mod pool;
mod protocol;
mod worker;

pub(crate) use graph_store::graph_store;
pub(crate) use pool::Pool;
pub(crate) use protocol::protocol;
pub use worker::answer_sparql;

/// RDF clients send a password only when they are asked in this way.
const CHALLENGE: &str = "Basic realm=\"Shapewright\", charset=\"UTF-8\"";
