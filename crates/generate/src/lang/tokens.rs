//! A statement is a line, unless that ends in a comma or a colon or within brackets. Letter case does not matter.

use super::{Mistake, Source, Span};
use std::sync::Arc;

/// Of blocks, brackets and operators within each other.
const MAX_NESTING: usize = 64;
const MARKS: [&str; 19] =
    ["->", "<=", ">=", "==", "!=", "<", ">", "=", "+", "-", "*", "/", "%", "(", ")", "{", "}", ",", ":"];
/// A length is in metres.
const UNITS: [(&str, f64); 6] = [("mm", 0.001), ("cm", 0.01), ("km", 1e3), ("m", 1.0), ("ft", 0.3048), ("°", 1.0)];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Token {
    /// In lower case.
    Word(String),
    Number(f64),
    Text(String),
    Mark(&'static str),
    EndOfLine,
    End,
}

/// The tokens of a source, and how far they have been read.
pub(crate) struct Cursor {
    tokens: Vec<(Token, Span)>,
    next: usize,
    depth: usize,
}

impl Cursor {
    pub(crate) fn new(source: &Arc<Source>) -> Result<Self, Mistake> {
        Self::read(source, token)
    }

    /// For a language in which the end of a line is mere space.
    pub(crate) fn free_form(source: &Arc<Source>) -> Result<Self, Mistake> {
        Self::read(source, free_token)
    }

    fn read(source: &Arc<Source>, token: fn(&str) -> Lexed) -> Result<Self, Mistake> {
        let (mut tokens, mut start, mut brackets) = (Vec::<(Token, Span)>::new(), 0, Vec::new());
        let span = |bytes| Span { source: source.clone(), bytes };
        while let Some(first) = source.text[start..].chars().next() {
            let (token, length) =
                token(&source.text[start..]).map_err(|why| span(start..start + first.len_utf8()).mistake(why))?;
            match token {
                Some(Token::Mark("(")) => brackets.push(start),
                Some(Token::Mark(")")) => _ = brackets.pop(),
                _ => {}
            }
            let goes_on = !brackets.is_empty()
                || matches!(tokens.last(), None | Some((Token::Mark("," | ":") | Token::EndOfLine, _)));
            tokens.extend(
                token
                    .filter(|token| *token != Token::EndOfLine || !goes_on)
                    .map(|token| (token, span(start..start + length))),
            );
            start += length;
        }
        if let Some(&open) = brackets.last() {
            return Err(span(open..open + 1).mistake("this bracket is not closed"));
        }
        let end = source.text.trim_end().len();
        tokens.push((Token::End, span(end..end)));
        Ok(Self { tokens, next: 0, depth: 0 })
    }

    pub(crate) fn peek(&self) -> &Token {
        self.ahead(0)
    }

    pub(crate) fn ahead(&self, count: usize) -> &Token {
        &self.tokens[(self.next + count).min(self.tokens.len() - 1)].0
    }

    /// That of the next token.
    pub(crate) fn span(&self) -> Span {
        self.tokens[self.next].1.clone()
    }

    /// From the start of another to the end of the last token read.
    pub(crate) fn since(&self, first: &Span) -> Span {
        let end = self.tokens[self.next.saturating_sub(1)].1.bytes.end;
        Span { source: first.source.clone(), bytes: first.bytes.start..end.max(first.bytes.start) }
    }

    pub(crate) fn advance(&mut self) -> Token {
        let token = self.peek().clone();
        self.next += usize::from(token != Token::End);
        token
    }

    /// Whether these words or marks come next.
    pub(crate) fn sees(&self, phrase: &str) -> bool {
        phrase.split(' ').enumerate().all(|(place, wanted)| match self.ahead(place) {
            Token::Word(word) => word == wanted,
            Token::Mark(mark) => *mark == wanted,
            _ => false,
        })
    }

    /// Reads them if they do.
    pub(crate) fn takes(&mut self, phrase: &str) -> bool {
        let is_next = self.sees(phrase);
        self.next += if is_next { phrase.split(' ').count() } else { 0 };
        is_next
    }

    pub(crate) fn expect(&mut self, phrase: &str) -> Result<(), Mistake> {
        if self.takes(phrase) { Ok(()) } else { Err(self.expected(&format!("`{phrase}`"))) }
    }

    pub(crate) fn expected(&self, what: &str) -> Mistake {
        let found = match self.peek() {
            Token::EndOfLine | Token::End => "the line ends".to_owned(),
            _ => format!("found `{:.40}`", self.span().text()),
        };
        let is_colour = |word: &str| {
            word.strip_prefix('#').is_some_and(|rest| rest.bytes().take_while(u8::is_ascii_hexdigit).count() == 6)
        };
        let span = self.span();
        let has_colour = matches!(self.peek(), Token::EndOfLine | Token::End)
            && span.source.text.lines().nth(span.line() - 1).is_some_and(|line| line.split_whitespace().any(is_colour));
        span.mistake(format!("expected {what}, but {found}"))
            .with_hint(has_colour.then(|| "`#` starts a comment, so put a colour in quotes".to_owned()))
    }

    pub(crate) fn name(&mut self) -> Result<String, Mistake> {
        let Token::Word(word) = self.peek().clone() else { return Err(self.expected("a name")) };
        self.advance();
        Ok(word)
    }

    /// Reads something that may hold its like.
    pub(crate) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Mistake>) -> Result<T, Mistake> {
        if self.depth == MAX_NESTING {
            return Err(self.span().mistake(format!("this is nested deeper than the limit of {MAX_NESTING}")));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }
}

/// The token that a text starts with, unless that is space or a comment, and its length.
type Lexed = Result<(Option<Token>, usize), String>;

/// With the marks of PG3D's grammars. A vector and a colour are lists.
fn free_token(text: &str) -> Lexed {
    let word = |word: &str| Some(Token::Word(word.to_owned()));
    Ok(match text.as_bytes() {
        [b'\n' | b'@', ..] => (None, 1),
        [b'/', b'/', ..] => (None, text.find('\n').unwrap_or(text.len())),
        [b'/', b'*', ..] => (None, 4 + text[2..].find("*/").ok_or("this comment is not closed")?),
        [b';', ..] => (Some(Token::Mark(";")), 1),
        [b'~', ..] => (Some(Token::Mark("~")), 1),
        [b'-', b'-', b'>', ..] => (Some(Token::Mark("->")), 3),
        [b'&', b'&', ..] => (word("and"), 2),
        [b'|', b'|', ..] => (word("or"), 2),
        [b'!', rest @ ..] if !rest.starts_with(b"=") => (word("not"), 1),
        [b'%', ..] if text[1..].trim_start().starts_with(':') => (Some(Token::Mark("%:")), 1),
        [b'%', ..] => match token(&text[1..]) {
            Ok((Some(Token::Word(name)), length))
                if ["s", "p", "v", "each", "all", "rest"].contains(&name.as_str()) =>
            {
                (word(&format!("%{name}")), 1 + length)
            }
            _ => (Some(Token::Mark("%")), 1),
        },
        _ => match token(text)? {
            (Some(Token::Word(name)), length) if ["vector2", "vector3", "rgb", "rgba"].contains(&name.as_str()) => {
                (word("list"), length)
            }
            other => other,
        },
    })
}

fn token(text: &str) -> Lexed {
    let first = text.chars().next().unwrap_or(' ');
    let until = |is_end: &dyn Fn(char) -> bool| text.find(is_end).unwrap_or(text.len());
    let is_wordy = |c: char| c.is_alphanumeric() || c == '_' || ('\u{300}'..='\u{36F}').contains(&c);
    Ok(match first {
        '\n' | ';' => (Some(Token::EndOfLine), 1),
        '#' => (None, until(&|c| c == '\n')),
        '×' => (Some(Token::Word("by".to_owned())), first.len_utf8()),
        '→' => (Some(Token::Mark("->")), first.len_utf8()),
        '−' | '–' => (Some(Token::Mark("-")), first.len_utf8()),
        '"' | '“' | '”' | '„' | '\'' | '‘' | '’' => return quoted(text, first),
        _ if first.is_whitespace() || first == '\u{200B}' => (None, first.len_utf8()),
        _ if text.trim_start_matches('.').starts_with(|c: char| c.is_ascii_digit()) => {
            let (digits, rest) = text.split_at(until(&|c| !c.is_ascii_digit() && c != '.'));
            let number = digits
                .parse()
                .ok()
                .filter(|number: &f64| number.is_finite())
                .ok_or_else(|| format!("{digits:.40} is no number"))?;
            let after = rest.trim_start_matches([' ', '\u{A0}']);
            let is_there = |unit: &str| {
                after.get(..unit.len()).is_some_and(|own| own.eq_ignore_ascii_case(unit))
                    && !after[unit.len()..].starts_with(is_wordy)
            };
            match UNITS.iter().find(|(unit, _)| is_there(unit)) {
                Some((unit, factor)) => (Some(Token::Number(number * factor)), text.len() - after.len() + unit.len()),
                None => (Some(Token::Number(number)), digits.len()),
            }
        }
        _ if text.strip_prefix('?').unwrap_or(text).starts_with(is_wordy) => {
            // A rule's variable starts with a question mark, and an attribute follows a dot.
            let ends = |&(at, c): &(usize, char)| {
                at > 0 && !is_wordy(c) && !(c == '.' && text[at + 1..].starts_with(char::is_alphabetic))
            };
            let length = text.char_indices().find(ends).map_or(text.len(), |(at, _)| at);
            (Some(Token::Word(text[..length].to_lowercase())), length)
        }
        _ => {
            let mark = MARKS
                .iter()
                .find(|mark| text.starts_with(**mark))
                .ok_or_else(|| format!("{first:?} has no meaning here"))?;
            (Some(Token::Mark(mark)), mark.len())
        }
    })
}

/// A text in three quotes may have several lines, and any other quote in it.
fn quoted(text: &str, first: char) -> Lexed {
    let unclosed = || "this text has no closing quote".to_owned();
    if let Some(rest) = text.strip_prefix("\"\"\"") {
        let (inner, _) = rest.split_once("\"\"\"").ok_or_else(unclosed)?;
        return Ok((Some(Token::Text(inner.to_owned())), inner.len() + 6));
    }
    let (rest, closers) = (&text[first.len_utf8()..], if "'‘’".contains(first) { "'‘’\n" } else { "\"“”\n" });
    let (end, last) =
        rest.char_indices().find(|(_, c)| closers.contains(*c)).filter(|(_, c)| *c != '\n').ok_or_else(unclosed)?;
    Ok((Some(Token::Text(rest[..end].to_owned())), first.len_utf8() + end + last.len_utf8()))
}
