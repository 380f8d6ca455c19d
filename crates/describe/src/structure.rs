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
        let own = Vec::from_iter(self.0.iter().map(|a| Vec::from_iter(other.0.iter().map(|b| form(a, b)))));
        let alike = (0..ROUNDS).fold(own.clone(), |alike, _| {
            let in_context = |a: usize, b: usize| {
                let around = self.matched(other, &alike, self.0[a].neighbors, other.0[b].neighbors).unwrap_or(1.0);
                own[a][b] * (1.0 - CONTEXT + CONTEXT * around)
            };
            (0..self.0.len())
                .map(|a| (0..other.0.len()).map(|b| if own[a][b] > 0.05 { in_context(a, b) } else { 0.0 }).collect())
                .collect()
        });
        self.matched(other, &alike, u32::MAX, u32::MAX).unwrap_or(0.0)
    }

    /// Pairs off two sets of parts, the most alike first. There is nothing to say of two empty sets.
    fn matched(&self, other: &Self, alike: &[Vec<f32>], mut left: u32, mut right: u32) -> Option<f32> {
        let members = |graph: &Self, set: u32| (0..graph.0.len()).filter(move |node| set >> node & 1 == 1);
        let size = |graph: &Self, node: usize| graph.0[node].traits[0];
        let total = members(self, left)
            .map(|a| size(self, a))
            .chain(members(other, right).map(|b| size(other, b)))
            .sum::<f32>();
        let mut pairs =
            Vec::from_iter(members(self, left).flat_map(|a| members(other, right).map(move |b| (alike[a][b], a, b))));
        pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut sum = 0.0;
        for (likeness, a, b) in pairs {
            if left >> a & right >> b & 1 == 1 {
                (left, right, sum) = (left ^ 1 << a, right ^ 1 << b, sum + likeness * (size(self, a) + size(other, b)));
            }
        }
        (total > 0.0).then(|| sum / total)
    }
}
