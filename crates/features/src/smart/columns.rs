//! An upright solid as a grid of vertical rays.

use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Bounds, Bvh, Point, Vector};

/// The longer side of the footprint has so many cells, and the shorter at least so many.
const CELLS: [f64; 2] = [72.0, 24.0];
/// A ray stops after so many crossings.
const MAX_CROSSINGS: usize = 64;

/// A place where a ray comes down on the solid.
#[derive(Clone, Copy)]
pub(super) struct Landing {
    pub(super) cell: usize,
    pub(super) y: f64,
    /// The y of the normal.
    pub(super) level: f64,
    pub(super) headroom: f64,
}

pub(super) struct Columns<'a> {
    pub(super) tree: &'a Bvh<'a>,
    pub(super) bounds: Bounds,
    /// Along x and along z.
    pub(super) counts: [usize; 2],
    pub(super) step: [f64; 2],
    /// In the order of their cells, and from the top down.
    pub(super) landings: Vec<Landing>,
}

impl<'a> Columns<'a> {
    pub(super) fn new(tree: &'a Bvh<'a>) -> Self {
        let bounds = tree.mesh().bounds();
        let (size, hair) = (bounds.size(), 1e-7 * bounds.diagonal());
        let counts = [size.x, size.z].map(|extent| (CELLS[0] * extent / size.x.max(size.z)).max(CELLS[1]) as usize);
        let mut grid = Self {
            tree,
            bounds,
            counts,
            step: [size.x / counts[0] as f64, size.z / counts[1] as f64],
            landings: Vec::new(),
        };
        for cell in 0..counts[0] * counts[1] {
            checkpoint();
            let (mut point, mut ceiling) = (grid.middle(cell, bounds.max.y + size.y), f64::INFINITY);
            for _ in 0..MAX_CROSSINGS {
                let Some((face, distance)) = tree.cast_ray(&point, &-Vector::y(), f64::INFINITY) else { break };
                let (y, level) = (point.y - distance, tree.mesh().normal(face).y);
                grid.landings.extend((level > 0.0).then_some(Landing { cell, y, level, headroom: ceiling - y }));
                (point.y, ceiling) = (y - hair, y);
            }
        }
        grid
    }

    pub(super) fn cell_area(&self) -> f64 {
        self.step[0] * self.step[1]
    }

    /// A point given in cells from the least corner.
    pub(super) fn place(&self, [x, z]: [f64; 2], y: f64) -> Point {
        Point::new(self.bounds.min.x + x * self.step[0], y, self.bounds.min.z + z * self.step[1])
    }

    pub(super) fn middle(&self, cell: usize, y: f64) -> Point {
        self.place([cell % self.counts[0], cell / self.counts[0]].map(|index| index as f64 + 0.5), y)
    }

    /// The cell that is so many steps from another, if the grid has it.
    pub(super) fn beside(&self, cell: usize, [x, z]: [isize; 2]) -> Option<usize> {
        let (x, z) = ((cell % self.counts[0]).checked_add_signed(x)?, (cell / self.counts[0]).checked_add_signed(z)?);
        (x < self.counts[0] && z < self.counts[1]).then_some(z * self.counts[0] + x)
    }
}

/// The steps to the four cells around one, counter-clockwise seen from above.
pub(super) const AROUND: [[isize; 2]; 4] = [[1, 0], [0, -1], [-1, 0], [0, 1]];
