//! Lakes and the sea as places.

use super::Ground;
use crate::plane::{Rect, Spot, area, filled, simplified, tidied};
use crate::scene::{Place, PlaceKind};
use shapewright_mesh::interrupt::checkpoint;
use std::collections::BTreeMap;

/// In cells. Water of no more is no place.
const PUDDLE: f64 = 4.0;

impl Ground {
    /// One for each body of the water that is still, with its lowest point and its surface as its heights. Lakes are numbered
    /// from the largest.
    pub(crate) fn bodies(&self, is_still: impl Fn(usize) -> bool) -> Vec<Place> {
        let (relief, columns) = (&self.relief, self.relief.size[0]);
        let level = |index: usize| self.water[index].filter(|_| is_still(index)).map(f32::to_bits);
        // For each level, its runs of points along the rows, as columns and rows.
        let mut runs = BTreeMap::<u32, Vec<Vec<Spot>>>::new();
        for row in 0..relief.size[1] {
            checkpoint();
            let points = Vec::from_iter(row * columns..(row + 1) * columns);
            for run in points.chunk_by(|&a, &b| level(a) == level(b)) {
                let Some(level) = level(run[0]) else { continue };
                let ends = [run[0], run[run.len() - 1]].map(|index| Spot::new((index % columns) as f64, row as f64));
                runs.entry(level).or_default().push(Rect::around(&ends).widened(0.5).corners().into());
            }
        }
        let bounds = relief.bounds();
        let ring = |ring: &Vec<Spot>| {
            let place = |at: Spot| (bounds.min + at * relief.step).sup(&bounds.min).inf(&bounds.max);
            Vec::from_iter(simplified(ring, 0.8).into_iter().map(place))
        };
        let mut all = Vec::new();
        for (bits, runs) in runs {
            let top = f32::from_bits(bits);
            for polygon in filled(&runs, true).into_iter().filter(|own| area(&own[0]).abs() > PUDDLE) {
                let outline = ring(&polygon[0]);
                let bottom = relief
                    .within(&Rect::around(&outline).widened(relief.step))
                    .filter(|&index| level(index) == Some(bits))
                    .fold(top, |low, index| low.min(relief.heights[index]));
                let name = if Some(top) == self.sea { "sea" } else { "lake" };
                let place = Place::new(PlaceKind::Water, name, &outline, [bottom, top].map(f64::from));
                let holes = polygon[1..].iter().map(|hole| tidied(&ring(hole))).collect();
                all.push((area(&outline).abs(), Place { holes, ..place }));
            }
        }
        all.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut all = Vec::from_iter(all.into_iter().map(|own| own.1));
        for (index, lake) in all.iter_mut().filter(|own| own.name == "lake").enumerate() {
            lake.name = format!("lake {}", index + 1);
        }
        all
    }
}
