//! Browsing the terms of the ontologies, and binding properties to measures.

use super::words::{Dictionary, Sort, label, labels, texts};
use crate::Library;
use crate::error::{Error, Result};
use crate::properties::{About, named};
use crate::text::split;
use crate::vocabulary::{PEOPLE, USER_TERMS, node, owl, skos, sw};
use oxrdf::vocab::{rdf, rdfs, xsd};
use oxrdf::{NamedNode, NamedNodeRef, Term};
use shapewright_store::{Pattern, View};
use std::collections::BTreeMap;

const MEASURES: [NamedNodeRef; 5] = [sw::LENGTH, sw::GIRTH, sw::RADIUS, sw::AREA, sw::VOLUME];

/// What the ontologies say of a term. Other terms are given by label.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Definition {
    /// Its IRI.
    pub iri: String,
    /// "class", "property" or "value".
    pub sort: &'static str,
    /// Its name.
    pub label: String,
    /// Other words for it.
    pub synonyms: Vec<String>,
    /// What it means.
    pub definition: Option<String>,
    /// The classes or properties just above it.
    pub broader: Vec<String>,
    /// Those just below it.
    pub narrower: Vec<String>,
    /// The properties that have this class as their domain or range.
    pub properties: Vec<String>,
    /// All else that is said of it, such as its typical size and parts, or its range.
    pub facts: BTreeMap<String, Vec<String>>,
}

fn define(view: View, term: &NamedNode, sort: Sort) -> Result<Definition> {
    let above = if sort == Sort::Property { rdfs::SUB_PROPERTY_OF } else { rdfs::SUB_CLASS_OF };
    let pointing = |predicate| view.subjects(Pattern::default().with(predicate).to(term));
    let mut facts: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for quad in view.quads(Pattern::about(term))?.into_iter().filter(|quad| !quad.object.is_blank_node()) {
        if ![above, rdfs::LABEL, rdfs::COMMENT, skos::ALT_LABEL, skos::PREF_LABEL].contains(&quad.predicate.as_ref())
            && quad.object != owl::CLASS.into()
        {
            facts.entry(label(view, &quad.predicate.into())?).or_default().push(label(view, &quad.object)?);
        }
    }
    Ok(Definition {
        iri: term.as_str().to_owned(),
        sort: sort.noun(),
        label: label(view, &term.clone().into())?,
        synonyms: texts(view, term, skos::ALT_LABEL)?,
        definition: texts(view, term, rdfs::COMMENT)?.into_iter().next(),
        broader: labels(view, view.objects(Pattern::about(term).with(above))?)?,
        narrower: labels(view, pointing(above)?)?,
        properties: labels(view, [pointing(rdfs::DOMAIN)?, pointing(rdfs::RANGE)?].concat())?,
        facts,
    })
}

impl Library {
    /// The class, property and named value that a word means. There is at least one.
    pub fn define(&self, word: &str) -> Result<Vec<Definition>> {
        self.store.read(|view| {
            let (mut found, mut errors) = (Vec::new(), Vec::new());
            for sort in [Sort::Class, Sort::Property, Sort::Individual] {
                match Dictionary::read(view, sort)?.find(word) {
                    Ok(term) => found.push(define(view, &term, sort)?),
                    Err(error) => errors.push(error),
                }
            }
            let is_unhelpful =
                |error: &Error| matches!(error, Error::NoSuchWord { suggestions, .. } if suggestions.is_empty());
            errors.into_iter().min_by_key(is_unhelpful).filter(|_| found.is_empty()).map_or(Ok(found), Err)
        })
    }

    /// The labels of a class and of all below it, in the order of an outline, each with its depth.
    /// Without a word, those of every class. A class with two parents has its children only under the first.
    pub fn class_tree(&self, word: Option<&str>) -> Result<Vec<(usize, String)>> {
        self.store.read(|view| {
            let mut roots = Vec::new();
            match word {
                Some(word) => roots.push(Dictionary::read(view, Sort::Class)?.find(word)?.into()),
                None => {
                    for class in Sort::Class.declarations(view)?.into_iter().map(|quad| Term::from(quad.subject)) {
                        let above = named(view.objects(Pattern::about(&class).with(rdfs::SUB_CLASS_OF))?);
                        roots.extend(
                            (above.iter().all(|above| *above == owl::THING) && !roots.contains(&class))
                                .then_some(class),
                        );
                    }
                }
            }
            let backwards = |classes: Vec<Term>, depth: usize| {
                let labelled =
                    named(classes).into_iter().map(|class| Ok((label(view, &class.clone().into())?, class, depth)));
                labelled.collect::<Result<std::collections::BTreeSet<_>>>().map(|sorted| sorted.into_iter().rev())
            };
            let (mut waiting, mut seen, mut lines) =
                (Vec::from_iter(backwards(roots, 0)?), std::collections::BTreeSet::new(), Vec::new());
            while let Some((label, class, depth)) = waiting.pop() {
                lines.push((depth, label));
                if seen.insert(class.clone()) {
                    waiting.extend(backwards(
                        view.subjects(Pattern::default().with(rdfs::SUB_CLASS_OF).to(&class))?,
                        depth + 1,
                    )?);
                }
            }
            Ok(lines)
        })
    }

    /// Makes a property take the value of a measure: length, girth, radius, area or volume.
    ///
    /// It does so on every part in its domain, to which `class` is added. An unknown word becomes a new property.
    pub fn bind(&self, property: &str, measure: &str, class: Option<&str>) -> Result<Definition> {
        let bound = self.edit(|transaction| {
            let (view, mut triples) = (transaction.view(), Vec::new());
            let properties = Dictionary::read(view, Sort::Property)?;
            let source = properties.find(measure).ok().filter(|source| MEASURES.contains(&source.as_ref()));
            let source = source.ok_or_else(|| {
                Error::InvalidInput(format!(
                    "{measure:?} is no measure; there are length, girth, radius, area and volume"
                ))
            })?;
            let bound = match properties.find(property) {
                Err(Error::NoSuchWord { .. }) if !split(property).is_empty() && !property.contains(':') => {
                    let capital = |word: &String| {
                        word.chars()
                            .take(1)
                            .flat_map(char::to_uppercase)
                            .chain(word.chars().skip(1))
                            .collect::<String>()
                    };
                    let words = split(property);
                    let new = node(USER_TERMS, words[0].clone() + &String::from_iter(words[1..].iter().map(capital)));
                    About(new.clone(), &mut triples)
                        .link(rdf::TYPE, owl::DATATYPE_PROPERTY)
                        .link(rdfs::RANGE, xsd::DOUBLE)
                        .value(rdfs::LABEL, property.trim());
                    new
                }
                found => found?,
            };
            if bound.as_str().starts_with(crate::vocabulary::CORE)
                || super::values::is(view, &bound, owl::OBJECT_PROPERTY)?
            {
                return Err(Error::InvalidInput(format!("{property:?} cannot take a measure; give a new name")));
            }
            let domain = class.map(|class| Dictionary::read(view, Sort::Class)?.find(class)).transpose()?;
            let mut about = About(bound.clone(), &mut triples);
            domain
                .into_iter()
                .fold(about.link(sw::MEASURED_BY, source), |about, domain| about.link(rdfs::DOMAIN, domain));
            transaction.remove(Pattern::about(&bound).with(sw::MEASURED_BY).inside(PEOPLE))?;
            transaction.insert_all(&triples, PEOPLE)?;
            Ok((format!("bind {property} to {measure}"), bound))
        })?;
        self.store.read(|view| define(view, &bound, Sort::Property))
    }
}
