//! Several descriptors in one vector: rigid ones, and ones that ignore pose.

use crate::Descriptor;
use crate::histogram::Histogram;
use crate::spectra::{laplace_spectrum, stretch_spectrum};
use shapewright_segment::{Bases, Mosaic, Tile};

/// The weights of the rigid histograms, of the four below, and of the two spectra. docs/figures.md tells how they were
/// fitted.
const WEIGHTS: [f32; 7] = [3.0, 1.5, 1.0, 1.0, 1.8, 2.2, 3.2];
/// A byte counts so many steps for each unit.
const STEPS: f32 = 110.0;
/// Shapes this far apart have a similarity of one half.
const HALF_ALIKE: f32 = 1.41;
pub(crate) const BASES: usize = 40;

/// A shape in a few hundred bytes, which ignore its position, rotation, scale and tessellation, and mostly its pose.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Profile(Vec<u8>);

impl Profile {
    pub(crate) fn new(mosaic: &Mosaic, bases: &Bases, rigid: &Descriptor) -> Self {
        let weighted = blocks(mosaic, bases, rigid)
            .into_iter()
            .zip(WEIGHTS)
            .flat_map(|(block, weight)| block.into_iter().map(move |value| value * weight));
        Self(weighted.map(|value| (value * STEPS).round() as u8).collect())
    }

    /// From 1 for the same shape down towards 0. It takes some tens of nanoseconds.
    pub fn similarity(&self, other: &Self) -> f32 {
        self.similarity_to_bytes(&other.0)
    }

    /// The same, given the other's [`as_bytes`](Self::as_bytes).
    #[inline]
    pub fn similarity_to_bytes(&self, other: &[u8]) -> f32 {
        1.0 / (1.0 + squared_distance(&self.0, other) as f32 / (STEPS * HALF_ALIKE).powi(2))
    }

    /// Reads a stored one.
    pub fn from_bytes(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }

    /// A form to store.
    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
pub(crate) fn squared_distance(a: &[u8], b: &[u8]) -> u32 {
    a.iter().zip(b).map(|(&a, &b)| i32::from(i16::from(a) - i16::from(b)).pow(2) as u32).fold(0, u32::wrapping_add)
}

/// From 0 for a wire or a sheet to 1 for a ball.
pub(crate) fn fatness(tile: &Tile) -> f32 {
    (tile.thickness + 4.6) / 3.7
}

fn blocks(mosaic: &Mosaic, bases: &Bases, rigid: &Descriptor) -> [Vec<f32>; 7] {
    let (tiles, remoteness) = (mosaic.tiles(), bases.mean(|distance| distance));
    let typical: f32 = tiles.iter().zip(&remoteness).map(|(tile, mean)| tile.area * mean).sum();
    let [mut winding, mut reach, mut placed, mut curved] = [[10, 4], [9, 5], [9, 7], [7, 6]].map(Histogram::new);
    for ((&base, distances), weight) in bases.tiles.iter().zip(&bases.distances).zip(&bases.weights) {
        for (tile, distance) in tiles.iter().zip(distances).step_by(2) {
            let straight = (tile.center - tiles[base as usize].center).norm() / distance.max(1e-6);
            winding.add_weighted([distance / typical / 2.5, straight], weight * tile.area);
            reach.add_weighted([(distance / 2.0).sqrt(), fatness(tile)], weight * tile.area);
        }
    }
    for (index, (tile, mean)) in tiles.iter().zip(&remoteness).enumerate() {
        let around = || mosaic.neighbors(index as u32).map(|(next, border)| (&tiles[next as usize], border));
        let bend = around().map(|(next, border)| {
            border
                * (next.normal - tile.normal).dot(&(next.center - tile.center).try_normalize(0.0).unwrap_or_default())
        });
        let bend = bend.sum::<f32>() / around().map(|(_, border)| border).sum::<f32>().max(1e-9);
        placed.add_weighted([fatness(tile), (mean / typical).ln() + 0.35], tile.area);
        curved.add_weighted([0.35 + 0.7 * bend.signum() * bend.abs().sqrt(), fatness(tile)], tile.area);
    }
    let [winding, reach, placed, curved] =
        [winding, reach, placed, curved].map(|histogram| histogram.into_roots().collect());
    [rigid.0.clone(), winding, reach, placed, curved, stretch_spectrum(bases), laplace_spectrum(mosaic, bases)]
}
