//! One rule, applied to one shape.

use super::derivation::Derivation;
use super::face::Face;
use super::functions::Asker;
use super::shape::{Body, Fate, Names, Shape, Symbol, frame_of};
use super::syntax::{Case, Grain, Measure, Rule, Step};
use crate::error::Result;
use crate::lang::{Expression, Span, Value};
use shapewright_mesh::Vector;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, LazyLock};

/// Of one `repeat`.
const MAX_PIECES: f64 = 10_000.0;
/// That a shape has from its ancestors.
const MAX_NAMES: usize = 2_000;
/// In one derivation, shapes and their faces together. Each takes about 200 bytes.
const MAX_PARTS: usize = 10_000_000;
/// In one derivation, in expressions and in corners that are worked on.
const MAX_WORK: usize = 1_000_000_000;
/// So much work is done between two looks at the total.
const BATCH: usize = 10_000;

static COUNTERS: LazyLock<[Arc<str>; 2]> = LazyLock::new(|| ["index", "count"].map(Arc::from));

/// A shape, as the steps so far have left it.
#[derive(Clone)]
pub(super) struct State {
    pub(super) body: Body,
    pub(super) names: Names,
    /// Whether it has been given to a symbol since it last changed.
    is_kept: bool,
}

pub(super) struct Application<'a> {
    pub(super) derivation: &'a Derivation,
    pub(super) shape: &'a Shape,
    pub(super) random: fastrand::Rng,
    index: usize,
    span: &'a Span,
    work: usize,
    made: Vec<Shape>,
}

impl State {
    fn with(&self, body: Body) -> Self {
        Self { body, names: self.names.clone(), is_kept: false }
    }
}

impl<'a> Application<'a> {
    /// The shapes that take the place of one.
    pub(super) fn run(derivation: &'a Derivation, index: usize, rule: &'a Rule) -> Result<Vec<Shape>> {
        let shape = &derivation.shapes[index];
        let mut own = Self {
            derivation,
            shape,
            index,
            span: &rule.span,
            random: fastrand::Rng::with_seed(shape.seed),
            work: 0,
            made: Vec::new(),
        };
        let names = rule
            .parameters
            .iter()
            .zip(&shape.arguments)
            .fold(shape.names.clone(), |names, (name, value)| names.with(name, value.clone()));
        own.successor(&rule.steps, State { body: shape.body.clone(), names, is_kept: false })?;
        own.settle(&rule.span).map(|()| own.made)
    }

    pub(super) fn charge(&mut self, work: usize, span: &Span) -> Result<()> {
        self.work = self.work.saturating_add(work).min(MAX_WORK + 1);
        if self.work > BATCH { self.settle(span) } else { Ok(()) }
    }

    fn settle(&mut self, span: &Span) -> Result<()> {
        let work = std::mem::take(&mut self.work);
        // The thread that started the derivation stops before it looks at any error.
        if self.derivation.cancellation.is_cancelled() {
            return Err(span.mistake("the derivation was cancelled").into());
        }
        match self.derivation.work.fetch_add(work, Relaxed) + work {
            ..=MAX_WORK => Ok(()),
            _ => Err(too_much(span, "its work")),
        }
    }

    /// Fails if so many more shapes or faces would be too many.
    pub(super) fn make_room(&self, parts: f64, span: &Span) -> Result<()> {
        match self.derivation.parts.load(Relaxed) as f64 + parts <= MAX_PARTS as f64 {
            true => Ok(()),
            false => Err(too_much(span, &format!("{} million shapes and faces", MAX_PARTS / 1_000_000))),
        }
    }

    pub(super) fn ask<'b>(&'b mut self, state: &'b State) -> Asker<'a, 'b> {
        Asker { application: self, state, face: None, corner: None }
    }

    /// What no symbol has taken by the end stays as a final shape.
    fn successor(&mut self, steps: &[Step], mut state: State) -> Result<()> {
        if !state.body.faces.is_empty() {
            self.steps(steps, &mut state, &mut Vec::new())?;
            if !state.is_kept {
                self.make(self.shape.symbol, Vec::new(), Fate::Finished, state.body, state.names)?;
            }
        }
        Ok(())
    }

    fn make(&mut self, symbol: Symbol, arguments: Vec<Value>, fate: Fate, body: Body, names: Names) -> Result<()> {
        // A face of many corners takes as much memory as several.
        self.derivation
            .parts
            .fetch_add(1 + body.faces.iter().map(|face| 1 + face.corners.len() / 8).sum::<usize>(), Relaxed);
        let (seed, parent, root, iteration) =
            (self.random.u64(..), Some(self.index as u32), self.shape.root, self.shape.iteration + 1);
        if !body.faces.is_empty() {
            self.made.push(Shape { symbol, body, names, arguments, seed, parent, root, iteration, fate });
        }
        self.make_room(0.0, self.span)
    }

    fn steps(&mut self, steps: &[Step], state: &mut State, stack: &mut Vec<State>) -> Result<()> {
        for step in steps {
            self.charge(1 + state.body.faces.len(), self.span)?;
            if state.names.count() > MAX_NAMES {
                return Err(too_much(self.span, &format!("{MAX_NAMES} parameters and LETs in a shape's ancestry")));
            }
            match step {
                Step::Do(operation) => self.operate(operation, state)?,
                Step::Make { symbol, arguments, is_finished } => {
                    let values = arguments.iter().map(|own| own.value(&mut self.ask(state))).collect::<Result<_>>()?;
                    self.make(
                        *symbol,
                        values,
                        if *is_finished { Fate::Finished } else { Fate::Open },
                        state.body.clone(),
                        state.names.clone(),
                    )?;
                }
                Step::Let(name, value) => state.names = state.names.with(name, value.value(&mut self.ask(state))?),
                Step::If(condition, then, otherwise) => {
                    let holds = condition.holds(&mut self.ask(state))?;
                    self.steps(if holds { then } else { otherwise }, state, stack)?;
                }
                Step::Chance(shares, rest) => {
                    let drawn = self.draw(shares, state)?;
                    self.steps(drawn.unwrap_or(rest), state, stack)?;
                }
                Step::Push => {
                    self.make_room(((stack.len() + 1) * state.body.faces.len()) as f64, self.span)?;
                    stack.push(state.clone());
                }
                Step::Pop(span) => {
                    *state = stack.pop().ok_or_else(|| span.mistake("there was no PUSH before this POP"))?
                }
                Step::Nil => {}
                Step::Select(cases) => self.select(cases, state)?,
                Step::Split(axis, parts) => self.split(*axis, parts, state)?,
                Step::Repeat(axis, size, steps) => self.repeat(*axis, size, steps, state)?,
            }
            state.is_kept = match step {
                Step::Do(_) => false,
                Step::Let(..) | Step::If(..) | Step::Chance(..) | Step::Push => state.is_kept,
                _ => true,
            };
        }
        Ok(())
    }

    fn draw<'s>(&mut self, shares: &'s [(Expression, Vec<Step>)], state: &State) -> Result<Option<&'s Vec<Step>>> {
        let (mark, mut sum, mut drawn) = (100.0 * self.random.f64(), 0.0, None);
        for (share, steps) in shares {
            sum += share.number_within(0.0..=100.0, &mut self.ask(state))?;
            if sum > 100.5 {
                return Err(share.span.mistake(format!("these shares add up to {}%", Value::Number(sum))).into());
            }
            drawn = drawn.or((mark < sum).then_some(steps));
        }
        Ok(drawn)
    }

    /// A condition on `%v` holds for a face if it does for all its corners.
    fn holds(&mut self, (grain, condition): &(Grain, Expression), face: &Face, state: &State) -> Result<bool> {
        for corner in &face.corners[..if *grain == Grain::Corner { face.corners.len() } else { 1 }] {
            if !condition.holds(&mut Asker {
                face: Some(face),
                corner: (*grain == Grain::Corner).then_some(*corner),
                ..self.ask(state)
            })? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn select(&mut self, cases: &[Case], state: &State) -> Result<()> {
        let mut chosen = vec![Vec::new(); cases.len()];
        for face in &state.body.faces {
            for (case, faces) in cases.iter().zip(&mut chosen) {
                if case.condition.as_ref().map_or(Ok(true), |condition| self.holds(condition, face, state))? {
                    faces.push(face.clone());
                    break;
                }
            }
        }
        for (case, faces) in cases.iter().zip(chosen) {
            let count = faces.len();
            if !case.is_each {
                self.successor(&case.steps, state.with(state.body.with_faces(faces)))?;
                continue;
            }
            for (index, face) in faces.into_iter().enumerate() {
                let body = Body { frame: frame_of(&face, &state.body.frame), ..state.body.with_faces(vec![face]) };
                self.counted(&case.steps, state.with(body), [index, count])?;
            }
        }
        Ok(())
    }

    fn counted(&mut self, steps: &[Step], mut state: State, numbers: [usize; 2]) -> Result<()> {
        for (name, number) in COUNTERS.iter().zip(numbers) {
            state.names = state.names.with(name, Value::Number(number as f64));
        }
        self.successor(steps, state)
    }

    fn slice(&mut self, state: &State, axis: usize, span: [f64; 2]) -> Result<State> {
        self.charge(state.body.faces.iter().map(|face| face.corners.len()).sum(), self.span)?;
        Ok(state.with(state.body.slice(state.body.frame * Vector::ith(axis, 1.0), span)))
    }

    /// Parts that do not fit are cut short or left out.
    fn split(&mut self, axis: usize, parts: &[(Measure, Expression, Vec<Step>)], state: &State) -> Result<()> {
        let (extent, mut sizes, mut sums) = (state.body.extent(), Vec::new(), [0.0; 2]);
        let (mut from, length) = (extent.min[axis], extent.size()[axis]);
        for (measure, size, _) in parts {
            let size = size.number(&mut self.ask(state))?.max(0.0)
                * if *measure == Measure::Percent { length / 100.0 } else { 1.0 };
            sums[usize::from(*measure == Measure::Floating)] += *sizes.push_mut(size);
        }
        for ((measure, _, steps), size) in parts.iter().zip(sizes) {
            let size = if *measure == Measure::Floating {
                (length - sums[0]).max(0.0) * size / sums[1].max(1e-12)
            } else {
                size
            };
            let to = (from + size).min(extent.max[axis]);
            if to - from > 1e-5 && !matches!(steps[..], [Step::Nil]) {
                let piece = self.slice(state, axis, [from, to])?;
                self.successor(steps, piece)?;
            }
            from = to;
        }
        Ok(())
    }

    fn repeat(&mut self, axis: usize, size: &Expression, steps: &[Step], state: &State) -> Result<()> {
        let extent = state.body.extent();
        let count = (extent.size()[axis] / size.number(&mut self.ask(state))?.max(1e-9)).round().max(1.0);
        if count > MAX_PIECES {
            return Err(size
                .span
                .mistake(format!("this size gives more than {MAX_PIECES} pieces, which is the limit"))
                .into());
        }
        for index in 0..count as usize {
            let piece = self.slice(
                state,
                axis,
                [index, index + 1].map(|end| extent.min[axis] + extent.size()[axis] * end as f64 / count),
            )?;
            self.counted(steps, piece, [index, count as usize])?;
        }
        Ok(())
    }
}

fn too_much(span: &Span, what: &str) -> crate::Error {
    let hint = "look for a rule that makes its own symbol for ever, or build a large area in tiles";
    span.mistake(format!("the grammar was stopped here, at the limit of {what}")).with_hint(hint.to_owned()).into()
}
