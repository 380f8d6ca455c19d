//! XML for COLLADA and 3MF: a stream of tags, and a tree. Prefixes are dropped, and no entity is ever fetched.

use super::text::{decode, line_at};
use crate::error::{Fault, Parsed};
use crate::limits::MAX_DEPTH;
use quick_xml::events::{BytesStart, Event};
use shapewright_mesh::interrupt::light_checkpoint;
use std::borrow::Cow;
use std::ops::Range;

/// Narrow text as a string, by the encoding that its declaration names.
pub(super) fn decode_xml(bytes: &[u8]) -> Cow<'_, str> {
    let declaration = &bytes[..bytes.len().min(100)];
    let label = memchr::memmem::find(declaration, b"encoding")
        .and_then(|at| declaration[at..].split(|b| matches!(b, b'"' | b'\'')).nth(1));
    decode(bytes, label)
}

/// An opening tag.
pub(super) struct Tag<'a>(BytesStart<'a>);

impl Tag<'_> {
    pub(super) fn name(&self) -> &str {
        local(self.0.name().0)
    }

    pub(super) fn attributes(&self) -> impl Iterator<Item = (&str, Cow<'_, str>)> {
        let mut attributes = self.0.attributes();
        attributes.with_checks(false);
        attributes.map_while(Result::ok).map(|attribute| (local(attribute.key.0), unescape(attribute.value)))
    }

    pub(super) fn attribute(&self, name: &str) -> Option<Cow<'_, str>> {
        self.attributes().find(|(key, _)| *key == name).map(|(_, value)| value)
    }
}

fn local(name: &str) -> &str {
    name.rsplit_once(':').map_or(name, |(_, local)| local)
}

/// Exporters forget to escape names, so text that cannot be unescaped stays as it is.
fn unescape(text: Cow<'_, str>) -> Cow<'_, str> {
    match text.contains('&') {
        true => quick_xml::escape::unescape(&text).map(|plain| plain.into_owned().into()).unwrap_or(text.clone()),
        false => text,
    }
}

/// A step through a document.
pub(super) enum Step<'a> {
    /// A tag opens, and its content starts at this offset.
    Open(Tag<'a>, usize),
    /// The innermost tag closes, and its content ends at this offset.
    Close(usize),
}

/// Calls `visit` with each step. A fault without a place gets the line.
pub(super) fn walk<'a>(text: &'a str, mut visit: impl FnMut(Step<'a>) -> Parsed<()>) -> Parsed<()> {
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().allow_dangling_amp = true;
    let at = |offset: u64, fault: Fault| fault.within(format!("line {}", line_at(text.as_bytes(), offset as usize)));
    let mut depth = 0;
    loop {
        light_checkpoint();
        let before = reader.buffer_position();
        let event = reader.read_event().map_err(|error| {
            let hint = if reader.buffer_position() as usize == text.len() { "; it may be cut short" } else { "" };
            at(reader.error_position(), Fault::because(format!("{error}{hint}")))
        })?;
        let after = reader.buffer_position() as usize;
        let visited = match event {
            Event::Start(_) if depth == MAX_DEPTH => {
                Err(Fault::because(format!("elements nest deeper than the limit of {MAX_DEPTH}")))
            }
            Event::Start(tag) => {
                depth += 1;
                visit(Step::Open(Tag(tag), after))
            }
            Event::Empty(tag) => visit(Step::Open(Tag(tag), after)).and_then(|()| visit(Step::Close(after))),
            Event::End(_) => {
                depth -= 1;
                visit(Step::Close(before as usize))
            }
            Event::Eof if depth > 0 => Err(Fault::because("the file ends within an element; it may be cut short")),
            Event::Eof => return Ok(()),
            _ => Ok(()),
        };
        visited.map_err(|fault| at(before, fault))?;
    }
}

/// A whole document, its elements in the order in which they open.
pub(super) struct Tree<'a> {
    text: &'a str,
    entries: Vec<Entry<'a>>,
}

struct Entry<'a> {
    tag: Tag<'a>,
    content: Range<usize>,
    /// The entry after its last descendant.
    end: usize,
}

impl<'a> Tree<'a> {
    pub(super) fn parse(text: &'a str) -> Parsed<Self> {
        let (mut entries, mut open) = (Vec::<Entry>::new(), Vec::new());
        walk(text, |step| {
            match step {
                Step::Open(tag, start) => {
                    open.push(entries.len());
                    entries.push(Entry { tag, content: start..start, end: 0 });
                }
                Step::Close(end) => {
                    let index = open.pop().unwrap_or_default();
                    (entries[index].content.end, entries[index].end) = (end, entries.len());
                }
            }
            Ok(())
        })?;
        Ok(Self { text, entries })
    }

    pub(super) fn root(&self) -> Option<Element<'_>> {
        (!self.entries.is_empty()).then_some(Element { tree: self, index: 0 })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    tree: &'a Tree<'a>,
    /// Tells it from every other element of its tree.
    pub(super) index: usize,
}

impl<'a> Element<'a> {
    fn entry(self) -> &'a Entry<'a> {
        &self.tree.entries[self.index]
    }

    pub(super) fn name(self) -> &'a str {
        self.entry().tag.name()
    }

    pub(super) fn attribute(self, name: &str) -> Option<Cow<'a, str>> {
        self.entry().tag.attribute(name)
    }

    /// Its content as written, with any markup.
    pub(super) fn content(self) -> &'a str {
        self.tree.text.get(self.entry().content.clone()).unwrap_or_default()
    }

    /// Its content as plain text, trimmed.
    pub(super) fn text(self) -> Cow<'a, str> {
        let content = self.content().trim();
        if !content.contains('<') {
            return unescape(content.into());
        }
        let mut pieces = content.split("<!");
        let mut text = unescape(pieces.next().unwrap_or_default().into()).into_owned();
        for piece in pieces {
            let data = piece.strip_prefix("[CDATA[").and_then(|rest| rest.split_once("]]>"));
            let (inside, after) = data.unwrap_or_else(|| (" ", piece.split_once("-->").map_or("", |(_, after)| after)));
            text.extend([inside, &unescape(after.into())]);
        }
        text.trim().to_owned().into()
    }

    pub(super) fn children(self) -> impl Iterator<Item = Self> + use<'a> {
        let inside = move |index: usize| (index < self.entry().end).then_some(Self { index, ..self });
        std::iter::successors(inside(self.index + 1), move |child| inside(child.entry().end))
    }

    pub(super) fn all(self, name: &'a str) -> impl Iterator<Item = Self> + use<'a> {
        self.children().filter(move |child| child.name() == name)
    }

    pub(super) fn child(self, name: &str) -> Option<Self> {
        self.children().find(|child| child.name() == name)
    }

    /// Itself and all within it.
    pub(super) fn descendants(self) -> impl Iterator<Item = Self> + use<'a> {
        (self.index..self.entry().end).map(move |index| Self { index, ..self })
    }

    pub(super) fn descendant(self, name: &str) -> Option<Self> {
        self.descendants().find(|element| element.name() == name)
    }

    pub(super) fn fault(self, cause: impl std::fmt::Display) -> Fault {
        Fault::new(
            format!("line {}, <{}>", line_at(self.tree.text.as_bytes(), self.entry().content.start), self.name()),
            cause,
        )
    }
}
