//! Shapewright's built-in ontologies, as Turtle.

/// An ontology that every library holds.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Ontology {
    /// Its short name, which also names its graph.
    pub name: &'static str,
    /// The document.
    pub turtle: &'static str,
}

/// The built-in ontologies.
pub const BUILT_IN: &[Ontology] = &[
    Ontology { name: "core", turtle: include_str!("../core.ttl") },
    Ontology { name: "human", turtle: include_str!("../human.ttl") },
    Ontology { name: "creature", turtle: include_str!("../creature.ttl") },
    Ontology { name: "object", turtle: include_str!("../object.ttl") },
    Ontology { name: "smart", turtle: include_str!("../smart.ttl") },
    Ontology { name: "tool", turtle: include_str!("../tool.ttl") },
];
