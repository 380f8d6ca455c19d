//! Which assets there are, and where their files are.

use crate::error::Result;
use crate::properties::{Properties, literal, named};
use crate::version::VersionId;
use crate::vocabulary::{CATALOGUE, sw};
use crate::{AssetId, paths};
use oxrdf::vocab::rdf;
use oxrdf::{NamedNodeRef, TermRef, TripleRef};
use shapewright_store::{Pattern, Transaction, View};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// An asset's own entry.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry {
    pub(crate) id: AssetId,
    pub(crate) name: String,
    pub(crate) folder: String,
    pub(crate) version: VersionId,
    /// The file that it follows, then its copies.
    pub(crate) sources: Vec<PathBuf>,
    pub(crate) missing: BTreeSet<PathBuf>,
}

impl Entry {
    pub(crate) fn read(view: View, id: &AssetId) -> Result<Self> {
        Self::try_read(view, id)?.ok_or_else(|| id.unknown())
    }

    pub(crate) fn try_read(view: View, id: &AssetId) -> Result<Option<Self>> {
        let properties = Properties::within(view, &id.node(), CATALOGUE)?;
        let paths = |predicate| properties.texts(predicate).into_iter().map(|text| paths::from_text(&text));
        Ok(properties.nodes(sw::CURRENT_VERSION).first().map(|version| Self {
            id: id.clone(),
            name: properties.text(sw::NAME).unwrap_or_default(),
            folder: properties.text(sw::FOLDER).unwrap_or_default(),
            version: VersionId::of(version),
            sources: paths(sw::SOURCE).chain(paths(sw::COPY)).collect(),
            missing: paths(sw::MISSING_SOURCE).collect(),
        }))
    }

    /// The asset that a path holds, or failing that, one that it held.
    pub(crate) fn at(view: View, path: &Path) -> Result<Option<Self>> {
        let text = paths::to_text(path);
        let [holds, copies, held] =
            [sw::SOURCE, sw::COPY, sw::MISSING_SOURCE].map(|predicate| ids_with(view, predicate, literal(&text)));
        holds?.into_iter().chain(copies?).chain(held?).next().map(|id| Self::read(view, &id)).transpose()
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.sources.iter().chain(&self.missing)
    }

    /// Takes a path from its sources, and tells whether it was one.
    pub(crate) fn release(&mut self, path: &Path) -> bool {
        self.sources.extract_if(.., |source| source == path).count() > 0
    }

    /// The sources that are on disk now.
    pub(crate) fn present(&self) -> impl Iterator<Item = &PathBuf> {
        self.sources.iter().filter(|path| path.is_file())
    }

    /// Stores the entry, named after its first source.
    pub(crate) fn write(&self, transaction: &mut Transaction) -> Result<()> {
        self.write_facts(transaction)?;
        // Its name and its folder speak of what it is.
        crate::suggest::unsettle(transaction, &self.id)
    }

    /// Stores an entry whose paths have changed in a way that leaves its name and its folder as they were.
    pub(crate) fn write_paths(&self, transaction: &mut Transaction) -> Result<()> {
        self.write_facts(transaction)?;
        Ok(transaction.log(self.id.as_str())?)
    }

    fn write_facts(&self, transaction: &mut Transaction) -> Result<()> {
        let (asset, version) = (self.id.node(), self.version.node());
        let name = self
            .paths()
            .next()
            .and_then(|path| path.file_stem())
            .map_or(self.name.as_str().into(), |stem| stem.to_string_lossy());
        for predicate in [sw::NAME, sw::FOLDER, sw::SOURCE, sw::COPY, sw::MISSING_SOURCE, sw::CURRENT_VERSION] {
            transaction.remove(Pattern::about(&asset).with(predicate).inside(CATALOGUE))?;
        }
        let mut say = |predicate: NamedNodeRef, object: TermRef| {
            transaction.insert(TripleRef::new(&asset, predicate, object), CATALOGUE)
        };
        say(rdf::TYPE, sw::ASSET.into())?;
        say(sw::HAS_VERSION, version.as_ref().into())?;
        say(sw::CURRENT_VERSION, version.as_ref().into())?;
        for (predicate, text) in [(sw::ID, self.id.as_str()), (sw::NAME, &name), (sw::FOLDER, &self.folder)] {
            say(predicate, literal(text).into())?;
        }
        let roles = [sw::SOURCE].into_iter().chain(std::iter::repeat(sw::COPY));
        for (predicate, path) in
            roles.zip(&self.sources).chain(self.missing.iter().map(|path| (sw::MISSING_SOURCE, path)))
        {
            say(predicate, literal(&paths::to_text(path)).into())?;
        }
        Ok(())
    }
}

/// The assets that have this value in the catalogue, sorted.
pub(crate) fn ids_with<'a>(
    view: View,
    predicate: NamedNodeRef<'a>,
    value: impl Into<TermRef<'a>>,
) -> Result<Vec<AssetId>> {
    let subjects = named(view.subjects(Pattern::within(CATALOGUE).with(predicate).to(value))?);
    let mut ids: Vec<AssetId> = subjects.iter().filter_map(|subject| AssetId::of(subject.as_str())).collect();
    ids.sort();
    Ok(ids)
}

pub(crate) fn all_ids(view: View) -> Result<Vec<AssetId>> {
    ids_with(view, rdf::TYPE, sw::ASSET)
}
