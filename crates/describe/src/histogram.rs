/// Counts pairs of values from 0 to 1. A value is shared between the nearest bins, so that the flat faces of
/// man-made things do not jump from one bin to the next.
pub(crate) struct Histogram {
    bins: Vec<f32>,
    size: [usize; 2],
}

impl Histogram {
    /// Each axis needs at least two bins.
    pub(crate) fn new(size: [usize; 2]) -> Self {
        Self { bins: vec![0.0; size[0] * size[1]], size }
    }

    #[inline]
    pub(crate) fn add(&mut self, values: [f32; 2]) {
        self.add_weighted(values, 1.0);
    }

    #[inline(always)]
    pub(crate) fn add_weighted(&mut self, values: [f32; 2], weight: f32) {
        let [(row, down), (column, right)] = [0, 1].map(|axis| {
            let place = values[axis].clamp(0.0, 1.0) * (self.size[axis] as i32 - 1) as f32;
            let bin = (place as i32).min(self.size[axis] as i32 - 2);
            (bin as usize, place - bin as f32)
        });
        for (row, weight) in [(row, weight * (1.0 - down)), (row + 1, weight * down)] {
            self.bins[row * self.size[1] + column] += weight * (1.0 - right);
            self.bins[row * self.size[1] + column + 1] += weight * right;
        }
    }

    /// The roots of the bins' shares: a unit vector, whose distance to another is the Hellinger distance.
    pub(crate) fn into_roots(self) -> impl Iterator<Item = f32> {
        let total = self.bins.iter().sum::<f32>().max(f32::MIN_POSITIVE);
        self.bins.into_iter().map(move |bin| (bin / total).sqrt())
    }
}
