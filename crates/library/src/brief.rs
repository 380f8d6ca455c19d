//! What the store knows of an [`Asset`]. The text index keeps a copy, since that is one read where the store takes dozens.

use crate::catalogue::Entry;
use crate::error::Result;
use crate::knowledge::labels;
use crate::properties::Properties;
use crate::version::VersionId;
use crate::vocabulary::{CATALOGUE, PEOPLE, sw};
use crate::{Asset, AssetId, Library, paths};
use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedNodeRef};
use shapewright_store::View;

#[derive(serde::Serialize, serde::Deserialize)]
pub(crate) struct Brief {
    name: String,
    version: String,
    sources: Vec<String>,
    /// Its first source, or else one that it had.
    last_source: String,
    format: String,
    tags: Vec<String>,
    classes: Vec<String>,
    /// The classes that it was given, or else those that are suggested.
    kinds: Vec<String>,
    triangles: usize,
    part_count: usize,
}

impl Brief {
    pub(crate) fn read(view: View, entry: &Entry) -> Result<Self> {
        let (id, iris) =
            (&entry.id, |nodes: Vec<NamedNode>| Vec::from_iter(nodes.into_iter().map(NamedNode::into_string)));
        let properties = Properties::only(view, &id.node(), &[rdf::TYPE, sw::TAG, sw::TRIANGLE_COUNT, sw::HAS_PART])?;
        let classes_in =
            |graph: NamedNodeRef| Some(properties.inside(graph).nodes(rdf::TYPE)).filter(|classes| !classes.is_empty());
        Ok(Self {
            name: entry.name.clone(),
            version: entry.version.0.clone(),
            sources: entry.sources.iter().map(|path| paths::to_text(path)).collect(),
            last_source: entry.paths().next().map(|path| paths::to_text(path)).unwrap_or_default(),
            format: Properties::only(view, &entry.version.node(), &[sw::FORMAT])?
                .inside(CATALOGUE)
                .text(sw::FORMAT)
                .unwrap_or_default(),
            tags: properties.texts(sw::TAG),
            classes: iris(properties.nodes(rdf::TYPE).into_iter().filter(|class| *class != sw::ASSET).collect()),
            kinds: iris(classes_in(PEOPLE).or_else(|| classes_in(id.suggestion_graph().as_ref())).unwrap_or_default()),
            triangles: properties.inside(id.analysis_graph().as_ref()).number(sw::TRIANGLE_COUNT).unwrap_or(0),
            part_count: properties.without(&id.suggestion_graph()).nodes(sw::HAS_PART).len(),
        })
    }

    /// With what may change while the asset does not: the labels of classes, and which files are there.
    pub(crate) fn into_asset(self, library: &Library, view: View, id: &AssetId) -> Result<Asset> {
        let present = self.sources.iter().map(|text| paths::from_text(text)).find(|path| path.is_file());
        Ok(Asset {
            id: id.clone(),
            name: self.name,
            missing: present.is_none(),
            source: present.unwrap_or_else(|| paths::from_text(&self.last_source)),
            format: self.format,
            tags: self.tags,
            classes: self.classes,
            kind: labels(view, self.kinds.into_iter().map(|iri| NamedNode::new_unchecked(iri).into()))?
                .into_iter()
                .next(),
            thumbnail: library.thumbnail_path(&VersionId(self.version)),
            triangles: self.triangles,
            part_count: self.part_count,
        })
    }
}
