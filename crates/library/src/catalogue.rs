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
    pub(crate) sources: BTreeSet<PathBuf>,
    pub(crate) missing: BTreeSet<PathBuf>,
}

impl Entry {
    pub(crate) fn read(view: View, id: &AssetId) -> Result<Self> {
        Self::try_read(view, id)?.ok_or_else(|| id.unknown())
    }

    pub(crate) fn try_read(view: View, id: &AssetId) -> Result<Option<Self>> {
        let properties = Properties::within(view, &id.node(), CATALOGUE)?;
        let paths = |predicate| properties.texts(predicate).iter().map(|text| paths::from_text(text)).collect();
        Ok(properties.nodes(sw::CURRENT_VERSION).first().map(|version| Self {
            id: id.clone(),
            name: properties.text(sw::NAME).unwrap_or_default(),
            folder: properties.text(sw::FOLDER).unwrap_or_default(),
            version: VersionId::of(version),
            sources: paths(sw::SOURCE),
            missing: paths(sw::MISSING_SOURCE),
        }))
    }

    /// The asset that a path holds, or failing that, one that it held.
    pub(crate) fn at(view: View, path: &Path) -> Result<Option<Self>> {
        let text = paths::to_text(path);
        let [holds, held] = [sw::SOURCE, sw::MISSING_SOURCE].map(|predicate| ids_with(view, predicate, literal(&text)));
        holds?.into_iter().chain(held?).next().map(|id| Self::read(view, &id)).transpose()
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        self.sources.iter().chain(&self.missing)
    }

    /// The sources that are on disk now.
    pub(crate) fn present(&self) -> impl Iterator<Item = &PathBuf> {
        self.sources.iter().filter(|path| path.is_file())
    }

    /// Stores the entry, named after its first source.
    pub(crate) fn write(&self, transaction: &mut Transaction) -> Result<()> {
        let (asset, version) = (self.id.node(), self.version.node());
        let name = self
            .paths()
            .next()
            .and_then(|path| path.file_stem())
            .map_or(self.name.as_str().into(), |stem| stem.to_string_lossy());
        for predicate in [sw::NAME, sw::FOLDER, sw::SOURCE, sw::MISSING_SOURCE, sw::CURRENT_VERSION] {
            transaction.remove(Pattern { graph: Some(CATALOGUE), ..Pattern::about(&asset).with(predicate) })?;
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
        for (predicate, all) in [(sw::SOURCE, &self.sources), (sw::MISSING_SOURCE, &self.missing)] {
            all.iter().try_for_each(|path| say(predicate, literal(&paths::to_text(path)).into()).map(drop))?;
        }
        Ok(transaction.log(self.id.as_str())?)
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
