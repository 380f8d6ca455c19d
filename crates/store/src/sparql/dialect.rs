use super::spelling::{AS_STORED, mark};
use crate::StoreError;
use oxrdf::{NamedNode, Term};
use spareval::QueryEvaluator;
use spargebra::SparqlParser;
use spargebra::algebra::QueryDataset;
use std::sync::Arc;

type Call = dyn Fn(&[Term]) -> Option<Term> + Send + Sync;

/// A function that SPARQL can call.
#[derive(Clone)]
pub struct Function {
    name: NamedNode,
    call: Arc<Call>,
}

impl Function {
    /// Where `call` gives nothing, the value is unbound.
    pub fn new(name: NamedNode, call: impl Fn(&[Term]) -> Option<Term> + Send + Sync + 'static) -> Self {
        Self { name, call: Arc::new(call) }
    }
}

impl std::fmt::Debug for Function {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Function({})", self.name)
    }
}

/// What SPARQL means in one store. The default graph is always the union of all graphs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Dialect {
    /// Prefixes that need no declaration, each with its namespace.
    pub prefixes: Vec<(String, String)>,
    /// The graph that receives what an update inserts without naming one, and that DEFAULT means in an update.
    pub inserts_into: String,
    /// An update may not change a graph whose name starts with one of these.
    pub protected: Vec<String>,
    /// Functions beyond the standard ones.
    pub functions: Vec<Function>,
    /// The graphs that make the default graph, and the named ones. Where either has any, they take the place of a
    /// query's own FROM, and an update with its own WITH or USING is refused.
    pub dataset: [Vec<String>; 2],
}

impl Dialect {
    /// A dialect with no prefixes and no protected graph.
    pub fn new(inserts_into: impl Into<String>) -> Self {
        Self {
            prefixes: Vec::new(),
            inserts_into: inserts_into.into(),
            protected: Vec::new(),
            functions: Vec::new(),
            dataset: Default::default(),
        }
    }

    /// An IRI by its prefix, where it has one.
    pub fn abbreviate(&self, iri: &str) -> Option<String> {
        self.prefixes
            .iter()
            .find_map(|(prefix, namespace)| Some(format!("{prefix}:{}", iri.strip_prefix(namespace.as_str())?)))
    }

    pub(super) fn with_functions(&self, evaluator: QueryEvaluator) -> QueryEvaluator {
        let evaluator = evaluator.with_custom_function(AS_STORED.into(), mark);
        self.functions.iter().cloned().fold(evaluator, |evaluator, Function { name, call }| {
            evaluator.with_custom_function(name, move |arguments| call(arguments))
        })
    }

    pub(super) fn given_dataset(&self) -> Result<Option<QueryDataset>, StoreError> {
        let name = |iri: &String| {
            NamedNode::new(iri)
                .map_err(|error| StoreError::Syntax(format!("the graph {iri:.200?} is no absolute IRI: {error}")))
        };
        let [default, named] =
            self.dataset.each_ref().map(|graphs| graphs.iter().map(name).collect::<Result<Vec<_>, _>>());
        Ok(Some(QueryDataset { default: default?, named: Some(named?) })
            .filter(|_| self.dataset.iter().any(|graphs| !graphs.is_empty())))
    }

    pub(super) fn parser(&self) -> Result<SparqlParser, StoreError> {
        let parser =
            self.prefixes.iter().try_fold(SparqlParser::new(), |parser, (prefix, iri)| parser.with_prefix(prefix, iri));
        parser.map_err(|error| StoreError::Syntax(format!("a prefix has no valid namespace: {error}")))
    }
}
