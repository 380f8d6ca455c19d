use crate::catalogue::Entry;
use crate::error::{Error, Result};
use crate::knowledge::check_revision;
use crate::parts::{AUTOMATIC, Parts, key, replace_graph, triangle_count, triangles_of};
use crate::properties::Properties;
use crate::version::Manifest;
use crate::vocabulary::{SEGMENTATION_GRAPHS, VERSIONS, node, sw};
use crate::{AssetId, Library};
use oxrdf::NamedNode;
use shapewright_formats::Loaded;
use shapewright_segment::Segmentation;
use shapewright_store::View;

/// In characters.
const MAX_NAME_LENGTH: usize = 200;
const MAX_SEGMENTS: usize = 20_000;

/// One of an asset's segmentations, in brief.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct SegmentationSummary {
    /// Its name. The one that `add` makes is "auto".
    pub name: String,
    /// How it was made.
    pub method: String,
    /// The number of its segments.
    pub segments: usize,
}

impl Library {
    /// An asset's model, read from the library's own copy.
    pub fn model(&self, id: &AssetId) -> Result<Loaded> {
        self.store.read(|view| Manifest::read(view, &Entry::read(view, id)?.version))?.load(&self.files)
    }

    /// Keeps a segmentation of an asset's [`model`](Self::model) under a name, in place of any that has it.
    ///
    /// It belongs to the asset's present version, and analysing again leaves it alone.
    pub fn save_segmentation(&self, id: &AssetId, name: &str, segmentation: &Segmentation) -> Result<()> {
        let refuse = |why: String| Err(Error::InvalidInput(why));
        if !(1..=MAX_NAME_LENGTH).contains(&name.trim().chars().count()) {
            return refuse(format!("a segmentation's name has from 1 to {MAX_NAME_LENGTH} characters"));
        }
        if segmentation.segments().len() > MAX_SEGMENTS {
            return refuse(format!(
                "a library keeps up to {MAX_SEGMENTS} segments, and this has {}",
                segmentation.segments().len()
            ));
        }
        let parts = Parts::new(segmentation);
        self.store.write(|transaction| {
            check_revision(transaction.view(), self)?;
            let entry = Entry::read(transaction.view(), id)?;
            let triangles = triangle_count(transaction.view(), id)?;
            if segmentation.labels().len() != triangles {
                return refuse(format!(
                    "there are {} labels, but {} has {triangles} triangles",
                    segmentation.labels().len(),
                    entry.name
                ));
            }
            replace_graph(transaction, &saved_graph(&entry, name)?, &parts.triples(id, &entry.version, name.trim()))
        })
    }

    /// One of an asset's segmentations: its method, and the segment of each source triangle.
    pub fn segmentation_labels(&self, id: &AssetId, name: &str) -> Result<(String, Vec<u32>)> {
        self.store.read(|view| {
            let entry = Entry::read(view, id)?;
            let (method, graph) =
                (find(view, &entry, name)?.method, saved_graph(&entry, name).unwrap_or_else(|_| id.analysis_graph()));
            let mut labels = vec![0; triangle_count(view, id)?];
            for part in Properties::within(view, &node(VERSIONS, key(&entry.version, name.trim())), &graph)?
                .nodes(sw::HAS_SEGMENT)
            {
                let part = Properties::within(view, &part, &graph)?;
                let label = part.number(sw::PART_NUMBER).unwrap_or(1u32).saturating_sub(1);
                for face in triangles_of(&part.text(sw::TRIANGLES).unwrap_or_default(), labels.len()) {
                    labels[face.index()] = label;
                }
            }
            Ok((method, labels))
        })
    }

    /// Removes a saved segmentation.
    pub fn remove_segmentation(&self, id: &AssetId, name: &str) -> Result<SegmentationSummary> {
        self.store.write(|transaction| {
            check_revision(transaction.view(), self)?;
            let entry = Entry::read(transaction.view(), id)?;
            let removed = find(transaction.view(), &entry, name)?;
            replace_graph(transaction, &saved_graph(&entry, name)?, &[]).map(|()| removed)
        })
    }
}

fn saved_graph(entry: &Entry, name: &str) -> Result<NamedNode> {
    match name.trim() {
        AUTOMATIC => {
            Err(Error::InvalidInput(format!("the segmentation {AUTOMATIC:?} is the library's own; use another name")))
        }
        name => Ok(node(SEGMENTATION_GRAPHS, key(&entry.version, name))),
    }
}

fn find(view: View, entry: &Entry, name: &str) -> Result<SegmentationSummary> {
    let all = summaries(view, entry)?;
    let names = || all.iter().map(|found| format!("{:?}", found.name)).collect::<Vec<_>>().join(", ");
    let found = all.iter().find(|found| found.name == name.trim()).cloned();
    found.ok_or_else(|| Error::InvalidInput(format!("{} has no segmentation {name:?}; it has {}", entry.name, names())))
}

/// Those of the present version, by name.
pub(crate) fn summaries(view: View, entry: &Entry) -> Result<Vec<SegmentationSummary>> {
    let mut all = Vec::new();
    for node in Properties::computed(view, &entry.id.node())?.nodes(sw::HAS_SEGMENTATION) {
        let found = Properties::computed(view, &node)?;
        let (name, method) = (found.text(sw::NAME).unwrap_or_default(), found.text(sw::METHOD).unwrap_or_default());
        if found.nodes(sw::IN_VERSION).contains(&entry.version.node()) {
            all.push(SegmentationSummary { name, method, segments: found.nodes(sw::HAS_SEGMENT).len() });
        }
    }
    all.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(all)
}
