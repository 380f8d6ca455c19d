//! Towns by rules (Grimsdale and Lambourn 1997).
//!
//! Procedures and a rule engine take turns. Rules choose the nuclei, and zones grow from those. Rules choose each zone's set of
//! road patterns, and the roads grow. Rules write each zone's agenda, and its buildings get plots. Last, each road is described
//! as a driver meets it, and rules place its signs, markings, lights and trees. Every fact remembers the rule and the facts
//! that it came from.

mod built;
mod furniture;
mod growth;
mod land;
mod lanes;
mod markings;
mod memory;
mod network;
mod paving;
mod plots;
mod river;
mod rules;
mod said;
mod site;
mod streets;
mod survey;
mod syntax;
mod templates;
#[cfg(test)]
mod tests;
mod town;
mod zones;

pub use built::{City, Reason};
