//! The axioms about a class or a property, read when they are first needed.

use super::values::{have_same_value, is_in_datatype};
use crate::View;
use crate::error::Result;
use crate::keys::Id;
use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{NamedNode, NamedNodeRef, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

const OWL: &str = "http://www.w3.org/2002/07/owl#";
/// The namespaces in which ontologies are written.
const LANGUAGES: [&str; 3] =
    [OWL, "http://www.w3.org/1999/02/22-rdf-syntax-ns#", "http://www.w3.org/2000/01/rdf-schema#"];

/// What a triple with some predicate implies.
#[derive(Default)]
pub(super) struct Property {
    pub(super) supers: Vec<Id>,
    /// Itself, if it is symmetric.
    pub(super) inverses: Vec<Id>,
    pub(super) domains: Vec<Id>,
    pub(super) ranges: Vec<Id>,
    pub(super) is_transitive: bool,
    /// Each restriction by `owl:hasValue`, with the value.
    pub(super) by_value: Vec<[Id; 2]>,
    /// Each restriction by `owl:someValuesFrom`, with the class.
    pub(super) by_class: Vec<[Id; 2]>,
    /// Each property that is bound to it, with that one's domains.
    pub(super) bound: Vec<(Id, Vec<Id>)>,
}

/// What being in some class implies.
pub(super) struct Class {
    pub(super) supers: Vec<Id>,
    /// The intersections that it is a member of, each with all its members.
    pub(super) intersections: Vec<(Id, Vec<Id>)>,
}

/// The sorts of term that the rules tell apart.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Literal,
    Blank,
    /// A word of RDF, RDFS or OWL.
    Language,
    Named,
}

pub(super) struct Schema<'a> {
    pub(super) view: View<'a>,
    pub(super) is_a: Id,
    binding: Id,
    properties: FxHashMap<Id, Rc<Property>>,
    classes: FxHashMap<Id, Rc<Class>>,
    sorts: FxHashMap<Id, Sort>,
    carriers: FxHashMap<Id, bool>,
    predicates: Option<Rc<[Id]>>,
}

pub(super) fn owl(name: &str) -> NamedNode {
    NamedNode::new_unchecked(format!("{OWL}{name}"))
}

impl<'a> Schema<'a> {
    pub(super) fn new(view: View<'a>) -> Result<Self> {
        let (properties, classes, sorts, carriers) = Default::default();
        Ok(Self {
            view,
            is_a: view.id(rdf::TYPE.into())?.unwrap_or(0),
            binding: 0,
            properties,
            classes,
            sorts,
            carriers,
            predicates: None,
        })
    }

    pub(super) fn with_binding(mut self, binding: NamedNodeRef) -> Result<Self> {
        self.binding = self.id(binding)?;
        self.sorts.insert(self.binding, Sort::Language);
        Ok(self)
    }

    /// Zero, which matches nothing, if the store lacks the term.
    pub(super) fn id<'b>(&self, name: impl Into<NamedNodeRef<'b>>) -> Result<Id> {
        Ok(self.view.id(name.into().into())?.unwrap_or(0))
    }

    pub(super) fn objects<'b>(&self, subject: Id, predicate: impl Into<NamedNodeRef<'b>>) -> Result<Vec<Id>> {
        let mut ids: Vec<Id> = self
            .view
            .scan([Some(subject), Some(self.id(predicate)?), None, None])?
            .map(|ids| Ok(ids?[2]))
            .collect::<Result<_>>()?;
        ids.dedup();
        Ok(ids)
    }

    fn subjects<'b>(&self, predicate: impl Into<NamedNodeRef<'b>>, object: Id) -> Result<Vec<Id>> {
        self.view.scan([None, Some(self.id(predicate)?), Some(object), None])?.map(|ids| Ok(ids?[0])).collect()
    }

    pub(super) fn either_way(&self, node: Id, predicate: &str) -> Result<Vec<Id>> {
        Ok([self.objects(node, &owl(predicate))?, self.subjects(&owl(predicate), node)?].concat())
    }

    pub(super) fn is(&self, node: Id, class: &str) -> Result<bool> {
        Ok(self.objects(node, rdf::TYPE)?.contains(&self.id(&owl(class))?))
    }

    /// The members of a list. One that runs in a circle ends where it meets itself.
    fn list(&self, mut cell: Id) -> Result<Vec<Id>> {
        let (mut members, mut seen) = (Vec::new(), FxHashSet::default());
        while seen.insert(cell) {
            members.extend(self.objects(cell, rdf::FIRST)?);
            cell = self.objects(cell, rdf::REST)?.first().copied().unwrap_or(cell);
        }
        Ok(members)
    }

    /// Each node whose OWL property `predicate` is a list that holds `member`, with that list.
    pub(super) fn lists_with(&self, member: Id, predicate: &str) -> Result<Vec<(Id, Vec<Id>)>> {
        let (mut cells, mut seen, mut found) = (self.subjects(rdf::FIRST, member)?, FxHashSet::default(), Vec::new());
        while let Some(cell) = cells.pop() {
            if seen.insert(cell) {
                for owner in self.subjects(&owl(predicate), cell)? {
                    found.push((owner, self.list(cell)?));
                }
                cells.extend(self.subjects(rdf::REST, cell)?);
            }
        }
        Ok(found)
    }

    /// All that the store has.
    pub(super) fn predicates(&mut self) -> Result<Rc<[Id]>> {
        let all = self.predicates.take().map_or_else(|| self.view.leading(1).map(Into::into), Ok)?;
        Ok(self.predicates.insert(all).clone())
    }

    pub(super) fn sort(&mut self, id: Id) -> Result<Sort> {
        if let Some(&sort) = self.sorts.get(&id) {
            return Ok(sort);
        }
        let sort = match self.view.term(id)? {
            Term::NamedNode(name) if LANGUAGES.iter().any(|start| name.as_str().starts_with(start)) => Sort::Language,
            Term::NamedNode(_) => Sort::Named,
            Term::BlankNode(_) => Sort::Blank,
            _ => Sort::Literal,
        };
        self.sorts.insert(id, sort);
        Ok(sort)
    }

    /// Whether a triple is about classes and properties, and not about things.
    pub(super) fn is_axiom(&mut self, [_, predicate, object]: [Id; 3]) -> Result<bool> {
        Ok(self.sort(if predicate == self.is_a { object } else { predicate })? == Sort::Language)
    }

    /// Whether a property is one of the words of RDFS that only describe, such as `rdfs:label`.
    pub(super) fn is_annotation(&self, property: Id) -> Result<bool> {
        let annotations = [rdfs::LABEL, rdfs::COMMENT, rdfs::SEE_ALSO, rdfs::IS_DEFINED_BY];
        Ok(matches!(self.view.term(property)?, Term::NamedNode(name) if annotations.contains(&name.as_ref())))
    }

    /// The restrictions on a property that a literal meets, by its value or by its datatype.
    pub(super) fn met_by_literal(&mut self, property: &Property, literal: Id) -> Result<Vec<Id>> {
        let mut met = Vec::new();
        if property.by_value.is_empty() && property.by_class.is_empty() || self.sort(literal)? != Sort::Literal {
            return Ok(met);
        }
        let literal = self.view.term(literal)?;
        for &[restriction, value] in &property.by_value {
            if have_same_value(&literal, &self.view.term(value)?) {
                met.push(restriction);
            }
        }
        for &[restriction, datatype] in &property.by_class {
            if is_in_datatype(&literal, &self.view.term(datatype)?) {
                met.push(restriction);
            }
        }
        Ok(met)
    }

    pub(super) fn property(&mut self, id: Id) -> Result<Rc<Property>> {
        if let Some(known) = self.properties.get(&id) {
            return Ok(known.clone());
        }
        let mut property = Property {
            supers: [self.objects(id, rdfs::SUB_PROPERTY_OF)?, self.either_way(id, "equivalentProperty")?].concat(),
            inverses: self.either_way(id, "inverseOf")?,
            domains: self.objects(id, rdfs::DOMAIN)?,
            ranges: self.objects(id, rdfs::RANGE)?,
            is_transitive: self.is(id, "TransitiveProperty")?,
            ..Property::default()
        };
        property.inverses.extend(self.is(id, "SymmetricProperty")?.then_some(id));
        for quad in self.view.scan([None, Some(self.binding), Some(id), None])? {
            let bound = quad?[0];
            property.bound.push((bound, self.objects(bound, rdfs::DOMAIN)?));
        }
        for restriction in self.subjects(&owl("onProperty"), id)? {
            for (found, predicate) in [(&mut property.by_value, "hasValue"), (&mut property.by_class, "someValuesFrom")]
            {
                found.extend(
                    self.objects(restriction, &owl(predicate))?.into_iter().map(|filler| [restriction, filler]),
                );
            }
        }
        Ok(self.properties.entry(id).or_insert(property.into()).clone())
    }

    pub(super) fn class(&mut self, id: Id) -> Result<Rc<Class>> {
        if let Some(known) = self.classes.get(&id) {
            return Ok(known.clone());
        }
        let mut supers = [self.objects(id, rdfs::SUB_CLASS_OF)?, self.either_way(id, "equivalentClass")?].concat();
        for list in self.objects(id, &owl("intersectionOf"))? {
            supers.extend(self.list(list)?);
        }
        supers.extend(self.lists_with(id, "unionOf")?.into_iter().map(|(union, _)| union));
        let class = Class { supers, intersections: self.lists_with(id, "intersectionOf")? };
        Ok(self.classes.entry(id).or_insert(class.into()).clone())
    }

    /// Whether what is known of one end of a property can bear on the other, beyond its domain and range.
    pub(super) fn carries(&mut self, id: Id) -> Result<bool> {
        if let Some(&known) = self.carriers.get(&id) {
            return Ok(known);
        }
        let (mut waiting, mut seen, mut carries) = (vec![id], FxHashSet::default(), false);
        while let Some(next) = waiting.pop() {
            let property = self.property(next)?;
            carries |= property.is_transitive || !property.inverses.is_empty() || !property.by_class.is_empty();
            waiting.extend(property.supers.iter().filter(|&&above| seen.insert(above)));
        }
        self.carriers.insert(id, carries);
        Ok(carries)
    }
}
