//! End-to-end tests of the `shapewright` binary.

mod adding;
mod annotating;
mod client;
mod durability;
mod endpoint;
mod exchanging;
mod files;
mod generating;
mod maintenance;
mod ontologies;
mod picturing;
mod repairing;
mod rigging;
mod searching;
mod segmenting;
mod serving;
mod sparql;
mod studio;
mod suggesting;
mod terminal;
mod upgrading;
