use super::dataset::{Dataset, collect, size_of_triple};
use super::guard::{syntax_error, within_limits};
use super::transfer::{Transfers, replacing_transfer};
use crate::error::{Result, StoreError};
use crate::{Dialect, Pattern, Store, Transaction, View};
use oxrdf::{BlankNode, GraphName, NamedNode, NamedNodeRef, NamedOrBlankNode, Quad, Term, Triple};
use rustc_hash::FxHashMap;
use spareval::{DeleteInsertQuad, QueryEvaluator};
use spargebra::algebra::GraphTarget;
use spargebra::{GraphUpdateOperation, Update};
use std::collections::BTreeSet;

/// What an update did.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// Quads that were not there before.
    pub inserted: usize,
    /// Quads that were there.
    pub deleted: usize,
    /// The IRIs that are subjects of those.
    pub subjects: BTreeSet<String>,
}

impl Store {
    /// Carries out a SPARQL 1.1 update, wholly or not at all. `finish` runs last, in the same transaction.
    ///
    /// A triple that is deleted without naming a graph goes from every graph that is not protected. If only
    /// protected graphs hold it, the update is refused.
    pub fn update(
        &self,
        text: &str,
        dialect: &Dialect,
        finish: impl FnOnce(&mut Transaction, &Changes) -> Result<()> + Send,
    ) -> Result<Changes> {
        self.update_if(text, dialect, |_| Ok(()), finish)
    }

    /// The same, unless `precondition` fails. It runs first, in the same transaction.
    pub fn update_if(
        &self,
        text: &str,
        dialect: &Dialect,
        precondition: impl FnOnce(View) -> Result<()> + Send,
        finish: impl FnOnce(&mut Transaction, &Changes) -> Result<()> + Send,
    ) -> Result<Changes> {
        within_limits(text, |evaluator| {
            let parse = |text: &str| {
                dialect.parser()?.parse_update(text).map_err(|error| syntax_error(text, &error, &dialect.prefixes))
            };
            // A mistake is pointed at in the text as it was given.
            let mut update = parse(text)?;
            let transfers = Transfers::read(text, &dialect.inserts_into);
            if transfers.exist {
                update = parse(&transfers.text)?;
            }
            self.write(|transaction| {
                precondition(transaction.view())?;
                let mut editor = Editor {
                    transaction,
                    dialect,
                    evaluator: dialect.with_functions(evaluator),
                    changes: Changes::default(),
                };
                editor.apply_all(&update, &transfers)?;
                let changes = editor.changes;
                finish(transaction, &changes).map(|()| changes)
            })
        })
    }
}

struct Editor<'a, 'b> {
    transaction: &'a mut Transaction<'b>,
    dialect: &'a Dialect,
    evaluator: QueryEvaluator,
    changes: Changes,
}

impl Editor<'_, '_> {
    fn apply_all(&mut self, update: &Update, transfers: &Transfers) -> Result<()> {
        let mut operations = &update.operations[..];
        while let [operation, rest @ ..] = operations {
            // A mistyped source must not empty the target.
            if let Some((source, length)) = replacing_transfer(operations)
                && transfers.exist
                && source.as_str() != self.dialect.inserts_into
                && !self.transaction.view().contains(Pattern::within(source))?
            {
                if !transfers.is_silent {
                    return Err(StoreError::Refused(format!("there is no graph {source} to copy or move")));
                }
                operations = &operations[length..];
                continue;
            }
            self.apply(operation, update)?;
            operations = rest;
        }
        Ok(())
    }

    fn apply(&mut self, operation: &GraphUpdateOperation, update: &Update) -> Result<()> {
        let graph = |name: &spargebra::term::GraphName| match name {
            spargebra::term::GraphName::NamedNode(name) => GraphName::from(name.clone()),
            spargebra::term::GraphName::DefaultGraph => GraphName::DefaultGraph,
        };
        match operation {
            GraphUpdateOperation::InsertData { data } => {
                // A blank node's label means nothing outside its request.
                let mut renamed: FxHashMap<BlankNode, BlankNode> = FxHashMap::default();
                data.iter().try_for_each(|quad| {
                    let mut new = Quad::new(
                        quad.subject.clone(),
                        quad.predicate.clone(),
                        quad.object.clone(),
                        graph(&quad.graph_name),
                    );
                    let subject =
                        if let NamedOrBlankNode::BlankNode(node) = &mut new.subject { Some(node) } else { None };
                    let object = if let Term::BlankNode(node) = &mut new.object { Some(node) } else { None };
                    subject
                        .into_iter()
                        .chain(object)
                        .for_each(|node| *node = renamed.entry(node.clone()).or_default().clone());
                    self.insert(&new)
                })
            }
            GraphUpdateOperation::DeleteData { data } => data.iter().try_for_each(|quad| {
                self.delete(&Quad::new(
                    quad.subject.clone(),
                    quad.predicate.clone(),
                    quad.object.clone(),
                    graph(&quad.graph_name),
                ))
            }),
            GraphUpdateOperation::DeleteInsert { delete, insert, using, pattern } => {
                let given = self.dialect.given_dataset()?;
                if given.is_some() && using.is_some() {
                    let why = "an update with WITH or USING names its own graphs, so none may be given beside it";
                    return Err(StoreError::Refused(why.to_owned()));
                }
                let using = given.or(using.clone());
                let mut pattern = (**pattern).clone();
                let facts = Dataset::new(self.transaction.view(), &mut pattern, using.is_none())?;
                let mut prepared = self.evaluator.prepare_delete_insert(
                    delete.clone(),
                    insert.clone(),
                    update.base_iri.clone(),
                    using,
                    &pattern,
                );
                let facts = facts.merging(prepared.dataset_mut())?;
                let size = |(DeleteInsertQuad::Delete(quad) | DeleteInsertQuad::Insert(quad)): &DeleteInsertQuad| {
                    size_of_triple(quad.as_ref())
                };
                let mut edits = collect(prepared.execute(facts)?, size)?;
                edits.sort_by_key(|edit| matches!(edit, DeleteInsertQuad::Insert(_)));
                let mut deleted = rustc_hash::FxHashSet::default();
                edits.iter().try_for_each(|edit| match edit {
                    DeleteInsertQuad::Delete(quad) if deleted.insert(quad) => self.delete(quad),
                    DeleteInsertQuad::Delete(_) => Ok(()),
                    DeleteInsertQuad::Insert(quad) => self.insert(quad),
                })
            }
            GraphUpdateOperation::Clear { graph, .. } | GraphUpdateOperation::Drop { graph, .. } => self.clear(graph),
            // A graph exists while it holds something, so there is nothing to create.
            GraphUpdateOperation::Create { .. } | GraphUpdateOperation::Load { silent: true, .. } => Ok(()),
            GraphUpdateOperation::Load { .. } => {
                Err(StoreError::Refused("LOAD is not supported: the store makes no requests".to_owned()))
            }
        }
    }

    fn is_protected(&self, graph: &str) -> bool {
        self.dialect.protected.iter().any(|start| graph.starts_with(start.as_str()))
    }

    fn writable(&self, graph: &GraphName) -> Result<NamedNode> {
        match graph {
            GraphName::DefaultGraph => Ok(NamedNode::new_unchecked(&self.dialect.inserts_into)),
            GraphName::NamedNode(name) if !self.is_protected(name.as_str()) => Ok(name.clone()),
            other => Err(StoreError::Refused(format!("an update cannot change the graph {other}"))),
        }
    }

    fn insert(&mut self, quad: &Quad) -> Result<()> {
        if self.transaction.insert(quad.as_ref().into(), self.writable(&quad.graph_name)?.as_ref())? {
            self.changes.inserted += 1;
            self.touch(&quad.subject);
        }
        Ok(())
    }

    fn delete(&mut self, quad: &Quad) -> Result<()> {
        let triple = Pattern::about(&quad.subject).with(&quad.predicate).to(&quad.object);
        if !quad.graph_name.is_default_graph() {
            return self.remove(triple, self.writable(&quad.graph_name)?.as_ref());
        }
        let holders = self.transaction.view().quads(triple)?;
        let writable: Vec<NamedNode> =
            holders.iter().filter_map(|holder| self.writable(&holder.graph_name).ok()).collect();
        match holders.first().filter(|_| writable.is_empty()) {
            Some(Quad { graph_name, .. }) => Err(StoreError::Refused(format!(
                "{} is in the graph {graph_name}, which an update cannot change",
                Triple::from(quad.clone())
            ))),
            None => writable.iter().try_for_each(|graph| self.remove(triple, graph.as_ref())),
        }
    }

    fn clear(&mut self, target: &GraphTarget) -> Result<()> {
        let view = self.transaction.view();
        let graphs = match target {
            GraphTarget::NamedNode(name) => vec![self.writable(&name.clone().into())?],
            GraphTarget::DefaultGraph => vec![self.writable(&GraphName::DefaultGraph)?],
            GraphTarget::NamedGraphs | GraphTarget::AllGraphs => view
                .graph_names()?
                .into_iter()
                .filter_map(|name| NamedNode::try_from(name).ok())
                .filter(|name| !self.is_protected(name.as_str()))
                // The graph that DEFAULT means is none of the named ones.
                .filter(|name| *target == GraphTarget::AllGraphs || name.as_str() != self.dialect.inserts_into)
                .collect(),
        };
        graphs.iter().try_for_each(|graph| self.remove(Pattern::default(), graph.as_ref()))
    }

    fn remove(&mut self, pattern: Pattern, graph: NamedNodeRef) -> Result<()> {
        let pattern = pattern.inside(graph);
        self.transaction.view().quads(pattern)?.iter().for_each(|quad| self.touch(&quad.subject));
        self.changes.deleted += self.transaction.remove(pattern)?;
        Ok(())
    }

    fn touch(&mut self, subject: &NamedOrBlankNode) {
        if let NamedOrBlankNode::NamedNode(name) = subject {
            self.changes.subjects.insert(name.as_str().to_owned());
        }
    }
}
