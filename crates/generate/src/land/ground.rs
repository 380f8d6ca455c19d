use crate::plane::{Relief, Spot};

/// Land, with what covers it.
#[derive(Debug)]
pub(crate) struct Ground {
    pub(crate) relief: Relief,
    /// For each point, the level of the water over it, if there is any.
    pub(crate) water: Vec<Option<f32>>,
    /// For each point, from 0 to 1: how moist it is, and how shaded by plants.
    pub(crate) moisture: Vec<f32>,
    pub(crate) shade: Vec<f32>,
    pub(crate) sea: Option<f32>,
}

impl Ground {
    pub(crate) fn new(relief: Relief, sea: Option<f32>) -> Self {
        let (water, count) =
            (relief.heights.iter().map(|own| sea.filter(|sea| own < sea)).collect(), relief.heights.len());
        Self { relief, water, moisture: vec![0.5; count], shade: vec![0.0; count], sea }
    }

    /// Whether there is water at any corner of a point's cell.
    pub(crate) fn is_wet(&self, at: Spot) -> bool {
        self.relief.corners(at).iter().any(|&corner| self.water[corner].is_some())
    }

    /// The height of the land or of the water on it.
    pub(crate) fn top(&self, index: usize) -> f32 {
        self.water[index].unwrap_or(self.relief.heights[index])
    }

    /// The least and the greatest height above the sea.
    pub(crate) fn range(&self) -> [f64; 2] {
        let [low, high] = self.relief.range();
        let low = self.sea.map_or(low, |sea| low.max(sea.into()));
        [low, high.max(low + 1.0)]
    }

    pub(crate) fn cast_shade(&mut self, at: Spot, radius: f64) {
        let reach = radius + self.relief.step;
        for index in self.relief.within(&crate::plane::Rect::around(&[at]).widened(reach)) {
            self.shade[index] = (self.shade[index]
                + (radius / reach * (1.0 - (self.relief.spot(index) - at).norm() / reach)).max(0.0) as f32)
                .min(1.0);
        }
    }
}
