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

/// Each is read when it is first needed, since tags need none.
#[derive(Default)]
pub(super) struct Dictionaries([Option<Dictionary>; 3]);

impl Dictionaries {
    fn of(&mut self, view: View, sort: Sort) -> Result<&Dictionary> {
        Ok(match &mut self.0[sort as usize] {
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

    /// Carries out annotations, all or none and as one step of the history. Gives what is then known of each target.
    pub fn annotate(&self, annotations: &[Annotation]) -> Result<Vec<Notes>> {
        let targets = self.edit(|transaction| {
            let (mut dictionaries, mut targets) = (Dictionaries::default(), Vec::new());
            for annotation in annotations {
                let locate = |error: Error| match &annotation.origin {
                    Some(origin) => Error::InvalidInput(format!("{origin}: {error}")),
                    None => error,
                };
                targets.push(self.apply(transaction, annotation, &mut dictionaries).map_err(locate)?);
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
        })?;
        self.store.read(|view| targets.iter().map(|target| notes(view, target)).collect())
    }

    pub(super) fn apply(
        &self,
        transaction: &mut Transaction,
        annotation: &Annotation,
        words: &mut Dictionaries,
    ) -> Result<NamedNode> {
        let (entry, edits) = (Entry::read(transaction.view(), &annotation.asset)?, &annotation.edits);
        let target = match &annotation.part {
            Some(part) => self.keep(transaction, &entry, &Part::find(transaction.view(), &entry, part)?)?,
            None => entry.id.node(),
        };
        let said = Pattern::about(&target).inside(PEOPLE);
        retag(transaction, &target, edits)?;
        for word in &edits.unclasses {
            // Its ontology may be gone, so what was given is tried first.
            let given = named(called(transaction.view(), said.with(rdf::TYPE), word)?).pop();
            let class = given.map_or_else(|| words.of(transaction.view(), Sort::Class)?.find(word), Ok)?;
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
            let property = real_size_for(given.map_or_else(|| words.of(view, Sort::Property)?.find(word), Ok)?);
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
            let class = words.of(transaction.view(), Sort::Class)?.find(word)?;
            if class.as_str().starts_with(CORE) {
                return Err(Error::InvalidInput(format!(
                    "the class {word:?} is the library's own, and cannot be given"
                )));
            }
            transaction.insert(TripleRef::new(&target, rdf::TYPE, &class), PEOPLE)?;
        }
        for (word, text) in &edits.values {
            let property = real_size_for(words.of(transaction.view(), Sort::Property)?.find(word)?);
            check_settable(transaction.view(), &property)?;
            if annotation.part.is_some() && PLACEMENT.contains(&property.as_ref()) {
                return Err(Error::InvalidInput(format!("{word:?} is said of a whole asset, and not of a part")));
            }
            let individuals = words.of(transaction.view(), Sort::Individual)?;
            let value = self.value(transaction, &entry, individuals, &property, text)?;
            if is(transaction.view(), &property, owl::FUNCTIONAL_PROPERTY)? {
                transaction.remove(said.with(&property))?;
            }
            make_way(transaction, &target, &property)?;
            transaction.insert(TripleRef::new(&target, &property, &value), PEOPLE)?;
        }
        check_placement(transaction.view(), &entry.id)?;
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
    for known in transaction.view().objects(tags)? {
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
