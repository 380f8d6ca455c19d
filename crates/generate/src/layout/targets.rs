//! What the words after a rule stand for.

use super::planner::Planner;
use super::rules::Aim;
use super::state::{Role, Thing};
use crate::error::Result;
use crate::lang::{Words, did_you_mean, spot};
use crate::plane::{Convex, Pose, Rect, Segment, Spot, angle_of, edges};
use crate::stock::Kind;
use std::rc::Rc;

/// Each with the way into the room from that side.
const SIDES: [(&str, [f64; 2]); 4] =
    [("north", [0.0, 1.0]), ("south", [0.0, -1.0]), ("east", [-1.0, 0.0]), ("west", [1.0, 0.0])];

/// A thing, a wall, an opening, a stretch of a path or a point, as a box that faces some way.
#[derive(Clone, Debug)]
pub(super) struct Target {
    pub(super) pose: Pose,
    pub(super) half: Spot,
    pub(super) plan: Convex,
    pub(super) thing: Option<usize>,
    /// Of a stretch of a path, how far along that it starts. It runs towards its own left, and faces the path's right.
    pub(super) station: Option<f64>,
}

impl Target {
    fn new(pose: Pose, half: Spot, thing: Option<usize>) -> Self {
        Self { pose, half, plan: Rect::centred(half).placed(pose), thing, station: None }
    }

    /// It faces inward.
    pub(super) fn of_segment(segment: Segment, depth: f64) -> Self {
        Self::new(
            Pose { at: segment.middle(), angle: angle_of(segment.inward()) },
            Spot::new(segment.length(), depth) / 2.0,
            None,
        )
    }

    fn of_thing(index: usize, thing: &Thing) -> Vec<Self> {
        let Role::Path { line, width } = &thing.role else {
            return vec![Self::new(thing.pose, thing.shape.half, Some(index))];
        };
        let stretch = |station: &mut f64, ends: &[Spot]| {
            let segment = Segment(ends[0], ends[1]);
            let station = Some(std::mem::replace(station, *station + segment.length()));
            Some(Self { thing: Some(index), station, ..Self::of_segment(segment, *width) })
        };
        line.windows(2).scan(0.0, stretch).collect()
    }

    /// The point of it that one looks at from somewhere.
    pub(super) fn focus(&self, from: Spot) -> Spot {
        if self.thing.is_some() && self.station.is_none() { self.pose.at } else { self.plan.nearest(from) }
    }
}

impl Planner<'_> {
    pub(super) fn targets(&mut self, aim: &Aim) -> Result<Vec<Target>> {
        let at = |at: Spot| vec![Target::new(Pose { at, angle: 0.0 }, Spot::zeros(), None)];
        let words = match aim {
            Aim::Point(point) => return spot(point, self).map(at),
            Aim::Words(words) => words,
        };
        let (state, name) = (&self.state, words.text.as_str());
        let openings = state.openings.iter().filter(|opening| opening.space == state.current);
        let openings = Vec::from_iter(
            openings.filter(|own| own.name == name || name == if own.is_door { "door" } else { "window" }),
        );
        Ok(match self.walls(words)? {
            Some(walls) => walls.into_iter().map(|wall| Target::of_segment(wall, 0.0)).collect(),
            None if name == "middle" => at(Rect::around(&state.space().outline).middle()),
            None if !openings.is_empty() => {
                openings.iter().map(|opening| Target::of_segment(opening.segment, 0.0)).collect()
            }
            None => self
                .things(words)?
                .into_iter()
                .flat_map(|index| Target::of_thing(index, &state.things[index]))
                .collect(),
        })
    }

    /// Those of the current room, if the words are for walls.
    pub(super) fn walls(&self, Words { text, span }: &Words) -> Result<Option<Vec<Segment>>> {
        let walls = edges(&self.state.space().outline);
        if let Some((_, way)) = SIDES.iter().find(|(side, _)| *side == text.trim_end_matches(" wall")) {
            return Ok(Some(walls.filter(|wall| wall.inward().dot(&Spot::from(*way)) > 0.7).collect()));
        }
        Ok(match text.strip_prefix("wall ").filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit())) {
            Some(number) => {
                let wall = number.parse::<usize>().ok().and_then(|number| walls.clone().nth(number.checked_sub(1)?));
                Some(vec![wall.ok_or_else(|| span.mistake(format!("the walls here are 1 to {}", walls.count())))?])
            }
            None => (text == "wall" || text == "walls").then(|| walls.collect()),
        })
    }

    /// The things in the current room that have this name, or else this class.
    pub(super) fn things(&self, words: &Words) -> Result<Vec<usize>> {
        if let Some(&(_, index)) = self.each.iter().rev().find(|(name, _)| *name == words.text) {
            return Ok(Vec::from_iter(self.state.here().map(|(own, _)| own).find(|own| *own == index)));
        }
        let kind = (!self.program.names.contains(&words.text)).then(|| self.kind(words)).transpose()?;
        let is_meant = |thing: &Thing| match (&kind, &thing.role) {
            (Some(kind), Role::Item { kind: own, .. }) => own.lineage.iter().any(|iri| iri == kind.iri()),
            (Some(_), _) => false,
            (None, _) => thing.name == words.text,
        };
        Ok(self.state.here().filter(|(_, thing)| is_meant(thing)).map(|(index, _)| index).collect())
    }

    pub(super) fn kind(&self, words: &Words) -> Result<Rc<Kind>> {
        self.stock.class(words, || {
            let own = self.program.names.iter().chain(self.program.plans.keys()).map(String::as_str);
            did_you_mean(&words.text, own.chain(SIDES.map(|(side, _)| side)).chain(["wall", "middle"]))
        })
    }
}
