//! A segmentation as triples.

use crate::AssetId;
use crate::error::Result;
use crate::files::hash_bytes;
use crate::properties::{About, named, text_of};
use crate::version::VersionId;
use crate::vocabulary::{CATALOGUE, INFERRED, KEPT_PARTS, PARTS, TOOLS, VERSIONS, node, sw};
use oxrdf::vocab::rdf;
use oxrdf::{NamedNode, NamedNodeRef, Quad, Triple};
use serde::{Deserialize, Serialize};
use shapewright_formats::limits::MAX_TRIANGLES;
use shapewright_mesh::FaceId;
use shapewright_segment::{Fit, Segment, Segmentation};
use shapewright_store::{Pattern, Transaction, View};

/// The name of the segmentation that analysis makes. Its segments are the asset's parts.
pub(crate) const AUTOMATIC: &str = "auto";

/// A segmentation without its labels, small enough to wait in a queue.
#[derive(Serialize, Deserialize)]
pub(crate) struct Parts {
    method: String,
    /// Each with its triangles in the form of `sw:triangles`.
    segments: Vec<(Summary, String)>,
    adjacent: Vec<[u32; 2]>,
}

/// What is said of a segment.
#[derive(Serialize, Deserialize)]
struct Summary {
    triangles: usize,
    kind: Option<String>,
    /// Its area, volume, radius and length.
    measures: [Option<f64>; 4],
}

/// What tells one of a version's segmentations from the others, in IRIs.
pub(crate) fn key(version: &VersionId, name: &str) -> String {
    format!("{}-segmentation-{}", version.0, &hash_bytes(name.as_bytes())[..8])
}

impl Parts {
    pub(crate) fn new(segmentation: &Segmentation) -> Self {
        let triangles = segmentation.triangle_sets().into_iter().map(|set| ranges(&set));
        let segments = segmentation.segments().iter().map(Summary::of).zip(triangles).collect();
        Self { method: segmentation.method().to_owned(), segments, adjacent: segmentation.adjacent().collect() }
    }

    /// Each one's `sw:triangles`.
    pub(crate) fn triangles(&self) -> impl Iterator<Item = &String> {
        self.segments.iter().map(|(_, triangles)| triangles)
    }

    pub(crate) fn triples(&self, id: &AssetId, version: &VersionId, name: &str) -> Vec<Triple> {
        let (mut triples, key) = (Vec::new(), key(version, name));
        let whole = node(VERSIONS, &key);
        About(id.node(), &mut triples).link(sw::HAS_SEGMENTATION, whole.clone());
        let mut about = About(whole.clone(), &mut triples);
        about
            .link(rdf::TYPE, sw::SEGMENTATION)
            .link(sw::IN_VERSION, version.node())
            .value(sw::NAME, name)
            .value(sw::METHOD, &*self.method);
        if ["auto", "primitives", "reeb", "tailor", "plumber"].contains(&self.method.as_str()) {
            about.link(sw::COMPUTED_BY, node(TOOLS, &self.method));
        }
        // Named by its triangles, so that what is said of a part can never come to mean another.
        let part = |(_, triangles): &(Summary, String)| {
            node(PARTS, format_args!("{id}-{}", &hash_bytes(format!("{key} {triangles}").as_bytes())[..12]))
        };
        let parts: Vec<NamedNode> = self.segments.iter().map(part).collect();
        for (index, ((segment, triangles), part)) in self.segments.iter().zip(&parts).enumerate() {
            About(whole.clone(), &mut triples).link(sw::HAS_SEGMENT, part.clone());
            if name == AUTOMATIC {
                About(id.node(), &mut triples).link(sw::HAS_PART, part.clone());
            }
            let mut about = About(part.clone(), &mut triples);
            about
                .link(rdf::TYPE, sw::PART)
                .link(sw::IN_VERSION, version.node())
                .value(sw::TRIANGLES, triangles.as_str());
            about.count(sw::PART_NUMBER, index + 1).value(sw::METHOD, &*self.method);
            segment.describe(&mut about);
        }
        for [a, b] in self.adjacent.iter().flat_map(|&[a, b]| [[a, b], [b, a]]) {
            About(parts[a as usize].clone(), &mut triples).link(sw::ADJACENT_TO, parts[b as usize].clone());
        }
        triples
    }
}

impl Summary {
    fn of(segment: &Segment) -> Self {
        let (radius, length) = match (&segment.fit, &segment.tube) {
            (Some(Fit::Sphere { radius, .. }), _) => (Some(*radius), None),
            (Some(Fit::Cylinder { radius, height, .. }), _) => (Some(*radius), Some(*height)),
            (_, Some(tube)) => (Some(tube.mean_section / 2.0), Some(tube.length)),
            _ => (None, None),
        };
        let measures = [Some(segment.area), segment.volume, radius, length];
        Self { triangles: segment.triangles, kind: segment.kind().map(String::from), measures }
    }

    fn describe(&self, part: &mut About) {
        part.count(sw::TRIANGLE_COUNT, self.triangles);
        self.kind.iter().for_each(|kind| _ = part.value(sw::KIND, kind.as_str()));
        for (predicate, value) in [sw::AREA, sw::VOLUME, sw::RADIUS, sw::LENGTH].into_iter().zip(self.measures) {
            value.into_iter().for_each(|value| _ = part.measure(predicate, value));
        }
    }
}

pub(crate) fn ranges(faces: &[FaceId]) -> String {
    let range = |run: &[FaceId]| match run {
        [first, .., last] => format!("{}-{}", first.0, last.0),
        _ => run[0].0.to_string(),
    };
    faces.chunk_by(|a, b| a.0 + 1 == b.0).map(range).collect::<Vec<_>>().join(" ")
}

/// The triangles in a value of `sw:triangles` that a model of `count` triangles has, in order and each once.
///
/// A stored value may say anything, so the work is bounded by its length and by `count`.
pub(crate) fn triangles_of(ranges: &str, count: usize) -> impl Iterator<Item = FaceId> + use<> {
    let count = u32::try_from(count).unwrap_or(u32::MAX);
    let range = |word: &str| {
        let (first, last) = word.split_once('-').unwrap_or((word, word));
        let end = last.parse::<u32>().ok()?.saturating_add(1);
        Some(first.parse::<u32>().ok()?..end.min(count))
    };
    let mut ranges = Vec::from_iter(ranges.split(' ').filter_map(range));
    ranges.sort_by_key(|range| range.start);
    let mut covered = 0;
    ranges.into_iter().flat_map(move |range| {
        let start = range.start.max(covered);
        covered = range.end.max(covered);
        (start..range.end).map(FaceId)
    })
}

/// The number of an asset's source triangles, as its analysis has it.
pub(crate) fn triangle_count(view: View, id: &AssetId) -> Result<usize> {
    let counts = view.objects(Pattern::about(&id.node()).with(sw::TRIANGLE_COUNT).inside(&id.analysis_graph()))?;
    let count = counts.iter().find_map(|count| text_of(count)?.parse::<usize>().ok());
    Ok(count.unwrap_or(0).min(MAX_TRIANGLES))
}

/// Replaces a graph of computed facts. A part in it that somebody has spoken of must outlive it, so that part's
/// triangles move to the catalogue.
pub(crate) fn replace_graph(transaction: &mut Transaction, graph: &NamedNode, triples: &[Triple]) -> Result<()> {
    for part in named(transaction.view().subjects(Pattern::within(graph).with(rdf::TYPE).to(sw::PART))?) {
        let (said, mentioned) =
            (transaction.view().quads(Pattern::about(&part))?, transaction.view().quads(Pattern::default().to(&part))?);
        let (own, others): (Vec<_>, Vec<_>) =
            said.into_iter().chain(mentioned).partition(|quad| quad.graph_name == graph.clone().into());
        // A kept part has its triangles with it.
        let is_in = |graph: NamedNodeRef, quad: &Quad| quad.graph_name == graph.into();
        let is_spoken_of =
            others.iter().any(|quad| !is_in(INFERRED, quad)) && !others.iter().any(|quad| is_in(KEPT_PARTS, quad));
        let defines = |predicate: &NamedNode| [rdf::TYPE, sw::IN_VERSION, sw::TRIANGLES].contains(&predicate.as_ref());
        for quad in own.iter().filter(|quad| is_spoken_of && defines(&quad.predicate)) {
            transaction.insert(quad.as_ref().into(), CATALOGUE)?;
        }
    }
    transaction.remove(Pattern::within(graph))?;
    Ok(transaction.insert_all(triples, graph.as_ref())?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;

    #[test]
    fn any_ranges_give_each_of_the_models_triangles_once() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let pairs = Vec::from_iter((0..random.usize(..6)).map(|_| [random.u32(..40), random.u32(..60)]));
            let text = Vec::from_iter(pairs.iter().map(|[first, last]| format!("{first}-{last}"))).join(" ");
            let expected =
                BTreeSet::from_iter(pairs.iter().flat_map(|&[first, last]| first..=last.min(29)).map(FaceId));
            assert_eq!(Vec::from_iter(triangles_of(&text, 30)), Vec::from_iter(expected), "{text}");
        }
        assert_eq!(ranges(&Vec::from_iter(triangles_of("0-4000000000 x 7-4294967295", 12))), "0-11");
    }
}
