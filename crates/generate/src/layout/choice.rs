//! Grid rules, attractors and detractors, and the choice of one place.

use super::grounds::Ground;
use super::locate::{Patch, Search};
use super::request::Bound;
use super::rules::Verb;
use super::shape::Fill;
use super::targets::Target;
use crate::lang::{MAX_WORK, wait};
use crate::plane::{Convex, Pose, Rect, Segment, Spot, edges};
use shapewright_mesh::interrupt::checkpoint;
use std::rc::Rc;

/// In metres, the side of a cell on a floor and on a surface. It grows so that there are about so many cells, or at most so
/// many if a rule chose it.
const CELL: [f64; 2] = [0.3, 0.08];
const CELLS: [f64; 2] = [500.0, 100_000.0];
/// A thing faces what lies within 30° of its front.
const FACING: f64 = 0.867;
/// What is solid at this height hides what is behind it.
const EYE: f64 = 1.1;
/// Beyond so many metres a detractor no longer matters.
pub(super) const DETRACTS_UNTIL: f64 = 4.0;
/// Where something pulls, weights only break ties: a unit of their logarithm counts as so many metres.
pub(super) const WEIGHT_BESIDE_PULL: f64 = 1e-3;

/// A place for a thing.
#[derive(Clone, Debug)]
pub(super) struct Spotted {
    pub(super) ground: Rc<Ground>,
    pub(super) pose: Pose,
}

fn is_grid_rule(rule: &Bound) -> bool {
    matches!(rule.verb, Verb::Within | Verb::Beyond | Verb::Facing | Verb::Visible)
}

impl Search<'_> {
    /// The patches' pieces, cut into cells where a rule needs that, each with the point of it to try.
    pub(super) fn cells<'p>(
        &mut self,
        patches: &'p [Patch],
        random: &mut fastrand::Rng,
    ) -> Vec<(&'p Patch, Convex, Spot)> {
        let needs_grid =
            self.rules.iter().any(|rule| is_grid_rule(rule) || matches!(rule.verb, Verb::Near | Verb::Away));
        let (total, given) = (
            patches.iter().flat_map(|patch| &patch.region).map(Convex::area).sum::<f64>(),
            self.request.number(Verb::Grid),
        );
        let (targets, mut all) = (
            self.rules.iter().filter(|rule| !is_grid_rule(rule)).map(|rule| rule.targets.len()).sum::<usize>(),
            Vec::new(),
        );
        for patch in patches {
            checkpoint();
            let side = given
                .unwrap_or(CELL[usize::from(patch.ground.host.is_some())])
                .max((total / CELLS[usize::from(given.is_some())]).sqrt());
            let pulls = self.pulls(&patch.ground);
            for cell in patch
                .region
                .iter()
                .flat_map(|piece| if needs_grid { piece.clone().cells(side) } else { vec![piece.clone()] })
            {
                self.work += 50 + 5 * targets;
                if self.work > MAX_WORK {
                    return Vec::new();
                }
                // A hair inside, so that rounding cannot put it beyond the edge.
                let nearest = closest(&pulls, &cell).map(|at| at + (cell.middle() - at).cap_magnitude(3e-4));
                let at = nearest.unwrap_or_else(|| cell.random_point(random));
                all.push((patch, cell, at));
            }
        }
        all
    }

    /// Up to so many places, in the order in which to try them: the nearest first where something pulls, and else drawn by
    /// their areas and weights.
    pub(super) fn places(&mut self, count: usize, random: &mut fastrand::Rng) -> Vec<Spotted> {
        let patches = self.patches();
        let cells = self.cells(&patches, random);
        let mut ranked = Vec::with_capacity(cells.len());
        for run in cells.chunk_by(|a, b| std::ptr::eq(a.0, b.0)) {
            let pulls = self.pulls(&run[0].0.ground);
            for (patch, cell, at) in run {
                // The greatest of a logarithm plus such noise is a draw by weight (Gumbel).
                let noise = -wait(random).ln();
                let key = match pulls.iter().map(|pull| (pull.nearest(*at) - at).norm()).reduce(f64::min) {
                    Some(distance) => WEIGHT_BESIDE_PULL * (noise + self.liking(*at)) - distance,
                    None => cell.area().ln() + self.liking(*at) + noise,
                };
                ranked.push((key, patch, *at));
            }
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        let places = ranked.iter().map(|&(_, patch, at)| (patch, Pose { at, angle: patch.angle }));
        places
            .filter(|(_, pose)| self.passes(*pose))
            .take(count)
            .map(|(patch, pose)| Spotted { ground: patch.ground.clone(), pose })
            .collect()
    }

    /// Whether a place keeps all grid rules.
    pub(super) fn passes(&mut self, pose: Pose) -> bool {
        let rules = self.rules.iter().filter(|rule| is_grid_rule(rule));
        self.work += rules.clone().map(|rule| 100 + 5 * rule.targets.len()).sum::<usize>();
        self.work <= MAX_WORK && rules.into_iter().all(|rule| self.holds(rule, pose))
    }

    /// What it is to be as close to as it can.
    fn pulls(&self, ground: &Ground) -> Vec<Convex> {
        let point = |at: Spot| Convex::hull(vec![at]);
        let of_target = |target: &Target| {
            if target.thing.is_some() && target.station.is_none() { point(target.pose.at) } else { target.plan.clone() }
        };
        let own = [Verb::Closest, Verb::Around, Verb::Under].into_iter().find_map(|verb| self.request.rule(verb));
        match (own, self.request.rule(Verb::Inside).filter(|_| ground.host.is_none())) {
            (Some(rule), _) => rule.targets.iter().map(of_target).collect(),
            _ if self.request.rule(Verb::Centred).is_none() => Vec::new(),
            (_, Some(inside)) => inside.targets.iter().map(of_target).collect(),
            _ => vec![point(Rect::around(&ground.level.rings[0]).middle())],
        }
    }

    /// The logarithm of a place's weight.
    fn liking(&self, at: Spot) -> f64 {
        let of = |rule: &Bound| {
            let distance =
                rule.targets.iter().map(|target| (target.plan.nearest(at) - at).norm()).fold(f64::INFINITY, f64::min);
            rule.numbers[0].unwrap_or(1.0)
                * if rule.verb == Verb::Near { -distance } else { distance.min(DETRACTS_UNTIL) }
        };
        self.rules.iter().filter(|rule| matches!(rule.verb, Verb::Near | Verb::Away)).map(|rule| of(rule)).sum()
    }

    fn holds(&self, rule: &Bound, pose: Pose) -> bool {
        let mut targets = rule.targets.iter();
        match rule.verb {
            Verb::Within | Verb::Beyond => {
                let (plan, limit) =
                    (Rect::centred(self.request.shape.half).placed(pose), rule.numbers[0].unwrap_or(0.0));
                let reach = plan.bounds().widened(limit + 1e-6);
                targets.any(|target| target.plan.bounds().meets(&reach) && target.plan.distance(&plan) <= limit)
                    == (rule.verb == Verb::Within)
            }
            Verb::Facing => targets.any(|target| {
                (target.focus(pose.at) - pose.at).try_normalize(0.0).is_some_and(|way| {
                    way.dot(&pose.front()) > if self.request.rule(Verb::Rows).is_some() { 0.0 } else { FACING }
                })
            }),
            Verb::Visible => targets.any(|target| self.is_in_sight(target, pose.at)),
            _ => true,
        }
    }

    fn is_in_sight(&self, target: &Target, at: Spot) -> bool {
        let (space, own) = (self.state.space(), Vec::from_iter(self.state.hosts(target.thing)));
        let line = Segment(at, at.lerp(&target.focus(at), 0.999));
        let crosses = |outline: &[Spot]| edges(outline).any(|edge| edge.crosses(&line));
        let mut tall = space
            .volumes
            .iter()
            .filter(|(volume, _)| volume.fill == Fill::Solid && (volume.heights[0]..volume.heights[1]).contains(&EYE));
        !crosses(&space.outline)
            && !tall.any(|(volume, owner)| {
                owner.is_none_or(|owner| !own.contains(&owner)) && crosses(volume.plan.corners())
            })
    }
}

/// The point of a cell that is nearest to any of some shapes.
fn closest(pulls: &[Convex], cell: &Convex) -> Option<Spot> {
    let towards = |pull: &Convex| {
        let at = (0..2).fold(cell.middle(), |at, _| cell.nearest(pull.nearest(at)));
        ((pull.nearest(at) - at).norm_squared(), at)
    };
    pulls.iter().map(towards).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, at)| at)
}
