//! What is kept of an analysis, and how it replaces the one before.

use crate::error::Result;
use crate::files::{spread, write_whole};
use crate::properties::{Properties, named};
use crate::version::VersionId;
use crate::vocabulary::{CATALOGUE, sw};
use crate::{AssetId, Library, facts};
use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedNodeRef};
use shapewright_analysis::{RepairError, Report, analyze};
use shapewright_describe::Descriptor;
use shapewright_formats::Loaded;
use shapewright_mesh::{Animation, Vector};
use shapewright_segment::Segment;
use shapewright_store::{Pattern, Transaction, View};
use std::collections::BTreeSet;
use std::path::PathBuf;

/// Each asset's shape descriptor, by id.
pub(crate) const DESCRIPTORS: &str = "descriptors";
/// Of each kind of name, no more are kept. A scene of a million numbered bolts is not found by any one of them.
const MAX_NAMES: usize = 1_000;

/// An analysis without its meshes, small enough to wait in a queue.
pub(crate) struct Results {
    pub(crate) report: Report,
    pub(crate) size: Vector,
    pub(crate) volume: f64,
    pub(crate) texts: Vec<(NamedNodeRef<'static>, String)>,
    pub(crate) joint_count: usize,
    pub(crate) animations: Vec<Animation>,
    /// Each with its triangles as ranges.
    pub(crate) parts: Vec<(Segment, String)>,
    pub(crate) method: &'static str,
    pub(crate) warnings: Vec<String>,
    descriptor: Descriptor,
    thumbnail: Vec<u8>,
}

impl Results {
    pub(crate) fn new(Loaded { model, mut warnings, .. }: Loaded) -> std::result::Result<Self, RepairError> {
        let analysis = analyze(&model)?;
        warnings.extend(analysis.warnings);
        let names: [(NamedNodeRef, BTreeSet<&String>); 5] = [
            (sw::NODE_NAME, model.nodes.iter().filter(|node| !node.is_joint).map(|node| &node.name).collect()),
            (sw::JOINT_NAME, model.joints().map(|joint| &joint.name).collect()),
            (sw::MATERIAL_NAME, model.materials.iter().map(|material| &material.name).collect()),
            (sw::TEXTURE_NAME, model.images.iter().map(|image| &image.name).collect()),
            (sw::WARNING, warnings.iter().collect()),
        ];
        let kept = |(predicate, names): (_, BTreeSet<&String>)| {
            names
                .into_iter()
                .filter(|name| !name.is_empty())
                .take(MAX_NAMES)
                .map(|name| (predicate, name.clone()))
                .collect::<Vec<_>>()
        };
        let triangles = analysis.parts.triangle_sets().into_iter().map(|set| facts::ranges(&set));
        Ok(Self {
            report: analysis.report,
            volume: analysis.solid.mesh().volume(),
            size: model.bounds().size(),
            texts: names.into_iter().flat_map(kept).collect(),
            joint_count: model.joints().count(),
            animations: model.animations.iter().take(MAX_NAMES).cloned().collect(),
            parts: analysis.parts.segments().iter().cloned().zip(triangles).collect(),
            method: analysis.method,
            warnings,
            descriptor: analysis.descriptor,
            thumbnail: analysis.thumbnail,
        })
    }
}

impl Library {
    pub(crate) fn thumbnails(&self) -> PathBuf {
        self.derived().join("thumbnails")
    }

    pub(crate) fn thumbnail_path(&self, version: &VersionId) -> PathBuf {
        spread(&self.thumbnails(), &format!("{}.png", version.0))
    }

    /// Replaces all that was computed about an asset.
    pub(crate) fn store_results(
        &self,
        transaction: &mut Transaction,
        id: &AssetId,
        version: &VersionId,
        results: &Results,
    ) -> Result<()> {
        write_whole(&self.thumbnail_path(version), &results.thumbnail, false)?;
        let graph = id.analysis_graph();
        keep_annotated_parts(transaction, id, &graph)?;
        transaction.remove(Pattern::within(&graph))?;
        for triple in facts::triples(id, version, results) {
            transaction.insert(triple.as_ref(), graph.as_ref())?;
        }
        transaction.shelve(DESCRIPTORS, id.as_str().as_bytes(), Some(&results.descriptor.to_bytes()))?;
        Ok(transaction.log(id.as_str())?)
    }

    /// What an asset lacks of the current analysis, if anything.
    pub(crate) fn lacking(&self, view: View, id: &AssetId, version: &VersionId) -> Result<Option<&'static str>> {
        let analysed_by = Properties::within(view, &id.node(), &id.analysis_graph())?.number(sw::ANALYSIS_VERSION);
        let descriptor = view.shelved(DESCRIPTORS, id.as_str().as_bytes())?;
        Ok(if analysed_by.is_none_or(|by: u32| by < shapewright_analysis::VERSION) {
            Some("current analysis")
        } else if descriptor.is_none_or(|bytes| Descriptor::from_bytes(&bytes).is_none()) {
            Some("shape descriptor")
        } else if !self.thumbnail_path(version).metadata().is_ok_and(|file| file.len() > 0) {
            Some("thumbnail")
        } else {
            None
        })
    }
}

/// A computed part that somebody has spoken of must outlive its analysis, so its triangles move to the catalogue.
fn keep_annotated_parts(transaction: &mut Transaction, id: &AssetId, graph: &NamedNode) -> Result<()> {
    for part in named(
        transaction
            .view()
            .objects(Pattern { graph: Some(graph.as_ref()), ..Pattern::about(&id.node()).with(sw::HAS_PART) })?,
    ) {
        let (said, mentioned) =
            (transaction.view().quads(Pattern::about(&part))?, transaction.view().quads(Pattern::default().to(&part))?);
        let (own, others): (Vec<_>, Vec<_>) =
            said.into_iter().chain(mentioned).partition(|quad| quad.graph_name == graph.clone().into());
        let defines = |predicate: &NamedNode| [rdf::TYPE, sw::IN_VERSION, sw::TRIANGLES].contains(&predicate.as_ref());
        for quad in own.iter().filter(|quad| !others.is_empty() && defines(&quad.predicate)) {
            transaction.insert(quad.as_ref().into(), CATALOGUE)?;
        }
    }
    Ok(())
}
