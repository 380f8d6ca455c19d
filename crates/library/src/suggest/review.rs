//! Listing suggestions, and people's verdicts on them.

use super::placement::make_way;
use crate::catalogue::{Entry, all_ids};
use crate::error::{Error, Result};
use crate::files::hash_bytes;
use crate::knowledge::{Part, keep_with};
use crate::properties::{Properties, literal, named};
use crate::vocabulary::{PEOPLE, SUGGESTIONS, human, smart, sw};
use crate::{AssetId, Library};
use oxrdf::vocab::rdf;
use oxrdf::{BlankNode, NamedNode, NamedNodeRef, NamedOrBlankNode, Term, Triple, TripleRef};
use shapewright_store::{Pattern, Transaction, View};
use std::collections::BTreeSet;

/// In the order in which they are shown, each with the property that an accepted one is said by.
const TOPICS: [(&str, NamedNodeRef); 9] = [
    ("class", rdf::TYPE),
    ("up", sw::UP),
    ("front", sw::FRONT),
    ("size", sw::SCALE),
    ("body", sw::BODY_PLAN),
    ("part", sw::HAS_PART),
    ("landmark", human::HAS_LANDMARK),
    ("skeleton", human::HAS_SKELETON),
    ("feature", smart::HAS_FEATURE),
];

/// A guess that has no verdict yet. It counts as a fact meanwhile, unless it is a class or a body below one half.
#[derive(Clone, Debug, PartialEq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Suggestion {
    /// The asset that it is about.
    pub asset: AssetId,
    /// That asset's name.
    pub asset_name: String,
    /// "class", "up", "front", "size", "body", "part", "landmark", "skeleton" or "feature".
    pub topic: String,
    /// What to call it: its topic, or else such as "left arm", "navel" or "support 1".
    pub name: String,
    /// What is suggested, in words.
    pub summary: String,
    /// From 0 to 1.
    pub confidence: f64,
    /// What it rests on.
    pub method: String,
    /// Its IRI.
    pub iri: String,
    #[serde(skip)]
    key: String,
}

/// What a person says to a suggestion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It becomes something that a person said, and no analysis changes it.
    Accept,
    /// It goes and is not made again. The next best class or direction takes its place.
    Reject,
}

/// Which suggestions are meant. The default is all.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Review {
    /// Only those about these assets.
    pub assets: Option<Vec<AssetId>>,
    /// Only those with one of these names, IRIs or topics, in the singular or plural, or with the class that is meant.
    pub names: Vec<String>,
    /// The least and the greatest confidence.
    pub confidence: [f64; 2],
}

impl Default for Review {
    fn default() -> Self {
        Self { assets: None, names: Vec::new(), confidence: [0.0, 1.0] }
    }
}

impl Suggestion {
    /// The words that it is called by, in lower case.
    pub(super) fn words(&self) -> BTreeSet<String> {
        let kind = self.name.split(' ').next().filter(|_| self.topic == "feature").unwrap_or_default();
        let summary = if ["class", "landmark"].contains(&self.topic.as_str()) { &self.summary } else { "" };
        [self.name.as_str(), &self.topic, kind, summary]
            .into_iter()
            .filter(|name| !name.is_empty())
            .map(str::to_lowercase)
            .collect()
    }

    pub(super) fn is_called(&self, word: &str) -> bool {
        word == self.iri || !self.words().is_disjoint(&spellings(word))
    }
}

/// A word in lower case, and its singular.
pub(super) fn spellings(word: &str) -> BTreeSet<String> {
    let plain = word.trim().to_lowercase();
    [crate::text::singular(&plain), plain].into()
}

/// By topic.
pub(crate) fn suggestions_of(view: View, id: &AssetId) -> Result<Vec<Suggestion>> {
    let (graph, asset_name, mut found) = (id.suggestion_graph(), Entry::read(view, id)?.name, Vec::new());
    for node in named(view.subjects(Pattern::within(&graph).with(sw::ABOUT).to(&id.node()))?) {
        let said = Properties::within(view, &node, &graph)?;
        let [topic, name, summary, method, key] = [sw::TOPIC, sw::NAME, sw::SUMMARY, sw::METHOD, sw::KEY]
            .map(|property| said.text(property).unwrap_or_default());
        let confidence = said.number(sw::CONFIDENCE).unwrap_or(0.0);
        found.push(Suggestion {
            asset: id.clone(),
            asset_name: asset_name.clone(),
            topic,
            name,
            summary,
            confidence,
            method,
            iri: node.into_string(),
            key,
        });
    }
    found.sort_by_key(|found| (TOPICS.iter().position(|(topic, _)| *topic == found.topic), found.name.clone()));
    Ok(found)
}

fn chosen(view: View, review: &Review) -> Result<Vec<Suggestion>> {
    let (ids, mut all) = (review.assets.clone().map_or_else(|| all_ids(view), Ok)?, Vec::new());
    ids.iter().try_for_each(|id| suggestions_of(view, id).map(|found| all.extend(found)))?;
    let topics = Vec::from_iter(
        TOPICS.iter().map(|(topic, _)| *topic).chain(shapewright_features::FeatureKind::ALL.map(|kind| kind.name())),
    );
    let is_topic = |word: &str| topics.contains(&crate::text::singular(&word.trim().to_lowercase()).as_str());
    let unknown = review.names.iter().find(|word| !all.iter().any(|found| found.is_called(word)) && !is_topic(word));
    if let Some(word) = unknown {
        let mut names = Vec::from_iter(
            all.iter().map(|found| if ids.len() == 1 { found.name.as_str() } else { found.topic.as_str() }),
        );
        names.sort_unstable();
        names.dedup();
        let others = if names.is_empty() {
            "nothing is suggested".to_owned()
        } else {
            format!("there are {}", names.join(", "))
        };
        return Err(Error::InvalidInput(format!("no suggestion is called {word:?}; {others}")));
    }
    all.retain(|found| (review.confidence[0]..=review.confidence[1]).contains(&found.confidence));
    all.retain(|found| review.names.is_empty() || review.names.iter().any(|word| found.is_called(word)));
    Ok(all)
}

impl Library {
    /// The suggestions that have no verdict yet: those of one asset by topic, and else the least certain first.
    pub fn suggestions(&self, review: &Review) -> Result<Vec<Suggestion>> {
        let mut found = self.store.read(|view| chosen(view, review))?;
        if review.assets.as_ref().is_none_or(|assets| assets.len() != 1) {
            found.sort_by(|a, b| a.confidence.total_cmp(&b.confidence).then_with(|| a.asset_name.cmp(&b.asset_name)));
        }
        Ok(found)
    }

    /// Accepts or rejects suggestions, all or none and as one step of the history. Gives them as they were.
    pub fn review(&self, review: &Review, verdict: Verdict) -> Result<Vec<Suggestion>> {
        self.edit(|transaction| {
            let found = chosen(transaction.view(), review)?;
            for of_asset in found.chunk_by(|a, b| a.asset == b.asset) {
                match verdict {
                    Verdict::Accept => self.accept(transaction, of_asset)?,
                    Verdict::Reject => of_asset.iter().try_for_each(|suggestion| reject(transaction, suggestion))?,
                }
            }
            let verb = if verdict == Verdict::Accept { "accept" } else { "reject" };
            let action = match &found[..] {
                [only] => format!("{}: {verb} {}", only.asset_name, only.key),
                [first, .., last] if first.asset == last.asset => {
                    format!("{}: {verb} {} suggestions", first.asset_name, found.len())
                }
                _ => format!("{verb} {} suggestions", found.len()),
            };
            Ok((action, found))
        })
    }

    /// They are all of one asset.
    fn accept(&self, transaction: &mut Transaction, suggestions: &[Suggestion]) -> Result<()> {
        let entry = Entry::read(transaction.view(), &suggestions[0].asset)?;
        let (asset, graph) = (entry.id.node(), entry.id.suggestion_graph());
        for suggestion in suggestions.iter().filter(|suggestion| suggestion.topic != "part") {
            let node = NamedNode::new_unchecked(&suggestion.iri);
            let Some(&(_, property)) = TOPICS.iter().find(|(topic, _)| *topic == suggestion.topic) else { continue };
            let value = transaction.view().objects(Pattern::about(&node).with(sw::SUGGESTS).inside(&graph))?.pop();
            let value = value.map_or_else(|| adopt(transaction, &graph, &node).map(Term::from), Ok)?;
            make_way(transaction, &asset, &property.into())?;
            transaction.insert(TripleRef::new(&asset, property, &value), PEOPLE)?;
        }
        let mut parts = Part::suggested(transaction.view(), &entry)?;
        parts.retain(|part| suggestions.iter().any(|suggestion| suggestion.iri == part.node.as_str()));
        if !parts.is_empty() {
            let mesh = self.load(transaction.view(), &entry.version)?.model.mesh().into_owned();
            parts.iter().try_for_each(|part| keep_with(transaction, &entry, &mesh, part))?;
        }
        Ok(())
    }
}

fn reject(transaction: &mut Transaction, suggestion: &Suggestion) -> Result<()> {
    Ok(transaction
        .insert(TripleRef::new(&suggestion.asset.node(), sw::REJECTED, literal(&suggestion.key)), PEOPLE)
        .map(drop)?)
}

/// Rejects a class if it is suggested for the asset itself, and tells whether it was.
pub(crate) fn reject_class(
    transaction: &mut Transaction,
    id: &AssetId,
    target: &NamedNode,
    class: &NamedNode,
) -> Result<bool> {
    let is_suggested = *target == id.node()
        && transaction
            .view()
            .contains(Pattern::about(target).with(rdf::TYPE).to(class).inside(&id.suggestion_graph()))?;
    let suggestions = suggestions_of(transaction.view(), id)?;
    suggestions
        .iter()
        .filter(|found| is_suggested && found.topic == "class")
        .try_for_each(|found| reject(transaction, found))?;
    Ok(is_suggested)
}

/// Removes what was said of a landmark, a feature or a skeleton that [`adopt`] made, once nothing leads to it.
pub(crate) fn drop_accepted(transaction: &mut Transaction, node: &Term) -> Result<()> {
    let said = Pattern::about(node).inside(PEOPLE);
    if node.is_blank_node() && transaction.view().contains(said.with(sw::KEY))? {
        let joints = transaction.view().objects(said.with(human::HAS_JOINT))?;
        joints
            .iter()
            .chain([node])
            .try_for_each(|own| transaction.remove(Pattern::about(own).inside(PEOPLE)).map(drop))?;
    }
    Ok(())
}

/// Where a new version has another size, what was accepted of the old one's geometry is suggested anew. Gives a warning then.
pub(crate) fn lapse_accepted(
    transaction: &mut Transaction,
    id: &AssetId,
    size: shapewright_mesh::Vector,
) -> Result<Option<String>> {
    let (asset, before, mut count) =
        (id.node(), Properties::within(transaction.view(), &id.node(), &id.analysis_graph())?, 0);
    let old = shapewright_mesh::Vector::from(
        [sw::WIDTH, sw::HEIGHT, sw::DEPTH].map(|extent| before.number(extent).unwrap_or(0.0)),
    );
    for property in [human::HAS_LANDMARK, human::HAS_SKELETON, smart::HAS_FEATURE]
        .into_iter()
        .filter(|_| (size - old).norm() > 0.02 * old.norm())
    {
        let links = Pattern::about(&asset).with(property).inside(PEOPLE);
        for node in transaction.view().objects(links)? {
            if transaction.view().contains(Pattern::about(&node).with(sw::KEY).inside(PEOPLE))? {
                count += transaction.remove(links.to(&node))?;
                drop_accepted(transaction, &node)?;
            }
        }
    }
    Ok((count > 0)
        .then(|| format!("its size has changed, so {count} accepted landmarks or features are suggestions again")))
}

/// Copies a landmark, a feature or a skeleton with its joints to what people said. It becomes a blank node there, so it
/// travels with the asset.
fn adopt(transaction: &mut Transaction, graph: &NamedNode, node: &NamedNode) -> Result<BlankNode> {
    let blank =
        |node: &NamedNode| BlankNode::new_unchecked(format!("s{}", &hash_bytes(node.as_str().as_bytes())[..24]));
    let joints = named(transaction.view().objects(Pattern::about(node).with(human::HAS_JOINT).inside(graph))?);
    for own in [node].into_iter().chain(&joints) {
        transaction.remove(Pattern::about(&blank(own)).inside(PEOPLE))?;
        for quad in transaction.view().quads(Pattern::about(own).inside(graph))? {
            let is_heading = [sw::ABOUT, sw::TOPIC, sw::SUMMARY, sw::CONFIDENCE].contains(&quad.predicate.as_ref())
                || quad.object == sw::SUGGESTION.into();
            let object = match quad.object {
                Term::NamedNode(other) if other.as_str().starts_with(SUGGESTIONS) => blank(&other).into(),
                other => other,
            };
            if !is_heading {
                transaction
                    .insert(Triple::new(NamedOrBlankNode::from(blank(own)), quad.predicate, object).as_ref(), PEOPLE)?;
            }
        }
    }
    Ok(blank(node))
}
