use super::explain::{Explanation, explain};
use super::order::Parcel;
use super::planner::{Planner, Stop};
use super::request::{Bound, Request};
use super::rules::Verb;
use super::syntax::Program;
use super::targets::Target;
use crate::error::{Error, Result};
use crate::lang::{Cursor, FARTHEST};
use crate::plane::{Segment, Spot};
use crate::scene::{Item, Scene};
use crate::{Generator, Recipe, Settings, Stock};

/// Of what `try` left out, so many are explained.
pub(super) const MAX_EXPLAINED: usize = 50;

/// A room, a building or a piece of ground, furnished by a recipe.
#[derive(Clone)]
pub struct Layout<'a> {
    planner: Planner<'a>,
    recipe: String,
    seed: u64,
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::NoRoom(failure) => Self::NoRoom(failure.explain().into()),
            Stop::Error(error) => error,
        }
    }
}

impl<'a> Layout<'a> {
    /// Runs a recipe. If something that it needs has no room, the error explains why.
    pub fn solve(recipe: &Recipe, stock: &'a Stock, settings: &Settings) -> Result<Self> {
        Generator::Layout.check(settings)?;
        let cursor = Cursor::new(&recipe.source)?;
        let start = cursor.span();
        let mut planner = Planner::new(stock, Program::parse(cursor)?.into(), settings.seed);
        (planner.context, planner.is_context_given) = (settings.context.clone(), !settings.context.is_empty());
        let program = planner.program.clone();
        planner.given = settings.given(recipe, program.variables.iter().map(String::as_str))?;
        planner.run(&program.body)?;
        planner.need_room(&start)?;
        Ok(Self { planner, recipe: recipe.stem(), seed: settings.seed })
    }

    /// What it holds, with notes on what stands in and on what was left out.
    pub fn scene(&self) -> Scene {
        let mut scene = self.planner.state.scene(&self.recipe, self.seed);
        scene.notes.extend(self.left_out().iter().map(|explanation| format!("Left out at {explanation}")));
        scene.view = scene.best_view();
        scene.note_stand_ins();
        scene
    }

    /// Why each of the first 50 things that the recipe tried and left out had no room.
    pub fn left_out(&self) -> Vec<Explanation> {
        self.planner.left_out.iter().take(MAX_EXPLAINED).map(|failure| failure.explain()).collect()
    }

    /// Where one more thing may go. `what` is as after `place`, such as `armchair: facing sofa`.
    pub fn places_for(&self, what: &str) -> Result<Explanation> {
        let (planner, _, request) = self.ask(what)?;
        Ok(explain(&planner.state, &request, planner.state.scene(&self.recipe, self.seed)))
    }

    /// Adds one more thing at the valid place that is nearest to a point in x and z, and gives it. A plan gives several.
    pub fn snap(&mut self, what: &str, point: [f64; 2]) -> Result<Vec<Item>> {
        if !point.iter().all(|place| place.abs() <= FARTHEST) {
            return Err(Error::InvalidInput(format!("a point is within {FARTHEST} m of the origin")));
        }
        let (mut planner, parcel, mut request) = self.ask(what)?;
        let (at, before) = (Spot::from(point), planner.state.scene("", 0).items.len());
        let (text, targets) =
            (format!("closest to ({}, {})", at.x, at.y), vec![Target::of_segment(Segment(at, at), 0.0)]);
        request.rules.insert(0, Bound { verb: Verb::Closest, text, targets, numbers: [None; 3], lacks: None });
        planner.settle(&parcel, request, None)?;
        self.planner = planner;
        Ok(self.planner.state.scene("", 0).items.split_off(before))
    }

    fn ask(&self, what: &str) -> Result<(Planner<'a>, Parcel, Request)> {
        let (span, order) = Cursor::whole("the thing asked for", what, |cursor| {
            Ok((cursor.span(), Program::default().order(cursor)?))
        })?;
        let mut planner = self.planner.clone();
        planner.work = 0;
        let prepared = planner.prepare(&order)?;
        let (parcel, request) = planner.request(&prepared, usize::MAX, &span)?;
        Ok((planner, parcel, request))
    }
}
