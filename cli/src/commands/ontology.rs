use crate::console::{Console, warn};
use crate::failure::Outcome;
use crate::place::Place;
use crate::text::{fields, grouped, some_of, table};
use shapewright_library::{Definition, OntologySummary};
use std::path::PathBuf;

/// Browse the words that assets are annotated with, and add your own
#[derive(clap::Subcommand)]
pub(crate) enum Ontology {
    /// List the ontologies
    List,
    /// Define a class, a property or a value
    Show {
        /// A label, a synonym or an IRI
        word: String,
    },
    /// Show the classes below one, or all
    Tree {
        /// A class
        word: Option<String>,
    },
    /// Add an ontology in RDF/XML, Turtle, N-Triples or JSON-LD, or publications in BibTeX
    Add {
        /// The file. What it imports is sought beside it
        file: PathBuf,
    },
    /// Remove an ontology that was added
    Remove {
        /// Its name in the list
        name: String,
    },
    /// Make a property take the value of a measure on annotated parts
    Bind {
        /// A property, or a name for a new one
        property: String,
        /// length, girth, radius, area or volume
        measure: String,
        /// Only on parts of this class
        #[arg(long, value_name = "WORD")]
        class: Option<String>,
    },
}

impl Ontology {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let library = if matches!(self, Self::Add { .. }) { place.open_or_create() } else { place.open() }?;
        match self {
            Self::List => console.print(&library.ontologies()?, |all| {
                table(&["NAME", "CLASSES", "PROPERTIES", "FROM"], all.iter().map(row))
            }),
            Self::Show { word } => console
                .print(&library.define(&word)?, |all| Vec::from_iter(all.iter().map(define)).join(&String::new())),
            Self::Tree { word } => console.print(&library.class_tree(word.as_deref())?, |tree| {
                tree.iter().map(|(depth, label)| "  ".repeat(*depth) + label).collect()
            }),
            Self::Add { file } => {
                let report = library.add_ontology(&file)?;
                warn(
                    &file,
                    &Vec::from_iter(
                        report
                            .missing_imports
                            .iter()
                            .map(|iri| format!("it imports <{iri}>, which is not beside it; add that too")),
                    ),
                );
                console.print(&report, |report| vec![format!("Added {}", report.added.join(", "))])
            }
            Self::Remove { name } => {
                library.remove_ontology(&name)?;
                console.print(&serde_json::json!({ "removed": name }), |_| vec![format!("Removed {name}")])
            }
            Self::Bind { property, measure, class } => {
                console.print(&library.bind(&property, &measure, class.as_deref())?, define)
            }
        }
    }
}

fn row(ontology: &OntologySummary) -> Vec<String> {
    let from = if ontology.built_in { "built in" } else { "added" };
    vec![ontology.name.clone(), grouped(ontology.classes), grouped(ontology.properties), from.to_owned()]
}

fn define(term: &Definition) -> Vec<String> {
    let facts = Vec::from_iter(term.facts.iter().map(|(property, values)| (property.as_str(), values.join(", "))));
    let own = [
        (term.sort, term.label.clone()),
        ("meaning", term.definition.clone().unwrap_or_default()),
        ("synonyms", term.synonyms.join(", ")),
        ("broader", term.broader.join(", ")),
        ("narrower", some_of(&term.narrower)),
        ("properties", some_of(&term.properties)),
    ];
    fields(&[&own[..], &facts, &[("IRI", term.iri.clone())]].concat())
}
