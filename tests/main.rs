//! End-to-end tests of the `shapewright` binary.

mod adding;
mod annotating;
mod durability;
mod exchanging;
mod files;
mod maintenance;
mod ontologies;
mod repairing;
mod searching;
mod segmenting;
mod sparql;
mod studio;
