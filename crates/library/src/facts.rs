//! An analysis as triples.

use crate::AssetId;
use crate::files::hash_bytes;
use crate::properties::About;
use crate::results::Results;
use crate::version::VersionId;
use crate::vocabulary::{PARTS, VERSIONS, node, sw};
use oxrdf::Triple;
use oxrdf::vocab::rdf;
use shapewright_mesh::FaceId;
use shapewright_segment::Fit;

pub(crate) fn triples(id: &AssetId, version: &VersionId, results: &Results) -> Vec<Triple> {
    let mut triples = repair(id, version, results);
    let mut asset = About(id.node(), &mut triples);
    asset.value(sw::ANALYSIS_VERSION, shapewright_analysis::VERSION).count(sw::JOINT_COUNT, results.joint_count);
    asset.measure(sw::WIDTH, results.size.x).measure(sw::HEIGHT, results.size.y).measure(sw::DEPTH, results.size.z);
    for (predicate, text) in &results.texts {
        asset.value(*predicate, text.as_str());
    }
    for (index, clip) in results.animations.iter().enumerate() {
        let animation = node(VERSIONS, format_args!("{}-clip-{index:04}", version.0));
        About(id.node(), &mut triples).link(sw::HAS_ANIMATION, animation.clone());
        About(animation, &mut triples)
            .link(rdf::TYPE, sw::ANIMATION)
            .value(sw::NAME, &*clip.name)
            .measure(sw::DURATION, clip.seconds);
    }
    for (index, (segment, triangles)) in results.parts.iter().enumerate() {
        // Named by its triangles, so that what is said of a part can never come to mean another.
        let name =
            node(PARTS, format_args!("{id}-{}", &hash_bytes(format!("{} {triangles}", version.0).as_bytes())[..8]));
        About(id.node(), &mut triples).link(sw::HAS_PART, name.clone());
        let mut part = About(name, &mut triples);
        part.link(rdf::TYPE, sw::PART).link(sw::IN_VERSION, version.node()).value(sw::TRIANGLES, triangles.as_str());
        part.count(sw::PART_NUMBER, index + 1)
            .count(sw::TRIANGLE_COUNT, segment.triangles)
            .measure(sw::AREA, segment.area);
        part.value(sw::METHOD, results.method);
        let Some(fit) = &segment.fit else { continue };
        part.value(sw::PRIMITIVE, fit.name());
        match *fit {
            Fit::Sphere { radius, .. } => _ = part.measure(sw::RADIUS, radius),
            Fit::Cylinder { radius, height, .. } => _ = part.measure(sw::RADIUS, radius).measure(sw::LENGTH, height),
            _ => {}
        }
    }
    triples
}

fn repair(id: &AssetId, version: &VersionId, results: &Results) -> Vec<Triple> {
    let (mut triples, report, solid) =
        (Vec::new(), &results.report, node(VERSIONS, format_args!("{}-solid", version.0)));
    for (subject, condition) in [(id.node(), &report.before), (solid.clone(), &report.after)] {
        let (mut about, topology) = (About(subject, &mut triples), &condition.topology);
        about
            .count(sw::VERTEX_COUNT, topology.vertices)
            .count(sw::EDGE_COUNT, topology.edges)
            .count(sw::TRIANGLE_COUNT, topology.triangles);
        about.count(sw::SHELL_COUNT, topology.shells).count(sw::BOUNDARY_COUNT, topology.boundaries);
        about
            .count(sw::NON_MANIFOLD_EDGE_COUNT, topology.non_manifold_edges)
            .count(sw::NON_MANIFOLD_VERTEX_COUNT, topology.non_manifold_vertices);
        about.count(sw::SELF_INTERSECTION_COUNT, condition.self_intersections);
        topology.genus.into_iter().for_each(|genus| _ = about.count(sw::GENUS, genus));
    }
    About(id.node(), &mut triples).link(sw::HAS_SOLID, solid.clone()).value(sw::TREATMENT, report.treatment.name());
    let mut about = About(solid.clone(), &mut triples);
    about.link(rdf::TYPE, sw::SOLID).measure(sw::VOLUME, results.volume);
    about.measure(sw::MEAN_DEVIATION, report.deviation.mean).measure(sw::MAX_DEVIATION, report.deviation.max);
    about.measure(sw::ADDED_SURFACE, report.deviation.added).measure(sw::LOST_SURFACE, report.deviation.lost);
    for (index, step) in report.steps.iter().enumerate() {
        let name = node(VERSIONS, format_args!("{}-step-{index:02}", version.0));
        About(solid.clone(), &mut triples).link(sw::HAS_STEP, name.clone());
        About(name, &mut triples)
            .link(rdf::TYPE, sw::REPAIR_STEP)
            .value(sw::METHOD, step.name())
            .count(sw::COUNT, step.count());
    }
    triples
}

/// Ascending triangles in the form of `sw:triangles`.
pub(crate) fn ranges(faces: &[FaceId]) -> String {
    let range = |run: &[FaceId]| match run {
        [first, .., last] => format!("{}-{}", first.0, last.0),
        _ => run[0].0.to_string(),
    };
    faces.chunk_by(|a, b| a.0 + 1 == b.0).map(range).collect::<Vec<_>>().join(" ")
}
