//! Doors and windows.

use super::explain::{Cause, Failure};
use super::planner::{Outcome, Planner, Stop};
use super::rules::{Aim, Rule, Verb};
use super::shape::{Fill, Volume};
use super::state::{Opening, State};
use crate::error::Result;
use crate::lang::{Span, Words};
use crate::plane::{Convex, Segment, contains, edges};

/// In metres: the usual width and height of a door and of a window, and the height of a sill.
const DOOR: [f64; 2] = [0.9, 2.05];
const WINDOW: [f64; 2] = [1.4, 1.2];
const SILL: f64 = 0.95;
/// The deepest that a door stays free, and how deep and from how far above its sill a window does.
const DOORWAY: f64 = 1.5;
const DAYLIGHT: [f64; 2] = [0.5, 0.1];
/// The least wall beside an opening, and the thickest wall between two rooms.
const PIER: f64 = 0.15;
const PARTITION: f64 = 0.2;
/// So many places are tried along each wall.
const PLACES: u32 = 21;

/// With how far behind it the next room is.
type Wall = (Segment, f64);

impl Opening {
    fn zone(&self) -> Volume {
        let (depth, bottom) = if self.is_door {
            (self.segment.length().clamp(0.8, DOORWAY), 0.0)
        } else {
            (DAYLIGHT[0], self.heights[0] + DAYLIGHT[1])
        };
        Volume::new(Fill::Clearance, Convex::band(self.segment, [0.0, depth]), [bottom, self.heights[1]])
    }
}

impl State {
    pub(super) fn add_opening(&mut self, opening: Opening) {
        let space = &mut self.spaces[opening.space];
        space.volumes.push((opening.zone(), None));
        space.walk.iter_mut().filter(|_| opening.is_door).for_each(|walk| walk.add_door(opening.segment));
        self.openings.push(opening);
    }

    fn has_room_for(&self, opening: &Opening) -> bool {
        let (zone, wide) = (
            opening.zone(),
            Convex::band(opening.segment.between(-PIER, opening.segment.length() + PIER), [-0.01, 0.01]),
        );
        let mut others = self.openings.iter().filter(|other| other.space == opening.space);
        !others.any(|other| Convex::band(other.segment, [-0.01, 0.01]).overlaps(&wide))
            && !self.spaces[opening.space]
                .volumes
                .iter()
                .any(|(placed, _)| zone.avoids(0.0, placed) && zone.plan.overlaps(&placed.plan))
            && self.spaces[opening.space]
                .walk
                .clone()
                .filter(|_| opening.is_door)
                .is_none_or(|mut walk| (walk.add_door(opening.segment), walk.is_open()).1)
    }

    fn is_outer(&self, wall: Segment) -> bool {
        let beyond = [wall.0, wall.middle(), wall.1].map(|point| point - wall.inward() * PARTITION);
        self.building.as_ref().is_none_or(|building| beyond.iter().all(|&point| !contains(building, point)))
    }

    /// The stretches of the current room's walls that another room lies behind.
    fn shared_with(&self, other: usize) -> Vec<Wall> {
        let common = |own: Segment, theirs: Segment| {
            let (from, to) = (own.measure(theirs.1), own.measure(theirs.0));
            let is_behind = own.inward().dot(&theirs.inward()) < -0.999 && (-PARTITION..0.0).contains(&from.y);
            (is_behind && from.x.max(0.0) < to.x.min(own.length()))
                .then(|| (own.between(from.x.max(0.0), to.x.min(own.length())), -from.y))
        };
        edges(&self.space().outline)
            .flat_map(|own| edges(&self.spaces[other].outline).filter_map(move |theirs| common(own, theirs)))
            .collect()
    }
}

impl Planner<'_> {
    pub(super) fn open(&mut self, is_door: bool, name: Option<&str>, rules: &[Rule], span: &Span) -> Outcome {
        let verbs = [Verb::On, Verb::At, Verb::Wide, Verb::High, if is_door { Verb::To } else { Verb::Hung }];
        let allowed = format!(
            "`on SIDE`, `at SHARE`, `NUMBER wide`, `NUMBER high` and `{}`",
            if is_door { "to ROOM" } else { "hung NUMBER" }
        );
        let (bound, noun) = (self.only(rules, &verbs, &allowed)?, if is_door { "door" } else { "window" });
        let number = |verb| bound.iter().find(|rule| rule.verb == verb).and_then(|rule| rule.numbers[0]);
        let ([width, height], bottom) =
            (if is_door { DOOR } else { WINDOW }, number(Verb::Hung).unwrap_or(if is_door { 0.0 } else { SILL }));
        let (width, heights) =
            (number(Verb::Wide).unwrap_or(width), [bottom, bottom + number(Verb::High).unwrap_or(height)]);
        match self.state.space().ceiling {
            None => return Err(span.mistake(format!("open ground has no walls for a {noun}")).into()),
            Some(ceiling) if heights[1] > ceiling => {
                return Err(span.mistake(format!("this {noun} reaches above the ceiling, at {ceiling} m")).into());
            }
            Some(_) => {}
        }
        let (walls, other) = self.walls_for(rules)?;
        let mut places = Vec::new();
        for (wall, thickness) in walls.into_iter().filter(|(wall, _)| wall.length() >= width + 2.0 * PIER) {
            let shares = number(Verb::At).map_or_else(
                || Vec::from_iter((0..PLACES).map(|step| f64::from(step) / f64::from(PLACES - 1))),
                |share| vec![share],
            );
            for share in shares {
                // From the west end, or the north end. A window likes the middle of a long wall, and a door any place.
                let along = wall.along();
                let from_start = if along[along.iamax()] > 0.0 { share } else { 1.0 - share };
                let start = PIER + from_start * (wall.length() - width - 2.0 * PIER);
                let liking = if is_door {
                    self.random.f64()
                } else {
                    wall.length() * (1.0 - (share - 0.5).abs()) + 0.01 * self.random.f64()
                };
                places.push((liking, wall.between(start, start + width), thickness));
            }
        }
        places.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, segment, thickness) in places {
            self.charge(1_000 + self.state.space().walk.as_ref().map_or(0, |walk| walk.cells()), span)?;
            let own = Opening {
                name: name.unwrap_or(noun).to_owned(),
                is_door,
                segment,
                heights,
                space: self.state.current,
                is_inner: other.is_some(),
            };
            let [from, to] = [segment.1, segment.0].map(|end| end - segment.inward() * thickness);
            let sides = Vec::from_iter(
                other
                    .map(|space| Opening { segment: Segment(from, to), space, ..own.clone() })
                    .into_iter()
                    .chain([own]),
            );
            if (other.is_some() || self.state.is_outer(segment))
                && sides.iter().all(|side| self.state.has_room_for(side))
            {
                sides.into_iter().for_each(|side| self.state.add_opening(side));
                return Ok(());
            }
        }
        let sort = other
            .map_or("outer wall".to_owned(), |other| format!("wall shared with {}", self.state.spaces[other].name));
        let cause = Cause::Other {
            name: noun.to_owned(),
            span: span.clone(),
            why: format!("no {sort} has {width} m free for it"),
        };
        Err(Stop::NoRoom(Failure { state: self.state.clone(), cause }.into()))
    }

    /// The walls that an opening may be in, and the room that it leads to.
    fn walls_for(&self, rules: &[Rule]) -> Result<(Vec<Wall>, Option<usize>)> {
        let words = |verb| {
            let own = |rule: &'_ Rule| match &rule.aim {
                Some(Aim::Words(words)) => Ok(words.clone()),
                _ => Err(rule.span.mistake("expected a side or a room, and not a point")),
            };
            rules.iter().find(|rule| rule.verb == verb).map(own).transpose()
        };
        if let Some(Words { text, span }) = words(Verb::To)? {
            let names = Vec::from_iter(self.state.spaces.iter().map(|space| space.name.as_str()));
            let unknown = || span.mistake("there is no such room").with_hint(format!("there are {}", names.join(", ")));
            let other = names.iter().position(|name| *name == text).ok_or_else(unknown)?;
            return Ok((self.state.shared_with(other), Some(other)));
        }
        let walls = match words(Verb::On)? {
            Some(side) => self
                .walls(&side)?
                .ok_or_else(|| side.span.mistake("expected north, south, east, west, or `wall` and its number"))?,
            None => edges(&self.state.space().outline).collect(),
        };
        Ok((walls.into_iter().map(|wall| (wall, 0.0)).collect(), None))
    }
}
