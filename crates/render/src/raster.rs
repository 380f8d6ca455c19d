/// Corners snap to this fraction of a sample, so that coverage is exact and neighbours leave no cracks.
const SUBSAMPLES: i64 = 256;
/// In samples, how far off the picture a corner can be snapped.
const FARTHEST: f32 = 1e5;

/// A projected triangle. Each corner is a column, a row and the inverse of a depth.
pub(crate) struct ScreenTriangle {
    /// For each corner, the function that is zero along the opposite side: a·column + b·row + c.
    sides: [[i64; 3]; 3],
    /// Each corner's inverse depth, over twice the area.
    nearness: [f32; 3],
    /// The first and last column and row.
    reach: [[i64; 2]; 2],
    /// Its area in samples. It is negative when the back is seen.
    pub(crate) area: f32,
}

impl ScreenTriangle {
    /// `None` if it covers no sample of a square of this size.
    #[inline]
    pub(crate) fn new(corners: [[f32; 3]; 3], size: usize) -> Option<Self> {
        if corners.iter().any(|[x, y, nearness]| *nearness <= 0.0 || x.abs().max(y.abs()) > FARTHEST) {
            return Self::unbounded(corners, size);
        }
        let [a, b, c] = corners.map(|[x, y, _]| [x, y].map(|c| ((c - 0.5) * SUBSAMPLES as f32) as i64));
        let reach = [0, 1].map(|axis| {
            let (low, high) = (a[axis].min(b[axis]).min(c[axis]), a[axis].max(b[axis]).max(c[axis]));
            [(low + SUBSAMPLES - 1).div_euclid(SUBSAMPLES).max(0), high.div_euclid(SUBSAMPLES).min(size as i64 - 1)]
        });
        let twice_area = (c[0] - a[0]) * (b[1] - a[1]) - (b[0] - a[0]) * (c[1] - a[1]);
        if twice_area == 0 || reach.iter().any(|[first, last]| first > last) {
            return None;
        }
        let side = |p: [i64; 2], q: [i64; 2]| {
            let [dx, dy] = [q[0] - p[0], q[1] - p[1]].map(|d| d * twice_area.signum());
            // A sample on a shared side belongs to one of its two triangles.
            let excluded = i64::from(dy < 0 || dy == 0 && dx > 0);
            [dy * SUBSAMPLES, -dx * SUBSAMPLES, dx * p[1] - dy * p[0] - excluded]
        };
        Some(Self {
            sides: [side(b, c), side(c, a), side(a, b)],
            nearness: corners.map(|corner| corner[2] / twice_area.abs() as f32),
            reach,
            area: twice_area as f32 / (2 * SUBSAMPLES * SUBSAMPLES) as f32,
        })
    }

    /// One that reaches behind the camera. In homogeneous coordinates it needs no clipping (Olano and Greer 1997).
    #[cold]
    fn unbounded(corners: [[f32; 3]; 3], size: usize) -> Option<Self> {
        let [a, b, c] = corners
            .map(|[x, y, nearness]| nalgebra::Vector3::new(x - 0.5, y - 0.5, 1.0).cast::<f64>() / f64::from(nearness));
        let (volume, side) = (a.dot(&b.cross(&c)), size as f64);
        let is_aside =
            |axis: usize| [a, b, c].iter().all(|p| p[axis] < -p.z) || [a, b, c].iter().all(|p| p[axis] > side * p.z);
        if !volume.is_normal() || corners.iter().all(|corner| corner[2] <= 0.0) || is_aside(0) || is_aside(1) {
            return None;
        }
        let shares = [b.cross(&c), c.cross(&a), a.cross(&b)].map(|share| share / volume);
        let units = shares.map(|share| share.amax() / 2f64.powi(45));
        Some(Self {
            sides: [0, 1, 2].map(|corner| (shares[corner] / units[corner]).map(|factor| factor as i64).into()),
            nearness: units.map(|unit| unit as f32),
            reach: [[0, size as i64 - 1]; 2],
            area: -(volume.signum() * side * side) as f32,
        })
    }

    /// Each corner's share of the inverse depth at a sample.
    #[inline]
    fn shares(&self, row: i64, column: i64) -> [f32; 3] {
        [0, 1, 2]
            .map(|i| (self.sides[i][0] * column + self.sides[i][1] * row + self.sides[i][2]) as f32 * self.nearness[i])
    }

    /// The corners' weights at a sample, corrected for perspective.
    #[inline]
    pub(crate) fn weights(&self, row: usize, column: usize) -> [f32; 3] {
        let shares = self.shares(row as i64, column as i64);
        let scale = (shares[0] + shares[1] + shares[2]).recip();
        shares.map(|share| share * scale)
    }

    /// Calls `visit` with each row, the columns covered in it, the inverse depth at the first, and its step.
    #[inline]
    pub(crate) fn spans(&self, mut visit: impl FnMut(usize, std::ops::RangeInclusive<usize>, f32, f32)) {
        let step = (0..3).map(|i| self.sides[i][0] as f64 * f64::from(self.nearness[i])).sum::<f64>() as f32;
        for row in self.reach[1][0]..=self.reach[1][1] {
            let [mut first, mut last] = self.reach[0];
            for [a, b, c] in self.sides {
                let start = b * row + c;
                match a {
                    0 => last = if start < 0 { -1 } else { last },
                    1.. => first = first.max(-start.div_euclid(a)),
                    _ => last = last.min(start.div_euclid(-a)),
                }
            }
            if first <= last {
                visit(row as usize, first as usize..=last as usize, self.shares(row, first).iter().sum(), step);
            }
        }
    }

    /// Calls `visit` with the row, the column and the inverse depth of each sample covered.
    #[inline]
    pub(crate) fn scan(&self, mut visit: impl FnMut(usize, usize, f32)) {
        self.spans(|row, columns, first, step| {
            columns.zip(0u16..).for_each(|(column, index)| visit(row, column, first + step * f32::from(index)))
        });
    }
}
