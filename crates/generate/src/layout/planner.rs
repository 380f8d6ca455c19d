//! Runs a recipe's statements.

use super::explain::{Cause, Failure};
use super::rules::Rule;
use super::state::{COLOURS, Role, State};
use super::syntax::{Block, Program, Statement};
use super::windows::FullCells;
use crate::error::{Error, Result};
use crate::lang::{Expression, MAX_WORK, Mistake, STEP, Scope, Span, Value, Words, charge, did_you_mean};
use crate::plane::{Rect, area};
use crate::stock::Stock;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// Of plans and blocks that run within each other.
const MAX_DEPTH: usize = 100;
/// Each thing that is placed earns so much more work, so that a large layout is not taken for a runaway.
const WORK_PER_THING: usize = 400_000;

/// Why a statement did not finish.
pub(super) enum Stop {
    /// Backtracking or `try` may get past this.
    NoRoom(Box<Failure>),
    Error(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl From<Mistake> for Stop {
    fn from(mistake: Mistake) -> Self {
        Self::Error(mistake.into())
    }
}

pub(super) type Outcome<T = ()> = std::result::Result<T, Stop>;

#[derive(Clone)]
pub(super) struct Planner<'a> {
    pub(super) stock: &'a Stock,
    pub(super) program: Rc<Program>,
    pub(super) random: fastrand::Rng,
    pub(super) state: State,
    pub(super) variables: BTreeMap<String, Value>,
    /// What takes the place of some `let`s.
    pub(super) given: BTreeMap<String, Expression>,
    pub(super) context: Vec<String>,
    pub(super) is_context_given: bool,
    pub(super) style: Option<Rc<BTreeSet<String>>>,
    /// The recipe's rules for classes by their IRIs, and those of the ontologies by their texts.
    pub(super) classes: BTreeMap<String, Rc<[Rule]>>,
    /// The thing that each `for` has come to.
    pub(super) each: Vec<(String, usize)>,
    /// The area that an `inside` block is for.
    pub(super) area: Option<Words>,
    /// Whether a block is being put together, away from any room.
    pub(super) is_in_block: bool,
    /// What `try` gave up on.
    pub(super) left_out: Vec<Rc<Failure>>,
    pub(super) work: usize,
    /// The most things that a layout has had at once.
    pub(super) most_things: usize,
    /// By the space, and the place of a statement in its recipe.
    pub(super) full_cells: BTreeMap<(usize, String), FullCells>,
    depth: usize,
}

impl<'a> Planner<'a> {
    pub(super) fn new(stock: &'a Stock, program: Rc<Program>, seed: u64) -> Self {
        Self {
            stock,
            program,
            random: fastrand::Rng::with_seed(seed),
            state: State::default(),
            variables: [("seed".to_owned(), Value::Number(seed as f64))].into(),
            given: BTreeMap::new(),
            context: Vec::new(),
            is_context_given: false,
            style: None,
            classes: BTreeMap::new(),
            each: Vec::new(),
            area: None,
            is_in_block: false,
            left_out: Vec::new(),
            work: 0,
            most_things: 0,
            full_cells: BTreeMap::new(),
            depth: 0,
        }
    }

    pub(super) fn run(&mut self, block: &Block) -> Outcome {
        self.depth += 1;
        let outcome = block.iter().try_for_each(|(span, statement)| match self.depth > MAX_DEPTH {
            true => Err(span
                .mistake(format!("plans and blocks run within each other deeper than the limit of {MAX_DEPTH}"))
                .into()),
            false => self.spend(1, span).map_err(Stop::from).and_then(|()| self.execute(statement, span)),
        });
        self.depth -= 1;
        outcome
    }

    fn execute(&mut self, statement: &Statement, span: &Span) -> Outcome {
        use Statement as S;
        let is_of_site = matches!(statement, S::Room { .. } | S::Opening { .. } | S::Path { .. } | S::Grow);
        if is_of_site && self.is_in_block {
            return Err(span
                .mistake("a plan that is placed as a block holds only things")
                .with_hint("`do PLAN` runs it in the room".to_owned())
                .into());
        } else if !matches!(statement, S::Room { .. })
            && (is_of_site
                || matches!(statement, S::Area { .. } | S::Place(_) | S::Colours(_) | S::For(..) | S::Inside(..)))
        {
            self.need_room(span)?;
        }
        match statement {
            S::Let(name, expression) => {
                // What is given holds in place of the first value, and the recipe may go on to change it.
                let given = self.given.get(name).filter(|_| !self.variables.contains_key(name)).cloned();
                let value = given.as_ref().unwrap_or(expression).value(self)?;
                self.variables.insert(name.clone(), value);
            }
            S::Context(_) if self.is_context_given => {}
            S::Context(tags) => {
                self.context = tags.iter().map(|tag| Ok(tag.value(self)?.to_string())).collect::<Result<_>>()?
            }
            S::Style(search) => self.style = Some(self.assets(search, Stock::found_by)?),
            S::Colours(colours) => self.paint(colours, span)?,
            S::Room { has_walls, outline, rules } => self.lay_out_room(*has_walls, outline, rules, span)?,
            S::Opening { is_door, name, rules } => self.open(*is_door, name.as_deref(), rules, span)?,
            S::Path { name, points, rules } => self.lay_path(name, points, rules, span)?,
            S::Area { name, size, rules } => self.place_area(name, size, rules, span)?,
            S::Grow => self.grow(span)?,
            S::Place(order) => self.place(order, span)?,
            S::Class(words, rules) => _ = self.classes.insert(self.kind(words)?.iri().to_owned(), rules[..].into()),
            S::Do(Words { text, span }) => {
                let hint = || did_you_mean(text, self.program.plans.keys().map(String::as_str));
                let plan = self
                    .program
                    .plans
                    .get(text)
                    .cloned()
                    .ok_or_else(|| span.mistake("there is no such plan").with_hint(hint()))?;
                self.run(&plan)?;
            }
            S::If(condition, then, otherwise) => {
                let holds = condition.holds(self)?;
                self.run(if holds { then } else { otherwise })?;
            }
            S::Repeat(count, block) => {
                for _ in 0..count.number_within(0.0..=1e6, self)? as usize {
                    self.spend(1, span)?;
                    self.run(block)?;
                }
            }
            S::While(condition, block) => {
                while condition.holds(self)? {
                    self.run(block)?;
                }
            }
            S::For(name, words, block) => {
                for index in self.things(words)? {
                    self.each.push((name.clone(), index));
                    (self.run(block), self.each.pop()).0?;
                }
            }
            S::Inside(words, block) => self.inside(words, block)?,
            S::Try(block) => match self.attempt(block, 1, span) {
                Err(Stop::NoRoom(failure)) => self.left_out.push(failure.into()),
                outcome => outcome?,
            },
            S::Backtrack(tries, block) => {
                let tries = tries.number_within(1.0..=10_000.0, self)? as usize;
                self.attempt(block, tries, span)?;
            }
            S::Require(condition) if condition.holds(self)? => {}
            S::Require(condition) => {
                self.need_room(span)?;
                let (name, why) =
                    (self.state.space().name.clone(), format!("`{}` does not hold", condition.span.text()));
                let cause = Cause::Other { name, span: span.clone(), why };
                return Err(Stop::NoRoom(Failure { state: self.state.clone(), cause }.into()));
            }
        }
        Ok(())
    }

    pub(super) fn need_room(&self, span: &Span) -> Result<()> {
        let none = || {
            span.mistake("there is no room yet")
                .with_hint("start with `room 5 by 4`, or `ground 40 by 20` for outdoors".to_owned())
        };
        if self.state.spaces.is_empty() { Err(none().into()) } else { Ok(()) }
    }

    /// Runs a block until all in it has room, each time from the layout as it is now.
    pub(super) fn attempt(&mut self, block: &Block, tries: usize, span: &Span) -> Outcome {
        let (before, variables, left_out) = (self.state.clone(), self.variables.clone(), self.left_out.len());
        let size = before.things.len()
            + before
                .spaces
                .iter()
                .map(|space| 4 * space.volumes.len() + space.walk.as_ref().map_or(0, |walk| walk.cells() / 64))
                .sum::<usize>();
        let mut furthest: Option<Box<Failure>> = None;
        for _ in 0..tries {
            self.spend(1 + size / 8, span)?;
            let failure = match self.run(block) {
                Err(Stop::NoRoom(failure)) => failure,
                outcome => return outcome,
            };
            (self.state, self.variables) = (before.clone(), variables.clone());
            self.left_out.truncate(left_out);
            self.full_cells.clear();
            furthest =
                furthest.filter(|known| known.state.things.len() >= failure.state.things.len()).or(Some(failure));
        }
        furthest.map_or(Ok(()), |failure| Err(Stop::NoRoom(failure)))
    }

    fn inside(&mut self, words: &Words, block: &Block) -> Outcome {
        let (space, area) = (self.state.current, self.area.clone());
        match self.state.spaces.iter().position(|space| space.name == words.text) {
            Some(room) => (self.state.current, self.area) = (room, None),
            None => self.area = (Some(words.clone()), self.things(words)?).0,
        }
        let outcome = self.run(block);
        (self.state.current, self.area) = (space.min(self.state.spaces.len() - 1), area);
        outcome
    }

    fn paint(&mut self, colours: &[Expression], span: &Span) -> Result<()> {
        if colours.len() > COLOURS.len() {
            return Err(span.mistake("expected the colour of the floor, and that of the walls").into());
        }
        for (place, colour) in colours.iter().enumerate() {
            self.state.spaces[self.state.current].colours[place] = colour.colour(self)?;
        }
        Ok(())
    }

    /// The ids that a search or a query gives. Its mistakes are the recipe's.
    pub(super) fn assets(
        &mut self,
        text: &Expression,
        ask: fn(&Stock, &str) -> Result<Rc<BTreeSet<String>>>,
    ) -> Result<Rc<BTreeSet<String>>> {
        self.spend(200, &text.span)?;
        ask(self.stock, &text.value(self)?.to_string()).map_err(|error| text.span.mistake(error).into())
    }

    pub(super) fn charge(&mut self, work: usize, span: &Span) -> Result<()> {
        charge(&mut self.work, work, MAX_WORK + WORK_PER_THING * self.most_things, span)
    }
}

impl Scope for Planner<'_> {
    const FUNCTIONS: &'static [&'static str] =
        &["count", "context", "storage", "floor_area", "width", "depth", "height"];

    fn variables(&self) -> &BTreeMap<String, Value> {
        &self.variables
    }

    fn random(&mut self) -> &mut fastrand::Rng {
        &mut self.random
    }

    fn call(&mut self, name: &str, arguments: &[Value], span: &Span) -> Result<Option<Value>> {
        if let ("context", [Value::Text(tag)]) = (name, arguments) {
            return Ok(Some(Value::Truth(
                self.context.iter().any(|own| own.trim().to_lowercase() == tag.trim().to_lowercase()),
            )));
        }
        self.need_room(span)?;
        self.charge(self.state.things.len(), span)?;
        let (space, axis) = (self.state.space(), ["width", "height", "depth"].iter().position(|own| *own == name));
        let things = |text: &str| self.things(&Words { text: text.to_lowercase(), span: span.clone() });
        let extents = |size: crate::plane::Spot, height: f64| axis.map(|axis| [size.x, height, size.y][axis]);
        let number = match (name, arguments) {
            ("count", []) => {
                Some(self.state.here().filter(|(_, thing)| matches!(thing.role, Role::Item { .. })).count() as f64)
            }
            ("count", [Value::Text(text)]) => Some(things(text)?.len() as f64),
            ("storage", []) => Some(self.state.here().map(|(_, thing)| thing.storage()).sum()),
            ("floor_area", []) => Some(area(&space.outline)),
            (_, []) => extents(Rect::around(&space.outline).size(), space.ceiling.unwrap_or(0.0)),
            (_, [Value::Text(text)]) => {
                let last = things(text)?.pop().map(|index| &self.state.things[index].shape);
                last.map_or(axis.map(|_| 0.0), |shape| extents(2.0 * shape.half, shape.height))
            }
            _ => None,
        };
        Ok(number.map(Value::Number))
    }

    fn spend(&mut self, work: usize, span: &Span) -> Result<()> {
        self.charge(work * STEP, span)
    }
}
