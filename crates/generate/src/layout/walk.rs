//! Whether a person can walk from a room's first door to its other doors and to all that is used.

use super::shape::Fill;
use super::state::Thing;
use crate::plane::{Convex, Rect, Segment, Spot, contains, edges};
use std::rc::Rc;

/// Half a person's width.
const RADIUS: f64 = 0.26;
/// A thing is used from within so far of one of its clearances.
const REACH: f64 = 0.25;
/// What hangs higher than this is walked under or past.
const KNEE: f64 = 1.0;
/// A cell is from the first to the second wide, as the number of cells allows.
const CELL: [f64; 2] = [0.08, 0.3];
const CELLS: f64 = 6_000.0;

/// A grid of the places where the middle of a person can be. Its border is blocked.
#[derive(Clone, Debug)]
pub(super) struct Walk {
    origin: Spot,
    cell: f64,
    columns: usize,
    blocked: Vec<bool>,
    /// The cells from which each door, and each thing, is reached.
    doors: Vec<Rc<[usize]>>,
    goals: Vec<Rc<[usize]>>,
}

impl Walk {
    pub(super) fn new(outline: &[Spot]) -> Self {
        let bounds = Rect::around(outline);
        let cell = (bounds.size().product() / CELLS).sqrt().clamp(CELL[0], CELL[1]);
        let [columns, rows] = [0, 1].map(|axis| (bounds.size()[axis] / cell) as usize + 2);
        let mut walk =
            Self { origin: bounds.min, cell, columns, blocked: Vec::new(), doors: Vec::new(), goals: Vec::new() };
        walk.blocked = (0..columns * rows).map(|index| !contains(outline, walk.middle(index))).collect();
        edges(outline).for_each(|Segment(from, to)| walk.block(&Convex::hull(vec![from, to])));
        walk
    }

    pub(super) fn cells(&self) -> usize {
        self.blocked.len()
    }

    fn middle(&self, index: usize) -> Spot {
        self.origin + Spot::new((index % self.columns) as f64, (index / self.columns) as f64) * self.cell
    }

    fn near(&self, plan: &Convex, distance: f64) -> impl Iterator<Item = usize> {
        let (reach, ends) = (plan.bounds().widened(distance), [self.columns, self.blocked.len() / self.columns]);
        let range = |axis: usize| {
            let place = |corner: Spot| ((corner[axis] - self.origin[axis]) / self.cell).ceil() as usize;
            place(reach.min)..place(reach.max).min(ends[axis])
        };
        let (columns, rows) = (range(0), range(1));
        let all = rows.flat_map(move |row| columns.clone().map(move |column| row * self.columns + column));
        all.filter(move |&index| {
            !self.blocked[index]
                && (plan.nearest(self.middle(index)) - self.middle(index)).norm_squared() < distance * distance
        })
    }

    fn block(&mut self, plan: &Convex) {
        Vec::from_iter(self.near(plan, RADIUS)).into_iter().for_each(|index| self.blocked[index] = true);
    }

    pub(super) fn add_door(&mut self, door: Segment) {
        let threshold = Convex::hull(vec![door.middle() + door.inward() * RADIUS]);
        self.doors.push(self.near(&threshold, 1.5 * self.cell).collect());
    }

    pub(super) fn minds(thing: &Thing) -> bool {
        thing.host.is_none()
            && thing.bottom < KNEE
            && thing.shape.volumes.iter().any(|volume| volume.fill == Fill::Solid)
    }

    pub(super) fn add(&mut self, thing: &Thing) {
        self.block(&thing.plan());
        let zones = Vec::from_iter(thing.shape.clearances().map(|zone| zone.placed(thing.pose)));
        if !zones.is_empty() {
            self.goals.push(zones.iter().flat_map(|zone| self.near(zone, REACH)).collect());
        }
    }

    /// With no door, nobody comes in.
    pub(super) fn is_open(&self) -> bool {
        let Some(entrance) = self.doors.first() else { return true };
        let (mut seen, mut waiting) =
            (self.blocked.clone(), Vec::from_iter(entrance.iter().copied().find(|&index| !self.blocked[index])));
        // Whole runs of a row at once.
        while let Some(index) = waiting.pop() {
            if seen[index] {
                continue;
            }
            let start = index - seen[..index].iter().rev().take_while(|is_seen| !**is_seen).count();
            let end = index + seen[index..].iter().take_while(|is_seen| !**is_seen).count();
            seen[start..end].fill(true);
            for first in
                [start.wrapping_sub(self.columns), start + self.columns].into_iter().filter(|first| *first < seen.len())
            {
                let beside = &seen[first..(first + end - start).min(seen.len())];
                waiting.extend(
                    (0..beside.len()).filter(|&at| !beside[at] && (at == 0 || beside[at - 1])).map(|at| first + at),
                );
            }
        }
        self.doors.iter().chain(&self.goals).all(|cells| cells.iter().any(|&index| seen[index] && !self.blocked[index]))
    }
}
