//! Keeps the number of tiles bounded.
//!
//! No tile crosses a crease or leaves its shell, so a heap of countless crumbs would have at least a tile for
//! each. Small tiles that lie close together are then pooled into one, although they do not touch.

use crate::dual::Dual;
use rustc_hash::{FxHashMap, FxHashSet};
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Mesh, Vector};
use shapewright_repair::Solid;

/// More tiles than this are pooled. Even a wiry model has fewer, and some work on them is quadratic.
const MAX_TILES: usize = 12_000;
/// So are the tiles of a model with more shells than this, as most then hold a whole shell and nothing else.
const MAX_SHELLS: usize = 4_000;
/// A tile with less than this share of the area is small. So at most 2,000 are not.
const SMALL: f32 = 1.0 / 2_000.0;
/// The small tiles become at most so many.
const MAX_POOLS: usize = 1_500;
/// The side of the first cells that are tried, in roots of the area, and its growth from one try to the next.
const FIRST_CELL: f64 = 0.01;
const CELL_GROWTH: f64 = 1.25;

/// Whether a solid with so many tiles should have its small ones pooled.
pub(super) fn is_crowded(solid: &Solid, tile_count: usize) -> bool {
    let shell_count = || FxHashSet::from_iter(solid.source_shells()).len();
    tile_count > MAX_TILES || (tile_count > MAX_SHELLS && shell_count() > MAX_SHELLS)
}

/// Gives the small tiles in each cell of a grid one number. It renumbers each triangle's tile, and gives the new count.
pub(super) fn pool_small_tiles(mesh: &Mesh, dual: &Dual, of_face: &mut [u32], count: usize) -> usize {
    let corner = mesh.bounds().min;
    let mut areas = vec![0.0; count];
    let mut places = vec![Vector::zeros(); count];
    for (face, &tile) in mesh.faces().zip(&*of_face) {
        areas[tile as usize] += dual.areas[face.index()];
        places[tile as usize] = (mesh.centroid(face) - corner) / dual.unit;
    }
    let mut cell = FIRST_CELL;
    loop {
        checkpoint();
        if let Some((numbers, count)) = renumber(&areas, &places, cell) {
            of_face.iter_mut().for_each(|tile| *tile = numbers[*tile as usize]);
            return count;
        }
        cell *= CELL_GROWTH;
    }
}

/// Each tile's new number, and their count. `None` if cells of this size give too many pools.
fn renumber(areas: &[f32], places: &[Vector], cell: f64) -> Option<(Vec<u32>, usize)> {
    let mut pools: FxHashMap<[i64; 3], u32> = FxHashMap::default();
    let mut numbers = Vec::with_capacity(areas.len());
    let mut count = 0;
    for (&area, place) in areas.iter().zip(places) {
        let key = [place.x, place.y, place.z].map(|coordinate| (coordinate / cell) as i64);
        let number = if area < SMALL { *pools.entry(key).or_insert(count) } else { count };
        if number == count {
            count += 1;
        }
        if pools.len() > MAX_POOLS {
            return None;
        }
        numbers.push(number);
    }
    Some((numbers, count as usize))
}
