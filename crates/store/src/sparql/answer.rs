use crate::Dialect;
use oxrdf::{Term, Triple, Variable};
use oxrdfio::{JsonLdProfileSet, RdfFormat, RdfSerializer};
use sparesults::{QueryResultsFormat, QueryResultsSerializer};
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
}

impl Answer {
    /// Writes the answer. In the formats for results, triples become rows of subject, predicate and object.
    pub fn write(&self, format: AnswerFormat, dialect: &Dialect, mut out: impl Write) -> io::Result<()> {
        let results = match (format, self) {
            (AnswerFormat::Json, _) => QueryResultsFormat::Json,
            (AnswerFormat::Xml, _) => QueryResultsFormat::Xml,
            (AnswerFormat::Csv, _) => QueryResultsFormat::Csv,
            (AnswerFormat::Tsv, _) => QueryResultsFormat::Tsv,
            (AnswerFormat::NTriples, Self::Triples(triples)) => {
                return triples.iter().try_for_each(|triple| writeln!(out, "{triple} ."));
            }
            (AnswerFormat::Turtle, Self::Triples(triples)) => return write_turtle(triples, dialect, out),
            (AnswerFormat::RdfXml | AnswerFormat::JsonLd, Self::Triples(triples)) => {
                let syntax = if format == AnswerFormat::RdfXml {
                    RdfFormat::RdfXml
                } else {
                    RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() }
                };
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
                    writer.serialize(
                        variables.iter().zip(row).filter_map(|(variable, value)| Some((variable, value.as_ref()?))),
                    )?;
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

fn write_turtle(triples: &[Triple], dialect: &Dialect, out: impl Write) -> io::Result<()> {
    let serializer =
        dialect.prefixes.iter().try_fold(oxttl::TurtleSerializer::new(), |s, (prefix, iri)| s.with_prefix(prefix, iri));
    let mut writer = serializer.map_err(io::Error::other)?.for_writer(out);
    triples.iter().try_for_each(|triple| writer.serialize_triple(triple))?;
    writer.finish().map(drop)
}
