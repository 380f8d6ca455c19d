use super::schema::Schema;
use crate::View;
use crate::error::Result;
use crate::keys::Id;
use oxrdf::vocab::rdf;
use oxrdf::{Term, TermRef};
use std::collections::{BTreeMap, BTreeSet};

/// Something said or concluded of a node that its ontology rules out.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Conflict {
    /// It is in two disjoint classes.
    Disjoint([Term; 2]),
    /// It has several values of a functional property.
    Functional(Term, Vec<Term>),
}

impl View<'_> {
    /// The conflicts about one node.
    pub fn conflicts(self, node: TermRef) -> Result<Vec<Conflict>> {
        let (schema, node) = (Schema::new(self)?, self.id(node)?.unwrap_or(0));
        let (classes, mut conflicts) = (schema.objects(node, rdf::TYPE)?, Vec::new());
        for &class in &classes {
            let mut others = BTreeSet::from_iter(schema.either_way(class, "disjointWith")?);
            for (set, members) in schema.lists_with(class, "members")? {
                others.extend(schema.is(set, "AllDisjointClasses")?.then_some(members).into_iter().flatten());
            }
            for &other in classes.iter().filter(|&&other| class < other && others.contains(&other)) {
                conflicts.push(Conflict::Disjoint([self.term(class)?, self.term(other)?]));
            }
        }
        let mut values: BTreeMap<Id, BTreeSet<Id>> = BTreeMap::new();
        for quad in self.scan([Some(node), None, None, None])? {
            let [_, predicate, object, _] = quad?;
            values.entry(predicate).or_default().insert(object);
        }
        for (property, values) in values {
            if values.len() > 1 && schema.is(property, "FunctionalProperty")? {
                conflicts.push(Conflict::Functional(
                    self.term(property)?,
                    values.into_iter().map(|id| self.term(id)).collect::<Result<_>>()?,
                ));
            }
        }
        Ok(conflicts)
    }
}
