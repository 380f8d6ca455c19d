//! OpenStreetMap's PBF: a header block and blocks of elements, each compressed by itself.

use super::element::{Element, Geometry, Location, Member, Remarks, Visit, WayNode};
use crate::Record;
use crate::error::Caused;
use osmpbf::{BlobDecode, BlobError, BlobReader, ErrorKind, HeaderBlock, RelMemberType};
use std::io::Read;
use std::sync::atomic::{AtomicBool, Ordering};

/// The format has a reader refuse a file that requires a feature which it does not know.
const KNOWN_FEATURES: [&str; 4] = ["OsmSchema-V0.6", "DenseNodes", "HistoricalInformation", "LocationsOnWays"];

/// Tells whether a read has met the end. `osmpbf` takes a block that is cut short for one with an unknown compression.
struct EndWatcher<'a, R> {
    bytes: R,
    has_ended: &'a AtomicBool,
}

impl<R: Read> Read for EndWatcher<'_, R> {
    fn read(&mut self, into: &mut [u8]) -> std::io::Result<usize> {
        let count = self.bytes.read(into)?;
        if count == 0 && !into.is_empty() {
            self.has_ended.store(true, Ordering::Relaxed);
        }
        Ok(count)
    }
}

pub(crate) fn walk_pbf(bytes: impl Read + Send, visit: Visit) -> Caused<Remarks> {
    let has_ended = AtomicBool::new(false);
    for (index, blob) in BlobReader::new(EndWatcher { bytes, has_ended: &has_ended }).enumerate() {
        let explain = |error: osmpbf::Error| {
            let lacks_data = matches!(error.kind(), ErrorKind::Blob(BlobError::Empty));
            let cause = if lacks_data && !has_ended.load(Ordering::Relaxed) {
                "unsupported compression, such as LZ4 or ZSTD; `osmium cat` writes it with zlib, which is read".into()
            } else {
                format!("it is damaged or cut short: {error}")
            };
            format!("block {}: {cause}", index + 1)
        };
        match blob.map_err(explain)?.decode().map_err(explain)? {
            BlobDecode::OsmHeader(header) => check_features(&header)?,
            BlobDecode::OsmData(block) => block.elements().for_each(|element| visit(converted(element))),
            // The format has readers skip blocks of other types.
            BlobDecode::Unknown(_) => {}
        }
    }
    Ok(Remarks::new())
}

fn check_features(header: &HeaderBlock) -> Caused<()> {
    match header.required_features().iter().find(|feature| !KNOWN_FEATURES.contains(&feature.as_str())) {
        Some(feature) => Err(format!("it requires the feature {feature:.60}, which is not supported").into()),
        None => Ok(()),
    }
}

fn converted(element: osmpbf::Element) -> Element {
    match element {
        osmpbf::Element::Node(node) => Element {
            id: node.id(),
            version: node.info().version(),
            is_deleted: node.info().deleted(),
            geometry: Geometry::Node(Location::new(node.lon(), node.lat())),
            tags: record(node.tags()),
        },
        osmpbf::Element::DenseNode(node) => Element {
            id: node.id(),
            version: node.info().map(|info| info.version()),
            is_deleted: node.info().is_some_and(|info| info.deleted()),
            geometry: Geometry::Node(Location::new(node.lon(), node.lat())),
            tags: record(node.tags()),
        },
        osmpbf::Element::Way(way) => Element {
            id: way.id(),
            version: way.info().version(),
            is_deleted: way.info().deleted(),
            geometry: Geometry::Way(way_nodes(&way)),
            tags: record(way.tags()),
        },
        osmpbf::Element::Relation(relation) => Element {
            id: relation.id(),
            version: relation.info().version(),
            is_deleted: relation.info().deleted(),
            geometry: Geometry::Relation(boundary(&relation)),
            tags: record(relation.tags()),
        },
    }
}

fn way_nodes(way: &osmpbf::Way) -> Vec<WayNode> {
    let mut locations = way.node_locations();
    let node =
        |id| WayNode { id: Some(id), location: locations.next().and_then(|at| Location::new(at.lon(), at.lat())) };
    way.refs().map(node).collect()
}

fn boundary(relation: &osmpbf::Relation) -> Vec<Member> {
    relation
        .members()
        .filter(|member| member.member_type == RelMemberType::Way && member.role().is_ok_and(Member::is_boundary))
        .map(|member| Member { way: member.member_id, nodes: Vec::new() })
        .collect()
}

fn record<'a>(tags: impl Iterator<Item = (&'a str, &'a str)>) -> Record {
    let mut record = Record::default();
    for (name, value) in tags {
        record.set(name, value);
    }
    record
}
