//! Swarm grammars for virtual worlds (Raies and von Mammen 2021).
//!
//! Agents flock, and leave artifacts. Each step rewrites them (every second time), moves them, and lets all actors shape the
//! terrain. An agent's chance is a hash of the seed, the step and its id, and every agent reads the state that the step began
//! with, so neither threads nor a saved and resumed run change the result.

mod actor;
mod geometry;
mod movement;
mod neighbours;
mod rewriting;
mod run;
mod saving;
mod species;
mod syntax;
mod terrain;
#[cfg(test)]
mod tests;
mod viewpoint;

pub use run::Swarm;
