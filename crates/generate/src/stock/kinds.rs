//! What the ontologies say of classes.

use super::Table;
use crate::error::Result;
use shapewright_library::{Answer, Library, Term};
use std::collections::BTreeMap;

/// A class that things are asked for by.
#[derive(Debug)]
pub(crate) struct Kind {
    pub(crate) label: String,
    /// Its IRI, and then those of all above it, nearest first.
    pub(crate) lineage: Vec<String>,
    /// Its typical width, height and depth, or those of the nearest class above that has them.
    pub(crate) size: Option<[f64; 3]>,
    /// The label, and the features and rules, of each class in its lineage that has any.
    pub(crate) rules: Vec<(String, Vec<String>)>,
}

impl Kind {
    pub(crate) fn iri(&self) -> &str {
        &self.lineage[0]
    }

    pub(crate) fn is_plant(&self) -> bool {
        self.lineage.iter().any(|iri| iri == "urn:shapewright:object#Plant")
    }
}

#[derive(Default)]
struct Class {
    label: String,
    parents: Vec<String>,
    size: [Option<f64>; 3],
    rules: Vec<String>,
}

pub(super) struct Classes(BTreeMap<String, Class>);

pub(super) fn rows(library: &Library, query: &str) -> Result<Vec<Vec<String>>> {
    table(library, query).map(|table| table.rows)
}

pub(super) fn table(library: &Library, query: &str) -> Result<Table> {
    let text = |term: Option<Term>| match term {
        Some(Term::NamedNode(node)) => node.into_string(),
        Some(Term::Literal(literal)) => literal.value().to_owned(),
        _ => String::new(),
    };
    Ok(match library.query(query)? {
        Answer::Rows { variables, rows } => Table {
            columns: variables,
            rows: rows.into_iter().map(|row| row.into_iter().map(text).collect()).collect(),
        },
        _ => Table::default(),
    })
}

impl Classes {
    pub(super) fn read(library: &Library) -> Result<Self> {
        let mut all = BTreeMap::<String, Class>::new();
        let mut each = |pattern: &str, note: &dyn Fn(&mut Class, String)| {
            let mut found = rows(library, &format!("SELECT ?class ?value {{ {pattern} }}"))?;
            found.sort();
            found
                .into_iter()
                .filter(|row| !row[1].is_empty())
                .for_each(|mut row| note(all.entry(row.remove(0)).or_default(), row.remove(0)));
            Ok::<_, crate::Error>(())
        };
        each("?class rdfs:subClassOf ?value", &|class, parent| class.parents.push(parent))?;
        each("?class a owl:Class ; rdfs:label ?value FILTER(LANG(?value) IN ('', 'en'))", &|class, label| {
            class.label = label
        })?;
        each("?class layout:feature|layout:rule ?value", &|class, rule| class.rules.push(rule))?;
        for (axis, name) in ["Width", "Height", "Depth"].into_iter().enumerate() {
            let length = |text: String| text.parse().ok().filter(|length: &f64| length.is_normal() && *length > 0.0);
            each(&format!("?class object:typical{name} ?value"), &|class, text| class.size[axis] = length(text))?;
        }
        Ok(Self(all))
    }

    /// The one class with just this label or IRI, if there is one.
    pub(super) fn named(&self, word: &str) -> Option<&str> {
        let mut found =
            self.0.iter().filter(|(iri, class)| class.label == word || *iri == word && !class.label.is_empty());
        found.next().filter(|_| found.next().is_none()).map(|(iri, _)| iri.as_str())
    }

    pub(super) fn own_size(&self, iri: &str) -> Option<[f64; 3]> {
        self.0.get(iri).and_then(|Class { size, .. }| Some([size[0]?, size[1]?, size[2]?]))
    }

    pub(super) fn kind(&self, iri: &str) -> Kind {
        let (mut lineage, mut next) = (vec![iri.to_owned()], 0);
        while next < lineage.len() {
            for parent in self.0.get(&lineage[next]).into_iter().flat_map(|class| &class.parents) {
                lineage.extend((!lineage.contains(parent)).then(|| parent.clone()));
            }
            next += 1;
        }
        let label = |iri: &str| {
            let own = self.0.get(iri).map(|class| class.label.as_str()).filter(|label| !label.is_empty());
            own.unwrap_or_else(|| iri.rsplit(['#', '/', ':']).next().unwrap_or(iri)).to_owned()
        };
        let rules = lineage.iter().filter_map(|iri| Some((label(iri), self.0.get(iri)?.rules.clone())));
        Kind {
            label: label(iri),
            size: lineage.iter().find_map(|iri| self.own_size(iri)),
            rules: rules.filter(|(_, rules)| !rules.is_empty()).collect(),
            lineage,
        }
    }
}
