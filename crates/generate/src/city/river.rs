use crate::plane::{Convex, Grid, Rect, Segment, Spot, beside};

/// In metres: how wide each bank is, and how far the water lies below the roads.
pub(super) const BANK: f64 = 4.0;
pub(super) const WATER: f64 = -1.8;

/// It may have no points at all.
#[derive(Clone)]
pub(super) struct River {
    pub(super) line: Vec<Spot>,
    /// Half the width of its water.
    pub(super) half: f64,
    /// The least distance between two bridges.
    pub(super) bridges: f64,
    grid: Grid,
}

impl River {
    pub(super) fn new(line: Vec<Spot>, width: f64, bridges: f64) -> Self {
        let mut grid = Grid::new(50.0);
        line.windows(2).enumerate().for_each(|(index, ends)| grid.insert(index, &Rect::around(ends)));
        Self { line, half: width / 2.0, bridges, grid }
    }

    /// Whether a segment comes within a distance of the water.
    pub(super) fn is_within(&self, distance: f64, segment: Segment) -> bool {
        let reach = self.half + distance;
        let mut near = self.grid.near(&Rect::around(&[segment.0, segment.1]).widened(reach));
        near.any(|index| Segment(self.line[index], self.line[index + 1]).gap(&segment) < reach)
    }

    /// The strip between two distances to the right of its middle, with the stretch that each piece is beside.
    pub(super) fn strip(&self, sides: [f64; 2]) -> Vec<(Convex, Segment)> {
        if self.line.is_empty() {
            return Vec::new();
        }
        let [left, right] = sides.map(|side| beside(&self.line, side));
        let piece = |at: usize| {
            (
                Convex::hull(vec![left[at], left[at + 1], right[at], right[at + 1]]),
                Segment(self.line[at], self.line[at + 1]),
            )
        };
        (0..self.line.len() - 1).map(piece).collect()
    }

    /// With its banks.
    pub(super) fn bed(&self) -> Vec<Convex> {
        self.strip([-self.half - BANK, self.half + BANK]).into_iter().map(|(piece, _)| piece).collect()
    }
}
