//! From a set of cells to a polygon.

use super::columns::{AROUND, Columns};
use crate::best_by;
use crate::polyline::distance_to_segment;
use serde::{Deserialize, Serialize};
use shapewright_mesh::Point;
use std::collections::BTreeMap;

/// An outline strays from its cells by at most this many.
const TOLERANCE: f64 = 0.95;

/// A level region of an upright model.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Floor {
    /// Its outline, and then its holes.
    pub(super) rings: Vec<Vec<[f64; 3]>>,
    /// The point that is farthest from its edges.
    pub(super) middle: [f64; 3],
    /// The diameter of the largest disc within it, roughly.
    pub(super) width: f64,
    pub(super) area: f64,
}

impl Floor {
    /// Gaps of up to two cells, such as those between planks, are closed. There is none without cells.
    pub(super) fn new(grid: &Columns, cells: impl Iterator<Item = usize>, y: f64) -> Option<Self> {
        let mut mask = vec![false; grid.counts[0] * grid.counts[1]];
        cells.for_each(|cell| mask[cell] = true);
        for [x, z] in [[1, 0], [0, 1]] {
            let has =
                |cell: usize, steps: isize| grid.beside(cell, [x * steps, z * steps]).is_some_and(|next| mask[next]);
            mask = (0..mask.len())
                .map(|cell| {
                    mask[cell] || has(cell, 1) && has(cell, -2) || has(cell, -1) && (has(cell, 1) || has(cell, 2))
                })
                .collect();
        }
        let mut rings = trace(grid, &mask);
        let twice_area = |ring: &Vec<[isize; 2]>| {
            (0..ring.len())
                .map(|i| (ring[i], ring[(i + 1) % ring.len()]))
                .map(|(a, b)| a[1] * b[0] - a[0] * b[1])
                .sum::<isize>()
        };
        rings.sort_by_key(|ring| -twice_area(ring));
        let holes = rings.iter().skip(1).filter(|ring| twice_area(ring) < -8);
        let kept = Vec::from_iter(rings.first().into_iter().chain(holes));
        let depths = depths(grid, &mask);
        let deepest = depths.iter().copied().fold(0.0, f64::max);
        let core = Vec::from_iter(
            (0..mask.len()).filter(|&cell| mask[cell] && depths[cell] > 0.9 * deepest).map(|cell| grid.middle(cell, y)),
        );
        let mean =
            Point::from(core.iter().map(|point| point.coords).sum::<shapewright_mesh::Vector>() / core.len() as f64);
        Some(Self {
            middle: best_by(core, |point| -(point - mean).norm())?.into(),
            width: 2.0 * deepest,
            area: kept.iter().map(|ring| twice_area(ring)).sum::<isize>() as f64 / 2.0 * grid.cell_area(),
            rings: kept
                .into_iter()
                .map(|ring| simplified(ring).into_iter().map(|corner| grid.place(corner, y).into()).collect())
                .collect(),
        })
    }
}

/// Each cell's distance from the edge of the mask, by the larger of the two offsets.
fn depths(grid: &Columns, mask: &[bool]) -> Vec<f64> {
    let mut depths = Vec::from_iter(mask.iter().map(|&is_in| if is_in { f64::INFINITY } else { 0.0 }));
    for (cell, sign) in (0..mask.len()).map(|cell| (cell, -1)).chain((0..mask.len()).rev().map(|cell| (cell, 1))) {
        for [x, z] in [[1, 0], [-1, 1], [0, 1], [1, 1]] {
            let step = (grid.step[0] * f64::from(x * x)).max(grid.step[1] * f64::from(z));
            let beyond = grid.beside(cell, [x as isize * sign, z as isize * sign]).filter(|&next| mask[next]);
            depths[cell] = depths[cell].min(beyond.map_or(step / 2.0, |next| depths[next] + step));
        }
    }
    depths
}

/// The loops of the mask's edge, as corners of cells, with the mask on their left seen from above.
fn trace(grid: &Columns, mask: &[bool]) -> Vec<Vec<[isize; 2]>> {
    const CORNERS: [[isize; 2]; 4] = [[1, 1], [1, 0], [0, 0], [0, 1]];
    let mut edges: BTreeMap<[isize; 2], Vec<[isize; 2]>> = BTreeMap::new();
    for cell in (0..mask.len()).filter(|&cell| mask[cell]) {
        let corner = |index: usize| {
            [
                (cell % grid.counts[0]) as isize + CORNERS[index % 4][0],
                (cell / grid.counts[0]) as isize + CORNERS[index % 4][1],
            ]
        };
        for side in (0..4).filter(|&side| !grid.beside(cell, AROUND[side]).is_some_and(|next| mask[next])) {
            edges.entry(corner(side)).or_default().push(corner(side + 1));
        }
    }
    let starts = Vec::from_iter(edges.keys().copied());
    let mut follow = |start: [isize; 2]| {
        Vec::from_iter(std::iter::successors(Some(start), |corner| edges.get_mut(corner)?.pop()).skip(1))
    };
    starts.into_iter().map(&mut follow).filter(|ring| !ring.is_empty()).collect()
}

/// Douglas and Peucker's simplification, from a ring's last corner, which is its least.
fn simplified(ring: &[[isize; 2]]) -> Vec<[f64; 2]> {
    let at = |index: usize| ring[(index + ring.len() - 1) % ring.len()].map(|place| place as f64);
    let point = |index: usize| Point::new(at(index)[0], at(index)[1], 0.0);
    let (mut kept, mut waiting) = (Vec::new(), vec![[0, ring.len()]]);
    while let Some([first, last]) = waiting.pop() {
        let off = |index: &usize| distance_to_segment(&point(*index), [point(first), point(last)]);
        match best_by(first + 1..last, off).filter(|index| off(index) > TOLERANCE) {
            Some(corner) => waiting.extend([[corner, last], [first, corner]]),
            None => kept.push(at(first)),
        }
    }
    kept
}
