use super::rewrite::Rewriter;
use super::spelling::Spellings;
use crate::View;
use crate::error::{Result, StoreError};
use crate::keys::{self, Id, Ids};
use crate::tables::Scan;
use oxrdf::{GraphName, Term, TermRef, TripleRef};
use spareval::{ExpressionTerm, InternalQuad, QueryDatasetSpecification, QueryEvaluationError, QueryableDataset};
use spargebra::algebra::GraphPattern;
use std::cell::RefCell;
use std::rc::Rc;

/// A view as the SPARQL engine needs it.
pub(super) struct Dataset<'a> {
    view: View<'a>,
    star: RefCell<Star>,
    /// The graphs whose merge is the default graph, where a request names several.
    merged: Option<Rc<[Id]>>,
    /// Only for a request that needs them.
    spellings: Option<Spellings>,
}

/// A subject with more quads is not kept.
const MAX_STAR: usize = 256;

/// A join often asks for several properties of each subject in turn. Reading all of them once is then faster.
#[derive(Default)]
struct Star {
    subject: Id,
    is_asked_again: bool,
    quads: Option<Rc<[Ids]>>,
}

impl<'a> Dataset<'a> {
    /// For a request with this pattern, which it rewrites where the engine would get it wrong.
    pub(super) fn new(view: View<'a>, pattern: &mut GraphPattern, reads_union: bool) -> Result<Self> {
        let mut rewriter = Rewriter::new(view);
        rewriter.rewrite(pattern, reads_union)?;
        let spellings = rewriter.restores_spellings.then(Spellings::default);
        Ok(Self { view, star: RefCell::default(), merged: None, spellings })
    }

    /// Takes over the merging of several default graphs. The engine would give a triple once for each that has it.
    pub(super) fn merging(mut self, request: &mut QueryDatasetSpecification) -> Result<Self> {
        let Some(graphs @ [_, _, ..]) = request.default_graph_graphs() else { return Ok(self) };
        let mut ids = Vec::new();
        for graph in graphs {
            if let GraphName::NamedNode(name) = graph {
                ids.extend(self.view.id(name.into())?);
            }
        }
        self.merged = Some(ids.into());
        request.set_default_graph(vec![GraphName::DefaultGraph]);
        Ok(self)
    }

    /// Each triple comes from the first of the graphs that has it.
    fn scan_merge(&self, [subject, predicate, object, _]: [Option<Id>; 4], graphs: &Rc<[Id]>) -> Result<Scan<'a, Ids>> {
        let view = self.view;
        let mut scans = Vec::new();
        for (place, &graph) in graphs.iter().enumerate() {
            let graphs = graphs.clone();
            let unless_earlier = move |ids: Result<Ids>| {
                let ids @ [subject, predicate, object, _] = ids?;
                for &earlier in &graphs[..place] {
                    if view.scan([subject, predicate, object, earlier].map(Some))?.next().is_some() {
                        return Ok(None);
                    }
                }
                Ok(Some(ids))
            };
            let found = view.scan([subject, predicate, object, Some(graph)])?;
            scans.push(found.map(unless_earlier).filter_map(Result::transpose));
        }
        Ok(Box::new(scans.into_iter().flatten()))
    }

    fn scan(&self, pattern: [Option<Id>; 4]) -> Result<Scan<'a, Ids>> {
        let [Some(subject), Some(_), _, None] = pattern else { return self.view.scan(pattern) };
        let mut star = self.star.borrow_mut();
        if star.subject == subject {
            star.is_asked_again = true;
        } else {
            let all = star.is_asked_again.then(|| self.view.scan([Some(subject), None, None, None])).transpose()?;
            let quads = all.map(|all| all.take(MAX_STAR).collect::<Result<Vec<Ids>>>()).transpose()?;
            *star = Star {
                subject,
                is_asked_again: false,
                quads: quads.filter(|quads| quads.len() < MAX_STAR).map(Into::into),
            };
        }
        let Some(quads) = star.quads.clone() else { return self.view.scan(pattern) };
        let all = (0..quads.len()).map(move |place| quads[place]);
        Ok(Box::new(all.filter(move |ids| keys::fits(ids, pattern)).map(Ok)))
    }
}

/// A term is always `Stored` if the store has it, so equal terms compare equal.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Stored(Id),
    Other(Rc<Term>),
}

impl<'a> QueryableDataset<'a> for Dataset<'a> {
    type InternalTerm = Value;
    type Error = StoreError;

    fn internal_quads_for_pattern(
        &self,
        subject: Option<&Value>,
        predicate: Option<&Value>,
        object: Option<&Value>,
        graph: Option<Option<&Value>>,
    ) -> impl Iterator<Item = Result<InternalQuad<Value>>> + use<'a> {
        // No term has the id zero, so one that is not stored matches nothing.
        let id = |value: &Value| if let Value::Stored(id) = value { *id } else { 0 };
        let pattern = [subject, predicate, object, graph.flatten()].map(|value| value.map(id));
        let found = match (graph, &self.merged) {
            (Some(None), Some(graphs)) => self.scan_merge(pattern, graphs),
            _ => self.scan(pattern),
        };
        let found: Scan<Ids> = found.unwrap_or_else(|error| Box::new(std::iter::once(Err(error))));
        let (is_union, mut last) = (graph == Some(None), [0; 3]);
        found.filter_map(move |ids| {
            let quad = |[s, p, o, g]: Ids| {
                let [subject, predicate, object, graph] = [s, p, o, g].map(Value::Stored);
                let is_repeat = is_union && std::mem::replace(&mut last, [s, p, o]) == [s, p, o];
                (!is_repeat).then(|| InternalQuad {
                    subject,
                    predicate,
                    object,
                    graph_name: (!is_union).then_some(graph),
                })
            };
            ids.map(quad).transpose()
        })
    }

    fn internal_named_graphs(&self) -> impl Iterator<Item = Result<Value>> + use<'a> {
        self.view
            .graphs()
            .map_or_else(|error| vec![Err(error)], |ids| ids.into_iter().map(Value::Stored).map(Ok).collect())
            .into_iter()
    }

    fn internalize_term(&self, term: Term) -> Result<Value> {
        Ok(self.view.id(term.as_ref())?.map_or_else(|| Value::Other(Rc::new(term)), Value::Stored))
    }

    fn externalize_term(&self, value: Value) -> Result<Term> {
        match value {
            Value::Stored(id) => self.view.term(id),
            Value::Other(term) => Ok(Rc::unwrap_or_clone(term)),
        }
    }

    fn externalize_expression_term(&self, value: Value) -> Result<ExpressionTerm> {
        let term = self.externalize_term(value)?;
        if let Some(spellings) = &self.spellings {
            spellings.note(&term);
        }
        Ok(term.into())
    }

    fn internalize_expression_term(&self, term: ExpressionTerm) -> Result<Value> {
        self.internalize_term(match &self.spellings {
            Some(spellings) => spellings.restore(term.into()),
            None => term.into(),
        })
    }
}

impl From<QueryEvaluationError> for StoreError {
    fn from(error: QueryEvaluationError) -> Self {
        match error {
            QueryEvaluationError::Dataset(inner) => {
                inner.downcast().map_or_else(|other| Self::Storage(other.to_string()), |own| *own)
            }
            QueryEvaluationError::UnsupportedService(_) => {
                Self::Refused("SERVICE is not supported: the store makes no requests".to_owned())
            }
            other => Self::Refused(other.to_string()),
        }
    }
}

/// A result is held in memory, so its size is limited.
const MAX_RESULT_BYTES: usize = 512 << 20;

/// About the memory that a term takes.
pub(super) fn size_of_term<'a>(term: impl Into<TermRef<'a>>) -> usize {
    size_of::<Term>()
        + match term.into() {
            TermRef::NamedNode(node) => node.as_str().len(),
            TermRef::BlankNode(_) => 0,
            TermRef::Literal(literal) => literal.value().len(),
        }
}

pub(super) fn size_of_triple<'a>(triple: impl Into<TripleRef<'a>>) -> usize {
    let triple = triple.into();
    size_of_term(triple.subject) + size_of_term(triple.predicate) + size_of_term(triple.object)
}

pub(super) fn collect<T>(
    results: impl Iterator<Item = std::result::Result<T, QueryEvaluationError>>,
    size: impl Fn(&T) -> usize,
) -> Result<Vec<T>> {
    let mut total = 0;
    let admit = |result: std::result::Result<T, QueryEvaluationError>| {
        let result = result?;
        total += size_of::<T>() + size(&result);
        match total {
            ..=MAX_RESULT_BYTES => Ok(result),
            _ => Err(StoreError::Refused(format!(
                "the result is past the limit of {} MiB; add a LIMIT",
                MAX_RESULT_BYTES >> 20
            ))),
        }
    };
    results.map(admit).collect()
}
