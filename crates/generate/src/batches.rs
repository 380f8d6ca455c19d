//! Parallel work that can be interrupted.

use rayon::prelude::*;
use shapewright_mesh::interrupt::checkpoint;

/// So many values take some milliseconds, and keep every core busy.
const BATCH: usize = 1 << 16;

/// The value for each index. Rayon's threads know of no interruption, so the calling thread looks between batches.
pub(crate) fn map_in_batches<T: Send>(count: usize, value: impl Fn(usize) -> T + Sync) -> Vec<T> {
    let mut values = Vec::with_capacity(count);
    for start in (0..count).step_by(BATCH) {
        checkpoint();
        values.par_extend((start..count.min(start + BATCH)).into_par_iter().map(&value));
    }
    values
}
