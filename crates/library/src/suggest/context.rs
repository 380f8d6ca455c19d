//! All that the suggestions for an asset are made in the light of.

use super::kinds::Kinds;
use super::names::Lexicon;
use super::said::Said;
use super::stand::Votes;
use super::study::Study;
use crate::catalogue::{Entry, ids_with};
use crate::error::Result;
use crate::properties::literal;
use crate::vocabulary::sw;
use crate::{AssetId, Library};
use oxrdf::NamedNode;
use shapewright_store::View;
use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

/// So many assets of a pack are asked, spread over it.
const MAX_SIBLINGS: usize = 64;
/// A class counts from this confidence.
pub(super) const LIKELY: f64 = 0.5;
/// A guessed class is passed on to similar shapes from this one.
const WELL_KNOWN: f64 = 0.8;

/// An asset, with what is known of it.
pub(super) struct Subject {
    pub(super) entry: Entry,
    pub(super) study: Study,
    pub(super) said: Said,
}

impl Subject {
    /// There is none if it is gone, or has no study.
    pub(super) fn read(view: View, id: &AssetId) -> Result<Option<Self>> {
        let found = Entry::try_read(view, id)?.zip(Study::read(view, id)?);
        found.map(|(entry, study)| Ok(Self { entry, study, said: Said::read(view, id)? })).transpose()
    }

    /// Assets of one folder and format are one pack, with one scale and one way to face.
    fn pack(entry: &Entry) -> PathBuf {
        let path = entry.paths().next().map_or(Path::new(""), PathBuf::as_path);
        path.with_file_name(path.extension().unwrap_or_default().to_ascii_lowercase())
    }

    /// Whether its format says which way is up.
    pub(super) fn declares_up(&self) -> bool {
        !["obj", "ply", "stl", "off"].iter().any(|format| Self::pack(&self.entry).ends_with(format))
    }
}

/// What an asset says by itself, for others to lean on. None of it is leant on others, so no order matters.
pub(super) struct Sibling {
    pub(super) id: AssetId,
    pub(super) known_class: Option<NamedNode>,
    pub(super) votes: Votes,
    /// Metres for each unit, and how much that counts.
    pub(super) scale: Option<(f64, f64)>,
}

pub(super) struct Context<'a> {
    pub(super) library: &'a Library,
    pub(super) view: View<'a>,
    pub(super) kinds: &'a Kinds,
    pub(super) lexicon: &'a Lexicon,
    siblings: RefCell<HashMap<AssetId, Option<Rc<Sibling>>>>,
    packs: RefCell<HashMap<PathBuf, Vec<Rc<Sibling>>>>,
}

impl<'a> Context<'a> {
    pub(super) fn new(library: &'a Library, view: View<'a>, kinds: &'a Kinds, lexicon: &'a Lexicon) -> Self {
        Self { library, view, kinds, lexicon, siblings: RefCell::default(), packs: RefCell::default() }
    }

    /// The most exact class that a person gave, of those with a typical size if there are any.
    pub(super) fn given_class(&self, said: &Said) -> Option<NamedNode> {
        said.classes
            .iter()
            .max_by_key(|class| (self.kinds.expectation(Some(class)).size.is_some(), self.kinds.lineage(class).len()))
            .cloned()
    }

    pub(super) fn sibling(&self, id: &AssetId) -> Result<Option<Rc<Sibling>>> {
        if let Some(known) = self.siblings.borrow().get(id) {
            return Ok(known.clone());
        }
        let of = |subject: Subject| {
            let guess = self.guess_class(&subject, false)?.filter(|guess| guess.confidence >= LIKELY);
            let given = self.given_class(&subject.said);
            let class = guess.as_ref().map(|guess| guess.value.clone()).or(given.clone());
            let body = self.likely_body(&subject, class.as_ref()).map(|(body, _)| body);
            let expected = self.kinds.expectation(class.as_ref());
            let frame = super::stand::stand(&subject, &expected, body, &[]).frame;
            Ok::<_, crate::Error>(Rc::new(Sibling {
                id: id.clone(),
                known_class: guess.filter(|guess| guess.confidence >= WELL_KNOWN).map(|guess| guess.value).or(given),
                votes: Votes::of(&subject, &expected, body, &frame),
                scale: super::size::own_scale(&subject, &expected, body, &frame),
            }))
        };
        let found = Subject::read(self.view, id)?.map(of).transpose()?;
        self.siblings.borrow_mut().insert(id.clone(), found.clone());
        Ok(found)
    }

    /// The others of an asset's pack.
    pub(super) fn pack(&self, entry: &Entry) -> Result<Vec<Rc<Sibling>>> {
        let pack = Subject::pack(entry);
        if !self.packs.borrow().contains_key(&pack) {
            let mut members = Vec::new();
            // Ids are hashes, so the first of them are a fair sample.
            for id in ids_with(self.view, sw::FOLDER, literal(&entry.folder))?.iter().take(16 * MAX_SIBLINGS) {
                if members.len() < MAX_SIBLINGS && Subject::pack(&Entry::read(self.view, id)?) == pack {
                    members.extend(self.sibling(id)?);
                }
            }
            self.packs.borrow_mut().insert(pack.clone(), members);
        }
        Ok(self.packs.borrow()[&pack].iter().filter(|other| other.id != entry.id).cloned().collect())
    }
}
