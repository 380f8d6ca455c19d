//! The statements of a layout recipe.

use super::rules::Rule;
use crate::lang::{Cursor, Expression, Mistake, Span, Token, Words, did_you_mean};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

const KEYWORDS: [&str; 24] = [
    "let",
    "context",
    "style",
    "colours",
    "room",
    "ground",
    "door",
    "window",
    "path",
    "area",
    "grow",
    "place",
    "try",
    "class",
    "plan",
    "do",
    "if",
    "else",
    "repeat",
    "while",
    "for",
    "inside",
    "backtrack",
    "require",
];

pub(super) type Block = Vec<(Span, Statement)>;

#[derive(Debug)]
pub(super) enum Statement {
    Let(String, Expression),
    Context(Vec<Expression>),
    Style(Expression),
    Colours(Vec<Expression>),
    Room {
        has_walls: bool,
        outline: Outline,
        rules: Vec<Rule>,
    },
    Opening {
        is_door: bool,
        name: Option<String>,
        rules: Vec<Rule>,
    },
    Path {
        name: String,
        points: Vec<[Expression; 2]>,
        rules: Vec<Rule>,
    },
    Area {
        name: String,
        size: [Expression; 2],
        rules: Vec<Rule>,
    },
    Grow,
    Place(Order),
    /// If something in it has no room, all of it is left out.
    Try(Block),
    Class(Words, Vec<Rule>),
    Do(Words),
    If(Expression, Block, Block),
    Repeat(Expression, Block),
    While(Expression, Block),
    For(String, Words, Block),
    Inside(Words, Block),
    Backtrack(Expression, Block),
    Require(Expression),
}

#[derive(Debug)]
pub(super) enum Outline {
    Rectangle([Expression; 2]),
    Corners(Vec<[Expression; 2]>),
}

#[derive(Debug)]
pub(super) struct Order {
    pub(super) count: Option<Expression>,
    /// Whether fewer will do. Without a count, it is then as many as fit.
    pub(super) allows_fewer: bool,
    /// A class or a plan.
    pub(super) what: Words,
    pub(super) name: Option<String>,
    pub(super) search: Option<Expression>,
    pub(super) query: Option<Expression>,
    pub(super) rules: Vec<Rule>,
    pub(super) until: Option<Expression>,
}

/// A whole recipe.
#[derive(Debug, Default)]
pub(crate) struct Program {
    pub(super) body: Block,
    pub(super) plans: BTreeMap<String, Rc<Block>>,
    /// All that it calls things by, and its variables.
    pub(super) names: BTreeSet<String>,
    pub(super) variables: BTreeSet<String>,
}

impl Program {
    pub(super) fn parse(mut cursor: Cursor) -> Result<Self, Mistake> {
        let (mut program, mut body) = (Self::default(), Vec::new());
        cursor.document(|cursor| program.add_statement(cursor, &mut body))?;
        Ok(Self { body, ..program })
    }

    /// Reads a `plan` of another generator's recipe.
    pub(crate) fn add_plan(&mut self, cursor: &mut Cursor) -> Result<(), Mistake> {
        self.statement(cursor).map(drop)
    }

    fn add_statement(&mut self, cursor: &mut Cursor, block: &mut Block) -> Result<(), Mistake> {
        let start = cursor.span();
        block.extend(self.statement(cursor)?.map(|statement| (cursor.since(&start), statement)));
        cursor
            .line_ends()
            .map_err(|mistake| mistake.with_hint("rules follow a colon, with commas between them".to_owned()))
    }

    fn block(&mut self, cursor: &mut Cursor) -> Result<Block, Mistake> {
        let mut block = Vec::new();
        cursor.braces(|cursor| self.add_statement(cursor, &mut block)).map(|()| block)
    }

    /// One statement as a block.
    fn single(&mut self, cursor: &mut Cursor) -> Result<Block, Mistake> {
        let start = cursor.span();
        let statement = cursor.nested(|cursor| self.statement(cursor))?;
        Ok(Vec::from_iter(statement.map(|statement| (cursor.since(&start), statement))))
    }

    fn named(&mut self, cursor: &mut Cursor) -> Result<String, Mistake> {
        let name = cursor.words()?.text;
        self.names.insert(name.clone());
        Ok(name)
    }

    /// A name that numbers follow is one word, or in quotes.
    fn briefly_named(&mut self, cursor: &mut Cursor) -> Result<String, Mistake> {
        let name = cursor.label()?.text;
        self.names.insert(name.clone());
        Ok(name)
    }

    /// A plan is none, since it holds wherever it stands.
    fn statement(&mut self, cursor: &mut Cursor) -> Result<Option<Statement>, Mistake> {
        let start = cursor.span();
        let Token::Word(keyword) = cursor.advance() else {
            return Err(start.mistake("expected a statement, such as `place sofa`"));
        };
        Ok(Some(match keyword.as_str() {
            "let" => {
                let (name, value) = cursor.assignment()?;
                self.variables.insert(name.clone());
                Statement::Let(name, value)
            }
            "context" => Statement::Context(cursor.listed(Cursor::expression)?),
            "style" => Statement::Style(cursor.expression()?),
            "colours" | "colors" => Statement::Colours(cursor.listed(Cursor::expression)?),
            "room" | "ground" => Statement::Room {
                has_walls: keyword == "room",
                outline: if cursor.takes("outline") {
                    Outline::Corners(cursor.points(3)?)
                } else {
                    Outline::Rectangle(cursor.size_by()?)
                },
                rules: cursor.rules()?,
            },
            "door" | "window" => {
                let name = cursor.takes("as").then(|| self.named(cursor)).transpose()?;
                Statement::Opening { is_door: keyword == "door", name, rules: cursor.rules()? }
            }
            "path" => {
                Statement::Path { name: self.briefly_named(cursor)?, points: cursor.points(2)?, rules: cursor.rules()? }
            }
            "area" => {
                Statement::Area { name: self.briefly_named(cursor)?, size: cursor.size_by()?, rules: cursor.rules()? }
            }
            "grow" => Statement::Grow,
            "place" => Statement::Place(self.order(cursor)?),
            "try" => Statement::Try(if cursor.sees("{") { self.block(cursor) } else { self.single(cursor) }?),
            "class" => Statement::Class((cursor.words()?, cursor.expect(":")?).0, cursor.listed_rules()?),
            "plan" => {
                let (Words { text, span }, block) = (cursor.words()?, self.block(cursor)?);
                return self
                    .plans
                    .insert(text, block.into())
                    .map_or(Ok(None), |_| Err(span.mistake("there is a plan of this name already")));
            }
            "do" => Statement::Do(cursor.words()?),
            "if" => Statement::If(cursor.expression()?, self.block(cursor)?, self.otherwise(cursor)?),
            "repeat" => Statement::Repeat(cursor.expression()?, self.block(cursor)?),
            "while" => Statement::While(cursor.expression()?, self.block(cursor)?),
            "for" => Statement::For(
                (self.briefly_named(cursor)?, cursor.expect("in")?).0,
                cursor.words()?,
                self.block(cursor)?,
            ),
            "inside" => Statement::Inside(cursor.words()?, self.block(cursor)?),
            "backtrack" => Statement::Backtrack(cursor.expression()?, self.block(cursor)?),
            "require" => Statement::Require(cursor.expression()?),
            "else" => return Err(start.mistake("this follows no `if`")),
            _ => {
                let hint = did_you_mean(&keyword, KEYWORDS)
                    .unwrap_or_else(|| format!("a line starts with one of {}", KEYWORDS.join(", ")));
                return Err(start.mistake("this starts no statement").with_hint(hint));
            }
        }))
    }

    fn otherwise(&mut self, cursor: &mut Cursor) -> Result<Block, Mistake> {
        if *cursor.peek() == Token::EndOfLine && *cursor.ahead(1) == Token::Word("else".to_owned()) {
            cursor.advance();
        }
        match cursor.takes("else") {
            true if cursor.sees("if") => self.single(cursor),
            true => self.block(cursor),
            false => Ok(Vec::new()),
        }
    }

    /// What follows `place`.
    pub(super) fn order(&mut self, cursor: &mut Cursor) -> Result<Order, Mistake> {
        let (is_all, is_up_to) = (cursor.takes("all"), cursor.takes("up to"));
        let has_count = is_up_to || matches!(cursor.peek(), Token::Number(_) | Token::Mark("("));
        let (count, what) = (has_count.then(|| cursor.operand()).transpose()?, cursor.words()?);
        let [mut search, mut query] = [None, None];
        let mut name = None;
        loop {
            match () {
                () if cursor.takes("as") => name = Some(self.named(cursor)?),
                () if cursor.takes("where") => search = Some(cursor.expression()?),
                () if cursor.takes("from") => query = Some(cursor.expression()?),
                () => break,
            }
        }
        let (rules, until) = (cursor.rules()?, cursor.takes("until").then(|| cursor.expression()).transpose()?);
        Ok(Order { count, allows_fewer: is_all || is_up_to, what, name, search, query, rules, until })
    }
}
