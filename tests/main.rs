//! End-to-end tests of the `shapewright` binary.

mod adding;
mod annotating;
mod client;
mod database;
mod disks;
mod durability;
mod endpoint;
mod exchanging;
mod files;
mod generating;
mod maintenance;
mod mapping;
mod ontologies;
mod picturing;
mod queueing;
mod repairing;
mod rigging;
mod scaling;
mod searching;
mod segmenting;
mod serving;
mod sparql;
mod studio;
mod suggesting;
mod terminal;
mod upgrading;
