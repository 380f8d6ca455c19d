use crate::catalogue::Entry;
use crate::error::Result;
use crate::knowledge::{Notes, notes_of, revision_of};
use crate::properties::Properties;
use crate::segmentations::{SegmentationSummary, summaries};
use crate::suggest::{BodyFacts, NamedFeature, Placement, Suggestion, features_of, suggestions_of};
use crate::version::{Manifest, VersionId};
use crate::vocabulary::{CATALOGUE, PARTS, sw};
use crate::{Asset, AssetId, Library, paths};
use oxrdf::NamedNode;
use shapewright_mesh::Animation;
use std::path::PathBuf;

/// All that a library knows of an asset.
#[derive(Clone, Debug, PartialEq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Details {
    /// The asset in brief.
    #[serde(flatten)]
    pub asset: Asset,
    /// Other files with the same contents.
    #[serde(serialize_with = "paths::serialize_all")]
    pub copies: Vec<PathBuf>,
    /// Its width, height and depth.
    pub size: [f64; 3],
    /// Its vertices, counting those at one position once.
    pub vertices: usize,
    /// Its pieces that share no vertex.
    pub shells: usize,
    /// Its holes and the rims of its sheets.
    pub boundaries: usize,
    /// Its handles, if it is an oriented manifold.
    pub genus: Option<usize>,
    /// Its edges with three or more triangles.
    pub non_manifold_edges: usize,
    /// Its triangles that cross or touch another.
    pub self_intersections: usize,
    /// What repair made of it.
    pub solid: SolidSummary,
    /// The names of its objects and groups.
    pub nodes: Vec<String>,
    /// The names of its materials.
    pub materials: Vec<String>,
    /// The names of its textures.
    pub textures: Vec<String>,
    /// The names of its bones.
    pub joints: Vec<String>,
    /// Its animation clips.
    pub animations: Vec<Animation>,
    /// Its parts, largest first.
    pub parts: Vec<Part>,
    /// Its segmentations, by name. The segments of "auto" are its parts.
    pub segmentations: Vec<SegmentationSummary>,
    /// What people said of it, and then of each part that they made or annotated.
    pub notes: Vec<Notes>,
    /// Which way it stands and faces, and its real size.
    pub placement: Placement,
    /// Whether it is a body, with its landmarks and measures.
    pub body: BodyFacts,
    /// What can be done with it, and where.
    pub features: Vec<NamedFeature>,
    /// What is suggested of it and has no verdict yet.
    pub suggestions: Vec<Suggestion>,
    /// What was amiss in its file.
    pub warnings: Vec<String>,
    /// The states that its files have had, the present one first.
    pub versions: Vec<VersionSummary>,
    /// Changes whenever its file, its saved segmentations or what people said of it do. See [`Library::unless_changed`].
    pub revision: String,
}

/// One state of an asset's files.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct VersionSummary {
    /// Its name after the prefix `version:`.
    pub id: String,
    /// The extension of its model file.
    pub format: String,
    /// The other files that it uses, as the model names them.
    pub files: Vec<String>,
}

/// What repair made of an asset. SPARQL gives the whole report.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct SolidSummary {
    /// "kept", "mended" or "rebuilt".
    pub treatment: String,
    /// Its separate pieces.
    pub shells: usize,
    /// Its handles.
    pub genus: usize,
    /// The space that it encloses.
    pub volume: f64,
    /// What was done, in order, each with how often.
    pub steps: Vec<(String, usize)>,
    /// How far it lies from the source at most, as a share of the diagonal.
    pub deviation: f64,
}

/// A set of an asset's source triangles.
#[derive(Clone, Debug, PartialEq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Part {
    /// Its name after the prefix `part:`. The same triangles of the same version always get the same one.
    pub id: String,
    /// Its place among the parts, from 1.
    pub number: usize,
    /// The number of its triangles.
    pub triangles: usize,
    /// Its area.
    pub area: f64,
    /// The numbers of the parts that it shares a border with.
    pub adjacent: Vec<usize>,
}

fn versions(view: shapewright_store::View, entry: &Entry) -> Result<Vec<VersionSummary>> {
    let nodes = Properties::within(view, &entry.id.node(), CATALOGUE)?.nodes(sw::HAS_VERSION);
    let mut ids = Vec::from_iter(nodes.iter().map(VersionId::of));
    ids.sort_by_key(|id| *id != entry.version);
    let summary = |id: VersionId| {
        let Manifest { extension, resources, .. } = Manifest::read(view, &id)?;
        let files = resources.into_iter().filter_map(|(reference, hash)| hash.map(|_| reference.path)).collect();
        Ok(VersionSummary { id: id.0, format: extension, files })
    };
    ids.into_iter().map(summary).collect()
}

impl Library {
    /// All that is known of an asset.
    pub fn details(&self, id: &AssetId) -> Result<Details> {
        self.store.read(|view| {
            let (entry, asset, graph) = (Entry::read(view, id)?, self.asset_in(view, id)?, id.analysis_graph());
            let facts = Properties::within(view, &id.node(), &graph)?;
            let animation = |node: NamedNode| {
                let clip = Properties::within(view, &node, &graph)?;
                Ok(Animation {
                    name: clip.text(sw::NAME).unwrap_or_default(),
                    seconds: clip.number(sw::DURATION).unwrap_or(0.0),
                })
            };
            let part = |node: NamedNode| {
                let part = Properties::within(view, &node, &graph)?;
                let number =
                    |node: &NamedNode| Ok(Properties::within(view, node, &graph)?.number(sw::PART_NUMBER).unwrap_or(0));
                let mut adjacent = part.nodes(sw::ADJACENT_TO).iter().map(number).collect::<Result<Vec<usize>>>()?;
                adjacent.sort_unstable();
                Ok(Part {
                    id: node.as_str().trim_start_matches(PARTS).to_owned(),
                    number: part.number(sw::PART_NUMBER).unwrap_or(0),
                    triangles: part.number(sw::TRIANGLE_COUNT).unwrap_or(0),
                    area: part.number(sw::AREA).unwrap_or(0.0),
                    adjacent,
                })
            };
            let mut parts = facts.nodes(sw::HAS_PART).into_iter().map(part).collect::<Result<Vec<_>>>()?;
            parts.sort_by_key(|part| part.number);
            let solid = Properties::within(view, facts.nodes(sw::HAS_SOLID).first().unwrap_or(&graph), &graph)?;
            let step = |node: &NamedNode| {
                let step = Properties::within(view, node, &graph)?;
                Ok((step.text(sw::METHOD).unwrap_or_default(), step.number(sw::COUNT).unwrap_or(0)))
            };
            let mut steps = solid.nodes(sw::HAS_STEP);
            steps.sort();
            Ok(Details {
                versions: versions(view, &entry)?,
                revision: revision_of(view, &entry)?,
                non_manifold_edges: facts.number(sw::NON_MANIFOLD_EDGE_COUNT).unwrap_or(0),
                self_intersections: facts.number(sw::SELF_INTERSECTION_COUNT).unwrap_or(0),
                solid: SolidSummary {
                    treatment: facts.text(sw::TREATMENT).unwrap_or_default(),
                    shells: solid.number(sw::SHELL_COUNT).unwrap_or(0),
                    genus: solid.number(sw::GENUS).unwrap_or(0),
                    volume: solid.number(sw::VOLUME).unwrap_or(0.0),
                    steps: steps.iter().map(step).collect::<Result<_>>()?,
                    deviation: solid.number(sw::MAX_DEVIATION).unwrap_or(0.0),
                },
                copies: entry.present().filter(|path| **path != asset.source).cloned().collect(),
                size: [sw::WIDTH, sw::HEIGHT, sw::DEPTH].map(|side| facts.number(side).unwrap_or(0.0)),
                vertices: facts.number(sw::VERTEX_COUNT).unwrap_or(0),
                shells: facts.number(sw::SHELL_COUNT).unwrap_or(0),
                boundaries: facts.number(sw::BOUNDARY_COUNT).unwrap_or(0),
                genus: facts.number(sw::GENUS),
                nodes: facts.texts(sw::NODE_NAME),
                materials: facts.texts(sw::MATERIAL_NAME),
                textures: facts.texts(sw::TEXTURE_NAME),
                joints: facts.texts(sw::JOINT_NAME),
                animations: facts.nodes(sw::HAS_ANIMATION).into_iter().map(animation).collect::<Result<_>>()?,
                warnings: facts.texts(sw::WARNING),
                parts,
                notes: notes_of(view, id)?,
                placement: Placement::read(view, id)?,
                body: BodyFacts::read(view, id)?,
                features: features_of(view, id)?,
                suggestions: suggestions_of(view, id)?,
                segmentations: summaries(view, &entry)?,
                asset,
            })
        })
    }
}
