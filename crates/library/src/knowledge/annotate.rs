use super::notes::{Notes, notes};
use super::select::Part;
use super::values::{check_settable, is};
use super::words::{Dictionary, Sort, label};
use crate::catalogue::Entry;
use crate::error::{Error, Result};
use crate::properties::{literal, named, text_of};
use crate::suggest::{PLACEMENT, check_placement, drop_accepted, make_way, real_size_for, reject_class};
use crate::vocabulary::{CORE, KEPT_PARTS, PEOPLE, owl, sw};
use crate::{Asset, AssetId, Library};
use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, Term, TripleRef};
use shapewright_store::{Pattern, Transaction, View};
use std::collections::{HashMap, HashSet};

/// In characters.
const MAX_TAG_LENGTH: usize = 1_000;

/// What to say of something and what to take back, in plain words. What is taken back goes first.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Deserialize, schemars::JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Edits {
    /// Tags to give. A tag is any text of up to 1,000 characters, and is kept without the space around it.
    pub tags: Vec<String>,
    /// Tags to take away.
    pub untags: Vec<String>,
    /// Classes to give, by label, synonym or IRI.
    pub classes: Vec<String>,
    /// Classes to take away.
    pub unclasses: Vec<String>,
    /// Properties with a value to give. It replaces the old one where a property can have only one.
    pub values: Vec<(String, String)>,
    /// Properties whose values all go, or `PROPERTY=VALUE` for one.
    pub unset: Vec<String>,
}

/// Edits to an asset or to one of its parts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Annotation {
    /// The asset.
    pub asset: AssetId,
    /// A part's number, name, id or class, or `None` for the whole asset.
    pub part: Option<String>,
    /// The edits.
    pub edits: Edits,
    /// Where it comes from, such as a line of a sheet. An error starts with this.
    pub origin: Option<String>,
}

impl Annotation {
    /// One without an origin.
    pub fn new(asset: AssetId, part: Option<String>, edits: Edits) -> Self {
        Self { asset, part, edits, origin: None }
    }
}

impl Edits {
    fn summary(&self) -> String {
        let values: Vec<String> = self.values.iter().map(|(property, value)| format!("{property}={value}")).collect();
        let lists = [
            ("class", &self.classes),
            ("tag", &self.tags),
            ("set", &values),
            ("unclass", &self.unclasses),
            ("untag", &self.untags),
            ("unset", &self.unset),
        ];
        Vec::from_iter(
            lists.iter().flat_map(|(verb, words)| words.iter().map(move |word| format!("{verb} {word:.60}"))),
        )
        .join(", ")
    }
}

/// What the annotations of one edit need look up only once.
#[derive(Default)]
pub(super) struct Lookups {
    /// Each is read when it is first needed, since tags need none.
    dictionaries: [Option<Dictionary>; 3],
    /// By the asset and what the part was called.
    parts: HashMap<(AssetId, String), NamedNode>,
}

impl Lookups {
    fn dictionary(&mut self, view: View, sort: Sort) -> Result<&Dictionary> {
        Ok(match &mut self.dictionaries[sort as usize] {
            Some(known) => known,
            unread => unread.insert(Dictionary::read(view, sort)?),
        })
    }
}

impl Library {
    /// Takes the tags in `remove` from an asset and gives it those in `add`, all or none.
    pub fn tag(&self, id: &AssetId, add: &[String], remove: &[String]) -> Result<Asset> {
        self.annotate(&[Annotation::new(
            id.clone(),
            None,
            Edits { tags: add.to_vec(), untags: remove.to_vec(), ..Edits::default() },
        )])?;
        self.asset(id)
    }

    /// Carries out annotations, all or none and as one step of the history. Gives what is then known of the target of each.
    pub fn annotate(&self, annotations: &[Annotation]) -> Result<Vec<Notes>> {
        let targets = self.apply_all(annotations)?;
        self.store.read(|view| {
            let mut known: HashMap<&NamedNode, Notes> = HashMap::new();
            for target in &targets {
                if !known.contains_key(target) {
                    known.insert(target, notes(view, target)?);
                }
            }
            Ok(targets.iter().map(|target| known[target].clone()).collect())
        })
    }

    /// The same for many annotations of few targets, as a sheet has them. It gives each asset once, in the order in which
    /// they first occur, with the notes of each of its targets once.
    pub fn annotate_by_asset(&self, annotations: &[Annotation]) -> Result<Vec<(AssetId, Vec<Notes>)>> {
        let targets = self.apply_all(annotations)?;
        self.store.read(|view| {
            let mut assets: Vec<(AssetId, Vec<Notes>)> = Vec::new();
            let mut places = HashMap::new();
            let mut seen = HashSet::new();
            for (Annotation { asset, .. }, target) in annotations.iter().zip(&targets) {
                let place = *places.entry(asset).or_insert(assets.len());
                if place == assets.len() {
                    assets.push((asset.clone(), Vec::new()));
                }
                if seen.insert(target) {
                    assets[place].1.push(notes(view, target)?);
                }
            }
            Ok(assets)
        })
    }

    /// Gives the target of each annotation.
    fn apply_all(&self, annotations: &[Annotation]) -> Result<Vec<NamedNode>> {
        self.edit(|transaction| {
            let mut lookups = Lookups::default();
            let mut targets = Vec::new();
            for annotation in annotations {
                let locate = |error: Error| match &annotation.origin {
                    Some(origin) => Error::InvalidInput(format!("{origin}: {error}")),
                    None => error,
                };
                targets.push(self.apply(transaction, annotation, &mut lookups).map_err(locate)?);
            }
            let action = match annotations {
                [only] => {
                    let part = only.part.as_ref().map_or(String::new(), |part| format!(", part {part}"));
                    format!("{}{part}: {}", Entry::read(transaction.view(), &only.asset)?.name, only.edits.summary())
                }
                [first, rest @ ..] if rest.iter().all(|other| other.edits == first.edits) => {
                    format!("{} targets: {}", annotations.len(), first.edits.summary())
                }
                _ => format!("{} annotations", annotations.len()),
            };
            Ok((action, targets))
        })
    }

    /// The asset, or the part that an annotation is about, which is thereby kept.
    fn target_of(
        &self,
        transaction: &mut Transaction,
        entry: &Entry,
        part: Option<&String>,
        lookups: &mut Lookups,
    ) -> Result<NamedNode> {
        let Some(part) = part else { return Ok(entry.id.node()) };
        let key = (entry.id.clone(), part.clone());
        if let Some(known) = lookups.parts.get(&key) {
            return Ok(known.clone());
        }
        let kept = self.keep(transaction, entry, &Part::find(transaction.view(), entry, part)?)?;
        lookups.parts.insert(key, kept.clone());
        Ok(kept)
    }

    pub(super) fn apply(
        &self,
        transaction: &mut Transaction,
        annotation: &Annotation,
        lookups: &mut Lookups,
    ) -> Result<NamedNode> {
        let (entry, edits) = (Entry::read(transaction.view(), &annotation.asset)?, &annotation.edits);
        let target = self.target_of(transaction, &entry, annotation.part.as_ref(), lookups)?;
        let said = Pattern::about(&target).inside(PEOPLE);
        retag(transaction, &target, edits)?;
        for word in &edits.unclasses {
            // Its ontology may be gone, so what was given is tried first.
            let given = named(called(transaction.view(), said.with(rdf::TYPE), word)?).pop();
            let class = given.map_or_else(|| lookups.dictionary(transaction.view(), Sort::Class)?.find(word), Ok)?;
            if transaction.remove(said.with(rdf::TYPE).to(&class))? == 0
                && is(transaction.view(), &target, class.as_ref())?
            {
                if reject_class(transaction, &entry.id, &target, &class)? {
                    continue;
                }
                let class = label(transaction.view(), &class.into())?;
                return Err(Error::InvalidInput(format!(
                    "the class {class} follows from something else; take that away"
                )));
            }
        }
        for word in &edits.unset {
            let (word, value) = word.split_once('=').map_or((&**word, None), |(word, value)| (word, Some(value)));
            let (view, mut given) = (transaction.view(), None);
            for quad in view.quads(said)? {
                given =
                    given.or((label(view, &quad.predicate.clone().into())? == word.trim()).then_some(quad.predicate));
            }
            let property =
                real_size_for(given.map_or_else(|| lookups.dictionary(view, Sort::Property)?.find(word), Ok)?);
            let values = value.map_or_else(
                || Ok(view.objects(said.with(&property))?),
                |value| called(view, said.with(&property), value),
            )?;
            for value in values {
                transaction.remove(said.with(&property).to(&value))?;
                drop_accepted(transaction, &value)?;
            }
        }
        for word in &edits.classes {
            let class = lookups.dictionary(transaction.view(), Sort::Class)?.find(word)?;
            if class.as_str().starts_with(CORE) {
                return Err(Error::InvalidInput(format!(
                    "the class {word:?} is the library's own, and cannot be given"
                )));
            }
            transaction.insert(TripleRef::new(&target, rdf::TYPE, &class), PEOPLE)?;
        }
        let mut changes_placement = !edits.unset.is_empty();
        for (word, text) in &edits.values {
            let property = real_size_for(lookups.dictionary(transaction.view(), Sort::Property)?.find(word)?);
            check_settable(transaction.view(), &property)?;
            if annotation.part.is_some() && PLACEMENT.contains(&property.as_ref()) {
                return Err(Error::InvalidInput(format!("{word:?} is said of a whole asset, and not of a part")));
            }
            let individuals = lookups.dictionary(transaction.view(), Sort::Individual)?;
            let value = self.value(transaction, &entry, individuals, &property, text)?;
            if is(transaction.view(), &property, owl::FUNCTIONAL_PROPERTY)? {
                transaction.remove(said.with(&property))?;
            }
            changes_placement |= PLACEMENT.contains(&property.as_ref());
            make_way(transaction, &target, &property)?;
            transaction.insert(TripleRef::new(&target, &property, &value), PEOPLE)?;
        }
        if changes_placement {
            check_placement(transaction.view(), &entry.id)?;
        }
        // Whoever annotates a part has looked at it.
        for mark in [sw::NEEDS_REVIEW, sw::MAPPED_FROM, sw::MAPPED_TRIANGLES] {
            transaction.remove(said.inside(KEPT_PARTS).with(mark))?;
        }
        Ok(target)
    }
}

/// The objects of a pattern that have this label, in any letter case.
fn called(view: View, pattern: Pattern, word: &str) -> Result<Vec<Term>> {
    let mut found = Vec::new();
    for object in view.objects(pattern)? {
        found.extend(
            (label(view, &object)?.to_lowercase() == word.trim().trim_start_matches('#').to_lowercase())
                .then_some(object),
        );
    }
    Ok(found)
}

fn retag(transaction: &mut Transaction, target: &NamedNode, edits: &Edits) -> Result<()> {
    let tags = Pattern::about(target).with(sw::TAG);
    let known_tags = if edits.untags.is_empty() { Vec::new() } else { transaction.view().objects(tags)? };
    for known in known_tags {
        if edits.untags.iter().any(|tag| text_of(&known).map(str::trim) == Some(tag.trim())) {
            transaction.remove(tags.to(&known))?;
        }
    }
    for tag in edits.tags.iter().map(|tag| tag.trim()) {
        let length = tag.chars().count();
        if !(1..=MAX_TAG_LENGTH).contains(&length) {
            return Err(Error::InvalidInput(format!(
                "a tag has from 1 to {MAX_TAG_LENGTH} characters, and this one has {length}"
            )));
        }
        transaction.insert(TripleRef::new(target, sw::TAG, literal(tag)), PEOPLE)?;
    }
    Ok(())
}
