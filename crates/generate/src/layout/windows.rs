//! Searching a crowded room one small window at a time.
//!
//! A search of the whole room costs about the square of the number of things in it. Here the room is halved again and
//! again, until a cell has few things or is about as small as the thing to place. The solver then runs in that window
//! alone, with only the obstacles and targets that are near, and is as exact there as ever.
//!
//! Cells are drawn by their areas and by the rules' weights, as in A* sampling (Maddison, Tarlow and Minka 2014). Each
//! has a time in an exponential race, which one of its halves inherits.

use super::choice::{DETRACTS_UNTIL, WEIGHT_BESIDE_PULL};
use super::request::{Bound, Request};
use super::rules::Verb;
use super::state::State;
use crate::lang::wait;
use crate::plane::{Rect, Spot};
use rustc_hash::FxHashSet;
use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::rc::Rc;

/// A cell is halved while more volumes than this reach into it.
const CROWD: usize = 32;
/// In metres, the least side at which a cell is halved. It keeps the numbers of cells within 64 bits.
const SMALLEST: f64 = 0.05;
/// In metres, the widest gap that a rule leaves to its target when it is given no number.
const USUAL_GAP: f64 = 1.0;
/// More detractors than this are all over the room, so they weigh only the places within a window.
const MAX_DETRACTORS: usize = 32;

/// The whole room has this number, and the halves of cell n have 2n and 2n + 1.
const ROOT: u64 = 1;

/// The cells in which a statement has found no place. They are passed over until all others have none either.
pub(super) type FullCells = FxHashSet<u64>;

/// A part of the room, with all that the solver must know to search it.
pub(super) struct Window {
    /// The middle of the thing is to lie in these.
    pub(super) bounds: Rect,
    /// Indices into the volumes of the space.
    pub(super) volumes: Vec<usize>,
    /// It has only the targets that matter here.
    pub(super) request: Request,
}

/// What matters in a cell, as indices: volumes of the space, and for each rule its targets.
struct Nearby {
    volumes: Vec<usize>,
    targets: Vec<Vec<usize>>,
}

struct Cell {
    number: u64,
    bounds: Rect,
    time: f64,
    priority: f64,
    /// That of the cell which this is a half of.
    nearby: Rc<Nearby>,
}

/// Which of a rule's targets matter to a place.
#[derive(Clone, Copy)]
enum Relevance {
    /// Those within a distance, of which there must be one.
    Required(f64),
    /// Those within a distance.
    Within(f64),
    Nearest,
    All,
}

/// Gives the windows of a room, the most promising first.
pub(super) struct Windows<'a> {
    request: &'a Request,
    /// One for each rule.
    relevances: Vec<Relevance>,
    /// How far the thing and its clearances reach from its middle.
    reach: f64,
    waiting: BinaryHeap<Cell>,
    pub(super) full: FullCells,
    /// The window that was given last.
    latest: Option<u64>,
}

impl<'a> Windows<'a> {
    pub(super) fn new(state: &State, request: &'a Request, full: FullCells) -> Self {
        let corners = request.shape.volumes.iter().flat_map(|volume| volume.plan.corners());
        let everything = Nearby {
            volumes: (0..state.space().volumes.len()).collect(),
            targets: request.rules.iter().map(|rule| (0..rule.targets.len()).collect()).collect(),
        };
        let bounds = Rect::around(&state.space().outline);
        let time = 1.0 / bounds.size().product();
        Self {
            request,
            relevances: request.rules.iter().map(|rule| relevance(request, rule)).collect(),
            reach: corners.map(Spot::norm).fold(0.0, f64::max),
            waiting: [Cell { number: ROOT, bounds, time, priority: 0.0, nearby: everything.into() }].into(),
            full,
            latest: None,
        }
    }

    /// Asking for another window says that the one before had no place.
    pub(super) fn next(&mut self, state: &State, random: &mut fastrand::Rng) -> Option<Window> {
        if let Some(number) = self.latest.take() {
            self.mark_full(number);
        }
        while let Some(cell) = self.waiting.pop() {
            if self.full.contains(&cell.number) {
                continue;
            }
            let Some((bounds, nearby)) = self.narrowed(&cell, state) else { continue };
            if nearby.volumes.len() <= CROWD || cell.bounds.size().max() <= self.reach.max(SMALLEST) * 2.0 {
                self.latest = Some(cell.number);
                return Some(Window { bounds, request: self.local_request(&nearby), volumes: nearby.volumes });
            }
            self.halve(&cell, nearby.into(), random);
        }
        None
    }

    fn mark_full(&mut self, mut number: u64) {
        self.full.insert(number);
        while number > ROOT && self.full.contains(&(number ^ 1)) {
            number /= 2;
            self.full.insert(number);
        }
    }

    /// The part of a cell that is near enough to the required targets, if any is, and what matters there.
    fn narrowed(&self, cell: &Cell, state: &State) -> Option<(Rect, Nearby)> {
        let mut bounds = cell.bounds;
        let mut targets = Vec::new();
        for ((rule, relevance), known) in self.request.rules.iter().zip(&self.relevances).zip(&cell.nearby.targets) {
            let box_of = |index: usize| rule.targets[index].plan.bounds();
            let within = |distance: f64| {
                let around = cell.bounds.widened(distance);
                Vec::from_iter(known.iter().copied().filter(|&index| around.meets(box_of(index))))
            };
            targets.push(match *relevance {
                Relevance::Required(distance) => {
                    let near = within(distance);
                    let corners = near.iter().flat_map(|&index| [&box_of(index).min, &box_of(index).max]);
                    bounds = bounds.shared(&Rect::around(corners).widened(distance))?;
                    near
                }
                Relevance::Within(distance) => within(distance),
                Relevance::Nearest => {
                    // No point of the cell is farther than this from its nearest target.
                    let farthest = known.iter().map(|&index| greatest_distance(&cell.bounds, box_of(index)));
                    within(farthest.fold(f64::INFINITY, f64::min))
                }
                Relevance::All => known.clone(),
            });
        }
        let around = bounds.widened(self.reach);
        let is_near = |index: &usize| around.meets(state.space().volumes[*index].0.plan.bounds());
        let volumes = cell.nearby.volumes.iter().copied().filter(is_near).collect();
        Some((bounds, Nearby { volumes, targets }))
    }

    fn halve(&mut self, cell: &Cell, nearby: Rc<Nearby>, random: &mut fastrand::Rng) {
        let axis = cell.bounds.size().imax();
        let mut halves = [cell.bounds; 2];
        halves[0].max[axis] = cell.bounds.middle()[axis];
        halves[1].min[axis] = cell.bounds.middle()[axis];
        let heir = random.u64(..2);
        for (half, bounds) in (0..2).zip(halves) {
            let time = if half == heir { cell.time } else { cell.time + wait(random) / bounds.size().product() };
            let priority = self.priority(&bounds, time, &nearby);
            self.waiting.push(Cell { number: 2 * cell.number + half, bounds, time, priority, nearby: nearby.clone() });
        }
    }

    /// No place in a cell is ranked higher than this by the solver.
    fn priority(&self, bounds: &Rect, time: f64, nearby: &Nearby) -> f64 {
        let mut log_weight = -time.ln();
        let mut pull = None;
        for (rule, targets) in self.request.rules.iter().zip(&nearby.targets) {
            let least_of = |distance: fn(&Rect, &Rect) -> f64| {
                let distances = targets.iter().map(|&index| distance(bounds, rule.targets[index].plan.bounds()));
                distances.fold(f64::INFINITY, f64::min)
            };
            let strength = rule.numbers[0].unwrap_or(1.0);
            match rule.verb {
                Verb::Near => log_weight -= strength * least_of(least_distance),
                Verb::Away if rule.targets.len() <= MAX_DETRACTORS => {
                    log_weight += strength * least_of(greatest_distance).min(DETRACTS_UNTIL);
                }
                Verb::Closest => pull = pull.or(Some(least_of(least_distance))),
                _ => {}
            }
        }
        pull.map_or(log_weight, |distance| WEIGHT_BESIDE_PULL * log_weight - distance)
    }

    fn local_request(&self, nearby: &Nearby) -> Request {
        let local_rule = |(rule, targets): (&Bound, &Vec<usize>)| Bound {
            verb: rule.verb,
            text: rule.text.clone(),
            targets: targets.iter().map(|&index| rule.targets[index].clone()).collect(),
            numbers: rule.numbers,
            lacks: rule.lacks.clone(),
        };
        Request {
            name: self.request.name.clone(),
            span: self.request.span.clone(),
            shape: self.request.shape.clone(),
            rules: self.request.rules.iter().zip(&nearby.targets).map(local_rule).collect(),
            company: self.request.company,
        }
    }
}

fn relevance(request: &Request, rule: &Bound) -> Relevance {
    let radius = request.shape.half.norm();
    let stated = rule.numbers[..2].iter().flatten().fold(0.0, |widest, gap| gap.abs().max(widest));
    // A thing beside the corner of a turned target may lie a diagonal away from it.
    let beside = 2.0 * radius + stated + USUAL_GAP;
    let grounds = request.rules.iter().filter(|rule| matches!(rule.verb, Verb::On | Verb::In)).count();
    match rule.verb {
        Verb::On | Verb::In if grounds == 1 => Relevance::Required(radius),
        // Any one of several grounds will do. A road among them is a rule of its own, and keeps its stretches.
        Verb::On | Verb::In if rule.targets.iter().all(|target| target.station.is_none()) => Relevance::Within(radius),
        // Rows and `at back` take their frame from the first area, wherever that is.
        Verb::Inside if [Verb::Rows, Verb::AtBack].iter().all(|verb| request.rule(*verb).is_none()) => {
            Relevance::Required(radius)
        }
        Verb::Against | Verb::NextTo | Verb::LeftOf | Verb::RightOf | Verb::InFront | Verb::Around => {
            Relevance::Required(beside)
        }
        Verb::Above | Verb::Under | Verb::Touching | Verb::Along | Verb::Within => Relevance::Required(beside),
        Verb::Outside | Verb::Beyond => Relevance::Within(beside),
        Verb::Away => Relevance::Within(DETRACTS_UNTIL),
        Verb::Near | Verb::Closest => Relevance::Nearest,
        _ => Relevance::All,
    }
}

fn least_distance(first: &Rect, second: &Rect) -> f64 {
    (first.min - second.max).sup(&(second.min - first.max)).sup(&Spot::zeros()).norm()
}

fn greatest_distance(first: &Rect, second: &Rect) -> f64 {
    (first.max - second.min).sup(&(second.max - first.min)).norm()
}

impl Ord for Cell {
    fn cmp(&self, other: &Self) -> Ordering {
        self.priority.total_cmp(&other.priority).then(self.number.cmp(&other.number))
    }
}

impl PartialOrd for Cell {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Cell {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Cell {}
