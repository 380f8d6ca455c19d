//! Finding a place for a parcel, and putting it there.
//!
//! The whole room is searched until a recipe has used up the usual allowance of work. From then on it is searched by
//! [`Windows`], which costs little more for the last thing than for the first.

use super::choice::Spotted;
use super::explain::{Cause, Failure};
use super::locate::Search;
use super::order::{MAX_THINGS, Parcel};
use super::planner::{Outcome, Planner, Stop};
use super::request::Request;
use super::walk::Walk;
use super::windows::Windows;
use crate::error::Result;
use crate::lang::{MAX_WORK, runaway};
use crate::plane::Pose;

/// So many of the best places are tried for one that leaves a way to walk.
const TRIES: usize = 24;

/// What came of trying some places.
enum Trial {
    Placed(Spotted),
    /// Each would have barred the way from the door to something.
    Barred,
    NoPlace,
}

impl Planner<'_> {
    /// Puts a parcel at a given place, or at the best that leaves a way to walk.
    pub(super) fn settle(&mut self, parcel: &Parcel, request: Request, given: Option<Spotted>) -> Outcome<Spotted> {
        if self.state.things.len() + parcel.len() > MAX_THINGS {
            return Err(request.span.mistake(format!("a layout has at most {MAX_THINGS} things")).into());
        }
        let trial = match given.or_else(|| self.origin_of_block(&request)) {
            Some(spot) => {
                self.charge(1, &request.span)?;
                self.try_places(parcel, &request, vec![spot])?
            }
            None => match self.places_in_whole_room(&request) {
                Some(places) => self.try_places(parcel, &request, places)?,
                None => self.try_windows(parcel, &request)?,
            },
        };
        if let Trial::Placed(spot) = trial {
            return Ok(spot);
        }
        let cause = Cause::Rules { request, is_walk: matches!(trial, Trial::Barred) };
        Err(Stop::NoRoom(Failure { state: self.state.clone(), cause }.into()))
    }

    /// The first thing of a block stands at its origin.
    fn origin_of_block(&self, request: &Request) -> Option<Spotted> {
        if !self.is_in_block || !self.state.things.is_empty() {
            return None;
        }
        let ground = self.state.grounds(request).pop()?;
        Some(Spotted { ground: ground.into(), pose: Pose::default() })
    }

    fn tries(&self) -> usize {
        if self.state.space().walk.is_some() { TRIES } else { 1 }
    }

    /// It gives nothing if the usual allowance of work does not last for the search.
    fn places_in_whole_room(&mut self, request: &Request) -> Option<Vec<Spotted>> {
        if self.work >= MAX_WORK {
            return None;
        }
        let mut search = Search::new(&self.state, request);
        let places = search.places(self.tries(), &mut self.random);
        self.work = (self.work + search.work).min(MAX_WORK);
        (self.work < MAX_WORK).then_some(places)
    }

    fn try_windows(&mut self, parcel: &Parcel, request: &Request) -> Result<Trial> {
        let statement = (self.state.current, request.span.place());
        let full = self.full_cells.remove(&statement).unwrap_or_default();
        let has_skipped = !full.is_empty();
        let mut windows = Windows::new(&self.state, request, full);
        let mut trial = self.try_each_window(&mut windows, parcel, request)?;
        if has_skipped && !matches!(trial, Trial::Placed(_)) {
            // A cell that was full for an earlier thing may have room for this one.
            windows = Windows::new(&self.state, request, Default::default());
            trial = self.try_each_window(&mut windows, parcel, request)?;
        }
        self.full_cells.insert(statement, windows.full);
        Ok(trial)
    }

    fn try_each_window(&mut self, windows: &mut Windows, parcel: &Parcel, request: &Request) -> Result<Trial> {
        self.charge(self.state.space().volumes.len(), &request.span)?;
        let mut failure = Trial::NoPlace;
        while let Some(window) = windows.next(&self.state, &mut self.random) {
            let mut search = Search::in_window(&self.state, &window);
            let places = search.places(self.tries(), &mut self.random);
            if search.work > MAX_WORK {
                return Err(runaway(&request.span));
            }
            self.charge(search.work, &request.span)?;
            match self.try_places(parcel, request, places)? {
                Trial::Placed(spot) => return Ok(Trial::Placed(spot)),
                Trial::Barred => failure = Trial::Barred,
                Trial::NoPlace => {}
            }
        }
        Ok(failure)
    }

    /// Puts the parcel at the first place that leaves a way to walk.
    fn try_places(&mut self, parcel: &Parcel, request: &Request, places: Vec<Spotted>) -> Result<Trial> {
        let failure = if places.is_empty() { Trial::NoPlace } else { Trial::Barred };
        for spot in places {
            let things = parcel.at(&spot, request, self.state.things.len());
            if things.iter().any(Walk::minds)
                && let Some(mut walk) = self.state.space().walk.clone()
            {
                self.charge(walk.cells() / 2, &request.span)?;
                things.iter().filter(|thing| Walk::minds(thing)).for_each(|thing| walk.add(thing));
                if !walk.is_open() {
                    continue;
                }
                self.state.spaces[self.state.current].walk = Some(walk);
            }
            things.into_iter().for_each(|thing| self.state.add(thing));
            self.most_things = self.most_things.max(self.state.things.len());
            return Ok(Trial::Placed(spot));
        }
        Ok(failure)
    }
}
