//! What is kept of an analysis, and how it replaces the one before.

use crate::error::Result;
use crate::files::{spread, write_whole};
use crate::parts::{Parts, replace_graph};
use crate::properties::Properties;
use crate::shapes::{PartShapes, clear_part_shapes, store_likeness};
use crate::suggest::{Study, unsettle};
use crate::version::VersionId;
use crate::vocabulary::sw;
use crate::{AssetId, Library, facts};
use oxrdf::NamedNodeRef;
use shapewright_analysis::{RepairError, Report, analyze};
use shapewright_describe::{Descriptor, Likeness};
use shapewright_formats::Loaded;
use shapewright_mesh::{Animation, Vector};
use shapewright_store::{Transaction, View};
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
    pub(crate) parts: Parts,
    pub(crate) warnings: Vec<String>,
    descriptor: Descriptor,
    study: Study,
    likeness: Likeness,
    part_shapes: PartShapes,
    thumbnail: Vec<u8>,
}

impl Results {
    pub(crate) fn new(Loaded { model, mut warnings, .. }: Loaded) -> std::result::Result<Self, RepairError> {
        let analysis = analyze(&model)?;
        let (study, parts) = (Study::new(&model, &analysis), Parts::new(&analysis.parts));
        let part_shapes = PartShapes::of(&model.mesh(), parts.triangles().chain(study.body_parts()));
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
        Ok(Self {
            report: analysis.report,
            volume: analysis.solid.mesh().volume(),
            size: model.bounds().size(),
            texts: names.into_iter().flat_map(kept).collect(),
            joint_count: model.joints().count(),
            animations: model.animations.iter().take(MAX_NAMES).cloned().collect(),
            parts,
            part_shapes,
            likeness: analysis.likeness,
            warnings,
            descriptor: analysis.descriptor,
            study,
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
        replace_graph(transaction, &id.analysis_graph(), &facts::triples(id, version, results))?;
        transaction.shelve(DESCRIPTORS, id.as_str().as_bytes(), Some(&results.descriptor.to_bytes()))?;
        // What was suggested may be of other triangles.
        replace_graph(transaction, &id.suggestion_graph(), &[])?;
        store_likeness(transaction, id, Some(&results.likeness))?;
        clear_part_shapes(transaction, id)?;
        results.part_shapes.store(transaction, id)?;
        results.study.write(transaction, id)?;
        unsettle(transaction, id)
    }

    /// What an asset lacks of the analysis that it had, if anything.
    pub(crate) fn lacking(&self, view: View, id: &AssetId, version: &VersionId) -> Result<Option<&'static str>> {
        let descriptor = view.shelved(DESCRIPTORS, id.as_str().as_bytes())?;
        Ok(if analysed_by(view, id)?.is_none() {
            Some("analysis")
        } else if descriptor.is_none_or(|bytes| Descriptor::from_bytes(&bytes).is_none()) {
            Some("shape descriptor")
        } else if !self.thumbnail_path(version).metadata().is_ok_and(|file| file.len() > 0) {
            Some("thumbnail")
        } else {
            None
        })
    }
}

fn analysed_by(view: View, id: &AssetId) -> Result<Option<u32>> {
    Ok(Properties::within(view, &id.node(), &id.analysis_graph())?.number(sw::ANALYSIS_VERSION))
}

/// Whether an earlier release analysed it. It then has all that it had, and lacks what is new.
pub(crate) fn is_outdated(view: View, id: &AssetId) -> Result<bool> {
    Ok(analysed_by(view, id)?.is_some_and(|by| by < shapewright_analysis::VERSION))
}
