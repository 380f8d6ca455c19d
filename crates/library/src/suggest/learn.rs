//! Names for an asset's parts, after those that people gave the parts of others of its class.

use super::kinds::Kinds;
use super::study::LearntPart;
use crate::catalogue::Entry;
use crate::error::{Error, Result};
use crate::knowledge::{Part, label, local_name};
use crate::parts::ranges;
use crate::properties::{Properties, named};
use crate::vocabulary::{KEPT_PARTS, PEOPLE, human, sw};
use crate::{AssetId, Library};
use oxrdf::NamedNode;
use oxrdf::vocab::rdf;
use shapewright_analysis::solid_of;
use shapewright_features::{Example, PartNamer};
use shapewright_mesh::{FaceId, Model};
use shapewright_segment::{AutoOptions, AutoSegmenter, Mosaic, Segmentation};
use shapewright_store::{Pattern, View};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::OnceLock;

/// More teach little more, and each takes as long as adding it did.
pub(super) const MAX_EXAMPLES: usize = 12;

/// The classes that are found on any body, with no example.
const ANATOMY: [&str; 12] =
    ["Trunk", "Neck", "Head", "Arm", "Hand", "Palm", "Finger", "Thumb", "Fingertip", "Leg", "Foot", "Tail"];

/// A part that a person named, with the word that it teaches and its classes.
pub(super) struct NamedPart {
    pub(super) part: Part,
    pub(super) word: String,
    classes: Vec<NamedNode>,
}

/// The parts of an asset that people gave a class or a name.
pub(super) fn named_parts(view: View, entry: &Entry) -> Result<Vec<NamedPart>> {
    let mut found = Vec::new();
    for part in Part::kept(view, entry)? {
        let classes = Properties::within(view, &part.node, PEOPLE)?.nodes(rdf::TYPE);
        // "leg 1" and "leg 2" are both legs.
        let name = part
            .name
            .as_ref()
            .map(|name| name.trim_end_matches(|c: char| c.is_numeric()).strip_suffix(' ').unwrap_or(name).to_owned());
        let word = classes.first().map(|class| label(view, &class.clone().into())).transpose()?.or(name);
        found.extend(word.map(|word| NamedPart { word: word.to_lowercase().replace(':', " "), classes, part }));
    }
    Ok(found)
}

/// What names parts, and the word and the classes of each of its names.
type Learnt = (PartNamer, Vec<(String, Vec<NamedNode>)>);

/// Some assets to learn from. They are studied when the first other asset needs them.
pub(super) struct Lesson {
    pub(super) examples: Vec<AssetId>,
    /// The class that they share, unless a person chose them.
    pub(super) kind: Option<NamedNode>,
    /// Whether they name nothing but what any body has.
    pub(super) is_anatomy: bool,
    /// Every name that they teach.
    pub(super) words: BTreeSet<String>,
    learnt: OnceLock<std::result::Result<Option<Learnt>, String>>,
}

impl Lesson {
    pub(super) fn new(view: View, kinds: &Kinds, examples: Vec<AssetId>, kind: Option<NamedNode>) -> Result<Self> {
        let (mut is_anatomy, mut words) = (true, BTreeSet::new());
        for id in &examples {
            let entry = Entry::read(view, id)?;
            let parts = named_parts(view, &entry)?;
            if parts.is_empty() {
                return Err(Error::InvalidInput(format!(
                    "{} is no example, since nobody has named any of its parts",
                    entry.name
                )));
            }
            words.extend(parts.iter().map(|part| part.word.clone()));
            let is_found =
                |class: &NamedNode| ANATOMY.contains(&local_name(class)) && kinds.is_a(class, human::BODY_PART);
            is_anatomy &= parts.iter().all(|part| part.classes.iter().any(is_found));
        }
        Ok(Self { examples, kind, is_anatomy, words, learnt: OnceLock::new() })
    }

    /// The assets of a class whose parts people named.
    pub(super) fn examples_of(view: View, class: &NamedNode) -> Result<Vec<AssetId>> {
        let owners = named(view.subjects(Pattern::within(KEPT_PARTS).with(sw::HAS_PART))?);
        let mut ids = Vec::from_iter(owners.iter().filter_map(|owner| AssetId::of(owner.as_str())));
        ids.sort();
        let mut examples = Vec::new();
        for id in ids {
            let is_one =
                examples.len() < MAX_EXAMPLES && view.contains(Pattern::about(&id.node()).with(rdf::TYPE).to(class))?;
            if is_one && !named_parts(view, &Entry::read(view, &id)?)?.is_empty() {
                examples.push(id);
            }
        }
        Ok(examples)
    }

    /// Names the parts of a model.
    pub(super) fn apply(&self, library: &Library, model: &Model) -> Result<Vec<LearntPart>> {
        let learnt = self.learnt.get_or_init(|| self.learn(library).map_err(|error| error.to_string()));
        let Some((namer, words)) = learnt.as_ref().map_err(|why| Error::InvalidInput(why.clone()))? else {
            return Ok(Vec::new());
        };
        let named = with_parts(model, |mosaic, parts| namer.name(mosaic, parts))?;
        let part = |&(name, confidence): &(u32, f64)| LearntPart {
            name: words[name as usize].0.clone(),
            classes: words[name as usize].1.iter().map(|class| class.as_str().to_owned()).collect(),
            triangles: ranges(&Vec::from_iter(
                (0..).map(FaceId).zip(&named.names).filter(|(_, own)| **own == Some(name)).map(|(face, _)| face),
            )),
            // One example cannot show what varies.
            confidence: confidence * (1.0 - 0.4 / self.examples.len().pow(2) as f64),
            kind: self.kind.as_ref().map(|kind| kind.as_str().to_owned()),
            examples: self.examples.len(),
        };
        // One name for all of it only shows that it is unlike the examples.
        let is_all = |name: u32| {
            words.len() > 1
                && named.names.iter().filter(|own| **own == Some(name)).count() * 100 > 97 * named.names.len()
        };
        Ok(named.confidences.iter().filter(|(name, _)| !is_all(*name)).map(part).collect())
    }

    fn learn(&self, library: &Library) -> Result<Option<Learnt>> {
        let (mut words, mut examples) = (Vec::new(), Vec::new());
        for id in &self.examples {
            let (model, mut parts) = library.store.read(|view| {
                let entry = Entry::read(view, id)?;
                Ok::<_, Error>((library.load(view, &entry.version)?.model, named_parts(view, &entry)?))
            })?;
            // Where parts overlap, the smaller one tells more.
            parts.sort_by_key(|named| std::cmp::Reverse(named.part.triangles.len()));
            let mut names = BTreeMap::new();
            for NamedPart { part, word, classes } in parts {
                let name = words
                    .iter()
                    .position(|(known, _)| *known == word)
                    .unwrap_or_else(|| (words.len(), words.push((word, classes))).0);
                names.extend(part.triangles.into_iter().map(|face| (face, name as u32)));
            }
            examples.push(with_parts(&model, |mosaic, parts| {
                Example::new(mosaic, parts, |face| names.get(&face).copied())
            })?);
        }
        Ok(PartNamer::learn(&examples).map(|namer| (namer, words)))
    }
}

fn with_parts<T>(model: &Model, work: impl FnOnce(&Mosaic, &Segmentation) -> T) -> Result<T> {
    let solid = solid_of(model).map_err(|error| Error::InvalidInput(error.to_string()))?;
    let segmenter = AutoSegmenter::new(model, &solid);
    Ok(work(segmenter.mosaic(), &segmenter.segment(&AutoOptions::default())))
}
