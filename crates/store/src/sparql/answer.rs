use crate::Dialect;
use crate::xml::{xml_term, xml_triple};
use oxrdf::{Term, Triple, Variable};
use oxrdfio::{JsonLdProfileSet, RdfFormat, RdfSerializer};
use sparesults::{QueryResultsFormat, QueryResultsSerializer};
use std::borrow::Cow;
use std::io::{self, Write};

/// The result of a query.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// Of SELECT.
    Rows {
        /// The columns' names, without the question mark.
        variables: Vec<String>,
        /// In each row, the value of each variable that is bound.
        rows: Vec<Vec<Option<Term>>>,
    },
    /// Of ASK.
    Boolean(bool),
    /// Of CONSTRUCT and DESCRIBE.
    Triples(Vec<Triple>),
}

/// A standard way to write an [`Answer`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AnswerFormat {
    /// SPARQL results as JSON.
    Json,
    /// SPARQL results as XML.
    Xml,
    /// SPARQL results as CSV.
    Csv,
    /// SPARQL results as TSV.
    Tsv,
    /// Turtle, for triples only.
    Turtle,
    /// N-Triples, for triples only.
    NTriples,
    /// RDF/XML, for triples only.
    RdfXml,
    /// JSON-LD, for triples only.
    JsonLd,
    /// CSV for people. A cell that a spreadsheet would run as a formula gets an apostrophe in front.
    SpreadsheetCsv,
}

impl Answer {
    /// Writes the answer. In the formats for results, triples become rows of subject, predicate and object.
    pub fn write(&self, format: AnswerFormat, dialect: &Dialect, mut out: impl Write) -> io::Result<()> {
        let results = match (format, self) {
            (AnswerFormat::Json, _) => QueryResultsFormat::Json,
            (AnswerFormat::Xml, _) => QueryResultsFormat::Xml,
            (AnswerFormat::Csv | AnswerFormat::SpreadsheetCsv, _) => QueryResultsFormat::Csv,
            (AnswerFormat::Tsv, _) => QueryResultsFormat::Tsv,
            (AnswerFormat::NTriples, Self::Triples(triples)) => {
                return triples.iter().try_for_each(|triple| writeln!(out, "{triple} ."));
            }
            (AnswerFormat::Turtle, Self::Triples(triples)) => return write_turtle(triples, dialect, out),
            (AnswerFormat::RdfXml, Self::Triples(triples)) => {
                let mut writer = RdfSerializer::from_format(RdfFormat::RdfXml).for_writer(out);
                triples.iter().try_for_each(|triple| writer.serialize_triple(&xml_triple(triple)))?;
                return writer.finish().map(drop);
            }
            (AnswerFormat::JsonLd, Self::Triples(triples)) => {
                let syntax = RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() };
                let mut writer = RdfSerializer::from_format(syntax).for_writer(out);
                triples.iter().try_for_each(|triple| writer.serialize_triple(triple))?;
                return writer.finish().map(drop);
            }
            _ => return Err(io::Error::new(io::ErrorKind::InvalidInput, "only CONSTRUCT and DESCRIBE give triples")),
        };
        let serializer = QueryResultsSerializer::from_format(results);
        match self {
            Self::Boolean(holds) => serializer.serialize_boolean_to_writer(out, *holds).map(drop),
            Self::Rows { variables, rows } => {
                let variables: Vec<Variable> = variables.iter().map(Variable::new_unchecked).collect();
                let mut writer = serializer.serialize_solutions_to_writer(out, variables.clone())?;
                for row in rows {
                    let bound = variables.iter().zip(row).filter_map(|(name, value)| Some((name, value.as_ref()?)));
                    let cells = Vec::from_iter(bound.map(|(name, value)| (name, cell(value, format))));
                    writer.serialize(cells.iter().map(|(name, value)| (*name, &**value)))?;
                }
                writer.finish().map(drop)
            }
            Self::Triples(triples) => {
                let row = |t: &Triple| {
                    vec![Some(t.subject.clone().into()), Some(t.predicate.clone().into()), Some(t.object.clone())]
                };
                let variables = ["subject", "predicate", "object"].map(String::from).into();
                Self::Rows { variables, rows: triples.iter().map(row).collect() }.write(format, dialect, out)
            }
        }
    }
}

/// A term as a format may hold it.
fn cell(term: &Term, format: AnswerFormat) -> Cow<'_, Term> {
    match (format, term) {
        (AnswerFormat::Xml, _) => xml_term(term),
        (AnswerFormat::SpreadsheetCsv, Term::Literal(literal)) if is_formula(literal.value()) => {
            Cow::Owned(oxrdf::Literal::from(format!("'{}", literal.value())).into())
        }
        _ => Cow::Borrowed(term),
    }
}

/// Whether a spreadsheet would run a cell with this text. A number with a sign is only a number.
pub fn is_formula(text: &str) -> bool {
    let starts_like_one = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    starts_like_one && !text.parse().is_ok_and(f64::is_finite)
}

fn write_turtle(triples: &[Triple], dialect: &Dialect, out: impl Write) -> io::Result<()> {
    let serializer =
        dialect.prefixes.iter().try_fold(oxttl::TurtleSerializer::new(), |s, (prefix, iri)| s.with_prefix(prefix, iri));
    let mut writer = serializer.map_err(io::Error::other)?.for_writer(out);
    triples.iter().try_for_each(|triple| writer.serialize_triple(triple))?;
    writer.finish().map(drop)
}
