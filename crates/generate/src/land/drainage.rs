use crate::plane::{Relief, mixed};
use shapewright_mesh::interrupt::checkpoint;
use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

/// Flooding so many points takes some milliseconds.
const POINTS_PER_CHECKPOINT: usize = 1 << 16;

/// Where water goes from each point, found by flooding the land from the sea and the edges (Barnes, Lehman and Mulla 2014).
pub(crate) struct Drainage {
    /// Every point, after the one that it drains into.
    pub(crate) order: Vec<u32>,
    /// That one. The sea and the edges drain into themselves.
    pub(crate) receivers: Vec<u32>,
    /// The heights with every hollow filled to where it spills.
    pub(crate) levels: Vec<f32>,
    /// The number of points that drain through each.
    pub(crate) catchments: Vec<f32>,
}

/// Points by their heights, the lowest first, of which none is added below the last that was taken. One small heap for each
/// band of heights is much faster than one large one.
struct Shore {
    bands: Vec<BinaryHeap<Reverse<u64>>>,
    /// The least height, and the bands to a metre.
    scale: [f32; 2],
    /// All before this are empty.
    first: usize,
}

impl Shore {
    fn new(relief: &Relief) -> Self {
        let ([low, high], count) = (relief.range(), relief.heights.len() / 32 + 1);
        Self {
            bands: vec![BinaryHeap::new(); count],
            scale: [low as f32, (count as f64 / (high - low + 1e-3)) as f32],
            first: 0,
        }
    }

    fn push(&mut self, level: f32, index: usize) {
        let (band, bits) =
            ((((level - self.scale[0]) * self.scale[1]) as usize).min(self.bands.len() - 1), level.to_bits());
        // These bits sort as the height does.
        let rank = if bits >> 31 == 1 { !bits } else { bits | 1 << 31 };
        self.bands[band].push(Reverse(u64::from(rank) << 32 | index as u64));
    }

    fn pop(&mut self) -> Option<usize> {
        loop {
            match self.bands.get_mut(self.first)?.pop() {
                Some(Reverse(key)) => return Some(key as u32 as usize),
                None => self.first += 1,
            }
        }
    }
}

impl Drainage {
    /// Of the lower neighbours, chance favours the steeper, so that streams do not all run along the lattice.
    pub(crate) fn of(relief: &Relief, sea: Option<f32>, seed: u64) -> Self {
        let (heights, sea) = (&relief.heights, sea.unwrap_or(f32::MIN));
        let (mut levels, mut receivers) =
            (Vec::from_iter(heights.iter().map(|own| own.max(sea))), vec![u32::MAX; heights.len()]);
        let (mut order, mut shore, mut hollow) =
            (Vec::with_capacity(heights.len()), Shore::new(relief), VecDeque::new());
        let [columns, rows] = relief.size;
        for index in 0..heights.len() {
            if heights[index] < sea && relief.around(index).all(|(other, _)| heights[other] < sea) {
                receivers[index] = *order.push_mut(index as u32);
            } else if heights[index] < sea
                || [0, columns - 1].contains(&(index % columns))
                || [0, rows - 1].contains(&(index / columns))
            {
                receivers[index] = index as u32;
                shore.push(levels[index], index);
            }
        }
        while let Some(index) = hollow.pop_front().or_else(|| shore.pop()) {
            let (level, mut dice, mut steepest) = (levels[index], mixed(seed, index as u64), 0.0);
            for (other, far) in relief.around(index) {
                if receivers[other] == u32::MAX {
                    (receivers[other], levels[other]) = (index as u32, levels[other].max(level));
                    if levels[other] > level { shore.push(levels[other], other) } else { hollow.push_back(other) }
                } else if receivers[index] != index as u32 {
                    dice = dice.rotate_left(8);
                    let slope = (level - levels[other]) / far * (192.0 + f32::from(dice as u8));
                    if slope > steepest {
                        (steepest, receivers[index]) = (slope, other as u32);
                    }
                }
            }
            order.push(index as u32);
            if order.len().is_multiple_of(POINTS_PER_CHECKPOINT) {
                checkpoint();
            }
        }
        let mut catchments = vec![1.0; heights.len()];
        for index in order.iter().rev().map(|&index| index as usize).filter(|&index| receivers[index] as usize != index)
        {
            catchments[receivers[index] as usize] += catchments[index];
        }
        Self { order, receivers, levels, catchments }
    }

    /// The points of each hollow. The sea is none.
    pub(crate) fn hollows(&self, relief: &Relief) -> Vec<Vec<usize>> {
        let mut is_left = Vec::from_iter(
            (0..self.levels.len())
                .map(|index| self.levels[index] > relief.heights[index] && self.receivers[index] as usize != index),
        );
        let gather =
            |first: usize| {
                let (mut points, mut next) = (std::mem::take(&mut is_left[first]).then(|| vec![first])?, 0);
                while let Some(&index) = points.get(next) {
                    points.extend(relief.around(index).map(|(other, _)| other).filter(|&other| {
                        self.levels[other] == self.levels[index] && std::mem::take(&mut is_left[other])
                    }));
                    next += 1;
                }
                Some(points)
            };
        (0..self.levels.len()).filter_map(gather).collect()
    }
}
