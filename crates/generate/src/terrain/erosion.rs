//! Erosion by streams and by sliding. Neither makes or loses any material.
//!
//! Valleys are wide and gullies narrow, so the land is worn on a coarse lattice first, and that change is carried over to
//! one twice as fine. The finest then needs only a few rounds.

use crate::land::Drainage;
use crate::plane::{Relief, mixed};
use rayon::prelude::*;
use shapewright_mesh::interrupt::checkpoint;

/// The coarsest lattice has at least so many cells along its longer side.
const COARSEST: usize = 96;
/// For each lattice from the coarsest: its rounds, and how hard streams cut in each.
const ROUNDS: [(u64, f32); 5] = [(14, 0.014), (8, 0.012), (5, 0.01), (3, 0.008), (2, 0.006)];
/// A stream carries so many times what it would cut at a point, and drops so much of any more.
const CAPACITY: f32 = 30.0;
const SETTLING: f32 = 0.3;
/// Slides to each round.
const SLIDES: f64 = 2.0;

#[derive(Clone, Copy)]
pub(super) struct Erosion {
    /// Each is 1 for the usual strength.
    pub(super) hydraulic: f64,
    pub(super) thermal: f64,
    /// The steepest rise for a metre that does not slide.
    pub(super) talus: f64,
    pub(super) sea: Option<f32>,
    pub(super) seed: u64,
}

fn total(relief: &Relief) -> f64 {
    relief.heights.iter().map(|&own| f64::from(own)).sum()
}

impl Erosion {
    pub(super) fn wear(&self, relief: &Relief) -> Relief {
        let (cells, mut change) = (relief.size[0].max(relief.size[1]) - 1, None::<Relief>);
        let halvings = (cells / COARSEST).max(1).ilog2().min(ROUNDS.len() as u32 - 1);
        for (halving, (rounds, cut)) in (0..=halvings).rev().zip(ROUNDS) {
            let lattice = Relief {
                step: relief.step * f64::from(1 << halving),
                size: relief.size.map(|count| (count - 1).div_ceil(1 << halving) + 1),
                ..relief.with(Vec::new())
            };
            let before = lattice.mapped(|_, at| relief.height(at));
            let mut worn = before.mapped(|index, at| {
                f64::from(before.heights[index]) + change.as_ref().map_or(0.0, |change| change.height(at))
            });
            // Carrying a change over moves its sum a little.
            let drift = ((total(&worn) - total(&before)) / worn.heights.len() as f64) as f32;
            worn.heights.iter_mut().for_each(|own| *own -= drift);
            for round in 0..rounds {
                if self.hydraulic > 0.0 {
                    self.wash(&mut worn, cut * self.hydraulic as f32, mixed(self.seed, round));
                }
                (0..(SLIDES * self.thermal).ceil() as usize).for_each(|_| worn.heights = self.slide(&worn));
            }
            if halving == 0 {
                return worn;
            }
            change = Some(worn.mapped(|index, _| (worn.heights[index] - before.heights[index]).into()));
        }
        relief.clone()
    }

    /// Streams cut by their slope and the root of their catchment, in an implicit step (Braun and Willett 2013), and drop
    /// what they cannot carry.
    fn wash(&self, relief: &mut Relief, cut: f32, seed: u64) {
        let Drainage { order, receivers, levels, catchments } = Drainage::of(relief, self.sea, seed);
        let (before, heights) = (relief.heights.clone(), &mut relief.heights);
        let pairs = order.iter().map(|&index| (index as usize, receivers[index as usize] as usize));
        let floor = self.sea.unwrap_or(f32::MIN);
        for (index, below) in pairs.clone() {
            let (power, base) = (cut * catchments[index].sqrt(), heights[below].max(floor));
            heights[index] = heights[index].min((heights[index] + power * base) / (1.0 + power));
        }
        let (mut loads, mut carried_off) = (vec![0.0f32; heights.len()], 0.0);
        for (index, below) in pairs.rev() {
            let load = loads[index] + before[index] - heights[index];
            if index == below {
                carried_off += f64::from(load);
                continue;
            }
            let capacity = CAPACITY * cut * catchments[index] * (heights[index] - heights[below]).max(0.0);
            // A bed rises no higher than it was, or a hollow than its brim.
            let dropped = (SETTLING * (load - capacity)).min(levels[index] - heights[index]).max(0.0);
            heights[index] += dropped;
            loads[below] += load - dropped;
        }
        // What reaches the sea settles on its bed, more where that is deep. Without enough sea, it comes back as an even layer.
        let depth = |height: f32| f64::from((floor - height).max(0.0));
        let room: f64 = heights.iter().map(|&own| depth(own)).sum();
        let settled = carried_off.min(0.02 * room);
        let even = (carried_off - settled) / heights.len() as f64;
        heights.iter_mut().for_each(|own| *own += (even + settled * depth(*own) / room.max(1e-9)) as f32);
    }

    /// Between each two neighbours, a share of what is steeper than the talus goes down (Musgrave, Kolb and Mace 1989).
    fn slide(&self, relief: &Relief) -> Vec<f32> {
        checkpoint();
        let (heights, stable) = (&relief.heights, (self.talus * relief.step) as f32);
        let (rate, [columns, rows], mut slid) = (0.11 * self.thermal.min(1.0) as f32, relief.size, heights.clone());
        slid.par_chunks_mut(columns).enumerate().for_each(|(row, slid)| {
            let (own, line) = (&heights[row * columns..][..columns], |row: usize| &heights[row * columns..][..columns]);
            // A whole row at a time, against each row around it, shifted each way.
            for (other, shift) in
                (row.saturating_sub(1)..rows.min(row + 2)).flat_map(|other| [0, 1, 2].map(|shift| (other, shift)))
            {
                let most = if other == row || shift == 1 { stable } else { stable * std::f32::consts::SQRT_2 };
                let (here, there) = (usize::from(shift == 0), usize::from(shift == 2));
                for ((slid, own), other) in slid[here..].iter_mut().zip(&own[here..]).zip(&line(other)[there..]) {
                    let rise = other - own;
                    *slid += rate * (rise - rise.max(-most).min(most));
                }
            }
        });
        slid
    }
}
