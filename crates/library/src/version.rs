//! One state of an asset's files.

use crate::error::{Error, Result};
use crate::files::{Files, Hash, hash_bytes};
use crate::properties::{About, Properties};
use crate::vocabulary::{CATALOGUE, VERSIONS, node, sw};
use crate::{AssetId, Library};
use oxrdf::NamedNode;
use oxrdf::vocab::rdf;
use shapewright_formats::{Loaded, Reference, ResourceKind};
use shapewright_store::{StoreError, Transaction, View};
use std::collections::BTreeMap;
use std::path::Path;

const ROLES: [(ResourceKind, &str); 3] =
    [(ResourceKind::Material, "material"), (ResourceKind::Buffer, "buffer"), (ResourceKind::Image, "image")];

/// The asset's id, a hyphen, and the start of the digest of the files.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct VersionId(pub(crate) String);

impl VersionId {
    pub(crate) fn new(asset: &AssetId, files: &Manifest) -> Self {
        Self(format!("{asset}-{}", &files.digest()[..8]))
    }

    pub(crate) fn of(node: &NamedNode) -> Self {
        Self(node.as_str().trim_start_matches(VERSIONS).to_owned())
    }

    pub(crate) fn node(&self) -> NamedNode {
        node(VERSIONS, &self.0)
    }
}

/// The files that a model was read from: enough to read it again from the library's copies.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Manifest {
    pub(crate) extension: String,
    pub(crate) model: Hash,
    /// Each file that the reader asked for, with its hash if it was found.
    pub(crate) resources: BTreeMap<Reference, Option<Hash>>,
}

impl Manifest {
    /// A hash of all the files.
    pub(crate) fn digest(&self) -> Hash {
        hash_bytes(self.hashes().map(String::as_str).collect::<String>().as_bytes())
    }

    pub(crate) fn hashes(&self) -> impl Iterator<Item = &Hash> {
        [&self.model].into_iter().chain(self.resources.values().flatten())
    }

    pub(crate) fn read(view: View, version: &VersionId) -> Result<Self> {
        let damaged =
            || Error::from(StoreError::Damaged(format!("version {} does not say what its files are", version.0)));
        let properties = Properties::within(view, &version.node(), CATALOGUE)?;
        let resource = |node: NamedNode| {
            let properties = Properties::within(view, &node, CATALOGUE)?;
            let (kind, _) = ROLES
                .into_iter()
                .find(|(_, role)| properties.text(sw::ROLE).as_deref() == Some(role))
                .ok_or_else(damaged)?;
            Ok((
                Reference { kind, path: properties.text(sw::REFERENCE).ok_or_else(damaged)? },
                properties.text(sw::CONTENT_HASH),
            ))
        };
        Ok(Self {
            extension: properties.text(sw::FORMAT).ok_or_else(damaged)?,
            model: properties.text(sw::CONTENT_HASH).ok_or_else(damaged)?,
            resources: properties.nodes(sw::USES).into_iter().map(resource).collect::<Result<_>>()?,
        })
    }

    pub(crate) fn write(&self, transaction: &mut Transaction, version: &VersionId) -> Result<()> {
        let mut triples = Vec::new();
        let mut about = About(version.node(), &mut triples);
        about.link(rdf::TYPE, sw::VERSION).value(sw::FORMAT, &*self.extension).value(sw::CONTENT_HASH, &*self.model);
        for (reference, hash) in &self.resources {
            let role = ROLES.iter().find(|(kind, _)| *kind == reference.kind).map_or("", |(_, role)| role);
            let key = hash_bytes(format!("{role} {}", reference.path).as_bytes());
            let resource = node(VERSIONS, format_args!("{}-file-{}", version.0, &key[..8]));
            About(version.node(), &mut triples).link(sw::USES, resource.clone());
            let mut about = About(resource, &mut triples);
            about.link(rdf::TYPE, sw::RESOURCE).value(sw::ROLE, role).value(sw::REFERENCE, &*reference.path);
            hash.iter().for_each(|hash| _ = about.value(sw::CONTENT_HASH, hash.as_str()));
        }
        Ok(transaction.insert_all(&triples, CATALOGUE)?)
    }

    /// Reads the model from the library's copies.
    pub(crate) fn load(&self, files: &Files) -> Result<Loaded> {
        // An OBJ whose material file is not found tries the one named after itself, so it needs its first name.
        let fallback = self
            .resources
            .iter()
            .filter(|(reference, hash)| reference.kind == ResourceKind::Material && hash.is_some());
        let stem =
            fallback.filter_map(|(reference, _)| reference.path.strip_suffix(".mtl")).find(|stem| !stem.contains('/'));
        let name = format!("{}.{}", stem.unwrap_or("model"), self.extension);
        let mut failure = None;
        let mut open = |reference: &Reference| match self.resources.get(reference) {
            Some(Some(hash)) => files.read(hash).map(Into::into).map_err(|error| failure.insert(error).to_string()),
            _ => Err("not found when the asset was added".to_owned()),
        };
        let loaded = shapewright_formats::read_bytes(Path::new(&name), &files.read(&self.model)?, &mut open);
        failure.map_or(loaded.map_err(Error::from), Err)
    }
}

impl Library {
    /// A version's model, from the library's copies.
    pub(crate) fn load(&self, view: View, version: &VersionId) -> Result<Loaded> {
        Manifest::read(view, version)?.load(&self.files)
    }
}
