use crate::error::{Result, StoreError};
use oxrdf::{BlankNode, NamedOrBlankNode, Term, Triple};
use oxrdfio::{JsonLdProfileSet, RdfFormat, RdfParser, RdfSerializer};
use std::collections::HashMap;

/// Deeper JSON is refused.
const MAX_NESTING: usize = 128;
/// In bytes, what the entities of an XML document may expand to.
const MAX_EXPANSION: usize = 512 << 20;

/// The triples of a document in RDF/XML, Turtle, N-Triples or JSON-LD, told apart by how it starts.
///
/// Relative IRIs are taken against `base`. Nothing is fetched, so a JSON-LD context must be in the document.
/// Blank nodes are named after the document, so that it always gives the same triples.
pub fn parse_rdf(bytes: &[u8], base: &str) -> Result<Vec<Triple>> {
    let text = decode_text(bytes)?;
    let start = text.trim_start_matches(|c: char| c.is_whitespace());
    let first_tag = start.split('>').next().unwrap_or_default();
    let (format, text) = if start.starts_with("Prefix(") || start.starts_with("Ontology(") {
        return Err(StoreError::Syntax(
            "line 1: this is OWL's functional syntax; save it as RDF/XML or Turtle".to_owned(),
        ));
    } else if start.starts_with('<') && first_tag.contains(char::is_whitespace) {
        check_entities(start)?;
        // The text is UTF-8 by now, whatever its declaration says.
        (
            RdfFormat::RdfXml,
            text.split_once("?>").filter(|_| start.starts_with("<?xml")).map_or(&*text, |(_, rest)| rest),
        )
    } else if start.trim_start_matches(|c: char| c == '[' || c.is_whitespace()).starts_with('{') {
        check_nesting(start)?;
        (RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() }, &*text)
    } else {
        (RdfFormat::Turtle, &*text)
    };
    let syntax = |error: &dyn std::fmt::Display| StoreError::Syntax(format!("as {}: {error}", format.name()));
    let parser = RdfParser::from_format(format).with_base_iri(base).map_err(|error| syntax(&error))?;
    let triples = parser.for_slice(text).map(|quad| quad.map(Triple::from).map_err(|error| syntax(&error)));
    let (mut triples, mut numbers) = (triples.collect::<Result<Vec<Triple>>>()?, HashMap::new());
    let document = blake3::Hasher::new().update(base.as_bytes()).update(bytes).finalize().to_hex();
    for Triple { subject, object, .. } in &mut triples {
        let subject = if let NamedOrBlankNode::BlankNode(node) = subject { Some(node) } else { None };
        for node in subject.into_iter().chain(if let Term::BlankNode(node) = object { Some(node) } else { None }) {
            let next = numbers.len();
            *node =
                BlankNode::new_unchecked(format!("n{document:.12}-{}", numbers.entry(node.clone()).or_insert(next)));
        }
    }
    Ok(triples)
}

/// Triples as a document of RDF/XML, with these prefixes and their namespaces.
pub fn to_rdf_xml(triples: &[Triple], prefixes: &[(&str, &str)]) -> std::io::Result<Vec<u8>> {
    let start = RdfSerializer::from_format(RdfFormat::RdfXml);
    let prefixed =
        prefixes.iter().try_fold(start, |serializer, &(prefix, namespace)| serializer.with_prefix(prefix, namespace));
    let mut writer = prefixed.map_err(std::io::Error::other)?.for_writer(Vec::new());
    triples.iter().try_for_each(|triple| writer.serialize_triple(triple))?;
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
