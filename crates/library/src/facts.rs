//! An analysis as triples.

use crate::AssetId;
use crate::parts::AUTOMATIC;
use crate::properties::About;
use crate::results::Results;
use crate::version::VersionId;
use crate::vocabulary::{TOOLS, VERSIONS, node, sw};
use oxrdf::Triple;
use oxrdf::vocab::rdf;

pub(crate) fn triples(id: &AssetId, version: &VersionId, results: &Results) -> Vec<Triple> {
    let mut triples = repair(id, version, results);
    let mut asset = About(id.node(), &mut triples);
    asset.value(sw::ANALYSIS_VERSION, shapewright_analysis::VERSION).count(sw::JOINT_COUNT, results.joint_count);
    asset.measure(sw::WIDTH, results.size[0]).measure(sw::HEIGHT, results.size[1]).measure(sw::DEPTH, results.size[2]);
    for (predicate, text) in results.texts() {
        asset.value(predicate, text.as_str());
    }
    for (index, clip) in results.animations.iter().enumerate() {
        let animation = node(VERSIONS, format_args!("{}-clip-{index:04}", version.0));
        About(id.node(), &mut triples).link(sw::HAS_ANIMATION, animation.clone());
        About(animation, &mut triples)
            .link(rdf::TYPE, sw::ANIMATION)
            .value(sw::NAME, &*clip.name)
            .measure(sw::DURATION, clip.seconds);
    }
    triples.extend(results.parts.triples(id, version, AUTOMATIC));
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
    about.link(rdf::TYPE, sw::SOLID).link(sw::COMPUTED_BY, node(TOOLS, "repair")).measure(sw::VOLUME, results.volume);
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
