//! A recipe's own variables, its chance, and the count of its work.

use super::{Expression, Scope, Span, Value};
use crate::error::{Error, Result};
use shapewright_mesh::interrupt::checkpoint;
use std::collections::BTreeMap;

/// Past so much work a recipe is stopped. A unit is about ten nanoseconds.
pub(crate) const MAX_WORK: usize = 200_000_000;
/// What a statement or an expression counts for, so that a loop has some millions of steps.
pub(crate) const STEP: usize = 50;
/// The work between two checkpoints, which is about a millisecond.
const CHECKPOINT_WORK: usize = 1 << 16;

/// Adds to a count of work, and fails once that is past a limit.
pub(crate) fn charge(total: &mut usize, work: usize, limit: usize, span: &Span) -> Result<()> {
    let before = *total;
    *total += work;
    if before.div_ceil(CHECKPOINT_WORK) != total.div_ceil(CHECKPOINT_WORK) {
        checkpoint();
    }
    if *total > limit { Err(runaway(span)) } else { Ok(()) }
}

pub(crate) fn runaway(span: &Span) -> Error {
    span.mistake("the recipe was stopped here, at the limit of its work")
        .with_hint("look for a loop that never ends, or ask for fewer things or tries".to_owned())
        .into()
}

/// A time that is exponentially distributed. Of such times, each over a weight, the least is a draw by weight.
pub(crate) fn wait(random: &mut fastrand::Rng) -> f64 {
    -random.f64().max(1e-12).ln()
}

pub(crate) struct Globals {
    pub(crate) variables: BTreeMap<String, Value>,
    pub(crate) random: fastrand::Rng,
    pub(crate) work: usize,
}

impl Globals {
    pub(crate) fn new(seed: u64) -> Self {
        let variables = [("seed".to_owned(), Value::Number(seed as f64))].into();
        Self { variables, random: fastrand::Rng::with_seed(seed), work: 0 }
    }

    /// After a recipe's `let`s, or what was given in their place.
    pub(crate) fn of(
        lets: &[(String, Expression)],
        recipe: &crate::Recipe,
        settings: &crate::Settings,
    ) -> Result<Self> {
        let (mut given, mut globals) =
            (settings.given(recipe, lets.iter().map(|(name, _)| name.as_str()))?, Self::new(settings.seed));
        for (name, own) in lets {
            let value = given.remove(name).as_ref().unwrap_or(own).value(&mut globals)?;
            globals.variables.insert(name.clone(), value);
        }
        Ok(globals)
    }

    pub(crate) fn charge(&mut self, work: usize, span: &Span) -> Result<()> {
        charge(&mut self.work, work, MAX_WORK, span)
    }
}

impl Scope for Globals {
    const FUNCTIONS: &[&str] = &[];

    fn variables(&self) -> &BTreeMap<String, Value> {
        &self.variables
    }

    fn random(&mut self) -> &mut fastrand::Rng {
        &mut self.random
    }

    fn call(&mut self, _: &str, _: &[Value], _: &Span) -> Result<Option<Value>> {
        Ok(None)
    }

    fn spend(&mut self, work: usize, span: &Span) -> Result<()> {
        self.charge(work * STEP, span)
    }
}
