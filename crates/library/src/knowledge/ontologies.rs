//! Adding, listing and removing ontologies.

use super::words::{Sort, local_name, ontology_of};
use crate::Library;
use crate::error::{Error, Result, at};
use crate::properties::named;
use crate::vocabulary::{ONTOLOGY_GRAPHS, USER_ONTOLOGY_GRAPHS, node, owl, topic_of};
use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, Term, Triple};
use shapewright_store::{Pattern, parse_rdf};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

const MAX_BYTES: u64 = 64 << 20;
const EXTENSIONS: [&str; 6] = ["owl", "rdf", "ttl", "nt", "jsonld", "xml"];

/// An ontology in a library.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct OntologySummary {
    /// Its short name. With a colon, it may stand before a word to say which ontology is meant.
    pub name: String,
    /// Whether every library has it.
    pub built_in: bool,
    /// The number of classes that it declares.
    pub classes: usize,
    /// The number of its properties.
    pub properties: usize,
}

/// What adding an ontology did.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct OntologyReport {
    /// The names of the ontology and of those that it brought with it.
    pub added: Vec<String>,
    /// The IRIs of imports that are neither in the library nor beside the file.
    pub missing_imports: Vec<String>,
}

fn slug(text: &str) -> String {
    Vec::from_iter(text.to_lowercase().split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty())).join("-")
}

fn name_of(path: &Path) -> String {
    slug(&path.file_stem().unwrap_or_default().to_string_lossy())
}

fn read(path: &Path) -> Result<Vec<Triple>> {
    let refuse = |cause: &dyn std::fmt::Display| Error::InvalidInput(format!("{}: {cause}", path.display()));
    if path.metadata().map_err(at(path))?.len() > MAX_BYTES {
        return Err(refuse(&format!("larger than the limit of {} MiB", MAX_BYTES >> 20)));
    }
    let base = format!("http://ontology.invalid/{}", name_of(path));
    let bytes = shapewright_formats::read_file(path).map_err(at(path))?;
    let triples = match path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("bib")) {
        true => super::bibliography::triples(&bytes).map_err(|error| refuse(&error))?,
        false => parse_rdf(&bytes, &base).map_err(|error| refuse(&error))?,
    };
    match triples.iter().find(|triple| matches!(&triple.subject, oxrdf::NamedOrBlankNode::NamedNode(name) if topic_of(name.as_str()).is_some())) {
        _ if triples.is_empty() => Err(refuse(&"it holds no statements")),
        Some(triple) => Err(refuse(&format!("it speaks of {}, and an ontology holds no annotations", triple.subject))),
        None => Ok(triples),
    }
}

/// The file beside another that has the name with which an import's IRI ends.
fn beside(path: &Path, import: &NamedNode) -> Option<PathBuf> {
    let files = dunce::canonicalize(path).ok()?.parent()?.read_dir().ok()?.flatten().map(|file| file.path());
    let is_ontology = |file: &PathBuf| {
        file.extension().is_some_and(|found| EXTENSIONS.iter().any(|known| found.eq_ignore_ascii_case(known)))
    };
    files.filter(is_ontology).filter(|file| name_of(file) == name_of(Path::new(local_name(import)))).min()
}

impl Library {
    /// Adds an ontology in RDF/XML, Turtle, N-Triples or JSON-LD, or a `.bib` file of publications, in place of one with the same file name.
    ///
    /// What it imports is sought in the library and then in its folder, and never on the network.
    pub fn add_ontology(&self, path: &Path) -> Result<OntologyReport> {
        self.edit(|transaction| {
            let (mut report, mut waiting, mut missing) =
                (OntologyReport::default(), vec![path.to_owned()], BTreeSet::new());
            while let Some(file) = waiting.pop() {
                let name = name_of(&file);
                if report.added.contains(&name) {
                    continue;
                }
                let (graph, triples) = (node(USER_ONTOLOGY_GRAPHS, &name), read(&file)?);
                transaction.remove(Pattern::within(&graph))?;
                transaction.insert_all(&triples, graph.as_ref())?;
                for import in named(transaction.view().objects(Pattern::within(&graph).with(owl::IMPORTS))?) {
                    let loaded =
                        named(transaction.view().subjects(Pattern::default().with(rdf::TYPE).to(owl::ONTOLOGY))?);
                    let plain = |iri: &NamedNode| iri.as_str().trim_end_matches(['#', '/']).to_owned();
                    if loaded.iter().all(|loaded| plain(loaded) != plain(&import)) {
                        beside(&file, &import).map_or_else(
                            || _ = missing.insert(import.as_str().to_owned()),
                            |found| waiting.push(found),
                        );
                    }
                }
                report.added.push(name);
            }
            report.missing_imports.extend(missing);
            Ok((format!("add ontology {}", name_of(path)), report))
        })
    }

    /// Removes an ontology that a user added. What people said in its words stays.
    pub fn remove_ontology(&self, name: &str) -> Result<()> {
        self.edit(|transaction| match transaction.remove(Pattern::within(&node(USER_ONTOLOGY_GRAPHS, slug(name))))? {
            0 => Err(Error::InvalidInput(format!("no ontology named {name:?} has been added"))),
            _ => Ok((format!("remove ontology {name}"), ())),
        })
    }

    /// The built-in ontologies and then the users', by name.
    pub fn ontologies(&self) -> Result<Vec<OntologySummary>> {
        self.store.read(|view| {
            let mut all = BTreeMap::new();
            for graph in
                named(view.graph_names()?).into_iter().filter(|graph| graph.as_str().starts_with(ONTOLOGY_GRAPHS))
            {
                let (name, built_in) = ontology_of(graph.as_str());
                all.insert(
                    Term::from(graph.clone()).to_string(),
                    OntologySummary { name: name.to_owned(), built_in, ..OntologySummary::default() },
                );
            }
            for sort in [Sort::Class, Sort::Property] {
                for quad in sort.declarations(view)? {
                    all.entry(quad.graph_name.to_string()).and_modify(|found| {
                        *(if sort == Sort::Class { &mut found.classes } else { &mut found.properties }) += 1
                    });
                }
            }
            let mut all = Vec::from_iter(all.into_values());
            all.sort_by_key(|found| (!found.built_in, found.name.clone()));
            Ok(all)
        })
    }
}
