//! OWL inference, kept current as quads come and go.
//!
//! What follows about a node depends only on its own triples, and on nodes linked to it by a property that *carries*
//! facts. So at the end of each write, the group of nodes around each change is reasoned about afresh, and its
//! conclusions replace the old ones. No conclusion can outlive its premise, and an edit costs the same in any size of
//! store. Only a change to the ontology itself revisits every node.

mod conflicts;
mod reason;
mod schema;
#[cfg(test)]
mod tests;
mod values;

pub use conflicts::Conflict;
pub(crate) use reason::infer;

/// How a store keeps what follows from its ontologies.
///
/// It knows subclasses, subproperties, equivalence, inverse, symmetric and transitive properties, domains, ranges, and
/// classes defined by intersection, union, `owl:hasValue` or `owl:someValuesFrom`.
#[derive(Clone, Copy, Debug)]
pub struct Inference {
    /// The graph of conclusions. Nothing else may write to it.
    pub graph: oxrdf::NamedNodeRef<'static>,
    /// A property `p binding q` says that `p` takes the values of `q` on everything in the domain of `p`.
    pub binding: oxrdf::NamedNodeRef<'static>,
    /// The topic to log, if any, when the conclusions about an IRI change.
    pub topic_of: fn(&str) -> Option<&str>,
}
