use crate::Record;
use crate::error::Caused;
use quick_xml::events::{BytesStart, Event};
use std::io::{BufRead, Read};

pub(crate) enum Element {
    /// Its longitude and latitude.
    Node([f64; 2]),
    /// The ids of its nodes.
    Way(Vec<i64>),
    /// The ids of the ways that bound it.
    Relation(Vec<i64>),
}

/// What is called with each element's id, geometry and tags.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(i64, Element, Record);

fn is_boundary(role: &str) -> bool {
    matches!(role, "outer" | "inner" | "")
}

pub(crate) fn walk_pbf(bytes: impl Read + Send, visit: Visit) -> Caused<()> {
    fn record<'a>(tags: impl Iterator<Item = (&'a str, &'a str)>) -> Record {
        let mut record = Record::default();
        tags.for_each(|(name, value)| record.set(name, value));
        record
    }
    let walked = osmpbf::ElementReader::new(bytes).for_each(|element| match element {
        osmpbf::Element::Node(own) => visit(own.id(), Element::Node([own.lon(), own.lat()]), record(own.tags())),
        osmpbf::Element::DenseNode(own) => visit(own.id(), Element::Node([own.lon(), own.lat()]), record(own.tags())),
        osmpbf::Element::Way(own) => visit(own.id(), Element::Way(own.refs().collect()), record(own.tags())),
        osmpbf::Element::Relation(own) => {
            let ways = own
                .members()
                .filter(|own| own.member_type == osmpbf::RelMemberType::Way && own.role().is_ok_and(is_boundary));
            visit(own.id(), Element::Relation(ways.map(|way| way.member_id).collect()), record(own.tags()));
        }
    });
    Ok(walked.map_err(|error| format!("it is damaged or cut short: {error}"))?)
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let value = tag.attributes().flatten().find(|attribute| attribute.key.0 == name)?.value;
    Some(quick_xml::escape::unescape(&value).map_or_else(|_| value.to_string(), |plain| plain.into_owned()))
}

fn number<T: std::str::FromStr>(tag: &BytesStart, name: &str) -> Result<T, String> {
    attribute(tag, name)
        .and_then(|text| text.trim().parse().ok())
        .ok_or_else(|| format!("<{:.20}> has no number as its {name}", tag.name().0))
}

pub(crate) fn walk_xml(text: impl BufRead, visit: Visit) -> Caused<()> {
    let (mut reader, mut buffer, mut line) = (quick_xml::Reader::from_reader(text), Vec::new(), 1);
    let (mut open, mut depth) = (None, 0);
    loop {
        let at = |cause: &dyn std::fmt::Display| format!("line {line}: {cause}");
        let (opened, is_closed) = match reader.read_event_into(&mut buffer).map_err(|error| at(&error))? {
            Event::Start(tag) => (Some(tag), false),
            Event::Empty(tag) => (Some(tag), true),
            Event::Eof if depth > 0 => return Err(at(&"the file ends within an element; it may be cut short").into()),
            Event::Eof => return Ok(()),
            other => (None, matches!(other, Event::End(_))),
        };
        if let Some(tag) = opened {
            if depth == 0 && tag.name().0 != "osm" {
                return Err(at(&format!("expected OpenStreetMap's <osm>, but this is <{:.40}>", tag.name().0)).into());
            }
            depth += 1;
            step(&tag, &mut open, visit).map_err(|cause| at(&cause))?;
        }
        depth -= usize::from(is_closed);
        if let Some((id, element, record)) = open.take_if(|_| depth <= 1) {
            visit(id, element, record);
        }
        line += buffer.drain(..).filter(|byte| *byte == b'\n').count();
    }
}

fn step(tag: &BytesStart, open: &mut Option<(i64, Element, Record)>, visit: Visit) -> Result<(), String> {
    let is = |name: &str, value: &str| attribute(tag, name).is_some_and(|own| own == value);
    let node = || Ok::<_, String>(Element::Node([number(tag, "lon")?, number(tag, "lat")?]));
    let start = |element: Element| Ok::<_, String>(Some((number(tag, "id")?, element, Record::default())));
    match (tag.name().0, &mut *open) {
        // An editor keeps what was deleted in it.
        ("node" | "way" | "relation", _) if is("action", "delete") || is("visible", "false") => {}
        ("node", _) => *open = start(node()?)?,
        ("way", _) => *open = start(Element::Way(Vec::new()))?,
        ("relation", _) => *open = start(Element::Relation(Vec::new()))?,
        ("tag", Some((_, _, record))) => {
            record.set(&attribute(tag, "k").unwrap_or_default(), &attribute(tag, "v").unwrap_or_default())
        }
        ("nd", Some((_, Element::Way(nodes), _))) => {
            let id = *nodes.push_mut(number(tag, "ref")?);
            // Overpass can write a way's coordinates in it.
            node().into_iter().for_each(|node| visit(id, node, Record::default()));
        }
        ("member", Some((_, Element::Relation(ways), _)))
            if is("type", "way") && is_boundary(&attribute(tag, "role").unwrap_or_default()) =>
        {
            ways.push(number(tag, "ref")?);
        }
        _ => {}
    }
    Ok(())
}
