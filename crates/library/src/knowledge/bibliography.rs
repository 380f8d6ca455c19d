use crate::properties::About;
use crate::vocabulary::{PUBLICATIONS, dcterms, node, owl};
use biblatex::{Bibliography, ChunksExt};
use oxrdf::Triple;
use oxrdf::vocab::rdf;

/// The entries of a BibTeX file, each named by its key.
pub(super) fn triples(bytes: &[u8]) -> Result<Vec<Triple>, String> {
    let text = shapewright_formats::decode_text(bytes);
    let mut triples = Vec::new();
    let line = |at: usize| 1 + text.bytes().take(at).filter(|&byte| byte == b'\n').count();
    for entry in
        Bibliography::parse(&text).map_err(|error| format!("line {}: {}", line(error.span.start), error.kind))?.iter()
    {
        let escape = |byte: u8| {
            if byte.is_ascii_alphanumeric() || b"-_:".contains(&byte) {
                char::from(byte).to_string()
            } else {
                format!("%{byte:02X}")
            }
        };
        let mut about = About(node(PUBLICATIONS, String::from_iter(entry.key.bytes().map(escape))), &mut triples);
        about.link(rdf::TYPE, owl::NAMED_INDIVIDUAL).link(rdf::TYPE, dcterms::PUBLICATION);
        for (field, property) in [
            ("title", dcterms::TITLE),
            ("year", dcterms::ISSUED),
            ("date", dcterms::ISSUED),
            ("doi", dcterms::IDENTIFIER),
        ] {
            entry.get(field).into_iter().for_each(|value| _ = about.value(property, value.format_verbatim()));
        }
        entry
            .author()
            .unwrap_or_default()
            .iter()
            .for_each(|author| _ = about.value(dcterms::CREATOR, author.to_string()));
    }
    Ok(triples)
}
