use super::files;
use crate::console::Console;
use crate::failure::Outcome;
use crate::text::{counted, dimensions, fields, grouped, rounded, some_of};
use shapewright_formats::Format;
use shapewright_mesh::{Animation, Topology, inspect, inspect_indexed};
use std::path::PathBuf;

/// Show a model file's counts, shells, boundaries, genus, defects and size
#[derive(clap::Args)]
pub(crate) struct Info {
    /// A glTF, GLB, FBX, OBJ, PLY, STL, OFF, COLLADA or 3MF file
    file: PathBuf,
}

#[derive(serde::Serialize)]
struct Facts {
    format: &'static str,
    #[serde(flatten)]
    topology: Topology,
    closed_manifold: bool,
    size: [f64; 3],
    min: [f64; 3],
    max: [f64; 3],
    area: f64,
    volume: Option<f64>,
    has_uvs: bool,
    has_colors: bool,
    nodes: Vec<String>,
    materials: Vec<String>,
    textures: Vec<String>,
    joints: Vec<String>,
    animations: Vec<Animation>,
    warnings: Vec<String>,
}

impl Info {
    pub(crate) fn run(self, console: &Console) -> Outcome {
        let loaded = files::read(&self.file)?;
        let (model, mesh) = (&loaded.model, loaded.model.mesh());
        // STL has no indices, so reading it has already made equal positions one.
        let is_welded =
            loaded.format == Format::Stl && matches!(&model.surfaces[..], [only] if only.colors().is_empty());
        let inspect = if is_welded { inspect_indexed } else { inspect };
        let (topology, (bounds, area, volume)) =
            rayon::join(|| inspect(&mesh), || (mesh.bounds(), mesh.area(), mesh.volume()));
        let named = |names: Vec<&String>| names.into_iter().filter(|name| !name.is_empty()).cloned().collect();
        let facts = Facts {
            format: loaded.format.extension(),
            closed_manifold: topology.is_closed_manifold(),
            size: bounds.size().into(),
            min: bounds.min.into(),
            max: bounds.max.into(),
            area,
            volume: topology.is_closed_manifold().then_some(volume),
            has_uvs: model.surfaces.iter().any(|surface| !surface.uv_sets().is_empty()),
            has_colors: model.surfaces.iter().any(|surface| !surface.colors().is_empty()),
            nodes: named(model.nodes.iter().filter(|node| !node.is_joint).map(|node| &node.name).collect()),
            materials: named(model.materials.iter().map(|material| &material.name).collect()),
            textures: model.images.iter().map(|image| image.name.clone()).collect(),
            joints: model.joints().map(|joint| joint.name.clone()).collect(),
            animations: model.animations.clone(),
            warnings: loaded.warnings.clone(),
            topology,
        };
        console.print(&facts, describe)
    }
}

fn describe(facts: &Facts) -> Vec<String> {
    let topology = &facts.topology;
    let carried = [(facts.has_uvs, "UVs"), (facts.has_colors, "colours")]
        .into_iter()
        .filter_map(|(has, what)| has.then_some(what));
    fields(&[
        ("Format", facts.format.to_owned()),
        ("Triangles", grouped(topology.triangles)),
        (
            "Vertices",
            [grouped(topology.vertices).as_str()].into_iter().chain(carried).collect::<Vec<_>>().join(", with "),
        ),
        ("Edges", grouped(topology.edges)),
        ("Shells", grouped(topology.shells)),
        ("Boundaries", grouped(topology.boundaries)),
        ("Genus", topology.genus.map_or("none, as it is no oriented manifold".to_owned(), grouped)),
        ("Defects", defects(topology)),
        ("Size", dimensions(facts.size)),
        ("Area", rounded(facts.area)),
        ("Volume", facts.volume.map(rounded).unwrap_or_default()),
        ("Nodes", some_of(&facts.nodes)),
        ("Materials", some_of(&facts.materials)),
        ("Textures", some_of(&facts.textures)),
        ("Joints", some_of(&facts.joints)),
        ("Animations", clips(&facts.animations)),
    ])
}

pub(super) fn clips(animations: &[Animation]) -> String {
    let clip = |clip: &Animation| {
        format!("{} ({:.2} s)", if clip.name.is_empty() { "unnamed" } else { &clip.name }, clip.seconds)
    };
    some_of(&animations.iter().map(clip).collect::<Vec<_>>())
}

fn defects(topology: &Topology) -> String {
    let counts = [
        (topology.boundary_edges, "open edge"),
        (topology.non_manifold_edges, "non-manifold edge"),
        (topology.non_manifold_vertices, "non-manifold point"),
        (topology.flipped_edges, "flipped edge"),
        (topology.degenerate_triangles, "degenerate triangle"),
        (topology.duplicate_triangles, "doubled triangle"),
    ];
    let found: Vec<String> =
        counts.into_iter().filter(|(count, _)| *count > 0).map(|(count, noun)| counted(count, noun)).collect();
    if found.is_empty() { "none".to_owned() } else { found.join(", ") }
}
