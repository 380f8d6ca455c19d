//! Shapewright's built-in ontologies, as Turtle.
//!
//! ```
//! let core = shapewright_ontologies::BUILT_IN.iter().find(|ontology| ontology.name == "core");
//! assert!(core.is_some_and(|core| core.turtle.contains("sw:hasPart")));
//! ```

/// An ontology that every library holds.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Ontology {
    /// Its short name, which also names its graph.
    pub name: &'static str,
    /// The document.
    pub turtle: &'static str,
    /// Whether a word of a user's ontology comes before the same word here. That holds for all that were added after
    /// users could have their own, so that no release changes what their words mean.
    pub yields: bool,
}

/// The built-in ontologies.
pub const BUILT_IN: &[Ontology] = &[
    Ontology { name: "core", turtle: include_str!("../core.ttl"), yields: false },
    Ontology { name: "human", turtle: include_str!("../human.ttl"), yields: false },
    Ontology { name: "creature", turtle: include_str!("../creature.ttl"), yields: false },
    Ontology { name: "object", turtle: include_str!("../object.ttl"), yields: false },
    Ontology { name: "smart", turtle: include_str!("../smart.ttl"), yields: false },
    Ontology { name: "tool", turtle: include_str!("../tool.ttl"), yields: false },
    Ontology { name: "suggestion", turtle: include_str!("../suggestion.ttl"), yields: true },
    Ontology { name: "world", turtle: include_str!("../world.ttl"), yields: true },
    Ontology { name: "layout", turtle: include_str!("../layout.ttl"), yields: true },
];
