//! A shape as a graph of parts, and how alike two such graphs are.

use crate::profile::fatness;
use nalgebra::{Matrix3, SVector, Vector3};
use serde::{Deserialize, Serialize};
use shapewright_segment::{Bases, Mosaic, Segmentation};

/// The smallest parts beyond so many are left out.
const MAX_NODES: usize = 32;
/// A pair's likeness comes to rest so much on that of their neighbours, in so many rounds.
const CONTEXT: f32 = 0.4;
const ROUNDS: usize = 2;

/// Parts, each with its form and its neighbours.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PartGraph(Vec<Node>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Node {
    /// The root of its share of the area, how fat, long and flat it is, and how far out it lies. Each is about 0 to 1.
    traits: [f32; 5],
    /// A bit for each part that it touches.
    neighbors: u32,
}

impl PartGraph {
    pub(crate) fn new(mosaic: &Mosaic, bases: &Bases, parts: &Segmentation) -> Self {
        let (count, remoteness) = (parts.segments().len().min(MAX_NODES), bases.mean(|distance| distance));
        let labels = mosaic.majority(|face| parts.labels().get(face.index()).copied());
        let typical: f32 = mosaic.tiles().iter().zip(&remoteness).map(|(tile, mean)| tile.area * mean).sum();
        let node = |part: u32| {
            let (mut area, mut sums, mut scatter) = (1e-9, SVector::<f32, 5>::zeros(), Matrix3::zeros());
            for ((tile, mean), _) in
                mosaic.tiles().iter().zip(&remoteness).zip(&labels).filter(|(_, label)| **label == Some(part))
            {
                (area, scatter) = (area + tile.area, scatter + tile.center * tile.center.transpose() * tile.area);
                sums += tile.center.push(fatness(tile)).push(mean / typical.max(1e-9)) * tile.area;
            }
            let (center, [.., fat, far]): (Vector3<f32>, [f32; 5]) = (sums.xyz() / area, (sums / area).into());
            let solved = (scatter / area - center * center.transpose()).try_symmetric_eigen(1e-6, 50);
            let mut spreads: [f32; 3] =
                solved.map_or([1.0; 3], |solved| solved.eigenvalues.map(|value| value.max(1e-5).sqrt()).into());
            spreads.sort_by(f32::total_cmp);
            let touching = parts
                .adjacent()
                .filter(|pair| pair.contains(&part))
                .map(|[a, b]| a + b - part)
                .filter(|&other| (other as usize) < count);
            Node {
                traits: [area.sqrt(), fat, spreads[1] / spreads[2], spreads[0] / spreads[1], far],
                neighbors: touching.fold(0, |bits, other| bits | 1 << other),
            }
        };
        Self((0..count as u32).map(node).collect())
    }

    /// From 1 down to 0. Parts are paired off by their form and by that of their neighbours, and larger ones count more.
    pub fn similarity(&self, other: &Self) -> f32 {
        let form = |a: &Node, b: &Node| {
            let apart: f32 = a
                .traits
                .iter()
                .zip(b.traits)
                .zip([12.0, 8.0, 3.0, 2.0, 4.0])
                .map(|((a, b), weight)| weight * (a - b) * (a - b))
                .sum();
            (-apart).exp()
        };
        let mut own = [[0.0; MAX_NODES]; MAX_NODES];
        for (row, a) in own.iter_mut().zip(&self.0) {
            row.iter_mut().zip(&other.0).for_each(|(likeness, b)| *likeness = form(a, b).max(0.0));
        }
        let (left, right, mut alike) = (self.sets(), other.sets(), own);
        for _ in 0..ROUNDS {
            let before = alike;
            for (a, b) in (0..left.len() - 1).flat_map(|a| (0..right.len() - 1).map(move |b| (a, b))) {
                let context = || self.matched(other, &before, left[a + 1], right[b + 1]).unwrap_or(1.0);
                alike[a][b] = if own[a][b] > 0.05 { own[a][b] * (1.0 - CONTEXT + CONTEXT * context()) } else { 0.0 };
            }
        }
        self.matched(other, &alike, left[0], right[0]).unwrap_or(0.0)
    }

    /// All its parts, and then the neighbours of each.
    fn sets(&self) -> Vec<Set> {
        let all = (0..self.0.len().min(MAX_NODES)).fold(0, |bits, node| bits | 1 << node);
        let set = |bits: u32| (bits & all, members(bits & all).map(|node| self.0[node].traits[0]).sum());
        [all].into_iter().chain(self.0.iter().take(MAX_NODES).map(|node| node.neighbors)).map(set).collect()
    }

    /// Pairs off two sets of parts, the most alike first. There is nothing to say of two empty sets.
    fn matched(
        &self,
        other: &Self,
        alike: &[[f32; MAX_NODES]; MAX_NODES],
        (mut left, own): Set,
        (mut right, size): Set,
    ) -> Option<f32> {
        let mut sum = 0.0;
        while left != 0 && right != 0 {
            // A likeness is never negative, so its bits sort as it does. Of equal ones, the first is the greatest.
            let key = |a: usize, b: usize| u64::from(alike[a][b].to_bits()) << 16 | u64::from(!((a << 8 | b) as u16));
            let best = members(left).fold(0, |best, a| members(right).fold(best, |best, b| best.max(key(a, b))));
            if best >> 16 == 0 {
                break;
            }
            let [a, b] = (!best as u16).to_be_bytes().map(usize::from);
            sum += alike[a][b] * (self.0[a].traits[0] + other.0[b].traits[0]);
            (left, right) = (left ^ 1 << a, right ^ 1 << b);
        }
        (own + size > 0.0).then(|| sum / (own + size))
    }
}

/// A bit for each of some parts, and the sum of their sizes.
type Set = (u32, f32);

fn members(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let node = (bits != 0).then(|| bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(node)
    })
}
