//! The specification: activities from the recipe, from a sheet or from a query.

use super::grammar::Grammar;
use super::ontology::{ACTIVITY, Class, Ontology, Type, Values};
use crate::error::{Error, Result};
use crate::lang::{Globals, Source, Value, did_you_mean};
use crate::{Attachment, Stock, Table};

const MAX_ELEMENTS: usize = 300;

#[derive(Debug)]
pub(super) struct Element {
    pub(super) name: String,
    /// Its class, and then those above.
    pub(super) lineage: Vec<String>,
    pub(super) values: Values,
    /// Where it was given.
    pub(super) place: String,
}

impl Element {
    pub(super) fn is_called(&self, name: &str) -> bool {
        self.name == name || self.name.to_lowercase() == name.to_lowercase()
    }

    /// It changes when the element does.
    pub(super) fn signature(&self) -> String {
        let values = self.values.iter().map(|(name, value)| format!(", {name} {value}"));
        self.lineage[0].clone() + &String::from_iter(values)
    }

    pub(super) fn refuse(&self, cause: impl std::fmt::Display) -> Error {
        Error::InvalidInput(format!("{}: {cause}", self.place))
    }
}

/// Reads the elements, with a note for each column that no class has.
pub(super) struct Reader<'a> {
    pub(super) ontology: &'a Ontology,
    pub(super) globals: &'a mut Globals,
    pub(super) elements: Vec<Element>,
    pub(super) notes: Vec<String>,
}

impl Reader<'_> {
    pub(super) fn read(&mut self, grammar: &Grammar, sheet: Option<&Attachment>, stock: &Stock) -> Result<()> {
        if let Some(sheet) = sheet {
            let (table, lines) = parse_sheet(sheet)?;
            self.add_rows(&table, &sheet.name, &|row| format!("line {}", lines[row]))?;
        }
        for (name, class, attributes) in grammar.elements.iter().filter(|_| sheet.is_none()) {
            let (class, mut values) = (self.ontology.need(ACTIVITY, &class.text, &class.span)?, Values::new());
            class.assign(attributes, &mut values, self.globals)?;
            self.add(&name.text, class, values, name.span.place())?;
        }
        for query in grammar.queries.iter().filter(|_| sheet.is_none()) {
            self.globals.charge(crate::lang::MAX_WORK / 20, &query.span)?;
            let table =
                stock.answer(&query.value(self.globals)?.to_string()).map_err(|error| query.span.mistake(error))?;
            self.add_rows(&table, &query.span.place(), &|row| format!("row {} of the answer", row + 1))?;
        }
        self.elements.iter().try_for_each(|element| self.check_references(element))
    }

    fn add(&mut self, name: &str, class: &Class, mut values: Values, place: String) -> Result<()> {
        let lacking = class.complete(&mut values, self.globals)?;
        let element = Element { name: name.trim().to_owned(), lineage: class.lineage.clone(), values, place };
        let fault = match (lacking, self.elements.iter().find(|other| other.is_called(&element.name))) {
            _ if !(1..=200).contains(&element.name.chars().count()) => "a name has from 1 to 200 characters".to_owned(),
            _ if self.elements.len() == MAX_ELEMENTS => format!("a world has at most {MAX_ELEMENTS} activities"),
            (Some(attribute), _) => format!("{name:?} needs a value for `{attribute}`"),
            (_, Some(other)) => format!("{name:?} is at {} already", other.place),
            _ if matches!(element.values["participants"], Value::Number(..0.0)) => {
                "`participants` is negative".to_owned()
            }
            _ => {
                self.elements.push(element);
                return Ok(());
            }
        };
        Err(element.refuse(fault))
    }

    fn add_rows(&mut self, table: &Table, source: &str, place_of: &dyn Fn(usize) -> String) -> Result<()> {
        let columns = Vec::from_iter(table.columns.iter().map(|name| name.trim().to_lowercase().replace(' ', "_")));
        let classes = Vec::from_iter(self.ontology.names().filter_map(|name| self.ontology.below(ACTIVITY, name)));
        let known = Vec::from_iter(
            classes.iter().flat_map(|class| class.attributes.keys()).map(String::as_str).chain(["name", "class"]),
        );
        if !columns.iter().any(|column| column == "name") {
            return Err(Error::InvalidInput(format!("{source}: no column is called \"name\"")));
        }
        for column in columns.iter().filter(|column| !column.is_empty() && !known.contains(&column.as_str())) {
            let hint = did_you_mean(column, known.iter().copied()).map_or(String::new(), |hint| format!("; {hint}"));
            self.notes.push(format!("{source}: no class has `{column:.60}`, so that column is passed over{hint}"));
        }
        for (index, row) in table.rows.iter().enumerate() {
            let place = format!("{source}, {}", place_of(index));
            let refuse = |cause: String| Error::InvalidInput(format!("{place}: {cause}"));
            let cell = |name: &str| {
                Some(row.get(columns.iter().position(|own| own == name)?)?.trim()).filter(|text| !text.is_empty())
            };
            if cell("class").is_none() && columns.iter().any(|column| column == "class") {
                let name = cell("name").unwrap_or_default();
                self.notes.push(format!("{place}: {name:.60?} has no class, so it is a plain activity"));
            }
            let word =
                cell("class").and_then(|iri| iri.rsplit(['#', '/', ':']).next()).unwrap_or(ACTIVITY).to_lowercase();
            let names = || Vec::from_iter(classes.iter().map(|class| class.lineage[0].as_str())).join(", ");
            let class = self
                .ontology
                .below(ACTIVITY, &word)
                .ok_or_else(|| refuse(format!("there is no class {word:.60?}; there are {}", names())))?;
            let mut values = Values::new();
            for (name, sort, text) in
                class.attributes.iter().filter_map(|(name, (sort, _))| Some((name, sort, cell(name)?)))
            {
                let wrong = || refuse(format!("`{name}` is of the type {sort}, but this is {text:.40?}"));
                values.insert(
                    name.clone(),
                    parse_cell(sort, text).and_then(|value| sort.admit(value)).ok_or_else(wrong)?,
                );
            }
            self.add(cell("name").unwrap_or_default(), class, values, place)?;
        }
        Ok(())
    }

    fn check_references(&self, element: &Element) -> Result<()> {
        let attributes =
            self.ontology.below(ACTIVITY, &element.lineage[0]).into_iter().flat_map(|class| &class.attributes);
        for (attribute, (sort, _)) in attributes {
            for (name, class) in sort.references(&element.values[attribute]) {
                if !self
                    .elements
                    .iter()
                    .any(|other| other.is_called(name) && other.lineage.iter().any(|own| own == class))
                {
                    return Err(
                        element.refuse(format!("`{attribute}` names {name:.60?}, but there is no such {class}"))
                    );
                }
            }
        }
        Ok(())
    }
}

fn parse_cell(sort: &Type, text: &str) -> Option<Value> {
    let text = text.trim();
    Some(match sort {
        Type::Integer | Type::Real => {
            // In a count, a comma before three digits parts the thousands. Elsewhere it is a decimal comma.
            let is_grouped = *sort == Type::Integer && text.rsplit_once(',').is_some_and(|(_, last)| last.len() == 3);
            let plain = text.replace([' ', '\u{A0}', '\u{202F}'], "").replace(',', if is_grouped { "" } else { "." });
            Value::Number(plain.parse().ok().filter(|number: &f64| number.is_finite())?)
        }
        Type::Boolean => {
            let place =
                ["true", "false", "yes", "no", "1", "0"].iter().position(|own| own.eq_ignore_ascii_case(text))?;
            Value::Truth(place % 2 == 0)
        }
        Type::Text | Type::Element(_) => Value::Text(text.to_owned()),
        Type::Pair(both) => {
            let (first, second) = text.split_once(" by ")?;
            Value::List(vec![parse_cell(&both[0], first)?, parse_cell(&both[1], second)?])
        }
        Type::List(each) => Value::List(text.split('|').map(|own| parse_cell(each, own)).collect::<Option<_>>()?),
    })
}

/// With the line of each row. Its cells are parted by commas, semicolons or tabs, and a title may stand above its header.
fn parse_sheet(Attachment { name, text }: &Attachment) -> Result<(Table, Vec<usize>)> {
    let text = &Source::new(name, text).text;
    let read = |&delimiter: &u8| {
        let mut reader = csv::ReaderBuilder::new();
        reader.delimiter(delimiter).has_headers(false).flexible(true).trim(csv::Trim::All);
        let is_header = |row: &csv::StringRecord| row.iter().any(|cell| cell.eq_ignore_ascii_case("name"));
        let mut rows = reader.from_reader(text.as_bytes()).into_records().flatten().skip_while(|row| !is_header(row));
        let cells = |row: &csv::StringRecord| Vec::from_iter(row.iter().map(String::from));
        let line = |row: &csv::StringRecord| {
            let start = row.position().map_or(0, |position| position.byte() as usize);
            1 + text[..text.len() - text[start..].trim_start_matches('\n').len()].matches('\n').count()
        };
        let columns = cells(&rows.next()?);
        let filled = rows.filter(|row| row.iter().any(|cell| !cell.is_empty())).take(MAX_ELEMENTS + 1);
        let (rows, lines) = filled.map(|row| (cells(&row), line(&row))).unzip();
        Some((Table { columns, rows }, lines))
    };
    b",;\t".iter().find_map(read).ok_or_else(|| Error::InvalidInput(format!("{name}: no row names a column \"name\"")))
}
