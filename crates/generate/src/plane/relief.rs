use super::{Rect, Segment, Spot};
use crate::batches::map_in_batches;
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Point, Vector};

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
        let corner = bounds.min.map(|place| (place / step).floor() * step);
        let size = [0, 1].map(|axis| (((bounds.max[axis] - corner[axis]) / step).ceil() as usize + 1).max(2));
        Self { corner: corner.into(), step, size, heights: Vec::new() }.mapped(|_, at| height(at))
    }

    /// Other values on the same lattice.
    pub(crate) fn with(&self, heights: Vec<f32>) -> Self {
        Self { corner: self.corner, step: self.step, size: self.size, heights }
    }

    /// The same, from each point's index and place.
    pub(crate) fn mapped(&self, value: impl Fn(usize, Spot) -> f64 + Sync) -> Self {
        self.with(map_in_batches(self.size[0] * self.size[1], |index| value(index, self.spot(index)) as f32))
    }

    pub(crate) fn bounds(&self) -> Rect {
        Rect { min: self.corner.into(), max: self.spot(self.size[0] * self.size[1] - 1) }
    }

    /// The least height and the greatest.
    pub(crate) fn range(&self) -> [f64; 2] {
        self.heights.iter().fold([f32::MAX, f32::MIN], |[low, high], &own| [low.min(own), high.max(own)]).map(f64::from)
    }

    pub(crate) fn nearest(&self, at: Spot) -> usize {
        let (first, [across, down]) = self.cell(at);
        first + usize::from(across > 0.5) + self.size[0] * usize::from(down > 0.5)
    }

    /// The corners of a point's cell.
    pub(crate) fn corners(&self, at: Spot) -> [usize; 4] {
        let (first, columns) = (self.cell(at).0, self.size[0]);
        [first, first + 1, first + columns, first + columns + 1]
    }

    /// The eight points around one, or fewer at the edge, each with its distance in steps.
    #[inline]
    pub(crate) fn around(&self, index: usize) -> impl Iterator<Item = (usize, f32)> + use<> {
        const WAYS: [[isize; 2]; 8] = [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]];
        let ([columns, rows], column, row) = (self.size, index % self.size[0], index / self.size[0]);
        WAYS.iter().filter_map(move |&[right, down]| {
            let (column, row) = (column.wrapping_add_signed(right), row.wrapping_add_signed(down));
            (column < columns && row < rows)
                .then(|| (row * columns + column, if right * down == 0 { 1.0 } else { std::f32::consts::SQRT_2 }))
        })
    }

    /// The points within a box.
    pub(crate) fn within(&self, bounds: &Rect) -> impl Iterator<Item = usize> + use<> {
        let (columns, [first, last]) = (self.size[0], [bounds.min, bounds.max].map(|corner| self.nearest(corner)));
        (first / columns..=last / columns)
            .flat_map(move |row| row * columns + first % columns..=row * columns + last % columns)
    }

    /// The points within reach of a course, in order. Each has its distance, the number of the nearest segment, and
    /// the course's height there.
    pub(crate) fn beside(&self, course: &[Point], reach: f64) -> Vec<(usize, f64, usize, f64)> {
        checkpoint();
        let mut all = Vec::new();
        for (number, ends) in course.windows(2).enumerate() {
            let own = Segment(ends[0].xz().coords, ends[1].xz().coords);
            let measured = |index: usize| {
                let near = own.nearest(self.spot(index));
                (
                    index,
                    (near - self.spot(index)).norm(),
                    number as f64 + (near - own.0).norm() / own.length().max(1e-9),
                )
            };
            all.extend(
                self.within(&Rect::around(&[own.0, own.1]).widened(reach)).map(measured).filter(|own| own.1 <= reach),
            );
        }
        all.sort_by_key(|own| (own.0, own.1.to_bits()));
        all.dedup_by_key(|own| own.0);
        let on_course = |(index, far, along): (usize, f64, f64)| {
            let first = (along as usize).min(course.len() - 2);
            (index, far, first, course[first].lerp(&course[first + 1], along - first as f64).y)
        };
        all.into_iter().map(on_course).collect()
    }

    /// In metres, how far each point is from the nearest marked one, by two sweeps (Rosenfeld and Pfaltz 1966).
    pub(crate) fn distances(&self, is_marked: impl Fn(usize) -> bool) -> Self {
        checkpoint();
        let (count, step) = (self.heights.len(), self.step as f32);
        let mut all = Vec::from_iter((0..count).map(|index| if is_marked(index) { 0.0 } else { 1e9f32 }));
        for index in (0..count).chain((0..count).rev()) {
            if all[index] > 0.0 {
                all[index] = self.around(index).map(|(other, far)| all[other] + far * step).fold(all[index], f32::min);
            }
        }
        self.with(all)
    }

    /// From their rims inwards, heights that are not numbers become the mean of their neighbours. Gives their count.
    pub(crate) fn fill_gaps(&mut self) -> usize {
        let far = self.distances(|index| !self.heights[index].is_nan());
        let mut gaps = Vec::from_iter((0..self.heights.len()).filter(|&index| self.heights[index].is_nan()));
        gaps.sort_by(|&a, &b| far.heights[a].total_cmp(&far.heights[b]));
        for &index in &gaps {
            let known = self.around(index).map(|(other, _)| self.heights[other]).filter(|own| !own.is_nan());
            let (sum, count) = known.fold((0.0, 0.0), |(sum, count), own| (sum + own, count + 1.0));
            self.heights[index] = sum / count;
        }
        gaps.len()
    }

    /// Each value as the mean of those within a distance along both axes.
    pub(crate) fn blurred(&self, reach: f64) -> Self {
        let reach = (reach / self.step).round().max(1.0) as usize;
        // Each pass turns the rows into columns.
        let pass = |values: &[f32], length: usize| {
            let sums = Vec::from_iter(values.chunks(length).flat_map(|row| {
                [0.0].into_iter().chain(row.iter().scan(0.0, |sum, &own| Some((*sum += f64::from(own), *sum).1)))
            }));
            let rows = values.len() / length;
            let mean = |index: usize| {
                let (place, sums) = (index / rows, &sums[index % rows * (length + 1)..]);
                let [from, to] = [place.saturating_sub(reach), (place + reach + 1).min(length)];
                ((sums[to] - sums[from]) / (to - from) as f64) as f32
            };
            map_in_batches(values.len(), mean)
        };
        self.with(pass(&pass(&self.heights, self.size[0]), self.size[1]))
    }

    pub(crate) fn spot(&self, index: usize) -> Spot {
        Spot::from(self.corner) + Spot::new((index % self.size[0]) as f64, (index / self.size[0]) as f64) * self.step
    }

    /// The index of a cell's first corner, and how far across and down it a point is. Beyond the lattice, that is its edge.
    #[inline]
    pub(crate) fn cell(&self, at: Spot) -> (usize, [f64; 2]) {
        let along = |axis: usize| {
            let place = ((at[axis] - self.corner[axis]) / self.step).clamp(0.0, (self.size[axis] as u32 - 1).into());
            let first = (place as u32).min(self.size[axis] as u32 - 2);
            (first as usize, place - f64::from(first))
        };
        let ((column, across), (row, down)) = (along(0), along(1));
        (row * self.size[0] + column, [across, down])
    }

    #[inline]
    pub(crate) fn height(&self, at: Spot) -> f64 {
        let (first, [across, down]) = self.cell(at);
        let corner = |step: usize| f64::from(self.heights[first + step]);
        let (near, side, far) =
            (corner(0), corner(if across > down { 1 } else { self.size[0] }), corner(self.size[0] + 1));
        near + (side - near) * across.max(down) + (far - side) * across.min(down)
    }

    /// The rise for a metre along x and along z, over a cell each way.
    pub(crate) fn gradient(&self, at: Spot) -> Spot {
        let rise =
            |way: Spot| (self.height(at + way * self.step) - self.height(at - way * self.step)) / (2.0 * self.step);
        Spot::new(rise(Spot::x()), rise(Spot::y()))
    }

    pub(crate) fn normal(&self, at: Spot) -> Vector {
        let rise = self.gradient(at);
        Vector::new(-rise.x, 1.0, -rise.y).normalize()
    }
}
