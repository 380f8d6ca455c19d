//! The exact region where a thing may stand.

use super::areas::{Offer, at_angle, offers};
use super::grounds::Ground;
use super::request::{Bound, Request};
use super::rules::Verb;
use super::shape::Volume;
use super::state::State;
use super::windows::Window;
use crate::lang::MAX_WORK;
use crate::plane::{Convex, Grid, Pose, Rect, Spot, angle_of, contains, edges};
use shapewright_mesh::interrupt::checkpoint;
use std::f64::consts::{FRAC_PI_2, TAU};
use std::rc::Rc;

/// How many angles a thing tries on a floor, and one that must face something.
const ANGLES: [f64; 2] = [4.0, 8.0];
/// In metres, the side of the cells by which things are looked up for rows.
const LOOK_UP: f64 = 2.0;

/// Where the middle of a thing may be, on one ground and at one angle.
#[derive(Debug)]
pub(super) struct Patch {
    pub(super) ground: Rc<Ground>,
    pub(super) angle: f64,
    pub(super) region: Vec<Convex>,
}

/// One run of the solver. It counts its work in pieces looked at.
pub(super) struct Search<'a> {
    pub(super) state: &'a State,
    pub(super) request: &'a Request,
    /// Those of the request's that apply. An explanation adds them one by one.
    pub(super) rules: Vec<&'a Bound>,
    pub(super) minds_others: bool,
    /// Without one, the whole room is searched.
    pub(super) window: Option<&'a Window>,
    pub(super) work: usize,
}

fn is_same(a: f64, b: f64) -> bool {
    ((a - b + 1e-3).rem_euclid(TAU)) < 2e-3
}

fn common(region: &[Convex], allowed: &[&Convex]) -> Vec<Convex> {
    allowed.iter().flat_map(|own| region.iter().filter_map(|piece| own.within(piece))).collect()
}

/// The places in rows are many and mere dots, so each is kept or dropped whole.
fn keep_clear(dots: &mut Vec<Convex>, own: &Convex, others: &[&Convex]) {
    let bounds = Rect::around(dots.iter().flat_map(Convex::corners)).plus(own.bounds());
    let mut grid = Grid::new(LOOK_UP.max(bounds.size().max() / 50.0));
    others
        .iter()
        .enumerate()
        .filter(|(_, other)| other.bounds().meets(&bounds))
        .for_each(|(index, other)| grid.insert(index, other.bounds()));
    dots.retain(|dot| {
        let reach = dot.bounds().plus(own.bounds());
        let mut near = grid.near(&reach).map(|index| others[index]).filter(|other| other.bounds().meets(&reach));
        !near.any(|other| {
            other.overlaps(&own.placed(Pose { at: dot.middle(), angle: 0.0 }))
                || other.overlaps(&own.plus(dot.corners()))
        })
    });
}

impl<'a> Search<'a> {
    pub(super) fn new(state: &'a State, request: &'a Request) -> Self {
        Self { state, request, rules: request.rules.iter().collect(), minds_others: true, window: None, work: 1 }
    }

    pub(super) fn in_window(state: &'a State, window: &'a Window) -> Self {
        Self { window: Some(window), ..Self::new(state, &window.request) }
    }

    /// Those that may be in the way, each with the thing that it belongs to.
    fn volumes(&self) -> Vec<&'a (Volume, Option<usize>)> {
        let all = &self.state.space().volumes;
        match self.window {
            Some(window) => window.volumes.iter().map(|&index| &all[index]).collect(),
            None => all.iter().collect(),
        }
    }

    pub(super) fn patches(&mut self) -> Vec<Patch> {
        let (state, request, mut all) = (self.state, self.request, Vec::new());
        let fixed = Vec::from_iter(self.rules.iter().filter_map(|rule| offers(state, request, rule)));
        for ground in state.grounds(request).into_iter().map(Rc::new) {
            let mut bounds = Rect::around(&ground.level.rings[0]);
            if let Some(window) = self.window {
                let Some(shared) = bounds.shared(&window.bounds) else { continue };
                bounds = shared;
            }
            let whole = [Convex::from(bounds)];
            let limit = self.window.map(|window| &window.bounds);
            for angle in self.angles(&ground, &fixed) {
                checkpoint();
                let free = Vec::from_iter(
                    self.rules.iter().filter_map(|rule| at_angle(state, request, rule, &ground, angle, limit)),
                );
                let fitting = fixed.iter().map(|offers| {
                    Vec::from_iter(offers.iter().filter(|offer| is_same(offer.0, angle)).map(|offer| &offer.1))
                });
                let mut region = whole.to_vec();
                for allowed in fitting.chain(free.iter().map(|pieces| pieces.iter().collect())) {
                    self.work += 10 + 10 * region.len() * allowed.len();
                    region = if self.work > MAX_WORK { Vec::new() } else { common(&region, &allowed) };
                }
                self.keep_within(&mut region);
                self.cut(&mut region, &ground, angle);
                all.extend((!region.is_empty()).then(|| Patch { ground: ground.clone(), angle, region }));
            }
        }
        all
    }

    fn angles(&self, ground: &Ground, fixed: &[Vec<Offer>]) -> Vec<f64> {
        let request = self.request;
        let mut angles = match (request.number(Verb::Turned), fixed.iter().min_by_key(|offers| offers.len())) {
            (Some(degrees), _) => vec![degrees.to_radians()],
            (_, Some(offers)) => offers.iter().map(|offer| offer.0.rem_euclid(TAU)).collect(),
            _ => {
                if let Some(target) =
                    request.rule(Verb::Rows).and(request.rule(Verb::Facing)).and_then(|rule| rule.targets.first())
                {
                    // Rows all face one way.
                    let middle = Rect::around(&ground.level.rings[0]).middle();
                    let quarters = (angle_of(target.focus(middle) - middle) - ground.angle) / FRAC_PI_2;
                    return vec![ground.angle + quarters.round() * FRAC_PI_2];
                }
                let usual = match request.rule(Verb::Facing) {
                    Some(_) => ANGLES[1],
                    None if ground.host.is_some() || request.rule(Verb::Rows).is_some() => 1.0,
                    None => ANGLES[0],
                };
                let count = request.number(Verb::Angles).unwrap_or(usual).round();
                (0..count as u32).map(|step| ground.angle + f64::from(step) * TAU / count).collect()
            }
        };
        angles.sort_by(f64::total_cmp);
        angles.dedup_by(|a, b| is_same(*a, *b));
        angles
    }

    /// `within` is a grid rule, but the box that it allows spares the grid most of a room.
    fn keep_within(&self, region: &mut Vec<Convex>) {
        for rule in self.rules.iter().filter(|rule| rule.verb == Verb::Within && !rule.targets.is_empty()) {
            let reach = rule.numbers[0].unwrap_or(0.0) + self.request.shape.half.norm();
            *region = common(
                region,
                &[&Rect::around(rule.targets.iter().flat_map(|target| target.plan.corners())).widened(reach).into()],
            );
        }
    }

    /// Takes out where it would be in a wall, over an edge, or in the way of something.
    fn cut(&mut self, region: &mut Vec<Convex>, ground: &Ground, angle: f64) {
        if region.is_empty() {
            return;
        }
        let (shape, space, turn) = (&self.request.shape, self.state.space(), Pose::turned(angle).placer());
        let mirrored = |corners: &[Spot]| Convex::hull(corners.iter().map(|corner| -turn(corner)).collect());
        let mut work = 0;
        let mut take = |region: &mut Vec<Convex>, obstacle: &Convex, own: &Convex| {
            let reach = obstacle.bounds().plus(own.bounds());
            work += 1 + region.len();
            if region.iter().any(|piece| piece.bounds().meets(&reach)) && work < MAX_WORK {
                work += 200;
                obstacle.plus(own.corners()).cut_from(region);
            }
        };
        let border = |ring: &[Spot]| Vec::from_iter(edges(ring).map(|edge| Convex::hull(vec![edge.0, edge.1])));
        let walls = border(&space.outline);
        for extent in [&Rect::centred(shape.half).corners()[..]]
            .into_iter()
            .chain(shape.clearances().map(Convex::corners))
            .map(mirrored)
        {
            walls.iter().for_each(|wall| take(region, wall, &extent));
        }
        if ground.host.is_some() {
            let foot = mirrored(&shape.foot.corners());
            ground.level.rings.iter().flat_map(|ring| border(ring)).for_each(|edge| take(region, &edge, &foot));
        }
        // On the inside of a bend, another stretch of a path is nearer than the one that it stands beside.
        for rule in self.rules.iter().filter(|rule| matches!(rule.verb, Verb::Along | Verb::LeftOf | Verb::RightOf)) {
            let gap = rule.numbers[0].zip(rule.numbers[1]).map_or(0.0, |(near, far)| near.min(far));
            let plan = mirrored(&Rect::centred(shape.half).corners());
            for stretch in rule.targets.iter().filter(|target| target.station.is_some() && gap > 0.0) {
                take(region, &Rect::centred(stretch.half).widened(gap).placed(stretch.pose), &plan);
            }
        }
        // No piece crosses a border any more, so each is wholly on the ground or off it.
        region.retain(|piece| ground.level.rings.iter().filter(|ring| contains(ring, piece.middle())).count() == 1);
        let roads = self
            .request
            .rules
            .iter()
            .filter(|rule| rule.verb == Verb::On)
            .flat_map(|rule| &rule.targets)
            .filter(|on| on.station.is_some());
        let mut exempt = Vec::from_iter(self.state.hosts(ground.host).chain(roads.filter_map(|road| road.thing)));
        exempt.dedup();
        let volumes = self.volumes();
        for volume in shape.volumes.iter().filter(|_| self.minds_others) {
            let own = mirrored(volume.plan.corners());
            let is_minded = |(placed, owner): &&(Volume, Option<usize>)| {
                volume.avoids(ground.level.height, placed) && owner.is_none_or(|owner| !exempt.contains(&owner))
            };
            let others = Vec::from_iter(volumes.iter().copied().filter(is_minded).map(|(placed, _)| &placed.plan));
            if self.request.rule(Verb::Rows).is_some() {
                self.work += 5 * (others.len() + region.len());
                keep_clear(region, &volume.plan.placed(Pose::turned(angle)), &others);
            } else {
                others.iter().for_each(|other| take(region, other, &own));
            }
        }
        self.work += work + 1_000 + volumes.len() * shape.volumes.len();
    }
}
