//! OpenStreetMap's XML, with what Overpass and editors add to it.

use super::element::{Element, Geometry, Location, Member, Remarks, Visit, WayNode};
use crate::Record;
use crate::error::Caused;
use quick_xml::events::{BytesStart, Event};
use std::io::BufRead;
use std::str::FromStr;

pub(crate) fn walk_xml(text: impl BufRead, visit: Visit) -> Caused<Remarks> {
    let mut reader = quick_xml::Reader::from_reader(text);
    let mut parser = Parser::default();
    let mut buffer = Vec::new();
    let mut line = 1;
    loop {
        let at_line = |cause: String| format!("line {line}: {cause}");
        match reader.read_event_into(&mut buffer).map_err(|error| at_line(error.to_string()))? {
            Event::Start(tag) => parser.open(&tag).map_err(at_line)?,
            Event::Empty(tag) => {
                parser.open(&tag).map_err(at_line)?;
                parser.close(visit);
            }
            Event::End(_) => parser.close(visit),
            Event::Text(text) => parser.add_text(&text),
            Event::GeneralRef(name) if parser.remark.is_some() => parser.add_text(&unescaped(&format!("&{};", &*name))),
            Event::Eof if parser.depth > 0 => {
                return Err(at_line("the file ends within an element; it may be cut short".to_owned()).into());
            }
            Event::Eof => return Ok(parser.remarks),
            _ => {}
        }
        line += buffer.drain(..).filter(|byte| *byte == b'\n').count();
    }
}

#[derive(Default)]
struct Parser {
    /// The number of open XML elements, of which `<osm>` is the first.
    depth: usize,
    element: Option<Element>,
    /// Whether the latest `<member>` bounds its relation, so that its points are wanted.
    is_in_boundary: bool,
    /// The text so far of an open `<remark>`.
    remark: Option<String>,
    remarks: Remarks,
}

impl Parser {
    fn open(&mut self, tag: &BytesStart) -> Result<(), String> {
        let name = tag.name().0;
        if self.depth == 0 && name != "osm" {
            return Err(format!("expected OpenStreetMap's <osm>, but this is <{name:.40}>"));
        }
        self.depth += 1;
        match name {
            "node" if is_deleted(tag) => self.begin(tag, Geometry::Node(None)),
            "node" => self.begin(tag, Geometry::Node(Location::new(required(tag, "lon")?, required(tag, "lat")?))),
            "way" => self.begin(tag, Geometry::Way(Vec::new())),
            "relation" => self.begin(tag, Geometry::Relation(Vec::new())),
            "remark" => {
                self.remark = Some(String::new());
                Ok(())
            }
            _ => self.add_child(tag),
        }
    }

    fn begin(&mut self, tag: &BytesStart, geometry: Geometry) -> Result<(), String> {
        self.element = Some(Element {
            id: required(tag, "id")?,
            version: number(tag, "version"),
            is_deleted: is_deleted(tag),
            geometry,
            tags: Record::default(),
        });
        Ok(())
    }

    fn add_child(&mut self, tag: &BytesStart) -> Result<(), String> {
        let Some(element) = &mut self.element else { return Ok(()) };
        let text = |name: &str| attribute(tag, name).unwrap_or_default();
        match (tag.name().0, &mut element.geometry) {
            ("tag", _) => element.tags.set(&text("k"), &text("v")),
            ("nd", Geometry::Way(nodes)) => nodes.push(way_node(tag)?),
            ("member", Geometry::Relation(members)) => {
                self.is_in_boundary = text("type") == "way" && Member::is_boundary(&text("role"));
                if self.is_in_boundary {
                    members.push(Member { way: required(tag, "ref")?, nodes: Vec::new() });
                }
            }
            ("nd", Geometry::Relation(members)) if self.is_in_boundary => {
                if let Some(member) = members.last_mut() {
                    member.nodes.push(way_node(tag)?);
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn add_text(&mut self, text: &str) {
        if let Some(remark) = &mut self.remark {
            remark.push_str(text);
        }
    }

    fn close(&mut self, visit: Visit) {
        self.depth = self.depth.saturating_sub(1);
        if self.depth > 1 {
            return;
        }
        if let Some(element) = self.element.take() {
            visit(element);
        }
        if let Some(remark) = self.remark.take() {
            self.remarks.push(Vec::from_iter(remark.split_whitespace()).join(" "));
        }
    }
}

/// Overpass leaves out the id in a relation's geometry, and the location outside a query's box.
fn way_node(tag: &BytesStart) -> Result<WayNode, String> {
    let id = if attribute(tag, "ref").is_some() { Some(required(tag, "ref")?) } else { None };
    let degrees = number(tag, "lon").zip(number(tag, "lat"));
    Ok(WayNode { id, location: degrees.and_then(|(longitude, latitude)| Location::new(longitude, latitude)) })
}

fn is_deleted(tag: &BytesStart) -> bool {
    attribute(tag, "action").as_deref() == Some("delete") || attribute(tag, "visible").as_deref() == Some("false")
}

fn unescaped(text: &str) -> String {
    quick_xml::escape::unescape(text).map_or_else(|_| text.to_owned(), |plain| plain.into_owned())
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let attribute = tag.attributes().flatten().find(|attribute| attribute.key.0 == name)?;
    Some(unescaped(&attribute.value))
}

fn number<T: FromStr>(tag: &BytesStart, name: &str) -> Option<T> {
    attribute(tag, name)?.trim().parse().ok()
}

fn required<T: FromStr>(tag: &BytesStart, name: &str) -> Result<T, String> {
    number(tag, name).ok_or_else(|| format!("<{:.20}> has no number as its {name}", tag.name().0))
}
