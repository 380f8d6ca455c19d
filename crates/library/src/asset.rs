use crate::brief::Brief;
use crate::catalogue::{Entry, all_ids};
use crate::error::{Error, Result};
use crate::knowledge::{label, labels};
use crate::vocabulary::{ANALYSIS_GRAPHS, ASSETS, CORE, INFERRED, PARTS, SUGGESTION_GRAPHS, node};
use crate::{Library, paths};
use oxrdf::NamedNode;
use oxrdf::vocab::rdf;
use shapewright_store::{Pattern, View};
use std::path::PathBuf;

/// An asset's name for good: twelve hexadecimal digits, from the contents that it was first added with.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, schemars::JsonSchema)]
pub struct AssetId(pub(crate) String);

impl AssetId {
    pub(crate) const LENGTH: usize = 12;

    /// The id as text.
    pub fn as_str(&self) -> &str {
        &self.0
    }

    /// The asset that an IRI names.
    pub(crate) fn of(iri: &str) -> Option<Self> {
        iri.strip_prefix(ASSETS).filter(|id| id.len() == Self::LENGTH).map(|id| Self(id.to_owned()))
    }

    pub(crate) fn node(&self) -> NamedNode {
        node(ASSETS, self)
    }

    pub(crate) fn analysis_graph(&self) -> NamedNode {
        node(ANALYSIS_GRAPHS, self)
    }

    pub(crate) fn suggestion_graph(&self) -> NamedNode {
        node(SUGGESTION_GRAPHS, self)
    }

    pub(crate) fn unknown(&self) -> Error {
        Error::NoSuchAsset { query: self.0.clone(), suggestions: Vec::new() }
    }
}

impl std::fmt::Display for AssetId {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

/// An asset in brief. [`Library::details`] gives the rest.
#[derive(Clone, Debug, PartialEq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Asset {
    /// Its id.
    pub id: AssetId,
    /// The stem of its file.
    pub name: String,
    /// Where its file is, or was last.
    #[serde(serialize_with = "paths::serialize")]
    pub source: PathBuf,
    /// Whether that file is gone. The library has its own copy.
    pub missing: bool,
    /// The extension of its file, in lower case.
    pub format: String,
    /// The tags that people gave it, sorted.
    pub tags: Vec<String>,
    /// The IRIs of its classes, given, suggested or inferred, other than `sw:Asset`.
    pub classes: Vec<String>,
    /// The label of the class that a person gave it, or else of the one that is suggested.
    pub kind: Option<String>,
    /// The absolute path of its picture.
    #[serde(serialize_with = "paths::serialize")]
    pub thumbnail: PathBuf,
    /// The number of its source triangles.
    pub triangles: usize,
    /// The number of its parts, but for those that are only suggested.
    pub part_count: usize,
}

/// An asset that a search found.
#[derive(Clone, Debug, PartialEq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Hit {
    /// The asset.
    #[serde(flatten)]
    pub asset: Asset,
    /// Higher is better. For shapes it runs from 0 to 1; for words it means something only within one search.
    pub score: f32,
    /// The part of it that was found, in a search for parts.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub part: Option<PartHit>,
}

/// A part that a search found.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct PartHit {
    /// Its name after the prefix `part:`.
    pub id: String,
    /// Its name, or else "part" and its number.
    pub name: String,
    /// The labels of the classes that it was given or suggested.
    pub classes: Vec<String>,
}

impl PartHit {
    pub(crate) fn read(view: View, part: &str) -> Result<Self> {
        let own = node(PARTS, part);
        let types = view
            .quads(Pattern::about(&own).with(rdf::TYPE))?
            .into_iter()
            .filter(|quad| quad.graph_name != INFERRED.into());
        let classes = labels(view, types.map(|quad| quad.object).filter(|class| !class.to_string().contains(CORE)))?;
        Ok::<_, Error>(PartHit { id: part.to_owned(), name: label(view, &own.into())?, classes })
    }
}

impl Library {
    /// Every asset, by name.
    pub fn list(&self) -> Result<Vec<Asset>> {
        let mut assets = self
            .store
            .read(|view| all_ids(view)?.iter().map(|id| self.asset_in(view, id)).collect::<Result<Vec<_>>>())?;
        assets.sort_by_cached_key(|asset| (asset.name.to_lowercase(), asset.source.clone()));
        Ok(assets)
    }

    /// One asset.
    pub fn asset(&self, id: &AssetId) -> Result<Asset> {
        self.store.read(|view| self.asset_in(view, id))
    }

    /// `part` is a name after the prefix `part:`.
    pub(crate) fn hit(&self, view: View, id: &AssetId, part: Option<&str>, score: f32) -> Result<Hit> {
        Ok(Hit {
            asset: self.asset_in(view, id)?,
            score,
            part: part.map(|part| PartHit::read(view, part)).transpose()?,
        })
    }

    pub(crate) fn asset_in(&self, view: View, id: &AssetId) -> Result<Asset> {
        Brief::read(view, &Entry::read(view, id)?)?.into_asset(self, view, id)
    }
}
