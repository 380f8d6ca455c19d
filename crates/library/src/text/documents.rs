//! An asset and its parts as documents of the text index.

use super::names::file_term;
use super::schema::{
    CONTENTS, FACETS, FILTERS, FOLDERS, ID, NAME, PART, PHRASES, SPELLINGS, TAGS, brief_field, marks_field,
    number_field, order_field,
};
use super::words::{Words, split};
use crate::brief::Brief;
use crate::catalogue::Entry;
use crate::error::Result;
use crate::knowledge::{class_names, label};
use crate::properties::Properties;
use crate::shapes::{part_hash, parts_of};
use crate::suggest::{Placement, features_of, marks, suggestions_of};
use crate::vocabulary::{CORE, KEPT_PARTS, PARTS, smart, sw};
use oxrdf::NamedNode;
use oxrdf::vocab::rdf;
use shapewright_store::View;
use std::collections::{BTreeSet, HashMap};
use tantivy::TantivyDocument;
use tantivy::schema::Field;

/// Makes documents, and remembers the words of the classes that it has met.
pub(super) struct Writer<'a> {
    view: View<'a>,
    words: Words,
    /// Each one's label, and then all its names.
    classes: HashMap<NamedNode, (String, Vec<String>)>,
}

/// What goes into one document.
#[derive(Clone, Default)]
struct Draft {
    texts: BTreeSet<(Field, String)>,
    /// Each a key, a value, and whether it is counted.
    filters: BTreeSet<(&'static str, String, bool)>,
}

impl Draft {
    fn add(&mut self, field: Field, texts: impl IntoIterator<Item = String>) {
        self.texts.extend(texts.into_iter().map(|text| (field, text)));
    }

    fn filter(&mut self, key: &'static str, values: impl IntoIterator<Item = String>, is_counted: bool) {
        self.filters.extend(values.into_iter().map(|value| (key, value, is_counted)));
    }
}

impl<'a> Writer<'a> {
    pub(super) fn new(view: View<'a>) -> Self {
        Self { view, words: Words::new(), classes: HashMap::new() }
    }

    /// The labels of a node's classes, and all their names.
    fn classes_of(&mut self, facts: &Properties) -> Result<[Vec<String>; 2]> {
        let (mut labels, mut names) = (Vec::new(), Vec::new());
        for class in facts.nodes(rdf::TYPE).into_iter().filter(|class| !class.as_str().starts_with(CORE)) {
            if !self.classes.contains_key(&class) {
                self.classes
                    .insert(class.clone(), (label(self.view, &class.clone().into())?, class_names(self.view, &class)?));
            }
            labels.push(self.classes[&class].0.clone());
            names.extend(self.classes[&class].1.iter().cloned());
        }
        Ok([labels, names])
    }

    pub(super) fn documents(&mut self, entry: &Entry) -> Result<Vec<TantivyDocument>> {
        let (view, id, facts) = (self.view, &entry.id, Properties::of(self.view, &entry.id.node())?);
        let stems = entry.paths().filter_map(|path| path.file_stem()).map(|stem| stem.to_string_lossy().into_owned());
        let (names, [labels, class_words]) =
            (Vec::from_iter(stems.chain(facts.texts(sw::NAME))), self.classes_of(&facts)?);
        let (mut shared, format) =
            (Draft::default(), Properties::computed(view, &entry.version.node())?.text(sw::FORMAT));
        shared.add(FOLDERS, [entry.folder.clone()]);
        shared.filter("format", format.clone(), true);
        shared.filter(
            "folder",
            entry.folder.rsplit('/').next().filter(|folder| !folder.is_empty()).map(String::from),
            true,
        );
        shared.filter("id", [id.to_string()], false);
        let mut asset = shared.clone();
        self.describe(&mut asset, "asset", &names, &facts)?;
        asset.add(
            CONTENTS,
            [facts.texts(sw::NODE_NAME), facts.texts(sw::MATERIAL_NAME), Vec::from_iter(format)].concat(),
        );
        for clip in facts.nodes(sw::HAS_ANIMATION) {
            asset.add(CONTENTS, Properties::of(view, &clip)?.text(sw::NAME));
        }
        let has = |property| facts.values(property).next().is_some();
        let traits = [
            ("skin", sw::JOINT_NAME),
            ("animation", sw::HAS_ANIMATION),
            ("texture", sw::TEXTURE_NAME),
            ("body", sw::BODY_PLAN),
            ("warning", sw::WARNING),
        ];
        asset.filter(
            "has",
            traits.into_iter().filter(|(_, property)| has(*property)).map(|(word, _)| word.to_owned()),
            true,
        );
        asset.filter("has", features_of(view, id)?.iter().map(|found| found.feature.kind.name().to_owned()), true);
        let suggestions = suggestions_of(view, id)?;
        asset.filter("has", suggestions.first().map(|_| "suggestion".to_owned()), false);
        asset.filter("offers", crate::knowledge::labels(view, facts.values(smart::OFFERS).cloned())?, true);
        asset.filter("is", entry.sources.is_empty().then(|| "missing".to_owned()), false);
        let parts = facts.without(&id.suggestion_graph()).nodes(sw::HAS_PART).len() as f64;
        let [width, height, depth] = Placement::read(view, id)?.size;
        let numbers = [
            crate::parts::triangle_count(view, id)? as f64,
            parts,
            facts.number(sw::JOINT_COUNT).unwrap_or(0.0),
            width,
            height,
            depth,
        ];
        let mut documents = Vec::new();
        for (node, triangles) in parts_of(view, id, &[KEPT_PARTS.into(), id.suggestion_graph()])? {
            let (said, mut part) = (Properties::of(view, &node)?, shared.clone());
            let own = [said.texts(sw::NAME), self.classes_of(&said)?[1].clone()].concat();
            self.describe(&mut part, "part", &said.texts(sw::NAME), &said)?;
            part.add(CONTENTS, names.iter().chain(&class_words).cloned());
            part.filter("in", class_words.clone(), false);
            part.filter("in", labels.clone(), true);
            asset.add(CONTENTS, own.iter().cloned().chain(said.texts(sw::TAG)));
            asset.filter("has", own, false);
            let mut document = self.finish(entry, &part, &numbers, part_hash(&triangles));
            document.add_text(PART, node.as_str().trim_start_matches(PARTS));
            documents.push(document);
        }
        let mut document = self.finish(entry, &asset, &numbers, 0);
        for name in entry.paths().filter_map(|path| path.file_name()) {
            document.add_text(FILTERS, file_term(&name.to_string_lossy()));
        }
        document.add_text(FILTERS, own_term(id));
        document.add_bytes(brief_field(), &postcard::to_allocvec(&Brief::read(view, entry)?).unwrap_or_default());
        suggestions.iter().flat_map(marks).for_each(|mark| document.add_u64(marks_field(), mark));
        documents.push(document);
        Ok(documents)
    }

    /// What an asset and a part both have.
    fn describe(&mut self, draft: &mut Draft, sort: &str, names: &[String], facts: &Properties) -> Result<()> {
        let ([labels, class_words], tags) = (self.classes_of(facts)?, facts.texts(sw::TAG));
        draft.add(NAME, names.iter().cloned());
        draft.add(TAGS, tags.iter().chain(&class_words).cloned());
        draft.filter("is", [sort.to_owned()], false);
        draft.filter("class", class_words, false);
        draft.filter("class", labels, true);
        draft.filter("tag", tags, true);
        Ok(())
    }

    fn finish(&mut self, entry: &Entry, draft: &Draft, numbers: &[f64], hash: u64) -> TantivyDocument {
        let (mut document, mut spellings) = (TantivyDocument::new(), BTreeSet::new());
        document.add_text(ID, entry.id.as_str());
        for (field, text) in &draft.texts {
            let stems = self.words.of(text);
            document.add_text(*field, stems.join(" "));
            stems.iter().filter(|_| *field == NAME).for_each(|stem| document.add_text(FILTERS, ending_term(stem)));
            spellings.extend(split(text));
            if [NAME, TAGS].contains(field) {
                document.add_text(PHRASES, phrase(text, &mut self.words));
            }
        }
        document.add_text(SPELLINGS, Vec::from_iter(spellings).join(" "));
        for (key, value, is_counted) in &draft.filters {
            document.add_text(FILTERS, filter_term(key, value, &mut self.words));
            is_counted.then(|| document.add_text(FACETS, format!("{key}:{value}")));
        }
        let mut start = entry.name.to_lowercase().into_bytes();
        start.resize(24, 0);
        let id = u64::from_str_radix(entry.id.as_str(), 16).unwrap_or(0);
        let order = start.as_chunks().0.iter().map(|&bytes| u64::from_be_bytes(bytes)).chain([id, hash]);
        order.enumerate().for_each(|(index, value)| document.add_u64(order_field(index), value));
        numbers.iter().enumerate().for_each(|(index, &value)| document.add_f64(number_field(index), value));
        document
    }
}

/// A whole name, tag or query as one term. One without words, such as `?!`, is its own term.
pub(super) fn phrase(text: &str, words: &mut Words) -> String {
    if split(text).is_empty() { text.split_whitespace().collect() } else { words.joined(text) }
}

/// What an asset's own document has, and those of its parts have not.
pub(super) fn own_term(id: &crate::AssetId) -> String {
    format!("asset:{id}")
}

/// A word of a name backwards, so that those which end alike lie together.
pub(super) fn ending_term(stem: &str) -> String {
    format!("end:{}", String::from_iter(stem.chars().rev()))
}

/// A tag or a folder is matched as it is written, but for letter case, and any other value by its stem.
pub(super) fn filter_term(key: &str, value: &str, words: &mut Words) -> String {
    match key {
        "tag" | "folder" | "id" => format!("{key}:{}", value.trim().to_lowercase()),
        _ => format!("{key}:{}", phrase(value, words)),
    }
}
