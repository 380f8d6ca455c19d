//! All the terms of the ontologies at once, for programs that offer them to people.

use super::values::check_settable;
use super::words::{Sort, label, ontology_of, texts};
use crate::Library;
use crate::error::Result;
use crate::properties::named;
use crate::vocabulary::{ASSETS, CORE, ONTOLOGY_GRAPHS, PARTS, owl, skos};
use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{GraphName, NamedNode, Quad};
use shapewright_store::{Pattern, View};
use std::collections::{BTreeMap, BTreeSet};

/// A class, a property or a named value. Other terms are given by IRI.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Concept {
    /// Its IRI.
    pub iri: String,
    /// "class", "property" or "value".
    pub sort: &'static str,
    /// The name of the ontology that declares it, or empty.
    pub ontology: String,
    /// Its name.
    pub label: String,
    /// Other words for it.
    pub synonyms: Vec<String>,
    /// What it means.
    pub definition: Option<String>,
    /// The classes or properties just above it, or the classes of a value.
    pub broader: Vec<String>,
    /// The classes that a property is said of.
    pub domain: Vec<String>,
    /// The classes or datatypes of a property's values.
    pub range: Vec<String>,
    /// Whether people may give it. The rest are the library's own.
    pub is_open: bool,
    /// How many assets are of a class, as given, suggested or inferred.
    pub assets: usize,
    /// How many parts are.
    pub parts: usize,
}

impl Library {
    /// Every term of every ontology, by label.
    pub fn concepts(&self) -> Result<Vec<Concept>> {
        self.store.read(|view| {
            let mut all = Vec::new();
            for sort in [Sort::Class, Sort::Property, Sort::Individual] {
                let declared = sort.declarations(view)?;
                let once = BTreeMap::from_iter(declared.iter().map(|quad| (quad.subject.to_string(), quad)));
                for quad in once.into_values() {
                    all.extend(
                        named([quad.subject.clone().into()])
                            .pop()
                            .map(|term| concept(view, term, sort, quad))
                            .transpose()?,
                    );
                }
            }
            all.sort_by_cached_key(|concept| concept.label.to_lowercase());
            Ok(all)
        })
    }
}

fn concept(view: View, term: NamedNode, sort: Sort, declaration: &Quad) -> Result<Concept> {
    let linked = |predicate| -> Result<Vec<String>> {
        let others = named(view.objects(Pattern::about(&term).with(predicate))?).into_iter();
        let others = others.filter(|other| ![owl::THING, owl::NAMED_INDIVIDUAL].contains(&other.as_ref()));
        Ok(BTreeSet::from_iter(others.map(NamedNode::into_string)).into_iter().collect())
    };
    let members = BTreeSet::from_iter(named(view.subjects(Pattern::default().with(rdf::TYPE).to(&term))?));
    let count = |namespace: &str| members.iter().filter(|member| member.as_str().starts_with(namespace)).count();
    let ontology = match &declaration.graph_name {
        GraphName::NamedNode(graph) if graph.as_str().starts_with(ONTOLOGY_GRAPHS) => ontology_of(graph.as_str()).0,
        _ => "",
    };
    Ok(Concept {
        iri: term.as_str().to_owned(),
        sort: sort.noun(),
        ontology: ontology.to_owned(),
        label: label(view, &term.clone().into())?,
        synonyms: texts(view, &term, skos::ALT_LABEL)?,
        definition: texts(view, &term, rdfs::COMMENT)?.into_iter().next(),
        broader: linked([rdfs::SUB_CLASS_OF, rdfs::SUB_PROPERTY_OF, rdf::TYPE][sort as usize])?,
        domain: linked(rdfs::DOMAIN)?,
        range: linked(rdfs::RANGE)?,
        is_open: if sort == Sort::Property {
            check_settable(view, &term).is_ok()
        } else {
            !term.as_str().starts_with(CORE)
        },
        assets: count(ASSETS),
        parts: count(PARTS),
    })
}
