//! End-to-end tests of the `shapewright` binary.

mod adding;
mod durability;
mod files;
mod maintenance;
mod repairing;
mod searching;
mod segmenting;
mod sparql;
mod studio;
