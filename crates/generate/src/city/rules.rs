//! The rules of a city's recipe, as they are written.

use crate::lang::{Cursor, Expression, Mistake, Span, Token, Words};

/// Of the lines of one rule, and of the terms of one fact.
const MAX_LINES: usize = 64;
/// The facts that the generator states, and those that it acts on, with their terms.
pub(super) const STATED: [&str; 9] =
    ["area", "river", "highway", "zone", "frontage", "junction", "way", "ends", "ahead"];
pub(super) const HEEDED: [(&str, &str); 12] = [
    ("nuclei", "KIND COUNT RATE centre|edge|river|highway|anywhere"),
    ("note", "TEXT"),
    ("drive", "left|right"),
    ("colour", "WHAT COLOUR"),
    ("roads", "ZONE SET"),
    ("agenda", "ZONE BUILDING COUNT|any special|ordinary adjacent|apart [WEIGHT]"),
    ("scatter", "CLASS ZONE PER_HECTARE HEIGHT natural|planned"),
    ("put", "CLASS WAY AT kerb|post|back|verge|lane [HEIGHT]"),
    ("row", "CLASS WAY EVERY kerb|post|back|verge|lane [HEIGHT]"),
    ("sign", "NAME WAY AT [TEXT]"),
    ("mark", "stop|yield|crossing|arrow WAY AT COLOUR"),
    ("line", "centre|lanes|kerb WAY dashed|solid|double COLOUR"),
];

#[derive(Debug)]
pub(super) enum Term {
    Any,
    /// Its place among the rule's.
    Variable(usize),
    Value(Expression),
}

/// It matches the facts that start as it does.
#[derive(Debug)]
pub(super) struct Pattern {
    pub(super) predicate: String,
    pub(super) terms: Vec<Term>,
    pub(super) span: Span,
}

#[derive(Debug)]
pub(super) struct Rule {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) line: usize,
    pub(super) variables: Vec<String>,
    pub(super) given: Vec<Pattern>,
    pub(super) absent: Vec<Pattern>,
    pub(super) tests: Vec<Expression>,
    /// Each with whether it adds a fact. If not, it drops those that match.
    pub(super) actions: Vec<(bool, Pattern)>,
}

impl Rule {
    fn new(name: String, span: Span) -> Self {
        let (variables, given, absent, tests, actions) = Default::default();
        Self { name, line: span.line(), span, variables, given, absent, tests, actions }
    }

    /// Reads what follows `fact`, as a rule with no conditions.
    pub(super) fn read_fact(cursor: &mut Cursor) -> Result<Self, Mistake> {
        let mut rule = Self::new("given".to_owned(), cursor.span());
        rule.actions = cursor.listed(|cursor| Ok((true, rule.pattern(cursor)?)))?;
        rule.checked()
    }

    /// Reads what follows `rule`.
    pub(super) fn read(cursor: &mut Cursor) -> Result<Self, Mistake> {
        let Words { text, span } = cursor.label()?;
        let mut rule = Self::new(text, span);
        cursor.braces(|cursor| {
            let sort = cursor.one_of("line of a rule", &["if", "unless", "test", "then", "drop"])?;
            let add = |cursor: &mut Cursor| {
                if sort == "test" {
                    return cursor.expression().map(|test| rule.tests.push(test));
                }
                rule.pattern(cursor).map(|pattern| match sort {
                    "if" => rule.given.push(pattern),
                    "unless" => rule.absent.push(pattern),
                    _ => rule.actions.push((sort == "then", pattern)),
                })
            };
            cursor.listed(add).map(drop)
        })?;
        rule.checked()
    }

    fn pattern(&mut self, cursor: &mut Cursor) -> Result<Pattern, Mistake> {
        let (start, predicate, mut terms) = (cursor.span(), cursor.name()?, Vec::new());
        while !cursor.is_at_line_end() && !cursor.sees(",") {
            if terms.len() == MAX_LINES || self.variables.len() > MAX_LINES {
                return Err(
                    start.mistake(format!("a fact has at most {MAX_LINES} terms, and a rule as many variables"))
                );
            }
            terms.push(match cursor.peek().clone() {
                Token::Word(word) if word == "_" => (Term::Any, cursor.advance()).0,
                Token::Word(word) if word.starts_with('?') => {
                    let known = (self.variables.iter().position(|own| *own == word), cursor.advance()).0;
                    Term::Variable(known.unwrap_or_else(|| (self.variables.len(), self.variables.push(word)).0))
                }
                Token::Word(_) => Term::Value(Expression::word(cursor.label()?)),
                _ => Term::Value(cursor.operand()?),
            });
        }
        Ok(Pattern { predicate, terms, span: cursor.since(&start) })
    }

    fn checked(self) -> Result<Self, Mistake> {
        let is_bound = |term: &Term| match term {
            Term::Variable(own) => self
                .given
                .iter()
                .flat_map(|given| &given.terms)
                .any(|term| matches!(term, Term::Variable(other) if other == own)),
            term => !matches!(term, Term::Any),
        };
        if self.actions.is_empty() {
            return Err(self.span.mistake("this rule has no `then` and no `drop`"));
        } else if self.given.len() + self.absent.len() + self.actions.len() > MAX_LINES {
            return Err(self.span.mistake(format!("a rule has at most {MAX_LINES} lines")));
        }
        match self.actions.iter().find(|(adds, pattern)| *adds && !pattern.terms.iter().all(is_bound)) {
            Some((_, pattern)) => Err(pattern.span.mistake("this has a variable that no `if` gives a value")),
            None => Ok(self),
        }
    }

    /// Such as "street lights, line 40".
    pub(super) fn title(&self) -> String {
        format!("{}, line {}", self.name, self.line)
    }
}

/// A mistyped word would just never match, so each must be both stated and used.
pub(super) fn check_words(rules: &[Rule]) -> Result<(), Mistake> {
    let added = || rules.iter().flat_map(|rule| &rule.actions).filter(|(adds, _)| *adds).map(|(_, pattern)| pattern);
    let asked = || {
        rules.iter().flat_map(|rule| {
            rule.given.iter().chain(&rule.absent).chain(rule.actions.iter().filter(|own| !own.0).map(|own| &own.1))
        })
    };
    let heeded = HEEDED.map(|(word, _)| word);
    let words = |patterns: &mut dyn Iterator<Item = &Pattern>| {
        std::collections::BTreeSet::from_iter(
            patterns.map(|pattern| pattern.predicate.clone()).chain(STATED.into_iter().chain(heeded).map(String::from)),
        )
    };
    let (stated, used) = (words(&mut added()), words(&mut asked()));
    let strays =
        asked().map(|own| (own, &stated, "nothing states")).chain(added().map(|own| (own, &used, "nothing uses")));
    strays.into_iter().find(|(own, known, _)| !known.contains(&own.predicate)).map_or(Ok(()), |(own, known, fault)| {
        let hint = crate::lang::did_you_mean(&own.predicate, known.iter().map(String::as_str));
        Err(own.span.mistake(format!("{fault} a fact `{:.60}`", own.predicate)).with_hint(hint))
    })
}
