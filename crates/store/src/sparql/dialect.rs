use crate::StoreError;
use spargebra::SparqlParser;

/// What SPARQL means in one store. The default graph is always the union of all graphs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dialect {
    /// Prefixes that need no declaration, each with its namespace.
    pub prefixes: Vec<(String, String)>,
    /// The graph that receives what an update inserts without naming one.
    pub inserts_into: String,
    /// An update may not change a graph whose name starts with one of these.
    pub protected: Vec<String>,
}

impl Dialect {
    /// A dialect with no prefixes and no protected graph.
    pub fn new(inserts_into: impl Into<String>) -> Self {
        Self { prefixes: Vec::new(), inserts_into: inserts_into.into(), protected: Vec::new() }
    }

    /// An IRI by its prefix, where it has one.
    pub fn abbreviate(&self, iri: &str) -> Option<String> {
        self.prefixes
            .iter()
            .find_map(|(prefix, namespace)| Some(format!("{prefix}:{}", iri.strip_prefix(namespace.as_str())?)))
    }

    pub(super) fn parser(&self) -> Result<SparqlParser, StoreError> {
        let parser =
            self.prefixes.iter().try_fold(SparqlParser::new(), |parser, (prefix, iri)| parser.with_prefix(prefix, iri));
        parser.map_err(|error| StoreError::Syntax(format!("a prefix has no valid namespace: {error}")))
    }
}
