//! A thing as the solver sees it: a few upright prisms.

use super::request::Bound;
use super::rules::Verb;
use crate::plane::{Convex, Pose, Rect, Spot};
use crate::stock::{CELLS, Chosen};

/// How high a clearance reaches.
const HEADROOM: f64 = 1.9;
/// A clearance at the sides leaves out this share at the back, where a bedside table stands.
const SIDES_FROM: f64 = 0.3;
/// Of a thing's height: a top starts above the first share, and a seat ends below the second.
const TOP_FROM: f64 = 0.55;
const SEAT_UNTIL: f64 = 0.75;
/// A table with more legs than this is taken to stand on one block.
const MAX_LEGS: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Fill {
    /// Off limit to all else.
    Solid,
    /// Free, but for other clearances.
    Clearance,
    /// It needs an empty place, and once it has one keeps out only other areas.
    Area,
    /// Things stand on it, but for other flat ones.
    Flat,
}

#[derive(Clone, Debug)]
pub(super) struct Volume {
    pub(super) fill: Fill,
    pub(super) plan: Convex,
    pub(super) heights: [f64; 2],
}

impl Volume {
    pub(super) fn new(fill: Fill, plan: impl Into<Convex>, heights: [f64; 2]) -> Self {
        Self { fill, plan: plan.into(), heights }
    }

    pub(super) fn placed(&self, pose: Pose, rise: f64) -> Self {
        Self { fill: self.fill, plan: self.plan.placed(pose), heights: self.heights.map(|height| height + rise) }
    }

    /// Whether this, raised by so much, must keep its plan off that of one that is there already.
    pub(super) fn avoids(&self, rise: f64, placed: &Self) -> bool {
        let may_overlap = match (self.fill, placed.fill) {
            (Fill::Area, _) | (Fill::Flat, Fill::Flat) => false,
            (_, Fill::Area) | (Fill::Flat, _) | (_, Fill::Flat) | (Fill::Clearance, Fill::Clearance) => true,
            _ => false,
        };
        !may_overlap
            && self.heights[0] + rise < placed.heights[1] - 1e-6
            && placed.heights[0] < self.heights[1] + rise - 1e-6
    }
}

/// In its own frame.
#[derive(Clone, Debug)]
pub(super) struct Shape {
    /// Half its width and depth.
    pub(super) half: Spot,
    pub(super) height: f64,
    /// What must be on a surface that it stands on.
    pub(super) foot: Rect,
    pub(super) volumes: Vec<Volume>,
}

impl Shape {
    pub(super) fn plain(fill: Fill, half: Spot, height: f64) -> Self {
        Self {
            half,
            height,
            foot: Rect::centred(half),
            volumes: vec![Volume::new(fill, Rect::centred(half), [0.0, height])],
        }
    }

    /// With the features among some rules.
    pub(super) fn of(chosen: &Chosen, rules: &[Bound]) -> Self {
        let ([width, height, depth], scale) = (chosen.size, chosen.scale());
        let (half, has) = (Spot::new(width, depth) / 2.0, |verb| rules.iter().find(|rule| rule.verb == verb));
        let mut shape = Self::plain(if has(Verb::Flat).is_some() { Fill::Flat } else { Fill::Solid }, half, height);
        let [min, max] = [chosen.piece.foot.min, chosen.piece.foot.max]
            .map(|corner| corner.component_mul(&Spot::new(scale[0], scale[2])));
        // A lamp's shade may reach over an edge, but a plate may not.
        shape.foot = if 2.0 * height < width.max(depth) { shape.foot.widened(0.01) } else { Rect { min, max } };
        if let Some(is_below) = has(Verb::OpenBelow).map(|_| true).or(has(Verb::OpenAbove).map(|_| false)) {
            shape.open(&chosen.piece.columns, is_below);
        }
        let (across, flank) = ([-half.x, half.x], [SIDES_FROM * depth - half.y, half.y]);
        for (verb, side) in
            [(Verb::ClearFront, 1.0), (Verb::ClearBack, -1.0), (Verb::ClearSides, 1.0), (Verb::ClearSides, -1.0)]
        {
            let Some(reach) = has(verb).and_then(|rule| rule.numbers[0]).filter(|reach| *reach > 0.0) else { continue };
            let beyond = |edge: f64| [side * edge, side * (edge + reach)];
            let plan = if verb == Verb::ClearSides {
                Rect::spanning(beyond(half.x), flank)
            } else {
                Rect::spanning(across, beyond(half.y))
            };
            shape.volumes.push(Volume::new(Fill::Clearance, plan, [0.0, HEADROOM]));
        }
        shape
    }

    /// Frees the space under a table's top but for its legs, or that over a seat but for its back, as the model has them.
    fn open(&mut self, columns: &[[f64; 2]], is_below: bool) {
        // Turned upside down, a seat is a top.
        let starts = Vec::from_iter(columns.iter().map(|&[low, high]| if is_below { low } else { 1.0 - high }));
        let least = if is_below { TOP_FROM } else { 1.0 - SEAT_UNTIL };
        let level = starts.iter().copied().filter(|start| *start > least).fold(1.0, f64::min);
        if level == 1.0 {
            return;
        }
        let height = |share: f64| self.height * if is_below { share } else { 1.0 - share };
        let between = |a: f64, b: f64| [height(a).min(height(b)), height(a).max(height(b))];
        let mut posts = rectangles(starts.iter().map(|start| *start <= least).collect());
        if posts.len() > MAX_LEGS {
            posts = vec![Rect::around(posts.iter().flat_map(|post| [&post.min, &post.max]))];
        }
        let sized = |corner: Spot| (corner * 2.0 / CELLS as f64).add_scalar(-1.0).component_mul(&self.half);
        self.volumes[0].heights = between(level, 1.0);
        self.volumes.extend(posts.iter().map(|post| {
            Volume::new(Fill::Solid, Rect { min: sized(post.min), max: sized(post.max) }, between(0.0, level))
        }));
    }

    pub(super) fn clearances(&self) -> impl Iterator<Item = &Convex> {
        self.volumes.iter().filter(|volume| volume.fill == Fill::Clearance).map(|volume| &volume.plan)
    }
}

/// Covers the marked cells of a plan with rectangles, each as wide and then as deep as it can be.
fn rectangles(mut marks: Vec<bool>) -> Vec<Rect> {
    let mut all = Vec::new();
    while let Some(first) = marks.iter().position(|&is_marked| is_marked) {
        let (row, column) = (first / CELLS, first % CELLS);
        let width = marks[first..(row + 1) * CELLS].iter().take_while(|is_marked| **is_marked).count();
        let rows = marks[row * CELLS..].chunks_mut(CELLS).map(|cells| &mut cells[column..column + width]);
        let depth = rows.take_while(|cells| !cells.contains(&false)).map(|cells| cells.fill(false)).count();
        all.push(Rect::spanning(
            [column, column + width].map(|edge| edge as f64),
            [row, row + depth].map(|edge| edge as f64),
        ));
    }
    all
}
