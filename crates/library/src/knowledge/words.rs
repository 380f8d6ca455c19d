//! From a plain word to the term of an ontology, and back.

use crate::error::{Error, Result};
use crate::properties::{named, text_of};
use crate::text::{Words, split};
use crate::vocabulary::{ONTOLOGY_GRAPHS, PREFIXES, USER_ONTOLOGY_GRAPHS, owl, skos, sw};
use oxrdf::vocab::{rdf, rdfs};
use oxrdf::{NamedNode, NamedNodeRef, Term};
use shapewright_ontologies::BUILT_IN;
use shapewright_store::{Pattern, View};
use std::collections::{BTreeMap, BTreeSet};

/// What sort of term is wanted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Sort {
    Class,
    Property,
    Individual,
}

impl Sort {
    pub(super) fn noun(self) -> &'static str {
        ["class", "property", "value"][self as usize]
    }

    /// The quads that declare terms of this sort.
    pub(crate) fn declarations(self, view: View) -> Result<Vec<oxrdf::Quad>> {
        let kinds: &[NamedNodeRef] = match self {
            Self::Class => &[owl::CLASS, rdfs::CLASS],
            Self::Property => &[owl::OBJECT_PROPERTY, owl::DATATYPE_PROPERTY, owl::ANNOTATION_PROPERTY, rdf::PROPERTY],
            Self::Individual => &[owl::NAMED_INDIVIDUAL],
        };
        let mut quads = Vec::new();
        for &kind in kinds {
            quads.extend(
                view.quads(Pattern::default().with(rdf::TYPE).to(kind))?
                    .into_iter()
                    .filter(|quad| quad.subject.is_named_node()),
            );
        }
        Ok(quads)
    }
}

/// One term, as one ontology declares it.
struct Entry {
    term: NamedNode,
    ontology: String,
    /// Of two with the same word, the lower wins.
    precedence: u8,
    /// Its labels and the end of its IRI, and then its synonyms.
    names: [Vec<String>; 2],
}

/// The terms of one sort.
pub(super) struct Dictionary {
    sort: Sort,
    entries: Vec<Entry>,
}

impl Dictionary {
    pub(super) fn read(view: View, sort: Sort) -> Result<Self> {
        let mut entries = Vec::new();
        for quad in sort.declarations(view)? {
            let graph = quad.graph_name.to_string();
            for term in named([quad.subject.into()]) {
                let labels = [
                    texts(view, &term, rdfs::LABEL)?,
                    texts(view, &term, skos::PREF_LABEL)?,
                    vec![local_name(&term).to_owned()],
                ];
                let (ontology, is_built_in) = ontology_of(graph.trim_matches(['<', '>']));
                entries.push(Entry {
                    names: [labels.concat(), texts(view, &term, skos::ALT_LABEL)?],
                    term,
                    ontology: ontology.to_owned(),
                    precedence: if is_built_in {
                        2 * u8::from(BUILT_IN.iter().any(|known| known.name == ontology && known.yields))
                    } else {
                        1
                    },
                });
            }
        }
        Ok(Self { sort, entries })
    }

    /// The term for a label, a synonym, an IRI, or a word with its ontology in front, as in `pizza:Margherita`.
    ///
    /// A term of the first six ontologies comes before a user's, and that before one of a later built-in ontology.
    pub(super) fn find(&self, word: &str) -> Result<NamedNode> {
        let word = word.trim().trim_start_matches('<').trim_end_matches('>');
        let (prefix, plain) = word.split_once(':').map_or((None, word), |(prefix, plain)| (Some(prefix), plain));
        let expanded =
            PREFIXES.iter().find(|(name, _)| Some(*name) == prefix).map(|(_, start)| format!("{start}{plain}"));
        if let Some(entry) =
            self.entries.iter().find(|entry| [Some(word), expanded.as_deref()].contains(&Some(entry.term.as_str())))
        {
            return Ok(entry.term.clone());
        }
        let (mut words, mut ranked) = (Words::new(), BTreeMap::<_, BTreeMap<&NamedNode, &str>>::new());
        let (exact, stem) = (split(plain).concat(), words.joined(plain));
        for entry in
            self.entries.iter().filter(|entry| prefix.is_none_or(|prefix| entry.ontology.eq_ignore_ascii_case(prefix)))
        {
            for (is_synonym, name) in entry
                .names
                .iter()
                .zip([false, true])
                .flat_map(|(names, is_synonym)| names.iter().map(move |name| (is_synonym, name)))
            {
                let is_exact = split(name).concat() == exact;
                if !exact.is_empty() && (is_exact || words.joined(name) == stem) {
                    ranked
                        .entry((entry.precedence, !is_exact, is_synonym))
                        .or_default()
                        .insert(&entry.term, &entry.ontology);
                }
            }
        }
        match Vec::from_iter(ranked.into_values().next().unwrap_or_default())[..] {
            [(term, _)] => Ok(term.clone()),
            [] => Err(Error::NoSuchWord {
                sort: self.sort.noun(),
                word: word.to_owned(),
                suggestions: self.nearest(&exact),
            }),
            ref terms => {
                let choices: String = terms
                    .iter()
                    .map(|(term, ontology)| format!("\n  {ontology}:{}  {term}", local_name(term)))
                    .collect();
                Err(Error::InvalidInput(format!("{word:?} has {} meanings; use one of these:{choices}", terms.len())))
            }
        }
    }

    fn nearest(&self, word: &str) -> Vec<String> {
        let likeness = |name: &String| {
            let name = split(name).concat();
            let is_within = name.len().min(word.len()) > 2 && (name.contains(word) || word.contains(&name));
            strsim::normalized_damerau_levenshtein(&name, word) + if is_within { 0.25 } else { 0.0 }
        };
        let best = |entry: &Entry| {
            entry
                .names
                .iter()
                .flatten()
                .map(|name| (std::cmp::Reverse((likeness(name) * 100.0) as u32), name.to_lowercase()))
                .min()
        };
        BTreeSet::from_iter(self.entries.iter().filter_map(best))
            .into_iter()
            .filter(|(score, _)| score.0 >= 50)
            .take(5)
            .map(|(_, name)| name)
            .collect()
    }
}

/// The short name of the ontology in a graph, and whether it is built in.
pub(super) fn ontology_of(graph: &str) -> (&str, bool) {
    let built_in = || graph.strip_prefix(ONTOLOGY_GRAPHS).map_or(("user", false), |name| (name, true));
    graph.strip_prefix(USER_ONTOLOGY_GRAPHS).map_or_else(built_in, |name| (name, false))
}

pub(crate) fn local_name(term: &NamedNode) -> &str {
    term.as_str().trim_end_matches(['#', '/']).rsplit(['#', '/', ':']).next().unwrap_or_default()
}

fn is_foreign(text: &Term) -> bool {
    matches!(text, Term::Literal(text) if text.language().is_some_and(|tag| !tag.starts_with("en")))
}

/// A term's texts, those in English or in no language first.
pub(super) fn texts(view: View, term: &NamedNode, predicate: NamedNodeRef) -> Result<Vec<String>> {
    let mut texts = view.objects(Pattern::about(term).with(predicate))?;
    texts.sort_by_cached_key(|text| (is_foreign(text), text_of(text).map(str::to_owned)));
    Ok(texts.iter().filter_map(text_of).map(str::to_owned).collect())
}

/// What to call anything in front of a person.
pub(crate) fn label(view: View, term: &Term) -> Result<String> {
    let Term::NamedNode(name) = term else {
        let own = if term.is_blank_node() { view.objects(Pattern::about(term).with(sw::NAME))?.pop() } else { None };
        return Ok(text_of(own.as_ref().unwrap_or(term)).map_or_else(|| term.to_string(), str::to_owned));
    };
    for predicate in [sw::NAME, skos::PREF_LABEL, rdfs::LABEL] {
        let texts = view.objects(Pattern::about(name).with(predicate))?;
        if let Some(text) = texts.iter().filter(|text| !is_foreign(text)).filter_map(text_of).min() {
            return Ok(text.to_owned());
        }
    }
    let (number, segment) = (texts(view, name, sw::PART_NUMBER)?, texts(view, name, sw::SEGMENT)?);
    Ok(match (number.first(), segment.first()) {
        (Some(_), Some(segment)) | (Some(segment), None) => format!("part {segment}"),
        (None, Some(segment)) => format!("former part {segment}"),
        (None, None) => local_name(name).to_owned(),
    })
}

/// The labels of the named ones among some terms, sorted.
pub(crate) fn labels(view: View, terms: impl IntoIterator<Item = Term>) -> Result<Vec<String>> {
    let labels = terms.into_iter().filter(|term| !term.is_blank_node()).map(|term| label(view, &term));
    Ok(Vec::from_iter(labels.collect::<Result<BTreeSet<String>>>()?))
}
