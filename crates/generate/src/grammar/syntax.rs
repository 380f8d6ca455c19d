//! A grammar's text, as rules.

use super::face::{TAGS, Tags};
use super::shape::Symbol;
use super::verbs::{OPERATIONS, Verb};
use crate::lang::{Attributes, Cursor, Expression, Mistake, Span, Token, Words};
use crate::survey::LAYERS;
use rustc_hash::FxHashMap;
use shapewright_maps::Sort;
use std::sync::Arc;

type Parsed<T = ()> = Result<T, Mistake>;

/// What ends a run of steps.
const ENDS: [&str; 7] = [";", ",", "}", "else", "elseif", "endif", "endstoc"];

#[derive(Default)]
pub(super) struct Grammar {
    pub(super) lets: Vec<(String, Expression)>,
    pub(super) drawn: Vec<Drawn>,
    /// As they were first written.
    pub(super) symbols: Vec<String>,
    by_name: FxHashMap<String, Symbol>,
    /// For each symbol. Those with a boundary come first.
    pub(super) rules: Vec<Vec<Rule>>,
    pub(super) tags: Vec<String>,
    /// Each symbol that a rule makes, with its number of arguments.
    pub(super) made: Vec<(Symbol, usize, Span)>,
}

/// A shape that the recipe itself puts on the map.
pub(super) struct Drawn {
    pub(super) symbol: Symbol,
    pub(super) is_boundary: bool,
    pub(super) sort: Sort,
    pub(super) parts: Vec<Vec<[Expression; 2]>>,
    pub(super) record: Attributes,
}

pub(super) struct Rule {
    pub(super) span: Span,
    pub(super) parameters: Vec<Arc<str>>,
    pub(super) boundary: Option<Words>,
    pub(super) steps: Vec<Step>,
}

/// What an expression is worked out for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Grain {
    Shape,
    Face,
    Corner,
}

pub(super) struct Operation {
    pub(super) verb: Verb,
    pub(super) arguments: Vec<Expression>,
    pub(super) grain: Grain,
    pub(super) span: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
    Metres,
    Percent,
    /// It shares what the others leave.
    Floating,
}

pub(super) struct Case {
    /// `%rest` has none.
    pub(super) condition: Option<(Grain, Expression)>,
    pub(super) is_each: bool,
    pub(super) steps: Vec<Step>,
}

pub(super) enum Step {
    Do(Operation),
    Make {
        symbol: Symbol,
        arguments: Vec<Expression>,
        is_finished: bool,
    },
    Let(Arc<str>, Expression),
    If(Expression, Vec<Step>, Vec<Step>),
    /// Percentages with their steps, and the steps for what is left of a hundred.
    Chance(Vec<(Expression, Vec<Step>)>, Vec<Step>),
    Push,
    Pop(Span),
    Nil,
    Select(Vec<Case>),
    Split(usize, Vec<(Measure, Expression, Vec<Step>)>),
    Repeat(usize, Expression, Vec<Step>),
}

impl Grammar {
    pub(super) fn read(recipe: &crate::Recipe) -> Parsed<Self> {
        let (mut cursor, mut grammar) =
            (Cursor::free_form(&recipe.source)?, Self { tags: TAGS.map(String::from).into(), ..Self::default() });
        LAYERS.iter().for_each(|layer| _ = grammar.intern(layer));
        grammar.find_tags(Cursor::free_form(&recipe.source)?)?;
        while *cursor.peek() != Token::End {
            if !cursor.takes(";") {
                grammar.statement(&mut cursor)?;
            }
        }
        grammar.rules.iter_mut().for_each(|rules| rules.sort_by_key(|rule| rule.boundary.is_none()));
        grammar.check_arguments().map(|()| grammar)
    }

    pub(super) fn symbol(&self, name: &str) -> Option<Symbol> {
        self.by_name.get(&name.to_lowercase()).copied()
    }

    pub(super) fn intern(&mut self, name: &str) -> Symbol {
        self.symbol(name).unwrap_or_else(|| {
            self.by_name.insert(name.to_lowercase(), self.symbols.len());
            self.symbols.push(name.to_owned());
            self.rules.push(Vec::new());
            self.rules.len() - 1
        })
    }

    pub(super) fn tag(&self, name: &str) -> Option<Tags> {
        self.tags.iter().position(|own| own.eq_ignore_ascii_case(name)).map(|bit| 1 << bit)
    }

    /// They are found first, since a rule may ask for one that a later rule gives.
    fn find_tags(&mut self, mut cursor: Cursor) -> Parsed {
        while cursor.sees("tag (") || cursor.advance() != Token::End {
            if let (true, Token::Text(name)) = (cursor.takes("tag ("), cursor.peek()) {
                self.tags.extend(self.tag(name).is_none().then(|| name.to_lowercase()));
            }
            if self.tags.len() > Tags::BITS as usize {
                return Err(cursor.span().mistake(format!("a grammar has at most {} tags", Tags::BITS)));
            }
        }
        Ok(())
    }

    /// A symbol with arguments and no rule to take them is most likely an operation that is misspelt.
    fn check_arguments(&self) -> Parsed {
        for (symbol, count, span) in &self.made {
            let (rules, name) = (&self.rules[*symbol], &self.symbols[*symbol]);
            if let Some(other) = rules.first().filter(|_| rules.iter().all(|rule| rule.parameters.len() != *count)) {
                let wanted = other.parameters.len();
                return Err(span.mistake(format!(
                    "`{name:.60}` has {count} arguments here, but its rule on line {} takes {wanted}",
                    other.span.line()
                )));
            } else if rules.is_empty() && *count > 0 {
                let ruled = self
                    .symbols
                    .iter()
                    .zip(&self.rules)
                    .filter(|(_, rules)| !rules.is_empty())
                    .map(|(name, _)| name.as_str());
                return Err(span.unknown(
                    "operation or rule",
                    name,
                    OPERATIONS.iter().map(|own| own.0).chain(["split", "repeat"]).chain(ruled),
                ));
            }
        }
        Ok(())
    }

    fn symbol_at(&mut self, cursor: &mut Cursor) -> Parsed<Symbol> {
        let span = cursor.span();
        cursor.name().map(|_| self.intern(span.text()))
    }

    fn statement(&mut self, cursor: &mut Cursor) -> Parsed {
        let has_name = matches!(cursor.ahead(1), Token::Word(_)) && *cursor.ahead(2) == Token::Mark("=");
        let is_boundary = has_name && cursor.takes("boundary");
        _ = has_name && (cursor.takes("let") || cursor.takes("const"));
        let sorts = [("points", Sort::Points), ("point", Sort::Points), ("line", Sort::Lines), ("polygon", Sort::Area)];
        match (
            cursor.ahead(1),
            sorts.iter().find(|(word, _)| matches!(cursor.ahead(2), Token::Word(own) if own == word)),
        ) {
            (Token::Mark("="), Some(&(word, sort))) if *cursor.ahead(3) == Token::Mark("(") => {
                let (symbol, mut parts) = (self.symbol_at(cursor)?, Vec::new());
                cursor.expect("=")?;
                while cursor.takes(if parts.is_empty() { word } else { "and" }) {
                    parts.push(cursor.points(1 + sort as usize)?);
                }
                self.drawn.push(Drawn { symbol, is_boundary, sort, parts, record: cursor.attributes()? });
            }
            (Token::Mark("="), _) => return cursor.assignment().map(|own| self.lets.push(own)),
            _ => self.rule(cursor)?,
        }
        if *cursor.peek() == Token::End { Ok(()) } else { cursor.expect(";") }
    }

    fn rule(&mut self, cursor: &mut Cursor) -> Parsed {
        let (span, symbol, mut parameters) = (cursor.span(), self.symbol_at(cursor)?, Vec::new());
        if cursor.takes("(") && !cursor.takes(")") {
            parameters = (cursor.listed(|cursor| cursor.name().map(Arc::from))?, cursor.expect(")")?).0;
        }
        let boundary = cursor.takes("in").then(|| cursor.label()).transpose()?;
        cursor.expect("->")?;
        let mut steps = self.steps(cursor)?;
        // The paper's `Roads -> … Roads` would else never end.
        for step in &mut steps {
            if let Step::Make { symbol: made, arguments, is_finished } = step {
                *is_finished = *made == symbol && arguments.is_empty();
            }
        }
        let name = |boundary: &Option<Words>| boundary.as_ref().map(|own| own.text.clone());
        if let Some(twin) = self.rules[symbol]
            .iter()
            .find(|own| own.parameters.len() == parameters.len() && name(&own.boundary) == name(&boundary))
        {
            let hint = "choose between successors with IF or STOC".to_owned();
            return Err(span
                .mistake(format!("this symbol has a rule on line {} already", twin.span.line()))
                .with_hint(hint));
        }
        self.rules[symbol].push(Rule { span, parameters, boundary, steps });
        Ok(())
    }

    fn steps(&mut self, cursor: &mut Cursor) -> Parsed<Vec<Step>> {
        let mut steps = Vec::new();
        loop {
            let is_share = *cursor.ahead(1) == Token::Mark("%") || cursor.sees("(");
            if *cursor.peek() == Token::End || is_share || ENDS.iter().any(|end| cursor.sees(end)) {
                return Ok(steps);
            } else if *cursor.ahead(1) == Token::Mark("->") {
                return Err(cursor
                    .span()
                    .mistake("a rule starts here, but the one before it has not ended")
                    .with_hint("end each rule with `;`".to_owned()));
            }
            steps.push(cursor.nested(|cursor| self.step(cursor))?);
        }
    }

    fn step(&mut self, cursor: &mut Cursor) -> Parsed<Step> {
        let start = cursor.span();
        if cursor.takes("{") {
            return self.selection(cursor);
        }
        let word = cursor.name().map_err(|_| cursor.expected("an operation, a symbol or `;`"))?;
        let verb = OPERATIONS.iter().find(|own| own.0.eq_ignore_ascii_case(&word)).map(|own| own.1);
        Ok(match (word.as_str(), verb) {
            ("push", _) => Step::Push,
            ("pop", _) => Step::Pop(start),
            ("nil", _) => Step::Nil,
            ("let", _) => cursor.assignment().map(|(name, value)| Step::Let(name.into(), value))?,
            ("if", _) => (self.choice(cursor)?, cursor.expect("endif")?).0,
            ("stoc", _) => {
                let mut shares = Vec::new();
                while !cursor.sees("else") && !cursor.sees("endstoc") {
                    shares.push(((cursor.operand()?, cursor.expect("%")?).0, self.steps(cursor)?));
                    _ = cursor.takes(",");
                }
                let rest = if cursor.takes("else") { self.steps(cursor)? } else { Vec::new() };
                cursor.expect("endstoc").map(|()| Step::Chance(shares, rest))?
            }
            ("split" | "repeat", _) if cursor.takes("(") => self.division(cursor, word == "split")?,
            (_, Some(verb)) if cursor.takes("(") => {
                let arguments = cursor.arguments()?;
                let grain = arguments.iter().map(|own| self.grain(own)).max().unwrap_or(Grain::Shape);
                Step::Do(Operation { verb, grain, arguments, span: cursor.since(&start) })
            }
            _ => {
                let (symbol, arguments) =
                    (self.intern(start.text()), if cursor.takes("(") { cursor.arguments()? } else { Vec::new() });
                self.made.push((symbol, arguments.len(), start));
                Step::Make { symbol, arguments, is_finished: false }
            }
        })
    }

    fn grain(&self, expression: &Expression) -> Grain {
        match (
            expression.mentions(&|name| name == "%v"),
            expression.mentions(&|name| name == "%p" || self.tag(name).is_some()),
        ) {
            (true, _) => Grain::Corner,
            (_, true) => Grain::Face,
            _ => Grain::Shape,
        }
    }

    fn choice(&mut self, cursor: &mut Cursor) -> Parsed<Step> {
        let (condition, then) = ((cursor.expression()?, cursor.expect("then")?).0, self.steps(cursor)?);
        let otherwise = match cursor.takes("elseif") {
            true => vec![cursor.nested(|cursor| self.choice(cursor))?],
            false if cursor.takes("else") => self.steps(cursor)?,
            false => Vec::new(),
        };
        Ok(Step::If(condition, then, otherwise))
    }

    fn selection(&mut self, cursor: &mut Cursor) -> Parsed<Step> {
        let case = |cursor: &mut Cursor| {
            let is_plain = cursor.takes("%rest") || cursor.sees("%each") || cursor.sees("%all");
            let condition = (!is_plain).then(|| cursor.expression()).transpose()?;
            // The paper closes a brace here too.
            let is_each = cursor.takes("%each") || cursor.takes("} %each");
            _ = cursor.takes("%all");
            cursor.expect(":")?;
            Ok(Case { condition: condition.map(|own| (self.grain(&own), own)), is_each, steps: self.steps(cursor)? })
        };
        Ok(Step::Select((cursor.listed(case)?, cursor.expect("}")?).0))
    }

    fn division(&mut self, cursor: &mut Cursor, is_split: bool) -> Parsed<Step> {
        let name = cursor.label()?;
        let axis = name.span.among("axis", &name.text, ["x", "y", "z"])?;
        let size = (!is_split).then(|| cursor.expect(",").and_then(|()| cursor.expression())).transpose()?;
        cursor.expect(")").and_then(|()| cursor.expect("{"))?;
        let step = match size {
            Some(size) => Step::Repeat(axis, size, self.steps(cursor)?),
            None => Step::Split(
                axis,
                cursor.listed(|cursor| {
                    let (is_floating, size) = (cursor.takes("~"), cursor.expression()?);
                    let measure = if is_floating {
                        Measure::Floating
                    } else if cursor.takes("%:") {
                        Measure::Percent
                    } else {
                        Measure::Metres
                    };
                    cursor.expect(":").and_then(|()| Ok((measure, size, self.steps(cursor)?)))
                })?,
            ),
        };
        cursor.expect("}").map(|()| step)
    }
}
