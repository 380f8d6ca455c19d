//! From areas to a floor plan: each grows until it meets the others, and becomes a room.

use super::explain::{Cause, Failure};
use super::planner::{Outcome, Planner, Stop};
use super::state::{Role, Space};
use crate::lang::Span;
use crate::plane::{Rect, Spot, area, contains, edges, inset};
use shapewright_mesh::interrupt::checkpoint;
use std::collections::BTreeMap;

/// In metres, about the step by which walls move, and half a wall's thickness.
const MODULE: f64 = 0.5;
pub(super) const HALF_WALL: f64 = 0.07;
/// The owner of a cell outside the building, and of one that is free.
const OUTSIDE: usize = usize::MAX;
const FREE: usize = usize::MAX - 1;
const WAYS: [[isize; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

type Cell = [isize; 2];

/// Its lines include those of the building's walls.
struct Grid {
    lines: [Vec<f64>; 2],
    owners: BTreeMap<Cell, usize>,
}

impl Grid {
    fn new(outline: &[Spot]) -> Self {
        let lines = [0, 1].map(|axis| {
            let mut walls = Vec::from_iter(outline.iter().map(|corner| corner[axis]));
            walls.sort_by(f64::total_cmp);
            walls.dedup_by(|a, b| *a - *b < 1e-6);
            let between = |ends: &[f64]| {
                let (from, length) = (ends[0], ends[1] - ends[0]);
                let steps = (length / MODULE).round().max(1.0);
                (0..steps as u32).map(move |step| from + length * f64::from(step) / steps)
            };
            Vec::from_iter(walls.windows(2).flat_map(between).chain(walls.last().copied()))
        });
        let mut grid = Self { lines, owners: BTreeMap::new() };
        let cells = (1..grid.lines[0].len() as isize)
            .flat_map(|x| (1..grid.lines[1].len() as isize).map(move |z| [x - 1, z - 1]));
        grid.owners = cells.filter(|&cell| contains(outline, grid.middle(cell))).map(|cell| (cell, FREE)).collect();
        grid
    }

    fn corner(&self, [x, z]: Cell) -> Spot {
        Spot::new(self.lines[0][x as usize], self.lines[1][z as usize])
    }

    fn middle(&self, [x, z]: Cell) -> Spot {
        (self.corner([x, z]) + self.corner([x + 1, z + 1])) / 2.0
    }

    fn owner(&self, cell: Cell) -> usize {
        self.owners.get(&cell).copied().unwrap_or(OUTSIDE)
    }

    fn cells_of(&self, room: usize) -> impl Iterator<Item = Cell> {
        self.owners.iter().filter(move |(_, owner)| **owner == room).map(|(cell, _)| *cell)
    }

    /// The cells just beyond a room on one side.
    fn beyond(&self, room: usize, way: Cell) -> Vec<Cell> {
        self.cells_of(room).map(|cell| step(cell, way)).filter(|&next| self.owner(next) != room).collect()
    }

    /// The room that has grown least takes a whole row, so rooms stay rectangles as long as they can. What is then left goes,
    /// piece by piece, to the room that has most of its border.
    fn fill(&mut self, rooms: usize) {
        let first = Vec::from_iter((0..rooms).map(|room| self.cells_of(room).count()));
        let mut sizes = first.clone();
        let mut growing = Vec::from_iter(0..rooms);
        while let Some(&room) = growing.iter().min_by_key(|&&room| 1_000 * sizes[room] / first[room]) {
            checkpoint();
            let rows = WAYS
                .iter()
                .map(|&way| self.beyond(room, way))
                .filter(|row| row.iter().all(|&cell| self.owner(cell) == FREE));
            match rows.max_by_key(Vec::len) {
                Some(row) => row
                    .into_iter()
                    .for_each(|cell| sizes[room] += usize::from(self.owners.insert(cell, room).is_some())),
                None => growing.retain(|other| *other != room),
            }
        }
        while let Some(start) = { self.cells_of(FREE).next() } {
            let (mut piece, mut borders, mut next) = (vec![start], vec![0; rooms], 0);
            self.owners.insert(start, OUTSIDE);
            while let Some(&cell) = piece.get(next) {
                for beside in WAYS.map(|way| step(cell, way)) {
                    match self.owner(beside) {
                        FREE => _ = self.owners.insert(*piece.push_mut(beside), OUTSIDE),
                        OUTSIDE => {}
                        room => borders[room] += 1,
                    }
                }
                next += 1;
            }
            let room = (0..rooms).rev().max_by_key(|&room| borders[room]).unwrap_or(0);
            self.owners.extend(piece.into_iter().map(|cell| (cell, room)));
        }
    }

    /// There is none if the room encloses another or touches itself.
    fn outline(&self, room: usize) -> Option<Vec<Spot>> {
        let mut next = BTreeMap::new();
        for cell in self.cells_of(room) {
            for (side, corner) in [[1, 0], [1, 1], [0, 1], [0, 0]]
                .into_iter()
                .enumerate()
                .filter(|(side, _)| self.owner(step(cell, WAYS[*side])) != room)
            {
                next.insert(step(cell, corner), WAYS[(side + 1) % 4]).is_none().then_some(())?;
            }
        }
        let (mut at, mut corners, mut last) = (*next.keys().next()?, Vec::new(), [0, 0]);
        while let Some(way) = next.remove(&at) {
            corners.extend((way != last).then(|| self.corner(at)));
            (at, last) = (step(at, way), way);
        }
        next.is_empty().then_some(corners)
    }
}

fn step([x, z]: Cell, way: Cell) -> Cell {
    [x + way[0], z + way[1]]
}

impl Planner<'_> {
    pub(super) fn grow(&mut self, span: &Span) -> Outcome {
        let (state, whole) = (&self.state, self.state.space().clone());
        let is_bare = state.openings.is_empty() && state.things.iter().all(|thing| matches!(thing.role, Role::Area));
        if state.things.is_empty() || !is_bare || state.building.is_some() || whole.ceiling.is_none() {
            return Err(span
                .mistake("`grow` needs a room with areas in it, and nothing else yet")
                .with_hint("put doors, windows and things after it".to_owned())
                .into());
        } else if edges(&whole.outline).any(|wall| wall.along().amin() > 1e-6) {
            return Err(span.mistake("`grow` needs walls that run north to south or east to west").into());
        }
        let (cells, rooms) = ((area(&whole.outline) / MODULE.powi(2)) as usize, state.things.len());
        self.charge(40 * rooms * cells * (Rect::around(&whole.outline).size().sum() / MODULE) as usize / 4, span)?;
        let (areas, mut grid) = (self.state.things.clone(), Grid::new(&whole.outline));
        for (room, plan) in areas.iter().map(|area| area.plan()).enumerate() {
            let own = Vec::from_iter(grid.cells_of(FREE).filter(|&cell| contains(plan.corners(), grid.middle(cell))));
            grid.owners.extend(own.into_iter().map(|cell| (cell, room)));
        }
        let fail = |room: usize, why: &str| {
            let cause = Cause::Other { name: areas[room].name.clone(), span: span.clone(), why: why.to_owned() };
            Stop::NoRoom(Failure { state: self.state.clone(), cause }.into())
        };
        if let Some(room) = (0..rooms).find(|&room| grid.cells_of(room).next().is_none()) {
            return Err(fail(room, "it is too small to be a room"));
        }
        grid.fill(rooms);
        let room = |room: usize| {
            let outline = grid.outline(room).ok_or_else(|| fail(room, "it would enclose another room"))?;
            Ok(Space::new(&areas[room].name, inset(&outline, HALF_WALL), whole.ceiling, whole.colours))
        };
        self.state.spaces = (0..rooms).map(room).collect::<Outcome<_>>()?;
        (self.state.things, self.state.building) = (Vec::new(), Some(whole.outline));
        self.each.clear();
        Ok(())
    }
}
