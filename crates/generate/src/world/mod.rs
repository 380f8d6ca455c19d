//! The Virtual World Grammar (Trescak, Esteva and Rodriguez 2010).
//!
//! A recipe is the whole tuple: an ontology, the elements of a specification, a shape grammar, a mapping from elements to
//! shapes, validators and heuristics. The *search* gives each element a block by applying rules at free markers, and backs up
//! when the validators leave one no place. The plan is then built, with its walls and roofs, and the layout solver furnishes it.

mod block;
mod contacts;
mod elements;
mod grammar;
mod keep;
mod looks;
mod ontology;
mod planned;
mod roofs;
mod run;
mod search;
mod shapes;
#[cfg(test)]
mod tests;
mod walls;

pub use planned::World;
pub use search::{NoDesign, Rejection};
