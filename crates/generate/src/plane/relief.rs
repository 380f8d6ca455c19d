use super::{Rect, Spot};
use shapewright_mesh::Vector;

/// Heights on a square lattice. Each cell is two triangles, which meet along the line from its first corner.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Relief {
    /// Where its first height is.
    pub(crate) corner: [f64; 2],
    pub(crate) step: f64,
    /// The number of heights along x and along z, each at least two.
    pub(crate) size: [usize; 2],
    /// By rows, from the north.
    pub(crate) heights: Vec<f32>,
}

impl Relief {
    /// Over a box, at the multiples of a step, so that neighbouring ones agree.
    pub(crate) fn sampled(bounds: &Rect, step: f64, height: impl Fn(Spot) -> f64 + Sync) -> Self {
        use rayon::prelude::*;
        let corner = bounds.min.map(|place| (place / step).floor() * step);
        let size = [0, 1].map(|axis| (((bounds.max[axis] - corner[axis]) / step).ceil() as usize + 1).max(2));
        let mut relief = Self { corner: corner.into(), step, size, heights: Vec::new() };
        relief.heights =
            (0..size[0] * size[1]).into_par_iter().map(|index| height(relief.spot(index)) as f32).collect();
        relief
    }

    pub(crate) fn spot(&self, index: usize) -> Spot {
        Spot::from(self.corner) + Spot::new((index % self.size[0]) as f64, (index / self.size[0]) as f64) * self.step
    }

    /// The index of a cell's first corner, and how far across and down it a point is. Beyond the lattice, that is its edge.
    pub(crate) fn cell(&self, at: Spot) -> (usize, [f64; 2]) {
        let place =
            [0, 1].map(|axis| ((at[axis] - self.corner[axis]) / self.step).clamp(0.0, self.size[axis] as f64 - 1.0));
        let [column, row] = [0, 1].map(|axis| (place[axis] as usize).min(self.size[axis] - 2));
        (row * self.size[0] + column, [place[0] - column as f64, place[1] - row as f64])
    }

    pub(crate) fn height(&self, at: Spot) -> f64 {
        let (first, [across, down]) = self.cell(at);
        let [near, side, far] = [0, if across > down { 1 } else { self.size[0] }, self.size[0] + 1]
            .map(|step| f64::from(self.heights[first + step]));
        near + (side - near) * across.max(down) + (far - side) * across.min(down)
    }

    /// The rise for a metre along x and along z, over a cell each way.
    pub(crate) fn gradient(&self, at: Spot) -> Spot {
        [Spot::x(), Spot::y()]
            .map(|way| (self.height(at + way * self.step) - self.height(at - way * self.step)) / (2.0 * self.step))
            .into()
    }

    pub(crate) fn normal(&self, at: Spot) -> Vector {
        let rise = self.gradient(at);
        Vector::new(-rise.x, 1.0, -rise.y).normalize()
    }
}
