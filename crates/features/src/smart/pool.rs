//! What an open vessel holds: all the water that would stay in it (Barnes, Lehman and Mulla 2014).

use super::columns::{AROUND, Columns};
use super::outline::Floor;
use serde::{Deserialize, Serialize};
use shapewright_mesh::interrupt::light_checkpoint;
use shapewright_mesh::{DisjointSets, HalfEdge};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A pool is at least this share of the model's box.
const MIN_VOLUME: f64 = 0.03;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Pool {
    /// The outline of its brim, at the level of its bottom.
    pub(super) floor: Floor,
    pub(super) depth: f64,
    pub(super) volume: f64,
}

/// The largest.
pub(super) fn pool(grid: &Columns) -> Option<Pool> {
    // Heights are from the bottom, so they are never negative, and their bits sort as they do.
    let (bottom, mesh) = (grid.bounds.min.y, grid.tree.mesh());
    let mut beds = vec![0.0f64; grid.counts[0] * grid.counts[1]];
    grid.landings.iter().for_each(|landing| beds[landing.cell] = beds[landing.cell].max(landing.y - bottom));
    // A thin wall passes between the rays, but its edges do not.
    let mut dams = beds.clone();
    for [from, to] in
        mesh.faces().flat_map(HalfEdge::of).map(|half| half.vertices(mesh.triangles())).filter(|[from, to]| from < to)
    {
        let [from, to] = [from, to].map(|vertex| mesh.positions()[vertex as usize] - grid.bounds.min);
        light_checkpoint();
        let steps = (2.0 * ((to - from).x / grid.step[0]).hypot((to - from).z / grid.step[1])) as usize + 1;
        for point in (0..=steps).map(|step| from.lerp(&to, step as f64 / steps as f64)) {
            let [x, z] = [0, 1].map(|axis| ((point[2 * axis] / grid.step[axis]) as usize).min(grid.counts[axis] - 1));
            dams[z * grid.counts[0] + x] = dams[z * grid.counts[0] + x].max(point.y);
        }
    }
    let is_outlet = |cell: &usize| dams[*cell] == 0.0 || AROUND.iter().any(|&step| grid.beside(*cell, step).is_none());
    let mut queue =
        BinaryHeap::from_iter((0..dams.len()).filter(is_outlet).map(|cell| Reverse((dams[cell].to_bits(), cell))));
    let mut waters = vec![None; dams.len()];
    while let Some(Reverse((water, cell))) = queue.pop() {
        if waters[cell].is_none() {
            waters[cell] = Some(f64::from_bits(water));
            queue.extend(
                AROUND
                    .iter()
                    .filter_map(|&step| grid.beside(cell, step))
                    .map(|next| Reverse((water.max(dams[next].to_bits()), next))),
            );
        }
    }
    let depth = |cell: usize| waters[cell].map_or(0.0, |water| water - beds[cell]);
    let is_wet = |cell: &usize| waters[*cell].is_some_and(|water| water > dams[*cell]);
    let (mut sets, mut volumes) = (DisjointSets::new(dams.len()), vec![0.0; dams.len()]);
    for cell in (0..dams.len()).filter(is_wet) {
        AROUND
            .iter()
            .filter_map(|&step| grid.beside(cell, step))
            .filter(is_wet)
            .for_each(|next| _ = sets.join(cell as u32, next as u32));
    }
    let pools = Vec::from_iter((0..dams.len()).filter(is_wet).map(|cell| (cell, sets.find(cell as u32) as usize)));
    pools.iter().for_each(|&(cell, pool)| volumes[pool] += depth(cell) * grid.cell_area());
    let largest = crate::best_by(0..volumes.len(), |&pool| volumes[pool])
        .filter(|&pool| volumes[pool] > MIN_VOLUME * grid.bounds.size().product())?;
    let cells = || pools.iter().filter(|(_, pool)| *pool == largest).map(|(cell, _)| *cell);
    let deepest = crate::best_by(cells(), |&cell| depth(cell))?;
    Some(Pool {
        floor: Floor::new(grid, cells(), bottom + beds[deepest])?,
        depth: depth(deepest),
        volume: volumes[largest],
    })
}
