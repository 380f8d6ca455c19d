//! Whole graphs in and out, as the Graph Store protocol needs them.

use crate::Library;
use crate::error::{Error, Result};
use crate::vocabulary::PEOPLE;
use oxrdf::{BlankNode, NamedNode, Triple};
use shapewright_store::{Answer, Pattern, RdfSyntax, parse_rdf_as, rename_blank_nodes};

/// Without a name, what people said.
fn graph_named(name: Option<&str>) -> Result<NamedNode> {
    name.map_or(Ok(PEOPLE.into()), |name| {
        NamedNode::new(name).map_err(|error| Error::InvalidInput(format!("{name:.200?} is no absolute IRI: {error}")))
    })
}

impl Library {
    /// The triples of the graph with this IRI, or else of `g:people`.
    pub fn graph(&self, name: Option<&str>) -> Result<Answer> {
        let graph = graph_named(name)?;
        Ok(Answer::Triples(
            self.store.read(|view| view.quads(Pattern::within(&graph)))?.into_iter().map(Triple::from).collect(),
        ))
    }

    /// Adds a document in Turtle, N-Triples, RDF/XML or JSON-LD to such a graph, or replaces the graph with it, as one
    /// step of the history. Tells whether the graph held anything before.
    pub fn write_graph(&self, name: Option<&str>, document: &[u8], replaces: bool) -> Result<bool> {
        self.write_graph_as(name, document, None, replaces)
    }

    /// The same for a document that is declared to have some syntax.
    pub fn write_graph_as(
        &self,
        name: Option<&str>,
        document: &[u8],
        syntax: Option<RdfSyntax>,
        replaces: bool,
    ) -> Result<bool> {
        let graph = graph_named(name)?;
        if self.dialect().protected.iter().any(|start| graph.as_str().starts_with(start)) {
            return Err(Error::InvalidInput(format!("the graph {graph} is the library's own, and cannot be changed")));
        }
        let mut triples = parse_rdf_as(document, graph.as_str(), syntax)?;
        if !replaces {
            // The blank nodes of what is added are new things, even if the same document was added before.
            rename_blank_nodes(&mut triples, |_| BlankNode::default());
        }
        self.edit(|transaction| {
            let existed = transaction.view().contains(Pattern::within(&graph))?;
            if replaces {
                transaction.remove(Pattern::within(&graph))?;
            }
            transaction.insert_all(&std::mem::take(&mut triples), graph.as_ref())?;
            Ok((format!("{} the graph {graph}", if replaces { "replace" } else { "add to" }), existed))
        })
    }
}
