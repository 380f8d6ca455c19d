use crate::error::{Result, StoreError};
use oxrdf::Triple;
use oxrdfio::{JsonLdProfileSet, RdfFormat, RdfParser, RdfSerializer};

/// Deeper JSON is refused.
const MAX_NESTING: usize = 128;

/// The triples of a document in RDF/XML, Turtle, N-Triples or JSON-LD, told apart by how it starts.
///
/// Relative IRIs are taken against `base`. Nothing is fetched, so a JSON-LD context must be in the document.
pub fn parse_rdf(bytes: &[u8], base: &str) -> Result<Vec<Triple>> {
    let text = decode_text(bytes)?;
    let start = text.trim_start_matches(|c: char| c.is_whitespace());
    let first_tag = start.split('>').next().unwrap_or_default();
    let (format, text) = if start.starts_with("Prefix(") || start.starts_with("Ontology(") {
        return Err(StoreError::Syntax(
            "line 1: this is OWL's functional syntax; save it as RDF/XML or Turtle".to_owned(),
        ));
    } else if start.starts_with('<') && first_tag.contains(char::is_whitespace) {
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
    let parser =
        RdfParser::from_format(format).with_base_iri(base).map_err(|error| syntax(&error))?.rename_blank_nodes();
    parser.for_slice(text).map(|quad| quad.map(Triple::from).map_err(|error| syntax(&error))).collect()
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
