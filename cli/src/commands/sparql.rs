use crate::console::{Console, tell};
use crate::failure::{Failure, Outcome};
use crate::place::Place;
use crate::text::{counted, table};
use shapewright_library::{Answer, AnswerFormat, Dialect, Term, is_update, read_sparql};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// Run a SPARQL query or update
#[derive(clap::Args)]
#[command(
    after_help = "The default graph is the union of all graphs. The prefixes sw, object, human, creature, world, smart, asset, part, g, rdf, \
    rdfs, owl, xsd, dcterms, prov and skos are declared."
)]
pub(crate) struct Sparql {
    /// The query or update, or - to read it from standard input
    #[arg(required_unless_present = "file")]
    query: Option<String>,
    /// Read it from a file
    #[arg(long, conflicts_with = "query")]
    file: Option<PathBuf>,
    /// How to print the result. Turtle and N-Triples are for CONSTRUCT and DESCRIBE
    #[arg(long, value_enum, ignore_case = true)]
    format: Option<Format>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Table,
    Json,
    /// For spreadsheets: a cell that would run as a formula gets an apostrophe in front
    Csv,
    /// For programs: CSV as the SPARQL standard has it
    RawCsv,
    Tsv,
    Xml,
    Turtle,
    Ntriples,
}

impl Sparql {
    pub(crate) fn run(self, place: &Place, console: &Console) -> Outcome {
        let text = match (self.query, &self.file) {
            (Some(text), _) if text != "-" => text,
            (_, Some(file)) => std::fs::File::open(file).and_then(read_sparql).map_err(Failure::of(file))?,
            _ => read_sparql(io::stdin()).map_err(Failure::of(Path::new("standard input")))?,
        };
        let named = |error: shapewright_library::Error| {
            self.file.as_deref().map_or_else(|| Failure::Other(error.to_string()), |file| Failure::of(file)(&error))
        };
        let (library, chosen) = (place.open()?, self.format.or(console.json.then_some(Format::Json)));
        let console = Console { json: chosen == Some(Format::Json) };
        if is_update(&text) {
            let changes = library.update(&text).map_err(named)?;
            let result = serde_json::json!({ "inserted": changes.inserted, "deleted": changes.deleted });
            return console.print(&result, |_| {
                vec![format!("Inserted {}, deleted {}", counted(changes.inserted, "fact"), changes.deleted)]
            });
        }
        let (answer, dialect) = (library.query(&text).map_err(named)?, library.dialect());
        let is_triples = matches!(answer, Answer::Triples(_));
        let format = match chosen.unwrap_or(if is_triples { Format::Turtle } else { Format::Table }) {
            Format::Table => return console.print(&(), |()| as_table(&answer, &dialect)),
            Format::Turtle | Format::Ntriples if !is_triples => {
                return Err(Failure::Usage(
                    "only CONSTRUCT and DESCRIBE give triples; choose table, json, csv, tsv or xml".to_owned(),
                ));
            }
            Format::Json => AnswerFormat::Json,
            Format::Csv => AnswerFormat::SpreadsheetCsv,
            Format::RawCsv => AnswerFormat::Csv,
            Format::Tsv => AnswerFormat::Tsv,
            Format::Xml => AnswerFormat::Xml,
            Format::Turtle => AnswerFormat::Turtle,
            Format::Ntriples => AnswerFormat::NTriples,
        };
        let mut out = io::BufWriter::new(io::stdout().lock());
        answer.write(format, &dialect, &mut out)?;
        if matches!(format, AnswerFormat::Json | AnswerFormat::Xml) || matches!(answer, Answer::Boolean(_)) {
            writeln!(out)?;
        }
        Ok(out.flush()?)
    }
}

pub(super) fn as_table(answer: &Answer, dialect: &Dialect) -> Vec<String> {
    let cell = |term: &Term| match term {
        Term::NamedNode(node) => dialect.abbreviate(node.as_str()).unwrap_or_else(|| node.to_string()),
        Term::Literal(literal) => literal.value().to_owned(),
        Term::BlankNode(node) => node.to_string(),
    };
    let lines = match answer {
        Answer::Boolean(holds) => vec![holds.to_string()],
        Answer::Rows { variables, rows } => {
            let headings: Vec<String> = variables.iter().map(|name| format!("?{name}")).collect();
            let cells = |row: &Vec<Option<Term>>| {
                (0..headings.len()).map(|i| row.get(i).and_then(Option::as_ref).map(cell).unwrap_or_default()).collect()
            };
            table(&headings.iter().map(String::as_str).collect::<Vec<_>>(), rows.iter().map(cells))
        }
        Answer::Triples(triples) => {
            let terms =
                triples.iter().map(|t| [t.subject.clone().into(), t.predicate.clone().into(), t.object.clone()]);
            table(&["SUBJECT", "PREDICATE", "OBJECT"], terms.map(|terms| terms.iter().map(cell).collect()))
        }
    };
    if lines.is_empty() {
        tell("No results.");
    }
    lines
}
