//! What the statements of all generators are made of.

use super::{Cursor, Expression, Mistake, Scope, Source, Span, Token};
use crate::plane::Spot;

type Parsed<T = ()> = Result<T, Mistake>;

/// Of an outline or a path.
const MAX_CORNERS: usize = 200;
/// In metres from the origin.
pub(crate) const FARTHEST: f64 = 10_000.0;

/// A name, and where it stands.
#[derive(Clone, Debug)]
pub(crate) struct Words {
    pub(crate) text: String,
    pub(crate) span: Span,
}

/// Names with a value each, as in `width 6, lanes 2`.
#[derive(Clone, Debug, Default)]
pub(crate) struct Attributes(pub(crate) Vec<(Words, Expression)>);

impl Attributes {
    pub(crate) fn get(&self, name: &str) -> Option<&Expression> {
        self.0.iter().rev().find(|(own, _)| own.text == name).map(|(_, value)| value)
    }

    pub(crate) fn only(self, names: &[&str]) -> Parsed<Self> {
        match self.0.iter().find(|(name, _)| !names.contains(&name.text.as_str())) {
            Some((name, _)) => Err(name.span.unknown("attribute", &name.text, names.iter().copied())),
            None => Ok(self),
        }
    }

    /// `usual` stands between the least and the most that it may be.
    pub(crate) fn number(
        &self,
        name: &str,
        [least, usual, most]: [f64; 3],
        scope: &mut impl Scope,
    ) -> crate::error::Result<f64> {
        self.get(name).map_or(Ok(usual), |value| value.number_within(least..=most, scope))
    }

    pub(crate) fn text(&self, name: &str, scope: &mut impl Scope) -> crate::error::Result<Option<Words>> {
        let words = |value: &Expression| Ok(Words { text: value.value(scope)?.to_string(), span: value.span.clone() });
        self.get(name).map(words).transpose()
    }

    pub(crate) fn colour(&self, name: &str, scope: &mut impl Scope) -> crate::error::Result<Option<[u8; 3]>> {
        self.get(name).map(|value| value.colour(scope)).transpose()
    }
}

pub(crate) fn spot([x, z]: &[Expression; 2], scope: &mut impl Scope) -> crate::error::Result<Spot> {
    Ok(Spot::new(x.number_within(-FARTHEST..=FARTHEST, scope)?, z.number_within(-FARTHEST..=FARTHEST, scope)?))
}

impl Cursor {
    /// Reads a text that is all one thing.
    pub(crate) fn whole<T>(name: &str, text: &str, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let mut cursor = Self::new(&Source::new(name, text.trim()))?;
        let found = read(&mut cursor)?;
        if *cursor.peek() == Token::End { Ok(found) } else { Err(cursor.expected("nothing more")) }
    }

    /// Reads every line that is left.
    pub(crate) fn document(&mut self, statement: impl FnMut(&mut Self) -> Parsed) -> Parsed {
        self.lines(statement)?;
        if self.sees("}") { Err(self.span().mistake("this closes no block")) } else { Ok(()) }
    }

    /// Reads the lines of a block.
    pub(crate) fn braces(&mut self, statement: impl FnMut(&mut Self) -> Parsed) -> Parsed {
        if *self.peek() == Token::EndOfLine && *self.ahead(1) == Token::Mark("{") {
            self.advance();
        }
        let start = self.span();
        self.expect("{")?;
        self.nested(|cursor| cursor.lines(statement))?;
        if self.takes("}") { Ok(()) } else { Err(start.mistake("this block is not closed")) }
    }

    fn lines(&mut self, mut statement: impl FnMut(&mut Self) -> Parsed) -> Parsed {
        loop {
            match self.peek() {
                Token::End | Token::Mark("}") => return Ok(()),
                Token::EndOfLine => _ = self.advance(),
                _ => statement(self).and_then(|()| self.line_ends())?,
            }
        }
    }

    pub(crate) fn line_ends(&self) -> Parsed {
        if self.is_at_line_end() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    pub(crate) fn is_at_line_end(&self) -> bool {
        matches!(self.peek(), Token::EndOfLine | Token::End | Token::Mark("}"))
    }

    /// One of some words or phrases.
    pub(crate) fn one_of(&mut self, sort: &str, all: &[&'static str]) -> Parsed<&'static str> {
        match (all.iter().find(|phrase| self.takes(phrase)), self.peek()) {
            (Some(phrase), _) => Ok(phrase),
            (None, Token::Word(word)) => Err(self.span().unknown(sort, word, all.iter().copied())),
            (None, _) => Err(self.expected(&format!("one of {}", all.join(", ")))),
        }
    }

    /// One word or a text in quotes, in lower case.
    pub(crate) fn label(&mut self) -> Parsed<Words> {
        let span = self.span();
        match self.peek().clone() {
            Token::Text(text) => Ok(Words { text: (text.to_lowercase(), self.advance()).0, span }),
            _ => Ok(Words { text: self.name()?, span }),
        }
    }

    /// With commas between them.
    pub(crate) fn listed<T>(&mut self, mut read: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut all = vec![read(self)?];
        while self.takes(",") {
            all.push(read(self)?);
        }
        Ok(all)
    }

    /// Those after a colon, if there is one.
    pub(crate) fn attributes(&mut self) -> Parsed<Attributes> {
        let pair = |cursor: &mut Self| Ok((cursor.label()?, (cursor.takes("="), cursor.expression()?).1));
        Ok(Attributes(if self.takes(":") { self.listed(pair)? } else { Vec::new() }))
    }

    /// What follows `let`.
    pub(crate) fn assignment(&mut self) -> Parsed<(String, Expression)> {
        Ok(((self.name()?, self.expect("=")?).0, self.expression()?))
    }

    pub(crate) fn size_by(&mut self) -> Parsed<[Expression; 2]> {
        let width = self.expression()?;
        if !self.takes("by") && !self.takes("x") {
            return Err(self.expected("`by`").with_hint("a size is a width and a depth, as in `5 by 4`".to_owned()));
        }
        Ok([width, self.expression()?])
    }

    pub(crate) fn point(&mut self) -> Parsed<[Expression; 2]> {
        self.expect("(")?;
        Ok([(self.expression()?, self.expect(",")?).0, (self.expression()?, self.expect(")")?).0])
    }

    pub(crate) fn points(&mut self, fewest: usize) -> Parsed<Vec<[Expression; 2]>> {
        let (start, mut all) = (self.span(), Vec::new());
        while self.sees("(") || self.takes(",") {
            all.push(self.point()?);
        }
        match (fewest..=MAX_CORNERS).contains(&all.len()) {
            true => Ok(all),
            false => Err(self
                .since(&start)
                .mistake(format!("expected from {fewest} to {MAX_CORNERS} points, such as (0, 4)"))),
        }
    }
}
