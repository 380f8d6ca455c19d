//! The walls of a block, with their openings.

use super::block::Block;
use super::contacts::Passages;
use super::looks::Look;
use super::shapes::Wall;
use crate::plane::Segment;
use crate::scene::{Builder, Filling, TRIM, fit_out};

/// In metres: each block's own half of a wall, and the cladding outside that.
pub(super) const LINING: f64 = 0.1;
const CLADDING: f64 = 0.08;
/// The widths of a door within a building and of one to the open air, and a door's height.
const DOORS: [f64; 2] = [1.0, 1.8];
const DOOR_HEIGHT: f64 = 2.15;
/// A window's width, the least length of wall that it takes up, and how far it is from the floor and from the ceiling.
const WINDOW: f64 = 1.4;
const BAY: f64 = 2.6;
const SILL: f64 = 0.95;
const LINTEL: f64 = 0.7;
const SKIRTING: f64 = 0.1;

/// A hole in a wall.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gap {
    pub(super) wall: usize,
    /// From the wall's start, and from the floor.
    pub(super) span: [f64; 2],
    pub(super) heights: [f64; 2],
    /// There is none where two blocks run into each other.
    pub(super) filling: Option<Filling>,
    pub(super) is_outer: bool,
}

impl Gap {
    /// Where it is on the inner face of a side.
    pub(super) fn inside(&self, side: Segment) -> Segment {
        let (Segment(from, to), inward) = (side.between(self.span[0], self.span[1]), side.inward() * LINING);
        Segment(from + inward, to + inward)
    }
}

/// One block among the others.
pub(super) struct Shell<'a> {
    pub(super) blocks: &'a [Block],
    pub(super) looks: &'a [Look],
    pub(super) passages: &'a Passages,
    pub(super) index: usize,
}

/// What is left of a length between some spans.
fn rest(length: f64, spans: impl Iterator<Item = [f64; 2]>) -> Vec<[f64; 2]> {
    let (mut spans, mut from, mut all) = (Vec::from_iter(spans), 0.0f64, Vec::new());
    spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
    for [start, end] in spans.into_iter().chain([[length; 2]]) {
        all.extend((start - from > 0.01).then_some([from, start]));
        from = from.max(end);
    }
    all
}

impl Shell<'_> {
    fn look(&self, block: usize) -> &Look {
        &self.looks[self.blocks[block].shape]
    }

    fn span(&self, wall: usize, stretch: Segment) -> [f64; 2] {
        [stretch.0, stretch.1].map(|end| self.blocks[self.index].side(wall).measure(end).x)
    }

    /// The stretches of a wall with a room behind them, each with that room's height.
    fn covered(&self, wall: usize) -> impl Iterator<Item = ([f64; 2], f64)> {
        let contacts = self.passages.contacts[self.index].iter();
        let indoors = contacts.filter(move |own| own.walls[0] == wall && !self.blocks[own.blocks[1]].is_outdoors);
        indoors.map(move |own| (self.span(wall, own.stretch), self.look(own.blocks[1]).height))
    }

    /// Its doors come first.
    pub(super) fn gaps(&self) -> Vec<Gap> {
        let (block, height) = (&self.blocks[self.index], self.look(self.index).height);
        let door = |wall: usize, [from, to]: [f64; 2], is_outer: bool| {
            let half = DOORS[usize::from(is_outer)].min(to - from - 3.0 * LINING) / 2.0;
            let span = [-half, half].map(|side| (from + to) / 2.0 + side);
            Gap { wall, span, heights: [0.0, DOOR_HEIGHT], filling: Some(Filling::Nothing), is_outer }
        };
        let entrances = self
            .passages
            .entrances(self.blocks, self.index)
            .map(|wall| door(wall, [0.0, block.side(wall).length()], true));
        let doors = self.passages.doors[self.index].iter();
        let doors = doors.map(|own| {
            door(own.walls[0], self.span(own.walls[0], own.stretch), self.blocks[own.blocks[1]].is_outdoors)
        });
        let open = self.passages.contacts[self.index].iter().filter(|own| own.is_open(self.blocks)).map(|own| {
            let ([from, to], top) = (self.span(own.walls[0], own.stretch), height.min(self.look(own.blocks[1]).height));
            Gap {
                wall: own.walls[0],
                span: [from + LINING, to - LINING],
                heights: [0.0, top],
                filling: None,
                is_outer: false,
            }
        });
        let mut all = Vec::from_iter(entrances.chain(doors).chain(open).filter(|gap| gap.span[0] < gap.span[1]));
        for wall in (0..block.walls.len()).filter(|&wall| !matches!(block.walls[wall], Wall::Solid | Wall::Entry)) {
            let taken = self
                .covered(wall)
                .map(|(span, _)| span)
                .chain(all.iter().filter(|gap| gap.wall == wall).map(|gap| gap.span));
            for [from, to] in rest(block.side(wall).length(), taken) {
                let count = ((to - from + 0.6) / BAY).floor();
                all.extend((0..count as u32).map(|bay| {
                    let span =
                        [-0.5, 0.5].map(|side| from + (f64::from(bay) + 0.5) * (to - from) / count + side * WINDOW);
                    Gap { wall, span, heights: [SILL, height - LINTEL], filling: Some(Filling::Glass), is_outer: true }
                }));
            }
        }
        all
    }

    pub(super) fn build(&self, gaps: &[Gap], builder: &mut Builder) {
        let (block, look) = (&self.blocks[self.index], self.look(self.index));
        for wall in 0..block.walls.len() {
            let (side, own) = (block.side(wall), Vec::from_iter(gaps.iter().filter(|gap| gap.wall == wall)));
            let mut slab = |[from, to]: [f64; 2], depths, heights, paint| {
                builder.slab(side.between(from, to), depths, heights, paint)
            };
            let (lining, cladding, whole) = ([0.0, LINING], [-CLADDING, 0.0], [0.0, look.height]);
            // The cladding stands a little proud, so that its top is not the lining's.
            let (coping, length) = (look.height + 0.02, side.length());
            for span in rest(length, own.iter().map(|gap| gap.span)) {
                slab(span, lining, whole, look.wall);
            }
            for span in rest(length, own.iter().filter(|gap| gap.heights[0] == 0.0).map(|gap| gap.span)) {
                slab(span, [LINING, LINING + 0.004], [0.0, SKIRTING], TRIM);
            }
            for gap in &own {
                for heights in [[0.0, gap.heights[0]], [gap.heights[1], look.height]] {
                    slab(gap.span, lining, heights, look.wall);
                }
                for heights in [[0.0, gap.heights[0]], [gap.heights[1], coping]].into_iter().filter(|_| gap.is_outer) {
                    slab(gap.span, cladding, heights, look.facade);
                }
            }
            let corners = |[from, to]: [f64; 2]| {
                [if from < 0.01 { -CLADDING } else { from }, if to > length - 0.01 { length + CLADDING } else { to }]
            };
            for span in rest(length, own.iter().map(|gap| gap.span).chain(self.covered(wall).map(|(span, _)| span))) {
                slab(corners(span), cladding, [0.0, coping], look.facade);
            }
            for (span, lower) in self.covered(wall).filter(|(_, height)| *height < look.height) {
                slab(corners(span), cladding, [lower, coping], look.facade);
            }
            for (gap, filling) in own.iter().filter_map(|gap| Some((gap, gap.filling?))) {
                let thickness = LINING + if gap.is_outer { CLADDING + 0.01 } else { 0.0 };
                fit_out(builder, &gap.inside(side), &gap.heights, filling, thickness);
            }
        }
    }
}
