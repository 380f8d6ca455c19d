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
        let (width, mut pairs) = (other.0.len(), Vec::new());
        let own = Vec::from_iter(self.0.iter().flat_map(|a| other.0.iter().map(move |b| form(a, b))));
        let alike = (0..ROUNDS).fold(own.clone(), |alike, _| {
            let mut in_context = |a: usize, b: usize| {
                let sets = [self.0[a].neighbors, other.0[b].neighbors];
                1.0 - CONTEXT + CONTEXT * self.matched(other, &alike, sets, &mut pairs).unwrap_or(1.0)
            };
            own.iter()
                .zip(0..)
                .map(|(&own, pair)| if own > 0.05 { own * in_context(pair / width, pair % width) } else { 0.0 })
                .collect()
        });
        self.matched(other, &alike, [u32::MAX; 2], &mut pairs).unwrap_or(0.0)
    }

    /// The parts in a set, each with its size.
    fn members(&self, set: u32) -> impl Iterator<Item = (usize, f32)> {
        let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .map(|rest| rest.trailing_zeros() as usize)
            .map_while(|node| Some((node, self.0.get(node).filter(|_| node < MAX_NODES)?.traits[0])))
    }

    /// Pairs off two sets of parts, the most alike first. There is nothing to say of two empty sets.
    /// `alike` has a row for each of its own parts, and `pairs` is only room to work in.
    fn matched(&self, other: &Self, alike: &[f32], [left, right]: [u32; 2], pairs: &mut Vec<Pair>) -> Option<f32> {
        let total = self.members(left).chain(other.members(right)).map(|(_, size)| size).sum::<f32>();
        for (a, own) in self.members(left) {
            for (b, size) in other.members(right) {
                let likeness = alike[a * other.0.len() + b];
                if likeness > 0.0 {
                    pairs.push(Pair { likeness, size: own + size, ends: 1 << a | 1 << (b + MAX_NODES) });
                }
            }
        }
        let mut sum = 0.0;
        while let Some(best) =
            pairs.iter().copied().reduce(|best, next| if next.likeness > best.likeness { next } else { best })
        {
            sum += best.likeness * best.size;
            pairs.retain(|pair| pair.ends & best.ends == 0);
        }
        (total > 0.0).then(|| sum / total)
    }
}

#[derive(Clone, Copy)]
struct Pair {
    likeness: f32,
    size: f32,
    /// A bit for each of its parts.
    ends: u64,
}
