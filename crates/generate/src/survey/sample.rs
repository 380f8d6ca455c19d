//! A sample of a map's features, from which its middle is found and degrees are told from metres.

use crate::plane::{Rect, Spot, mixed};
use shapewright_maps::{Feature, Raster};

/// So many features are kept.
const SAMPLED: usize = 100_000;
/// Places that spread over fewer units of latitude than this are taken as degrees, whatever their sizes.
const MAX_SPREAD_OF_DEGREES: f64 = 10.0;
/// Nothing on a map is so small in metres, and next to all that is built is smaller in degrees.
const MAX_SIZE_IN_DEGREES: f64 = 0.05;
/// In degrees. A middle that is farther than this from every feature lies between two towns.
const DESERTED: f64 = 0.25;

#[derive(Default)]
pub(super) struct Sample {
    /// The first point of each feature.
    places: Vec<[f64; 2]>,
    /// The extent of each feature, or for a point, its distance from the feature before. None is zero.
    sizes: Vec<f64>,
    previous: Option<Spot>,
    count: usize,
}

impl Sample {
    pub(super) fn add_raster(&mut self, raster: &Raster) {
        let [first, right, last, _] = raster.corners().map(Spot::from);
        let [columns, _] = raster.size();
        self.places.push(((first + last) / 2.0).into());
        self.sizes.push((right - first).norm() / (columns - 1) as f64);
    }

    pub(super) fn add_feature(&mut self, feature: &Feature) {
        let corners = Vec::from_iter(feature.parts.iter().flatten().map(|&[x, y, _]| Spot::new(x, y)));
        let Some(&place) = corners.first() else { return };
        let previous = self.previous.replace(place).unwrap_or(place);
        let size = if corners.len() > 1 { Rect::around(&corners).size().max() } else { (place - previous).norm() };
        if size > 0.0 && self.sizes.len() < SAMPLED {
            self.sizes.push(size);
        }
        // The sample stays even, and thins as the map grows.
        if self.places.len() < SAMPLED {
            self.places.push(place.into());
        } else if mixed(0, self.count as u64) as usize % self.count < SAMPLED {
            self.places[self.count % SAMPLED] = place.into();
        }
        self.count += 1;
    }

    /// The median of the places, which no stray one moves.
    pub(super) fn middle(&self) -> Option<[f64; 2]> {
        let along = |axis: usize| median(self.places.iter().map(|place| place[axis]).collect());
        Some([along(0)?, along(1)?])
    }

    /// For a map in degrees: its middle, or the place nearest to that if nothing is there.
    pub(super) fn inhabited_middle(&self) -> Option<[f64; 2]> {
        let middle = self.middle()?;
        let distance = |place: &[f64; 2]| (Spot::from(*place) - Spot::from(middle)).norm();
        let nearest = self.places.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
        Some(if distance(nearest) > DESERTED { *nearest } else { middle })
    }

    /// Whether its features would be far too small in any unit of length.
    pub(super) fn must_be_degrees(&self) -> bool {
        self.is_within_degrees() && median(self.sizes.clone()).is_some_and(|size| size < MAX_SIZE_IN_DEGREES)
    }

    pub(super) fn can_be_degrees(&self) -> bool {
        let bounds = Rect::around(&Vec::from_iter(self.places.iter().copied().map(Spot::from)));
        self.must_be_degrees() || self.is_within_degrees() && bounds.size().y < MAX_SPREAD_OF_DEGREES
    }

    fn is_within_degrees(&self) -> bool {
        self.middle().is_some_and(|[x, y]| x.abs() <= 180.0 && y.abs() <= 90.0)
    }
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
