//! The surfaces that face upwards.

use super::columns::{Columns, Landing};
use super::outline::Floor;
use serde::{Deserialize, Serialize};
use shapewright_mesh::interrupt::light_checkpoint;
use shapewright_mesh::{DisjointSets, Point, Vector};

/// The largest so many are kept.
const MAX_LEVELS: usize = 24;
const MIN_CELLS: usize = 16;
/// Less room than this share of the model's height is a crack.
const MIN_HEADROOM: f64 = 0.035;
/// Cells so many apart may be one surface.
const REACH: isize = 3;

/// How even a surface must be: the y of its normal, and a step within it as a share of the model's diagonal.
pub(super) struct Evenness(f64, f64);
/// A board.
pub(super) const HARD: Evenness = Evenness(0.99, 0.004);
/// A cushion, or a bed with its blanket.
pub(super) const SOFT: Evenness = Evenness(0.85, 0.03);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Level {
    pub(super) floor: Floor,
    /// Over three quarters of it. There is none under the open sky.
    pub(super) headroom: Option<f64>,
    /// On how many of its four sides something stands.
    pub(super) walls: usize,
}

/// Largest first.
pub(super) fn levels(grid: &Columns, Evenness(least_level, step): Evenness) -> Vec<Level> {
    let (step, height) = (step * grid.bounds.diagonal(), grid.bounds.size().y);
    let usable = Vec::from_iter(
        grid.landings.iter().filter(|found| found.level > least_level && found.headroom > MIN_HEADROOM * height),
    );
    let mut sets = DisjointSets::new(usable.len());
    for (landing, index) in usable.iter().zip(0..) {
        light_checkpoint();
        for next in
            (1..=REACH).flat_map(|steps| [[steps, 0], [0, steps]]).filter_map(|steps| grid.beside(landing.cell, steps))
        {
            let there = (usable.partition_point(|other| other.cell < next)..usable.len())
                .take_while(|&other| usable[other].cell == next);
            for other in there.filter(|&other| (usable[other].y - landing.y).abs() < step) {
                // The boards on either side of a partition are two.
                let [from, to] =
                    [landing.cell, next].map(|cell| grid.middle(cell, landing.y.max(usable[other].y) + step));
                if sets.find(index) != sets.find(other as u32) && grid.tree.cast_ray(&from, &(to - from), 1.0).is_none()
                {
                    sets.join(index, other as u32);
                }
            }
        }
    }
    let (labels, count) = sets.into_labels();
    let mut groups = vec![Vec::<&Landing>::new(); count];
    usable.iter().zip(labels).for_each(|(landing, label)| groups[label as usize].push(landing));
    groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
    let large = groups.iter().take(MAX_LEVELS).filter(|group| group.len() >= MIN_CELLS);
    large.filter_map(|group| level(grid, group, step)).collect()
}

fn level(grid: &Columns, group: &[&Landing], step: f64) -> Option<Level> {
    let quantile = |measure: &dyn Fn(&Landing) -> f64, share: f64| {
        let mut values = Vec::from_iter(group.iter().map(|landing| measure(landing)));
        *values.select_nth_unstable_by((share * group.len() as f64) as usize, f64::total_cmp).1
    };
    let y = quantile(&|landing| landing.y, 0.5);
    let floor = Floor::new(
        grid,
        group.iter().filter(|landing| (landing.y - y).abs() < 2.0 * step).map(|landing| landing.cell),
        y,
    )?;
    let headroom = Some(quantile(&|landing| landing.y + landing.headroom, 0.25) - y)
        .filter(|room| room.is_finite() && *room > 0.0);
    let eye = Point::from(floor.middle) + Vector::y() * headroom.map_or(2.0 * step, |room| room / 2.0);
    let walls = [Vector::x(), -Vector::x(), Vector::z(), -Vector::z()]
        .iter()
        .filter(|way| !grid.tree.escapes(&eye, way))
        .count();
    Some(Level { floor, headroom, walls })
}
