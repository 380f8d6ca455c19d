//! Rooms, open ground and paths.

use super::planner::Planner;
use super::request::{Bound, LONGEST};
use super::rules::{Rule, Verb};
use super::shape::{Fill, Shape, Volume};
use super::state::{COLOURS, Role, Space, Thing};
use super::syntax::Outline;
use crate::error::Result;
use crate::lang::{Expression, Span, spot};
use crate::plane::{Convex, Rect, Segment, Spot, area, is_simple, rounded};

/// In metres: a room's usual height, the longest side that it may have, and a path's usual width.
const CEILING: f64 = 2.6;
const LONGEST_ROOM: f64 = 200.0;
const PATH_WIDTH: f64 = 6.0;
/// How high a path stays free. A street light may lean over it.
const PATH_HEADROOM: f64 = 2.0;
const GRASS: [u8; 3] = [142, 178, 110];

impl Planner<'_> {
    /// The rules of something that takes only a few.
    pub(super) fn only(&mut self, rules: &[Rule], verbs: &[Verb], allowed: &str) -> Result<Vec<Bound>> {
        if let Some(rule) = rules.iter().find(|rule| !verbs.contains(&rule.verb)) {
            return Err(rule
                .span
                .mistake("this rule does not apply here")
                .with_hint(format!("it takes {allowed}"))
                .into());
        }
        self.bind(&Vec::from_iter(rules.iter().filter(|rule| rule.aim.is_none()).map(|rule| (rule.clone(), false))))
    }

    pub(super) fn lay_out_room(
        &mut self,
        has_walls: bool,
        outline: &Outline,
        rules: &[Rule],
        span: &Span,
    ) -> Result<()> {
        if !self.state.spaces.is_empty() {
            return Err(span
                .mistake("a layout has one room or ground")
                .with_hint("for several rooms, place areas in it and `grow` them".to_owned())
                .into());
        }
        let longest = if has_walls { LONGEST_ROOM } else { LONGEST };
        let mut corners = match outline {
            Outline::Rectangle([width, depth]) => Rect::spanning(
                [0.0, width.number_within(0.5..=longest, self)?],
                [0.0, depth.number_within(0.5..=longest, self)?],
            )
            .corners()
            .into(),
            Outline::Corners(points) => points.iter().map(|point| spot(point, self)).collect::<Result<Vec<Spot>>>()?,
        };
        corners.dedup();
        if corners.len() > 1 && corners.first() == corners.last() {
            corners.pop();
        }
        if corners.len() < 3 || !is_simple(&corners) {
            return Err(span
                .mistake("this outline crosses or touches itself")
                .with_hint("list its corners once round, in order".to_owned())
                .into());
        } else if Rect::around(&corners).size().max() > longest {
            return Err(span.mistake(format!("this is wider than the limit of {longest} m")).into());
        } else if area(&corners) < 0.0 {
            corners[1..].reverse();
        }
        let height = self
            .only(rules, &[Verb::High], "`NUMBER high`")?
            .first()
            .and_then(|rule| rule.numbers[0])
            .unwrap_or(CEILING);
        self.state.spaces.push(match has_walls {
            true => Space::new("room", corners, Some(height), COLOURS),
            false => Space::new("ground", corners, None, [GRASS; 2]),
        });
        Ok(())
    }

    pub(super) fn lay_path(
        &mut self,
        name: &str,
        points: &[[Expression; 2]],
        rules: &[Rule],
        span: &Span,
    ) -> Result<()> {
        let width = self
            .only(rules, &[Verb::Wide], "`NUMBER wide`")?
            .first()
            .and_then(|rule| rule.numbers[0])
            .unwrap_or(PATH_WIDTH);
        let mut line = points.iter().map(|point| spot(point, self)).collect::<Result<Vec<Spot>>>()?;
        line.dedup_by(|a, b| (*a - *b).norm() < 0.01);
        let within = Rect::around(&self.state.space().outline).widened(0.01);
        if line.len() < 2 || Rect::around(line.iter().chain([&within.min, &within.max])) != within {
            return Err(span.mistake("a path needs two different points, and all its points on the ground").into());
        }
        let line = rounded(line, 3);
        let stretch = |ends: &[Spot]| {
            Volume::new(
                Fill::Clearance,
                Convex::band(Segment(ends[0], ends[1]), [-width / 2.0, width / 2.0]),
                [0.0, PATH_HEADROOM],
            )
        };
        let shape = Shape {
            volumes: line.windows(2).map(stretch).collect(),
            ..Shape::plain(Fill::Clearance, Spot::zeros(), 0.0)
        };
        let solids = self.state.space().volumes.iter().filter(|(placed, _)| placed.fill == Fill::Solid);
        if solids.into_iter().any(|(placed, _)| {
            shape.volumes.iter().any(|own| own.avoids(0.0, placed) && own.plan.overlaps(&placed.plan))
        }) {
            return Err(span
                .mistake("this path runs through something")
                .with_hint("lay it before things are placed".to_owned())
                .into());
        }
        self.charge(1_000 * line.len(), span)?;
        self.state.add(Thing::new(name, Role::Path { line, width }, shape));
        Ok(())
    }
}
