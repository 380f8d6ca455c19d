//! Choosing the format of an answer.

use crate::problem::{Problem, Result};
use axum::http::StatusCode;
use shapewright_library::{Answer, AnswerFormat, Dialect, RdfSyntax};

/// Each with its media types, the proper one first. Of those that a client likes equally, the earlier wins.
type Offers = [(AnswerFormat, &'static [&'static str]); 4];

const RESULTS: Offers = [
    (AnswerFormat::Json, &["application/sparql-results+json", "application/json"]),
    (AnswerFormat::Xml, &["application/sparql-results+xml", "application/xml", "text/xml"]),
    (AnswerFormat::Csv, &["text/csv", "text/plain"]),
    (AnswerFormat::Tsv, &["text/tab-separated-values"]),
];
const TRIPLES: Offers = [
    (AnswerFormat::Turtle, &["text/turtle", "application/x-turtle", "application/turtle", "text/n3"]),
    (AnswerFormat::NTriples, &["application/n-triples", "text/plain"]),
    (AnswerFormat::RdfXml, &["application/rdf+xml", "application/xml", "text/xml"]),
    (AnswerFormat::JsonLd, &["application/ld+json", "application/json"]),
];

/// An answer in the format that an Accept header likes best, with its media type.
pub(super) fn written(
    answer: &Answer,
    accept: &str,
    is_for_spreadsheet: bool,
    dialect: &Dialect,
) -> Result<(String, Vec<u8>)> {
    let offers = if matches!(answer, Answer::Triples(_)) { &TRIPLES } else { &RESULTS };
    // Triples can be rows too, for a client that takes nothing else.
    let (format, media_type) = choose(offers, accept).or_else(|| choose(&RESULTS, accept)).ok_or_else(|| {
        Problem::new(
            StatusCode::NOT_ACCEPTABLE,
            format!("this answer can be {}", offers.map(|(_, types)| types[0]).join(", ")),
        )
    })?;
    let format = if format == AnswerFormat::Csv && is_for_spreadsheet { AnswerFormat::SpreadsheetCsv } else { format };
    let mut bytes = Vec::new();
    answer.write(format, dialect, &mut bytes).map_err(|error| Problem::new(StatusCode::NOT_ACCEPTABLE, error))?;
    Ok((format!("{media_type}{}", if media_type.starts_with("text/") { "; charset=utf-8" } else { "" }), bytes))
}

/// The syntax of a document that is sent with this media type.
pub(super) fn syntax_of(media_type: &str) -> Option<RdfSyntax> {
    let (format, _) = TRIPLES.iter().find(|(_, media_types)| media_types.contains(&media_type))?;
    Some(match format {
        AnswerFormat::RdfXml => RdfSyntax::RdfXml,
        AnswerFormat::JsonLd => RdfSyntax::JsonLd,
        _ => RdfSyntax::Turtle,
    })
}

fn choose(offers: &Offers, accept: &str) -> Option<(AnswerFormat, &'static str)> {
    let accept = Some(accept.to_lowercase()).filter(|accept| !accept.trim().is_empty()).unwrap_or("*/*".to_owned());
    let ranges = Vec::from_iter(accept.split(',').map(|range| {
        let mut pieces = range.split(';').map(str::trim);
        let name = pieces.next().unwrap_or_default();
        (name, pieces.find_map(|piece| piece.strip_prefix("q=")?.parse().ok()).unwrap_or(1.0f32))
    }));
    // The most exact range that fits gives the quality. Of equal qualities, the more exact is the better.
    let liking = |types: &[&str]| {
        let family = format!("{}/*", types[0].split('/').next().unwrap_or_default());
        [&types[..1], &types[1..], &[&family], &["*/*"]].iter().zip((0..4).rev()).find_map(|(names, exactness)| {
            ranges
                .iter()
                .find(|(name, _)| names.contains(name))
                .map(|&(_, quality)| ((quality * 1e3) as u32, exactness))
        })
    };
    let liked = offers
        .iter()
        .rev()
        .filter_map(|&(format, types)| Some((liking(types).filter(|liking| liking.0 > 0)?, format, types[0])));
    liked.max_by_key(|(liking, ..)| *liking).map(|(_, format, media_type)| (format, media_type))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_liked_format_is_chosen() {
        for (accept, expected) in [
            ("", Some(AnswerFormat::Json)),
            ("*/*", Some(AnswerFormat::Json)),
            ("TEXT/CSV; charset=utf-8", Some(AnswerFormat::Csv)),
            ("*/*, text/tab-separated-values", Some(AnswerFormat::Tsv)),
            ("text/csv;q=0.5, application/sparql-results+xml;q=0.8", Some(AnswerFormat::Xml)),
            ("application/sparql-results+json;q=0, */*;q=0.1", Some(AnswerFormat::Xml)),
            ("text/*", Some(AnswerFormat::Csv)),
            ("image/png", None),
        ] {
            assert_eq!(choose(&RESULTS, accept).map(|(format, _)| format), expected, "{accept}");
        }
    }
}
