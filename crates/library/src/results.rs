//! What is kept of an analysis, and how it replaces the one before.

use crate::add::LeftOut;
use crate::catalogue::Entry;
use crate::error::Result;
use crate::files::{spread, write_whole};
use crate::parts::{Parts, replace_graph};
use crate::properties::{Properties, named};
use crate::shapes::{PartShapes, clear_part_shapes, store_likeness};
use crate::stopwatch::Laps;
use crate::suggest::{Study, unsettle};
use crate::version::VersionId;
use crate::vocabulary::sw;
use crate::{AssetId, Library, facts};
use oxrdf::{Literal, NamedNodeRef};
use serde::{Deserialize, Serialize};
use shapewright_analysis::{RepairError, Report, analyze_in_stages};
use shapewright_describe::{Descriptor, Likeness};
use shapewright_formats::Loaded;
use shapewright_mesh::Animation;
use shapewright_store::{Pattern, Transaction, View};
use std::collections::BTreeSet;
use std::path::PathBuf;

/// Each asset's shape descriptor, by id.
pub(crate) const DESCRIPTORS: &str = "descriptors";
/// Of each kind of name, no more are kept. A scene of a million numbered bolts is not found by any one of them.
const MAX_NAMES: usize = 1_000;
/// The kinds of text that a model has.
const TEXTS: [NamedNodeRef; 5] = [sw::NODE_NAME, sw::JOINT_NAME, sw::MATERIAL_NAME, sw::TEXTURE_NAME, sw::WARNING];

/// An analysis without its meshes, small enough to wait in a queue.
#[derive(Serialize, Deserialize)]
pub(crate) struct Results {
    #[serde(with = "as_json")]
    pub(crate) report: Report,
    pub(crate) size: [f64; 3],
    pub(crate) volume: f64,
    /// In the order of [`TEXTS`].
    texts: [Vec<String>; 5],
    pub(crate) joint_count: usize,
    pub(crate) animations: Vec<Animation>,
    pub(crate) parts: Parts,
    pub(crate) warnings: Vec<String>,
    descriptor: Vec<u8>,
    study: Study,
    likeness: Likeness,
    part_shapes: PartShapes,
    thumbnail: Vec<u8>,
}

/// A report has flattened fields, which only a format with names can hold.
mod as_json {
    use super::{Deserialize, Report};
    use serde::{Deserializer, Serializer, de, ser};

    pub(super) fn serialize<S: Serializer>(report: &Report, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&serde_json::to_string(report).map_err(ser::Error::custom)?)
    }

    pub(super) fn deserialize<'a, D: Deserializer<'a>>(deserializer: D) -> Result<Report, D::Error> {
        serde_json::from_str(&String::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

impl Results {
    pub(crate) fn new(
        Loaded { model, mut warnings, .. }: Loaded,
        laps: &mut Laps,
    ) -> std::result::Result<Self, LeftOut> {
        let analysis = analyze_in_stages(&model, &mut |stage| laps.end(stage)).map_err(|error| match error {
            RepairError::NoArea => LeftOut::Skipped(error.to_string()),
            _ => LeftOut::failed(error),
        })?;
        let (study, parts) = (Study::new(&model, &analysis), Parts::new(&analysis.parts));
        let part_shapes = PartShapes::of(&model.mesh(), parts.triangles().chain(study.body_parts()));
        laps.end("describe parts");
        warnings.extend(analysis.warnings);
        let names: [BTreeSet<&String>; 5] = [
            model.nodes.iter().filter(|node| !node.is_joint).map(|node| &node.name).collect(),
            model.joints().map(|joint| &joint.name).collect(),
            model.materials.iter().map(|material| &material.name).collect(),
            model.images.iter().map(|image| &image.name).collect(),
            warnings.iter().collect(),
        ];
        Ok(Self {
            report: analysis.report,
            volume: analysis.solid.mesh().volume(),
            size: model.bounds().size().into(),
            texts: names
                .map(|names| names.into_iter().filter(|name| !name.is_empty()).take(MAX_NAMES).cloned().collect()),
            joint_count: model.joints().count(),
            animations: model.animations.iter().take(MAX_NAMES).cloned().collect(),
            parts,
            part_shapes,
            likeness: analysis.likeness,
            warnings,
            descriptor: analysis.descriptor.to_bytes(),
            study,
            thumbnail: analysis.thumbnail,
        })
    }

    pub(crate) fn texts(&self) -> impl Iterator<Item = (NamedNodeRef<'static>, &String)> {
        TEXTS
            .into_iter()
            .zip(&self.texts)
            .flat_map(|(predicate, texts)| texts.iter().map(move |text| (predicate, text)))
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
        transaction.shelve(DESCRIPTORS, id.as_str().as_bytes(), Some(&results.descriptor))?;
        // What was suggested of another version is of other triangles. Of this one, it stands until it is made again.
        if Entry::try_read(transaction.view(), id)?.is_none_or(|entry| entry.version != *version) {
            replace_graph(transaction, &id.suggestion_graph(), &[])?;
        }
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

/// Every asset that an earlier release analysed.
pub(crate) fn all_outdated(view: View) -> Result<Vec<AssetId>> {
    let mut outdated = BTreeSet::new();
    for version in (1..shapewright_analysis::VERSION).map(Literal::from) {
        for asset in named(view.subjects(Pattern::default().with(sw::ANALYSIS_VERSION).to(&version))?) {
            if let Some(id) = AssetId::of(asset.as_str())
                && is_outdated(view, &id)?
            {
                outdated.insert(id);
            }
        }
    }
    Ok(outdated.into_iter().collect())
}
