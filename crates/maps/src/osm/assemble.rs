//! From nodes, ways and relations to points, lines and areas.

use super::element::{Element, Geometry, Location, Member, Remarks, Visit, WayNode};
use super::history::LatestVersions;
use crate::error::Caused;
use crate::feature::Sink;
use crate::{Coordinates, Crs, Feature, Record, Sort};
use rustc_hash::FxHashMap;
use shapewright_mesh::interrupt::checkpoint;

/// A closed way with one of these is a line, unless it says that it is an area.
const LINEAR: [&str; 4] = ["highway", "barrier", "railway", "route"];
const CUT: &str = "part of its outline is not in the file";
/// So many of a server's remarks become notes.
const MAX_REMARKS: usize = 5;

/// Goes through a whole file.
type Walk<'a> = &'a dyn Fn(Visit) -> Caused<Remarks>;

struct Multipolygon {
    id: i64,
    members: Vec<Member>,
    tags: Record,
}

/// The locations of nodes, sorted by their ids. Each takes 16 bytes.
struct Nodes(Vec<(i64, Location)>);

impl Nodes {
    fn locate(&self, node: &WayNode) -> Option<Location> {
        node.location.or_else(|| {
            let index = self.0.binary_search_by_key(&node.id?, |(id, _)| *id).ok()?;
            Some(self.0[index].1)
        })
    }

    /// There is none for a way without points, or with one that is not known.
    fn locate_all(&self, way: &[WayNode]) -> Option<Vec<Location>> {
        if way.is_empty() { None } else { way.iter().map(|node| self.locate(node)).collect() }
    }
}

/// The file is walked twice, since a way may come before its nodes.
pub(crate) fn read(walk: Walk, sink: &mut Sink) -> Caused<()> {
    sink.summary.crs = Some(Crs::wgs84());
    let mut nodes = Nodes(Vec::new());
    let mut multipolygons = Vec::new();
    let notes = walk_latest(walk, &mut |Element { id, geometry, tags, .. }| match geometry {
        Geometry::Node(location) => {
            nodes.0.extend(location.map(|location| (id, location)));
            give_node(id, location, tags, sink);
        }
        Geometry::Relation(members) if tags.get("type") == Some("multipolygon") => {
            multipolygons.push(Multipolygon { id, members, tags });
        }
        _ => {}
    })?;
    nodes.0.sort_unstable();

    let members = multipolygons.iter().flat_map(|multipolygon| &multipolygon.members);
    let mut member_ways = FxHashMap::from_iter(members.map(|member| (member.way, None)));
    walk_latest(walk, &mut |Element { id, geometry, tags, .. }| {
        let Geometry::Way(way) = geometry else { return };
        if let Some(unknown @ None) = member_ways.get_mut(&id) {
            *unknown = nodes.locate_all(&way);
        }
        give_way(id, &way, tags, &nodes, sink);
    })?;

    for Multipolygon { id, mut members, tags } in multipolygons {
        members.sort_by_key(|member| member.way);
        members.dedup_by_key(|member| member.way);
        let line = |member: &Member| nodes.locate_all(&member.nodes).or_else(|| member_ways[&member.way].clone());
        let lines: Option<Vec<_>> = members.iter().map(line).collect();
        let name = format!("relation/{id}");
        match lines.and_then(joined) {
            Some(rings) => sink.give(Feature::new(name, Sort::Area, rings, tags)),
            None => sink.skip(&name, CUT),
        }
    }
    // Where nothing else came, the reason is the whole answer.
    if let Some(note) = notes.first()
        && sink.summary.count == 0
    {
        return Err(format!("it has no features, and {note}").into());
    }
    sink.summary.notes.extend(notes);
    Ok(())
}

/// Visits the latest version of each element, and gives notes on the file.
fn walk_latest(walk: Walk, visit: Visit) -> Caused<Vec<String>> {
    let mut latest = LatestVersions::new(visit);
    let remarks = walk(&mut |element| {
        checkpoint();
        latest.take(element);
    })?;
    let mut notes = Vec::from_iter(remarks.iter().take(MAX_REMARKS).map(|remark| note_of(remark)));
    if latest.finish() > 0 {
        notes.push("it is a history file, of which only the latest versions are read".to_owned());
    }
    Ok(notes)
}

/// Overpass ends a query that is out of time or memory with a remark, in an answer that is otherwise well-formed.
fn note_of(remark: &str) -> String {
    if remark.contains("error") {
        format!("the server's answer is cut short: {remark:.300}")
    } else {
        format!("the server remarks: {remark:.300}")
    }
}

fn give_node(id: i64, location: Option<Location>, tags: Record, sink: &mut Sink) {
    if tags == Record::default() {
        return;
    }
    let name = format!("node/{id}");
    match location {
        Some(location) => sink.give(Feature::new(name, Sort::Points, vec![vec![location.degrees()]], tags)),
        None => sink.skip(&name, "it is not on the earth"),
    }
}

fn give_way(id: i64, way: &[WayNode], tags: Record, nodes: &Nodes, sink: &mut Sink) {
    if tags == Record::default() {
        return;
    }
    let name = format!("way/{id}");
    let is_linear = LINEAR.iter().any(|key| tags.get(key).is_some()) && tags.get("building").is_none();
    let is_closed = way.len() > 3 && way.first() == way.last();
    if is_closed && tags.get("area").map_or(!is_linear, |area| area != "no") {
        return match nodes.locate_all(way) {
            Some(ring) => sink.give(Feature::new(name, Sort::Area, vec![in_degrees(ring)], tags)),
            None => sink.skip(&name, CUT),
        };
    }
    // A line that leaves the file's bounds keeps its stretches within them.
    let locations = Vec::from_iter(way.iter().map(|node| nodes.locate(node)));
    let stretches = locations.split(Option::is_none).filter(|stretch| stretch.len() > 1);
    let parts = Vec::from_iter(stretches.map(|stretch| in_degrees(stretch.iter().flatten().copied())));
    if parts.is_empty() {
        sink.skip(&name, "its points are not in the file");
    } else {
        sink.give(Feature::new(name, Sort::Lines, parts, tags));
    }
}

fn in_degrees(line: impl IntoIterator<Item = Location>) -> Vec<Coordinates> {
    line.into_iter().map(Location::degrees).collect()
}

/// Lines end to end, as closed rings, if they all close.
fn joined(mut lines: Vec<Vec<Location>>) -> Option<Vec<Vec<Coordinates>>> {
    let mut rings = Vec::new();
    while let Some(mut ring) = lines.pop() {
        while ring.first()? != ring.last()? {
            let end = ring.last();
            let mut next = lines.swap_remove(lines.iter().position(|line| line.first() == end || line.last() == end)?);
            if next.first() != end {
                next.reverse();
            }
            ring.extend(&next[1..]);
        }
        rings.push(in_degrees(ring));
    }
    Some(rings)
}
