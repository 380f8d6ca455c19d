use super::elements::{Element, Visit};
use crate::error::Caused;
use crate::feature::Sink;
use crate::{Coordinates, Crs, Feature, Record, Sort};
use rustc_hash::FxHashMap;

/// OpenStreetMap's own precision, in parts of a degree.
const PRECISION: f64 = 1e7;
/// A closed way with one of these is a line, unless it says that it is an area.
const LINEAR: [&str; 4] = ["highway", "barrier", "railway", "route"];
const CUT: &str = "part of its outline is not in the file";

/// The file is walked twice, since a way may come before its nodes. Each node takes 16 bytes meanwhile.
pub(crate) fn read(walk: &dyn Fn(Visit) -> Caused<()>, sink: &mut Sink) -> Caused<()> {
    sink.summary.crs = Some(Crs::wgs84());
    let (mut nodes, mut relations) = (Vec::new(), Vec::new());
    let degrees = |at: [i32; 2]| [f64::from(at[0]) / PRECISION, f64::from(at[1]) / PRECISION, f64::NAN];
    walk(&mut |id, element, record| match element {
        Element::Node(at) => {
            let at = at.map(|angle| (angle * PRECISION).round() as i32);
            nodes.push((id, at));
            if record != Record::default() {
                sink.give(Feature::new(format!("node/{id}"), Sort::Points, vec![vec![degrees(at)]], record));
            }
        }
        Element::Relation(ways) if record.get("type") == Some("multipolygon") => relations.push((id, ways, record)),
        _ => {}
    })?;
    nodes.sort_unstable();
    let place = |id: &i64| nodes.binary_search_by_key(id, |node| node.0).ok().map(|index| degrees(nodes[index].1));
    let whole = |ids: &Vec<i64>| ids.iter().map(place).collect::<Option<Vec<Coordinates>>>();
    let mut members =
        FxHashMap::from_iter(relations.iter().flat_map(|(_, ways, _)| ways).map(|&way| (way, Vec::new())));
    walk(&mut |id, element, record| {
        let Element::Way(ids) = element else { return };
        members.entry(id).and_modify(|own| own.clone_from(&ids));
        let name = format!("way/{id}");
        let is_linear = LINEAR.iter().any(|key| record.get(key).is_some()) && record.get("building").is_none();
        let is_area =
            record.get("area").map_or(!is_linear, |area| area != "no") && ids.len() > 3 && ids.first() == ids.last();
        match (is_area, whole(&ids)) {
            _ if record == Record::default() => {}
            (true, Some(ring)) => sink.give(Feature::new(name, Sort::Area, vec![ring], record)),
            (true, None) => sink.skip(&name, CUT),
            (false, _) => {
                let known = Vec::from_iter(ids.iter().map(place));
                let parts = Vec::from_iter(
                    known
                        .split(Option::is_none)
                        .filter(|part| part.len() > 1)
                        .map(|part| part.iter().flatten().copied().collect()),
                );
                if !parts.is_empty() {
                    sink.give(Feature::new(name, Sort::Lines, parts, record));
                }
            }
        }
    })?;
    for (id, mut ways, record) in relations {
        ways.sort_unstable();
        ways.dedup();
        let (name, ways) = (format!("relation/{id}"), ways.iter().map(|way| members[way].clone()).collect());
        match joined(ways).and_then(|rings| rings.iter().map(whole).collect()) {
            Some(rings) => sink.give(Feature::new(name, Sort::Area, rings, record)),
            None => sink.skip(&name, CUT),
        }
    }
    Ok(())
}

/// Ways end to end, as closed rings, if they all close.
fn joined(mut ways: Vec<Vec<i64>>) -> Option<Vec<Vec<i64>>> {
    let mut rings = Vec::new();
    while let Some(mut ring) = ways.pop() {
        while ring.first()? != ring.last()? {
            let end = ring.last();
            let mut next = ways.swap_remove(ways.iter().position(|way| way.first() == end || way.last() == end)?);
            if next.first() != end {
                next.reverse();
            }
            ring.extend(&next[1..]);
        }
        rings.push(ring);
    }
    Some(rings)
}
