//! End-to-end tests of the `shapewright` binary.

mod adding;
mod annotating;
mod durability;
mod exchanging;
mod files;
mod maintenance;
mod ontologies;
mod repairing;
mod rigging;
mod searching;
mod segmenting;
mod sparql;
mod studio;
mod suggesting;
mod upgrading;
