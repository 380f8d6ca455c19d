//! The statements of a city's recipe.

use super::rules::{Rule, check_words};
use crate::lang::{Attributes, Cursor, Expression, Mistake, Span, Words};
use std::rc::Rc;

const STATEMENTS: [&str; 12] =
    ["let", "town", "terrain", "streets", "origin", "river", "highway", "roads", "building", "sign", "fact", "rule"];
/// Of one pattern.
const MAX_PIECES: usize = 32;

type Parsed<T = ()> = Result<T, Mistake>;
pub(super) type Points = Vec<[Expression; 2]>;

#[derive(Default)]
pub(super) struct Program {
    pub(super) lets: Vec<(String, Expression)>,
    pub(super) size: Option<[Expression; 2]>,
    pub(super) origin: Option<[Expression; 2]>,
    /// The name of a built-in terrain, or none.
    pub(super) terrain: Option<(Expression, Attributes)>,
    pub(super) streets: Option<(Expression, Attributes)>,
    pub(super) river: Option<(Span, Points, Attributes)>,
    /// With the name of its set of roads.
    pub(super) highway: Option<(Points, Words)>,
    pub(super) roads: Vec<(Words, Attributes, Vec<Pattern>)>,
    pub(super) buildings: Vec<(Words, Attributes)>,
    pub(super) signs: Vec<(Words, Attributes)>,
    pub(super) rules: Rc<[Rule]>,
}

/// A section of road, as a tree of straight pieces.
pub(super) struct Pattern {
    pub(super) name: Words,
    pub(super) attributes: Attributes,
    pub(super) lets: Vec<(String, Expression)>,
    /// Each with the piece at whose end it starts. The first has none.
    pub(super) pieces: Vec<(Option<usize>, Attributes)>,
}

impl Program {
    pub(super) fn parse(mut cursor: Cursor) -> Parsed<Self> {
        let (mut program, mut rules) = (Self::default(), Vec::new());
        cursor.document(|cursor| program.statement(cursor, &mut rules))?;
        check_words(&rules)?;
        Ok(Self { rules: rules.into(), ..program })
    }

    fn statement(&mut self, cursor: &mut Cursor, rules: &mut Vec<Rule>) -> Parsed {
        let start = cursor.span();
        let named = |cursor: &mut Cursor, known: &mut dyn Iterator<Item = &Words>, attributes: &[&str]| {
            let name = cursor.label()?;
            match known.filter(|other| other.text == name.text).count() {
                0 => Ok((name, cursor.attributes()?.only(attributes)?)),
                _ => Err(name.span.mistake("there is one of this name already")),
            }
        };
        match cursor.one_of("statement", &STATEMENTS)? {
            "let" => self.lets.push(cursor.assignment()?),
            "town" => self.size = Some(cursor.size_by()?),
            word @ ("terrain" | "streets") => {
                let name = cursor.expression()?.or_word(&Vec::from_iter(self.lets.iter().map(|own| own.0.as_str())));
                let own = Some((
                    name,
                    cursor.attributes()?.only(if word == "terrain" { &["slope"] } else { &["spacing", "angle"] })?,
                ));
                *if word == "terrain" { &mut self.terrain } else { &mut self.streets } = own;
            }
            "origin" => self.origin = Some(cursor.point()?),
            "river" if self.river.is_some() => return Err(start.mistake("a town has at most one river")),
            "highway" if self.highway.is_some() => return Err(start.mistake("a town has at most one highway")),
            "river" => self.river = Some((start, cursor.points(2)?, cursor.attributes()?.only(&["width", "bridges"])?)),
            "highway" => self.highway = Some((cursor.points(2)?, (cursor.expect("of")?, cursor.label()?).1)),
            "roads" => {
                let allowed = ["class", "width", "pavement", "lanes", "speed", "spacing", "access"];
                let ((name, attributes), mut patterns) =
                    (named(cursor, &mut self.roads.iter().map(|own| &own.0), &allowed)?, Vec::new());
                if !cursor.is_at_line_end() {
                    cursor.braces(|cursor| Pattern::read(cursor).map(|pattern| patterns.push(pattern)))?;
                }
                self.roads.push((name, attributes, patterns));
            }
            "building" => {
                let allowed = ["class", "strict", "width", "height", "depth", "setback", "gap", "garden", "ground"];
                self.buildings.push(named(cursor, &mut self.buildings.iter().map(|own| &own.0), &allowed)?);
            }
            "sign" => {
                let allowed = ["shape", "border", "face", "ink", "text"];
                self.signs.push(named(cursor, &mut self.signs.iter().map(|own| &own.0), &allowed)?);
            }
            "fact" => rules.push(Rule::read_fact(cursor)?),
            _ => rules.push(Rule::read(cursor)?),
        }
        Ok(())
    }
}

impl Pattern {
    fn read(cursor: &mut Cursor) -> Parsed<Self> {
        let (name, mut names) = ((cursor.expect("pattern")?, cursor.label()?).1, Vec::<String>::new());
        let mut pattern =
            Self { name, attributes: cursor.attributes()?.only(&["weight"])?, lets: Vec::new(), pieces: Vec::new() };
        cursor.braces(|cursor| {
            if cursor.one_of("statement of a pattern", &["let", "piece"])? == "let" {
                return cursor.assignment().map(|own| pattern.lets.push(own));
            }
            let (own, mut parent) = (cursor.label()?.text, names.len().checked_sub(1));
            if cursor.takes("after") {
                let Words { text, span } = cursor.label()?;
                let unknown = || span.unknown("piece above this called", &text, names.iter().map(String::as_str));
                parent = Some(names.iter().rposition(|name| *name == text).ok_or_else(unknown)?);
            }
            names.push(own);
            pattern.pieces.push((parent, cursor.attributes()?.only(&["length", "turn", "circle"])?));
            Ok(())
        })?;
        match pattern.pieces.len() {
            1..=MAX_PIECES => Ok(pattern),
            _ => Err(pattern.name.span.mistake(format!("a pattern has from 1 to {MAX_PIECES} pieces"))),
        }
    }
}
