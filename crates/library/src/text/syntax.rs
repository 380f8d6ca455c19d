//! What a person types into a search box. Any text parses: a stray bracket, quote or operator is passed over.

use crate::error::{Error, Result};
use std::ops::Bound;

const MAX_TOKENS: usize = 128;
const MAX_NESTING: usize = 16;
/// The filters that take a word, and those that take a number.
pub(super) const KEYS: [&str; 10] = ["class", "has", "offers", "tag", "format", "folder", "name", "in", "is", "id"];
pub(super) const NUMBERS: [&str; 6] = ["triangles", "parts", "joints", "width", "height", "depth"];

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Clause {
    /// A run of text without spaces, which may be several words, as `loungeSofa` is.
    Word(String),
    Prefix(String),
    Phrase(String),
    Key(&'static str, String),
    /// A place in [`NUMBERS`], and a range.
    Number(usize, Bound<f64>, Bound<f64>),
    Not(Box<Clause>),
    /// With no clause, everything.
    And(Vec<Clause>),
    Or(Vec<Clause>),
}

#[derive(Clone, Debug, PartialEq)]
enum Token {
    Open,
    Close,
    And,
    Or,
    Not,
    Leaf(Clause),
}

impl Clause {
    /// Visits each word, prefix, phrase and filter, with whether it is negated.
    pub(super) fn leaves(&mut self, is_negated: bool, visit: &mut impl FnMut(&mut Clause, bool)) {
        match self {
            Self::Not(inner) => inner.leaves(!is_negated, visit),
            Self::And(clauses) | Self::Or(clauses) => {
                clauses.iter_mut().for_each(|clause| clause.leaves(is_negated, visit))
            }
            leaf => visit(leaf, is_negated),
        }
    }
}

pub(super) fn parse(text: &str) -> Result<Clause> {
    let (tokens, mut all) = (tokens(text)?, Vec::new());
    let mut rest = &tokens[..];
    while !rest.is_empty() {
        all.extend(either(&mut rest, 0));
        rest.split_off_first();
    }
    Ok(Clause::And(all))
}

/// Up to a closing bracket. AND binds tighter than OR.
fn either(rest: &mut &[Token], depth: usize) -> Option<Clause> {
    let (mut choices, mut is_negated) = (vec![Vec::new()], false);
    while let Some(token) = rest.first().filter(|token| **token != Token::Close) {
        rest.split_off_first();
        let clause = match token {
            Token::Leaf(clause) => Some(clause.clone()),
            Token::Open if depth < MAX_NESTING => (either(rest, depth + 1), rest.split_off_first()).0,
            _ => None,
        };
        choices.extend((*token == Token::Or).then(Vec::new));
        is_negated ^= *token == Token::Not;
        if let Some((clause, all)) = clause.zip(choices.last_mut()) {
            all.push(if std::mem::take(&mut is_negated) { Clause::Not(Box::new(clause)) } else { clause });
        }
    }
    choices.retain(|all| !all.is_empty());
    (!choices.is_empty()).then(|| Clause::Or(choices.into_iter().map(Clause::And).collect()))
}

fn is_quote(c: char) -> bool {
    matches!(c, '"' | '“' | '”' | '„')
}

fn tokens(mut text: &str) -> Result<Vec<Token>> {
    let mut tokens = Vec::new();
    loop {
        text = text.trim_start();
        let Some(first) = text.chars().next() else { return Ok(tokens) };
        if tokens.len() == MAX_TOKENS {
            return Err(Error::InvalidInput(format!("a search has at most {MAX_TOKENS} words, filters and operators")));
        }
        let after = &text[first.len_utf8()..];
        let is_minus = matches!(first, '-' | '−' | '–')
            && after.starts_with(|c: char| c.is_alphabetic() || is_quote(c) || c == '(');
        if let Some(token) = [(first == '(', Token::Open), (first == ')', Token::Close), (is_minus, Token::Not)]
            .into_iter()
            .find(|(is, _)| *is)
        {
            tokens.push(token.1);
            text = after;
            continue;
        }
        let (word, rest) = text.split_at(
            text.find(|c: char| c.is_whitespace() || is_quote(c) || c == '(' || c == ')').unwrap_or(text.len()),
        );
        let quoted = rest
            .strip_prefix(is_quote)
            .filter(|_| word.is_empty() || word.ends_with(':'))
            .map(|inner| inner.split_once(is_quote).unwrap_or((inner, "")));
        let (inner, rest) = quoted.map_or((None, rest), |(inner, rest)| (Some(inner), rest));
        text = rest;
        tokens.extend(match (word, inner) {
            ("", Some(inner)) => (!inner.trim().is_empty()).then(|| Token::Leaf(Clause::Phrase(inner.to_owned()))),
            ("AND" | "&&", _) => Some(Token::And),
            ("OR" | "||" | "|", _) => Some(Token::Or),
            ("NOT", _) => Some(Token::Not),
            _ => Some(Token::Leaf(leaf(word, inner)?)),
        });
    }
}

fn leaf(word: &str, quoted: Option<&str>) -> Result<Clause> {
    let (key, value) =
        word.find([':', '<', '>', '=']).map_or(("", word), |at| (&word[..at], word[at..].trim_start_matches(':')));
    let (key, value) = (key.to_lowercase(), quoted.unwrap_or(value));
    if let Some(field) = NUMBERS.iter().position(|name| *name == key) {
        let example = if field < 3 { "<5000, >=2 or 100..2k" } else { "<2, >=80cm or 0.5..1" };
        let (low, high) = range(value, field).ok_or_else(|| {
            Error::InvalidInput(format!(
                "{key}: takes a number or a rising range, such as {example}, and {value:.40?} is none"
            ))
        })?;
        return Ok(Clause::Number(field, low, high));
    }
    Ok(match KEYS.iter().find(|name| **name == key) {
        Some(key) if value.trim().is_empty() => {
            return Err(Error::InvalidInput(format!("{key}: needs a word right after it, with no space")));
        }
        Some(key) => Clause::Key(key, value.trim_start_matches('=').to_owned()),
        None if word.ends_with('*') => Clause::Prefix(word.trim_end_matches('*').to_owned()),
        None => Clause::Word(format!("{word}{}", quoted.unwrap_or_default())),
    })
}

fn range(text: &str, field: usize) -> Option<(Bound<f64>, Bound<f64>)> {
    let number = |text: &str| match field {
        3.. if text != "0" => crate::parse_length(text),
        _ => {
            let text = text.to_lowercase().replace([',', '_'], "");
            let (digits, factor) = [('k', 1e3), ('m', 1e6)]
                .iter()
                .find_map(|&(letter, factor)| Some((text.strip_suffix(letter)?, factor)))
                .unwrap_or((&text, 1.0));
            digits.parse::<f64>().ok().filter(|number| number.is_finite()).map(|number| number * factor)
        }
    };
    let end = |text: &str| if text.is_empty() { Some(Bound::Unbounded) } else { number(text).map(Bound::Included) };
    let (operator, rest) = text.split_at(text.find(|c| !"<>=".contains(c))?);
    match (operator, rest.split_once("..")) {
        ("", Some((low, high))) if rest != ".." => {
            // In 50..100cm the unit is that of both.
            let unit = &high[high.trim_end_matches(char::is_alphabetic).len()..];
            let low = if field >= 3 && low.ends_with(char::is_numeric) && low != "0" {
                format!("{low}{unit}")
            } else {
                low.to_owned()
            };
            end(&low).zip(end(high)).filter(|_| number(&low).zip(number(high)).is_none_or(|(low, high)| low <= high))
        }
        ("<", _) => Some((Bound::Unbounded, Bound::Excluded(number(rest)?))),
        (">", _) => Some((Bound::Excluded(number(rest)?), Bound::Unbounded)),
        ("<=", _) => Some((Bound::Unbounded, end(rest)?)),
        (">=", _) => Some((end(rest)?, Bound::Unbounded)),
        // No length is ever just so.
        ("" | "=", _) => number(rest)
            .map(|value| if field < 3 { [value; 2] } else { [0.95 * value, 1.05 * value] }.map(Bound::Included).into()),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_text_parses_or_is_refused_with_a_reason() {
        let pieces = [
            "(", ")", "\"", "-", " ", " ", "OR", "NOT", "AND", "*", "tag:", "height:", "<", "..", "1", "é", "椅", "“",
            ":", "a", "\\",
        ];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let text = String::from_iter((0..random.usize(..14)).map(|_| pieces[random.usize(..pieces.len())]));
            assert!(parse(&text).err().is_none_or(|error| error.to_string().contains(": ")), "{text}");
        }
        assert!(parse(&"(".repeat(100)).is_ok() && parse(&"a ".repeat(200)).is_err());
    }
}
