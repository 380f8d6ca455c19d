use super::Mosaic;

/// A few tiles spread over a shape, which stand for all of it in sums over distances.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bases {
    /// The tiles, each as far as can be from those before it.
    pub tiles: Vec<u32>,
    /// For each of them, every tile's distance from it by the [`paths`](Mosaic::paths).
    pub distances: Vec<Vec<f32>>,
    /// For each of them, the share of the area that is nearest to it.
    pub weights: Vec<f32>,
    /// For each tile, the place in those lists of the nearest.
    pub nearest: Vec<usize>,
}

impl Mosaic<'_> {
    /// Spreads so many bases, at least one. Each takes a fraction of a millisecond.
    pub fn bases(&self, count: usize) -> Bases {
        let (mut nearest, mut tiles, mut fields) = (vec![(f32::INFINITY, 0); self.tiles.len()], Vec::new(), Vec::new());
        for base in 0..count.max(1) {
            let farthest = (0..).zip(&nearest).max_by(|a, b| a.1.0.total_cmp(&b.1.0)).map_or(0, |(tile, _)| tile);
            let field = self.paths().distances([farthest]);
            nearest
                .iter_mut()
                .zip(&field)
                .filter(|(known, distance)| **distance < known.0)
                .for_each(|(known, &distance)| *known = (distance, base));
            tiles.push(farthest);
            fields.push(field);
        }
        let mut weights = vec![0.0; tiles.len()];
        self.tiles.iter().zip(&nearest).for_each(|(tile, (_, base))| weights[*base] += tile.area);
        Bases { tiles, distances: fields, weights, nearest: nearest.into_iter().map(|(_, base)| base).collect() }
    }
}

impl Bases {
    /// For each tile, the mean over the whole shape of some function of the distance from it.
    pub fn mean(&self, of: impl Fn(f32) -> f32) -> Vec<f32> {
        let mean = |tile: usize| {
            self.distances.iter().zip(&self.weights).map(|(field, weight)| weight * of(field[tile])).sum()
        };
        (0..self.nearest.len()).map(mean).collect()
    }
}
