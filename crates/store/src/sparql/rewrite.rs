//! Rewrites of a request's algebra, for the places where the engine departs from SPARQL 1.1.
//!
//! Each leaves a pattern alone unless it is one that the engine would get wrong.

use super::spelling::AS_STORED;
use crate::error::Result;
use crate::{Pattern, View};
use oxrdf::{BlankNode, Term, Variable};
use spargebra::algebra::{
    AggregateExpression, AggregateFunction, Expression, Function, GraphPattern, PropertyPathExpression as Path,
};
use spargebra::term::{GroundTerm, NamedNodePattern, TermPattern, TriplePattern};

/// Rewrites the patterns of one request.
pub(super) struct Rewriter<'a> {
    view: View<'a>,
    /// Whether any result is marked with [`AS_STORED`].
    pub(super) restores_spellings: bool,
}

impl<'a> Rewriter<'a> {
    pub(super) fn new(view: View<'a>) -> Self {
        Self { view, restores_spellings: false }
    }

    /// `reads_union` says whether the pattern is matched against all graphs together.
    pub(super) fn rewrite(&mut self, pattern: &mut GraphPattern, reads_union: bool) -> Result<()> {
        let is_graph = matches!(pattern, GraphPattern::Graph { .. });
        for child in children(pattern) {
            self.rewrite(child, reads_union && !is_graph)?;
        }
        match pattern {
            GraphPattern::Graph { .. } => run_subqueries_per_graph(pattern),
            GraphPattern::Group { .. } => self.restores_spellings |= mark_chosen_terms(pattern),
            GraphPattern::Path { .. } => self.add_zero_length_match(pattern, reads_union)?,
            _ => {}
        }
        Ok(())
    }

    /// A path of length zero leads from a constant to itself, even if the graph does not have that term.
    fn add_zero_length_match(&self, pattern: &mut GraphPattern, reads_union: bool) -> Result<()> {
        let GraphPattern::Path { subject, path, object } = &*pattern else { return Ok(()) };
        let (constant, variables) = match (subject, object) {
            (TermPattern::Variable(variable), constant) | (constant, TermPattern::Variable(variable)) => {
                (constant, vec![variable.clone()])
            }
            _ if subject == object => (subject, Vec::new()),
            _ => return Ok(()),
        };
        let Some(term) = ground(constant) else { return Ok(()) };
        // The usual path stays one that the planner can join in any order.
        if !may_be_empty(path) || reads_union && self.is_node(&term.clone().into())? {
            return Ok(());
        }
        let has = |subject: TermPattern, object: TermPattern| {
            let patterns = vec![TriplePattern { subject, predicate: fresh_variable().into(), object }];
            Box::new(GraphPattern::Bgp { patterns })
        };
        let is_in_graph = Expression::Exists(Box::new(GraphPattern::Union {
            left: has(constant.clone(), fresh_variable().into()),
            right: has(fresh_variable().into(), constant.clone()),
        }));
        let itself = GraphPattern::Values { bindings: vec![vec![Some(term); variables.len()]], variables };
        let unless_found = GraphPattern::Filter { expr: Expression::Not(is_in_graph.into()), inner: itself.into() };
        *pattern = GraphPattern::Union { left: std::mem::take(pattern).into(), right: unless_found.into() };
        Ok(())
    }

    fn is_node(&self, term: &Term) -> Result<bool> {
        Ok(self.view.contains(Pattern::about(term))? || self.view.contains(Pattern::default().to(term))?)
    }
}

/// A subquery within `GRAPH ?g` counts, limits and groups in each graph apart.
fn run_subqueries_per_graph(pattern: &mut GraphPattern) {
    let GraphPattern::Graph { name: NamedNodePattern::Variable(variable), inner } = pattern else { return };
    let graph = fresh_variable();
    if !project_into_subqueries(inner, &graph) {
        return;
    }
    let each_graph = GraphPattern::Extend {
        inner: GraphPattern::Graph { name: graph.clone().into(), inner: Box::default() }.into(),
        variable: variable.clone(),
        expression: graph.clone().into(),
    };
    let within_it = GraphPattern::Graph { name: graph.into(), inner: std::mem::take(inner) };
    let mut visible = vec![variable.clone()];
    within_it.on_in_scope_variable(|variable| visible.push(variable.clone()));
    visible.sort();
    visible.dedup();
    let lateral = GraphPattern::Lateral { left: each_graph.into(), right: within_it.into() };
    *pattern = GraphPattern::Project { inner: lateral.into(), variables: visible };
}

/// Lets every subquery in the same graph see a variable, and tells whether there is any.
fn project_into_subqueries(pattern: &mut GraphPattern, variable: &Variable) -> bool {
    let mut has_subquery = false;
    match pattern {
        GraphPattern::Graph { .. } => return false,
        GraphPattern::Project { variables, .. } => {
            variables.push(variable.clone());
            has_subquery = true;
        }
        _ => {}
    }
    for child in children(pattern) {
        has_subquery |= project_into_subqueries(child, variable);
    }
    has_subquery
}

/// Marks the result of each MIN, MAX and SAMPLE of a variable, and tells whether there is any.
fn mark_chosen_terms(pattern: &mut GraphPattern) -> bool {
    let GraphPattern::Group { aggregates, .. } = pattern else { return false };
    let mut renamed = Vec::new();
    for (result, aggregate) in aggregates {
        let AggregateExpression::FunctionCall { name, expr: Expression::Variable(_), .. } = aggregate else { continue };
        if matches!(name, AggregateFunction::Min | AggregateFunction::Max | AggregateFunction::Sample) {
            let unmarked = fresh_variable();
            renamed.push((std::mem::replace(result, unmarked.clone()), unmarked));
        }
    }
    for (result, unmarked) in &renamed {
        *pattern = GraphPattern::Extend {
            inner: std::mem::take(pattern).into(),
            variable: result.clone(),
            expression: Expression::FunctionCall(Function::Custom(AS_STORED.into()), vec![unmarked.clone().into()]),
        };
    }
    !renamed.is_empty()
}

fn may_be_empty(path: &Path) -> bool {
    match path {
        Path::ZeroOrMore(_) | Path::ZeroOrOne(_) => true,
        Path::NamedNode(_) | Path::NegatedPropertySet(_) => false,
        Path::Reverse(inner) | Path::OneOrMore(inner) => may_be_empty(inner),
        Path::Sequence(first, second) => may_be_empty(first) && may_be_empty(second),
        Path::Alternative(first, second) => may_be_empty(first) || may_be_empty(second),
    }
}

fn ground(term: &TermPattern) -> Option<GroundTerm> {
    match term {
        TermPattern::NamedNode(node) => Some(node.clone().into()),
        TermPattern::Literal(literal) => Some(literal.clone().into()),
        _ => None,
    }
}

/// A variable that no request has.
fn fresh_variable() -> Variable {
    Variable::new_unchecked(BlankNode::default().as_str())
}

/// The patterns directly within one, with those of its EXISTS.
fn children(pattern: &mut GraphPattern) -> Vec<&mut GraphPattern> {
    use GraphPattern as P;
    match pattern {
        P::Bgp { .. } | P::Path { .. } | P::Values { .. } | P::Service { .. } => Vec::new(),
        P::Join { left, right } | P::Lateral { left, right } | P::Union { left, right } | P::Minus { left, right } => {
            vec![left, right]
        }
        P::LeftJoin { left, right, expression } => {
            let mut found: Vec<&mut GraphPattern> = vec![left, right];
            found.extend(expression.iter_mut().flat_map(patterns_in));
            found
        }
        P::Filter { inner, expr: expression } | P::Extend { inner, expression, .. } => {
            let mut found = patterns_in(expression);
            found.push(inner);
            found
        }
        P::Graph { inner, .. }
        | P::OrderBy { inner, .. }
        | P::Project { inner, .. }
        | P::Distinct { inner }
        | P::Reduced { inner }
        | P::Slice { inner, .. }
        | P::Group { inner, .. } => vec![inner],
    }
}

/// The patterns of the EXISTS in a condition.
fn patterns_in(expression: &mut Expression) -> Vec<&mut GraphPattern> {
    let operands: Vec<&mut Expression> = match expression {
        Expression::Exists(pattern) => return vec![pattern],
        Expression::Not(operand) => vec![operand],
        Expression::And(left, right) | Expression::Or(left, right) => vec![left, right],
        Expression::If(condition, then, otherwise) => vec![condition, then, otherwise],
        Expression::Coalesce(operands) | Expression::FunctionCall(_, operands) => operands.iter_mut().collect(),
        _ => Vec::new(),
    };
    operands.into_iter().flat_map(patterns_in).collect()
}
