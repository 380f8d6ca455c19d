//! Reading and writing the properties of one subject.

use crate::error::Result;
use crate::vocabulary::is_computed_graph;
use oxrdf::{Literal, LiteralRef, NamedNode, NamedNodeRef, Quad, Term, Triple};
use shapewright_store::{Pattern, View};

/// All that is said of a subject.
pub(crate) struct Properties(Vec<Quad>);

impl Properties {
    /// From every graph.
    pub(crate) fn of(view: View, subject: &NamedNode) -> Result<Self> {
        Ok(Self(view.quads(Pattern::about(subject))?))
    }

    /// From every graph, but only some predicates.
    pub(crate) fn only(view: View, subject: &NamedNode, predicates: &[NamedNodeRef]) -> Result<Self> {
        Ok(Self(view.quads_with(Pattern::about(subject), predicates)?))
    }

    /// What one graph says.
    pub(crate) fn inside(&self, graph: NamedNodeRef) -> Self {
        Self(self.0.iter().filter(|quad| quad.graph_name.as_ref() == graph.into()).cloned().collect())
    }

    /// From one graph, so that nobody can contradict it.
    pub(crate) fn within<'a>(view: View, subject: &'a NamedNode, graph: impl Into<NamedNodeRef<'a>>) -> Result<Self> {
        Ok(Self(view.quads(Pattern::about(subject).inside(graph))?))
    }

    /// What the library itself has worked out. SPARQL may put anything into the other graphs.
    pub(crate) fn computed(view: View, subject: &NamedNode) -> Result<Self> {
        let mut quads = view.quads(Pattern::about(subject))?;
        quads.retain(|quad| is_computed_graph(&quad.graph_name));
        Ok(Self(quads))
    }

    /// From every graph but one.
    pub(crate) fn without(&self, graph: &NamedNode) -> Self {
        Self(self.0.iter().filter(|quad| quad.graph_name.as_ref() != graph.into()).cloned().collect())
    }

    /// Of any term, from every graph.
    pub(crate) fn of_term(view: View, subject: &Term) -> Result<Self> {
        Ok(Self(view.quads(Pattern::about(subject))?))
    }

    pub(crate) fn values<'a>(&'a self, predicate: NamedNodeRef<'a>) -> impl Iterator<Item = &'a Term> {
        self.0.iter().filter(move |quad| quad.predicate == predicate).map(|quad| &quad.object)
    }

    /// The literal values, sorted and distinct.
    pub(crate) fn texts(&self, predicate: NamedNodeRef) -> Vec<String> {
        sorted(self.values(predicate).filter_map(text_of).map(str::to_owned).collect())
    }

    pub(crate) fn text(&self, predicate: NamedNodeRef) -> Option<String> {
        self.texts(predicate).into_iter().next()
    }

    /// The first value that is a finite number of this type.
    pub(crate) fn number<T: std::str::FromStr>(&self, predicate: NamedNodeRef) -> Option<T> {
        let texts = self.texts(predicate);
        texts.iter().filter(|text| text.parse().is_ok_and(f64::is_finite)).find_map(|text| text.parse().ok())
    }

    /// A value that [`About::points`] wrote.
    pub(crate) fn point(&self, predicate: NamedNodeRef) -> Option<[f64; 3]> {
        points(&self.text(predicate)?).pop()
    }

    /// The values that are IRIs, sorted and distinct.
    pub(crate) fn nodes(&self, predicate: NamedNodeRef) -> Vec<NamedNode> {
        sorted(named(self.values(predicate).cloned()))
    }
}

fn sorted<T: Ord>(mut values: Vec<T>) -> Vec<T> {
    values.sort();
    values.dedup();
    values
}

/// The points of a text that [`points_text`] wrote.
pub(crate) fn points(text: &str) -> Vec<[f64; 3]> {
    let point = |text: &str| {
        text.split_whitespace()
            .map(|word| word.parse().ok().filter(|number: &f64| number.is_finite()))
            .collect::<Option<Vec<f64>>>()?
            .try_into()
            .ok()
    };
    text.split(',').filter_map(point).collect()
}

/// Such as `0 1 0, 0.5 1 0`.
pub(crate) fn points_text(points: &[[f64; 3]]) -> String {
    let text = |point: &[f64; 3]| {
        // What is far smaller than the rest is rounding.
        let least = 1e-12 * point.iter().map(|value| value.abs()).sum::<f64>();
        point
            .map(|value| {
                if value.abs() < least { 0.0 } else { format!("{value:.8e}").parse().unwrap_or(value) + 0.0 }
                    .to_string()
            })
            .join(" ")
    };
    Vec::from_iter(points.iter().map(text)).join(", ")
}

pub(crate) fn text_of(term: &Term) -> Option<&str> {
    if let Term::Literal(literal) = term { Some(literal.value()) } else { None }
}

pub(crate) fn named(terms: impl IntoIterator<Item = Term>) -> Vec<NamedNode> {
    terms.into_iter().filter_map(|term| term.try_into().ok()).collect()
}

pub(crate) fn literal(text: &str) -> LiteralRef<'_> {
    LiteralRef::new_simple_literal(text)
}

/// Collects triples about one subject.
pub(crate) struct About<'a>(pub(crate) NamedNode, pub(crate) &'a mut Vec<Triple>);

impl About<'_> {
    pub(crate) fn link(&mut self, predicate: NamedNodeRef, object: impl Into<Term>) -> &mut Self {
        self.1.push(Triple::new(self.0.clone(), predicate, object));
        self
    }

    pub(crate) fn value(&mut self, predicate: NamedNodeRef, value: impl Into<Literal>) -> &mut Self {
        self.link(predicate, value.into())
    }

    pub(crate) fn count(&mut self, predicate: NamedNodeRef, count: usize) -> &mut Self {
        self.value(predicate, count as u64)
    }

    pub(crate) fn points(&mut self, predicate: NamedNodeRef, points: &[[f64; 3]]) -> &mut Self {
        self.value(predicate, points_text(points))
    }

    /// A measure, to the seven digits that a model file holds.
    pub(crate) fn measure(&mut self, predicate: NamedNodeRef, value: f64) -> &mut Self {
        self.value(predicate, format!("{value:.6e}").parse().unwrap_or(value))
    }
}
