use super::Mosaic;
use crate::min_cut::Network;
use crate::relax::{Crossing, PRECISION};
use std::collections::BTreeSet;

const MAX_ROUNDS: usize = 4;

impl Mosaic<'_> {
    /// Gives each tile one of `count` labels, so that the tiles' costs and the borders' are least together.
    ///
    /// `cost` is for a tile and a label, for each unit of area. A border costs its length, and much less in a crease
    /// or a seam. The method is the swap of Boykov, Veksler and Zabih (2001).
    pub fn cheapest_labels(&self, count: u32, cost: impl Fn(usize, u32) -> f32) -> Vec<u32> {
        let cheapest = |tile: usize| (0..count).min_by(|&a, &b| cost(tile, a).total_cmp(&cost(tile, b))).unwrap_or(0);
        let mut labels: Vec<u32> = (0..self.tiles.len()).map(cheapest).collect();
        for _ in 0..MAX_ROUNDS {
            let (before, mut pairs) = (labels.clone(), BTreeSet::new());
            for (tile, &own) in (0..).zip(&labels) {
                let others = self.neighbors(tile).map(|(next, _)| labels[next as usize]);
                pairs.extend(others.filter(|&other| own < other).map(|other| [own, other]));
            }
            pairs.into_iter().for_each(|pair| self.swap(&mut labels, pair, &cost));
            if labels == before {
                break;
            }
        }
        labels
    }

    /// Divides the tiles of two labels between them in the cheapest way.
    fn swap(&self, labels: &mut [u32], pair: [u32; 2], cost: &impl Fn(usize, u32) -> f32) {
        let members = Vec::from_iter((0..labels.len()).filter(|&tile| pair.contains(&labels[tile])));
        let (mut places, mut network) = (vec![0; labels.len()], Network::new(members.len() + 2));
        for (&tile, place) in members.iter().zip(2..) {
            places[tile] = place;
            let gain = ((cost(tile, pair[1]) - cost(tile, pair[0])) * self.tiles[tile].area).clamp(-1e3, 1e3);
            let terminal = if gain > 0.0 { Network::SOURCE } else { Network::SINK };
            network.connect(place, terminal, (gain.abs() * PRECISION) as i64);
            for (next, border) in self.graph.edges(tile as u32).iter().filter(|(next, _)| places[*next as usize] > 0) {
                network.connect(place, places[*next as usize], (border.cost() * PRECISION) as i64);
            }
        }
        for (tile, is_first) in members.into_iter().zip(network.cut().into_iter().skip(2)) {
            labels[tile] = pair[usize::from(!is_first)];
        }
    }
}
