use crate::error::{Result, StoreError};
use crate::xml::xml_triple;
use oxrdf::{BlankNode, NamedOrBlankNode, Quad, Term, Triple};
use oxrdfio::{JsonLdProfileSet, RdfFormat, RdfParser, RdfSerializer};
use std::collections::HashMap;

/// Deeper JSON is refused.
const MAX_NESTING: usize = 128;
/// In bytes, what the entities of an XML document may expand to.
const MAX_EXPANSION: usize = 512 << 20;

/// A way to write triples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RdfSyntax {
    /// Turtle, or N-Triples, which is part of it.
    Turtle,
    /// RDF/XML.
    RdfXml,
    /// JSON-LD.
    JsonLd,
}

impl RdfSyntax {
    /// That of a text, by how it starts.
    fn sniff(text: &str) -> Self {
        let start = text.trim_start();
        // An IRI has no space in it, and the first tag of RDF/XML declares a namespace.
        let first_tag = start.split('>').next().unwrap_or_default();
        let within_arrays = start.trim_start_matches(|c: char| c == '[' || c.is_whitespace());
        if start.starts_with("<!--") || start.starts_with('<') && first_tag.contains(char::is_whitespace) {
            Self::RdfXml
        } else if within_arrays.starts_with('{') || within_arrays.trim_end() == "]" {
            Self::JsonLd
        } else {
            Self::Turtle
        }
    }
}

/// The triples of a document in RDF/XML, Turtle, N-Triples or JSON-LD, told apart by how it starts.
///
/// Relative IRIs are taken against `base`. Nothing is fetched, so a JSON-LD context must be in the document.
/// Blank nodes are named after the document, so that it always gives the same triples.
pub fn parse_rdf(bytes: &[u8], base: &str) -> Result<Vec<Triple>> {
    parse_rdf_as(bytes, base, None)
}

/// The same for a document that is declared to have some syntax.
///
/// One that is sound only in another syntax is read in that. The error of any other is that of the declared one.
pub fn parse_rdf_as(bytes: &[u8], base: &str, declared: Option<RdfSyntax>) -> Result<Vec<Triple>> {
    let text = decode_text(bytes)?;
    if ["Prefix(", "Ontology("].iter().any(|start| text.trim_start().starts_with(start)) {
        let message = "line 1: this is OWL's functional syntax; save it as RDF/XML or Turtle";
        return Err(StoreError::Syntax(message.to_owned()));
    }
    let sniffed = RdfSyntax::sniff(&text);
    let syntax = declared.unwrap_or(sniffed);
    let mut triples = match parse(&text, base, syntax) {
        Err(error) if syntax != sniffed => parse(&text, base, sniffed).map_err(|_| error)?,
        parsed => parsed?,
    };
    let document = blake3::Hasher::new().update(base.as_bytes()).update(bytes).finalize().to_hex();
    rename_blank_nodes(&mut triples, |number| BlankNode::new_unchecked(format!("n{document:.12}-{number}")));
    Ok(triples)
}

fn parse(mut text: &str, base: &str, syntax: RdfSyntax) -> Result<Vec<Triple>> {
    let format = match syntax {
        RdfSyntax::Turtle => RdfFormat::Turtle,
        RdfSyntax::RdfXml => {
            check_entities(text)?;
            // The text is UTF-8 by now, whatever its declaration says.
            if text.trim_start().starts_with("<?xml") {
                text = text.split_once("?>").map_or(text, |(_, rest)| rest);
            }
            RdfFormat::RdfXml
        }
        RdfSyntax::JsonLd => {
            check_nesting(text)?;
            RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() }
        }
    };
    let mistake = |error: &dyn std::fmt::Display| StoreError::Syntax(format!("as {}: {error}", format.name()));
    let parser = RdfParser::from_format(format).with_base_iri(base).map_err(|error| mistake(&error))?;
    parser.for_slice(text).map(|quad| quad.map(Triple::from).map_err(|error| mistake(&error))).collect()
}

/// Gives each blank node a new name. `name` gets its number, from zero in the order in which they first occur.
pub fn rename_blank_nodes(triples: &mut [Triple], name: impl Fn(usize) -> BlankNode) {
    let mut renamed: HashMap<BlankNode, BlankNode> = HashMap::new();
    let mut rename = |node: &mut BlankNode| {
        let number = renamed.len();
        *node = renamed.entry(node.clone()).or_insert_with(|| name(number)).clone();
    };
    for triple in triples {
        if let NamedOrBlankNode::BlankNode(node) = &mut triple.subject {
            rename(node);
        }
        if let Term::BlankNode(node) = &mut triple.object {
            rename(node);
        }
    }
}

/// The quad on one line of N-Quads. An empty line or a comment has none.
pub fn parse_quad(line: &str) -> Result<Option<Quad>> {
    let quads = oxttl::NQuadsParser::new().lenient().for_slice(line).collect::<std::result::Result<Vec<_>, _>>();
    let mut quads = quads.map_err(|error| StoreError::Syntax(error.message().to_owned()))?;
    match quads.len() {
        0 | 1 => Ok(quads.pop()),
        _ => Err(StoreError::Syntax("a line holds one quad".to_owned())),
    }
}

/// Triples as a document of RDF/XML, with these prefixes and their namespaces.
pub fn to_rdf_xml(triples: &[Triple], prefixes: &[(&str, &str)]) -> std::io::Result<Vec<u8>> {
    let start = RdfSerializer::from_format(RdfFormat::RdfXml);
    let prefixed =
        prefixes.iter().try_fold(start, |serializer, &(prefix, namespace)| serializer.with_prefix(prefix, namespace));
    let mut writer = prefixed.map_err(std::io::Error::other)?.for_writer(Vec::new());
    triples.iter().try_for_each(|triple| writer.serialize_triple(&xml_triple(triple)))?;
    writer.finish()
}

/// Text in the encoding that its byte-order mark or XML declaration names, and else in UTF-8.
pub fn decode_text(bytes: &[u8]) -> Result<String> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]).into_owned();
    let declared = head.strip_prefix("<?xml").and_then(|rest| rest.split_once("encoding")?.1.split(['"', '\'']).nth(1));
    let encoding =
        declared.and_then(|name| encoding_rs::Encoding::for_label(name.as_bytes())).unwrap_or(encoding_rs::UTF_8);
    let (text, _, is_malformed) = encoding.output_encoding().decode(bytes);
    match text.find(char::REPLACEMENT_CHARACTER).filter(|_| is_malformed) {
        Some(at) => Err(StoreError::Syntax(format!(
            "line {}: this is not UTF-8; save it as UTF-8",
            1 + text[..at].matches('\n').count()
        ))),
        None => Ok(text.trim_end_matches('\u{1A}').to_owned()),
    }
}

fn check_nesting(json: &str) -> Result<()> {
    let (mut depth, mut in_string, mut bytes) = (0usize, false, json.bytes());
    while let Some(byte) = bytes.next().filter(|_| depth <= MAX_NESTING) {
        match byte {
            b'\\' => _ = bytes.next(),
            b'"' => in_string = !in_string,
            b'[' | b'{' if !in_string => depth += 1,
            b']' | b'}' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    if depth > MAX_NESTING {
        Err(StoreError::Syntax(format!("it is nested deeper than the limit of {MAX_NESTING}")))
    } else {
        Ok(())
    }
}

/// Takes each reference to be to the longest entity, which is never too little.
fn check_entities(xml: &str) -> Result<()> {
    let references = |text: &str| text.matches('&').count();
    let mut sizes: HashMap<&str, usize> = HashMap::new();
    for declaration in xml.split("<!ENTITY").skip(1) {
        let (name, rest) = declaration.split_at(declaration.find(['"', '\'']).unwrap_or(0));
        let value = rest.get(..1).and_then(|quote| rest.split(quote).nth(1)).unwrap_or(rest);
        let size_of =
            |reference: &str| sizes.get(reference.split(';').next().unwrap_or_default()).copied().unwrap_or(0);
        let size = value.split('&').skip(1).map(size_of).fold(value.len(), usize::saturating_add);
        let known = sizes.entry(name.trim_matches(|c: char| c == '%' || c.is_whitespace())).or_default();
        *known = size.max(*known);
    }
    match sizes.into_values().max().unwrap_or(0).saturating_mul(references(xml)) > MAX_EXPANSION {
        true => {
            Err(StoreError::Syntax(format!("its entities could expand past the limit of {} MiB", MAX_EXPANSION >> 20)))
        }
        false => Ok(()),
    }
}
