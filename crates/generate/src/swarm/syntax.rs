//! The statements of a swarm's recipe.

use crate::land::Palette;
use crate::lang::{Attributes, Cursor, Expression, Mistake, Span, Token, Words};

type Parsed<T = ()> = Result<T, Mistake>;

const STATEMENTS: [&str; 12] = [
    "let",
    "steps",
    "terrain",
    "colours",
    "parameter",
    "agent",
    "artifact",
    "energy",
    "influence",
    "start",
    "rule",
    "spent",
];
const LOOKS: [&str; 10] =
    ["terrain", "relative", "as", "class", "colour", "radius", "height", "leaves", "tuft", "volume"];
const URGES: [&str; 20] = [
    "alignment",
    "cohesion",
    "separation",
    "centre",
    "random",
    "bias",
    "floor",
    "gradient",
    "slope",
    "normal",
    "constraint",
    "acceleration",
    "speed",
    "cruise",
    "pace",
    "view",
    "angle",
    "distance",
    "noclip",
    "seed",
];
/// What an actor may be given when it is made, beside the parameters.
pub(super) const SETTABLE: [&str; 6] = ["energy", "x", "y", "z", "height", "velocity"];
/// For successors, for the agent that persists, and for movement.
pub(super) const MODES: [(&str, &[&str]); 3] = [
    ("successors", &["constant", "inherit", "share", "limited"]),
    ("persist", &["constant", "each", "share", "limited"]),
    ("move", &["constant", "distance"]),
];
const MAX_TYPES: usize = 64;
const MAX_PARAMETERS: usize = 16;

#[derive(Default)]
pub(super) struct Program {
    pub(super) lets: Vec<(String, Expression)>,
    pub(super) steps: Option<(Expression, Attributes)>,
    pub(super) terrain: Option<([Expression; 2], Attributes)>,
    pub(super) colours: Attributes,
    pub(super) parameters: Vec<(String, Expression)>,
    pub(super) types: Vec<Type>,
    /// Of one type on another.
    pub(super) influences: Vec<(usize, usize, Expression)>,
    pub(super) starts: Vec<Successor>,
}

pub(super) struct Type {
    pub(super) name: Words,
    pub(super) is_agent: bool,
    pub(super) attributes: Attributes,
    /// In the order of [`MODES`].
    pub(super) energy: [Option<(&'static str, Expression)>; 3],
    pub(super) rules: Vec<Rule>,
    /// What replaces it once it has no energy.
    pub(super) spent: Option<Rule>,
}

/// Types, each with how many of it, and the distance within which they count.
pub(super) struct Context {
    pub(super) wanted: Vec<(usize, usize)>,
    pub(super) reach: Expression,
    pub(super) is_negative: bool,
}

pub(super) struct Rule {
    pub(super) span: Span,
    pub(super) contexts: Vec<Context>,
    pub(super) condition: Option<Expression>,
    pub(super) weight: Option<Expression>,
    pub(super) successors: Vec<Successor>,
}

pub(super) struct Successor {
    /// The persist symbol has none.
    pub(super) kind: Option<usize>,
    pub(super) count: Option<Expression>,
    pub(super) values: Attributes,
    pub(super) span: Span,
}

impl Program {
    pub(super) fn parse(mut cursor: Cursor) -> Parsed<Self> {
        let mut program = Self::default();
        cursor.document(|cursor| program.statement(cursor)).map(|()| program)
    }

    fn kind(&self, cursor: &mut Cursor) -> Parsed<usize> {
        let (Words { text, span }, names) = (cursor.label()?, self.types.iter().map(|own| own.name.text.as_str()));
        span.among("agent or artifact above this called", &text, names)
    }

    fn agent(&self, cursor: &mut Cursor) -> Parsed<usize> {
        let (span, kind) = (cursor.span(), self.kind(cursor)?);
        if self.types[kind].is_agent {
            Ok(kind)
        } else {
            Err(span.mistake("this is an artifact, and only an agent moves or is rewritten"))
        }
    }

    fn statement(&mut self, cursor: &mut Cursor) -> Parsed {
        let start = cursor.span();
        match cursor.one_of("statement", &STATEMENTS)? {
            "let" => self.lets.push(cursor.assignment()?),
            "steps" => self.steps = Some((cursor.expression()?, cursor.attributes()?.only(&["rewrite"])?)),
            "terrain" => self.terrain = Some((cursor.size_by()?, cursor.attributes()?.only(&["spacing"])?)),
            "colours" => self.colours = cursor.attributes()?.only(Palette::ATTRIBUTES)?,
            "parameter" => self.parameters.push(cursor.assignment()?),
            word @ ("agent" | "artifact") => {
                let (name, is_agent) = (cursor.label()?, word == "agent");
                if self.types.iter().any(|own| own.name.text == name.text) {
                    return Err(name.span.mistake("there is one of this name already"));
                }
                let attributes =
                    cursor.attributes()?.only(&[if is_agent { &URGES[..] } else { &[] }, &LOOKS].concat())?;
                self.types.push(Type {
                    name,
                    is_agent,
                    attributes,
                    energy: Default::default(),
                    rules: Vec::new(),
                    spent: None,
                });
            }
            "energy" => {
                let kind = (self.agent(cursor)?, cursor.expect(":")?).0;
                cursor.listed(|cursor| {
                    let word = cursor.one_of("use of energy", &MODES.map(|own| own.0))?;
                    let slot = MODES.iter().position(|own| own.0 == word).unwrap_or_default();
                    self.types[kind].energy[slot] = Some((cursor.one_of("mode", MODES[slot].1)?, cursor.expression()?));
                    Ok(())
                })?;
            }
            "influence" => self.influences.push((
                (self.kind(cursor)?, cursor.expect("on")?).0,
                self.agent(cursor)?,
                cursor.expression()?,
            )),
            "start" => self.starts.extend(self.successors(cursor, false)?),
            word => {
                let (kind, rule) = (self.agent(cursor)?, self.rule(cursor, start.clone(), word == "rule")?);
                if word == "rule" { self.types[kind].rules.push(rule) } else { self.types[kind].spent = Some(rule) }
            }
        }
        match self.types.len() > MAX_TYPES || self.parameters.len() > MAX_PARAMETERS {
            true => {
                Err(start.mistake(format!("a swarm has at most {MAX_TYPES} types and {MAX_PARAMETERS} parameters")))
            }
            false => Ok(()),
        }
    }

    fn rule(&self, cursor: &mut Cursor, span: Span, has_clauses: bool) -> Parsed<Rule> {
        let mut rule = Rule { span, contexts: Vec::new(), condition: None, weight: None, successors: Vec::new() };
        while has_clauses && !cursor.sees("->") {
            match cursor.one_of("clause", &["with", "without", "if", "weight", "->"])? {
                "if" => rule.condition = Some(cursor.expression()?),
                "weight" => rule.weight = Some(cursor.expression()?),
                word => {
                    let mut wanted = Vec::<(usize, usize)>::new();
                    while wanted.is_empty() || !cursor.takes("within") {
                        let count = if let &Token::Number(count) = cursor.peek() {
                            (count as u32 as usize, cursor.advance()).0
                        } else {
                            1
                        };
                        let kind = self.kind(cursor)?;
                        match wanted.iter_mut().find(|own| own.0 == kind) {
                            Some(own) => own.1 += count,
                            None => wanted.push((kind, count)),
                        }
                    }
                    rule.contexts.push(Context { wanted, reach: cursor.expression()?, is_negative: word == "without" });
                }
            }
        }
        cursor.expect("->")?;
        Ok(Rule { successors: self.successors(cursor, true)?, ..rule })
    }

    fn successors(&self, cursor: &mut Cursor, may_persist: bool) -> Parsed<Vec<Successor>> {
        let (mut all, known) = (
            Vec::<Successor>::new(),
            Vec::from_iter(SETTABLE.into_iter().chain(self.parameters.iter().map(|own| own.0.as_str()))),
        );
        while !cursor.takes("nothing") && !cursor.takes("λ") && (all.is_empty() || !cursor.is_at_line_end()) {
            let (span, count) = (
                cursor.span(),
                matches!(cursor.peek(), Token::Number(_) | Token::Mark("(")).then(|| cursor.operand()).transpose()?,
            );
            let kind = (!cursor.takes("persist") && !cursor.takes("ψ")).then(|| self.kind(cursor)).transpose()?;
            if kind.is_none() && (!may_persist || count.is_some() || all.iter().any(|own| own.kind.is_none())) {
                return Err(span.mistake("`persist` may stand only once, and only in a rule"));
            }
            let mut values = Attributes::default();
            if cursor.sees("(") && *cursor.ahead(2) == Token::Mark("=") && cursor.takes("(") {
                values.0 = (
                    cursor.listed(|cursor| Ok(((cursor.label()?, cursor.expect("=")?).0, cursor.expression()?)))?,
                    cursor.expect(")")?,
                )
                    .0;
            }
            all.push(Successor { kind, count, values: values.only(&known)?, span });
            _ = cursor.takes(",");
        }
        Ok(all)
    }
}
