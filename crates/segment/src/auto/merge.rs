use super::distinctness::{Bulk, Contact, distinctness, slightness};
use crate::mosaic::Border;
use crate::mosaic::{RAYS, Tile};
use shapewright_mesh::Graph;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Distinctness is compared to this many parts of one, so that rounding decides nothing.
const PRECISION: f32 = 1e3;

/// Regions of tiles that merge, the least distinct neighbours first. A region is named by one of its tiles.
pub(super) struct Merger<'a> {
    tiles: &'a [Tile],
    graph: &'a Graph<Border>,
    labels: &'a mut [u32],
    pub(super) bulks: Vec<Bulk>,
    members: Vec<Vec<u32>>,
    /// Each pair's distinctness, and the number of merges when that was found.
    queue: BinaryHeap<Reverse<(i32, [u32; 2], u32)>>,
    changed_at: Vec<u32>,
    contacts: Vec<Contact>,
    detail: f32,
}

impl<'a> Merger<'a> {
    /// A region with less than the share `detail` of the area merges sooner, however crisp it is.
    pub(super) fn new(tiles: &'a [Tile], graph: &'a Graph<Border>, labels: &'a mut [u32], detail: f32) -> Self {
        let count = tiles.len();
        let (mut bulks, mut members) = (vec![Bulk::default(); count], vec![Vec::new(); count]);
        for ((tile, &label), index) in tiles.iter().zip(&*labels).zip(0..) {
            bulks[label as usize].area += tile.area;
            bulks[label as usize].thickness += tile.thickness * tile.area;
            members[label as usize].push(index);
        }
        let (changed_at, contacts) = (vec![0; count], vec![Contact::default(); count]);
        let mut merger =
            Self { tiles, graph, labels, bulks, members, queue: BinaryHeap::new(), changed_at, contacts, detail };
        (0..count as u32).for_each(|region| merger.survey(region, 0));
        merger
    }

    /// Merges while `goes_on` likes the number of regions and the least distinctness. Gives the number left.
    pub(super) fn merge_while(&mut self, goes_on: impl Fn(usize, f32) -> bool) -> usize {
        let (mut count, mut clock) = (self.members.iter().filter(|members| !members.is_empty()).count(), 0);
        while let Some(Reverse((score, mut pair, found_at))) = self.queue.pop() {
            if pair.iter().any(|&region| self.changed_at[region as usize] > found_at) {
                continue;
            }
            if !goes_on(count, score as f32 / PRECISION) {
                break;
            }
            pair.sort_by_key(|&region| self.members[region as usize].len());
            let [gone, kept] = pair.map(|region| region as usize);
            let (moved, bulk) = (std::mem::take(&mut self.members[gone]), self.bulks[gone]);
            moved.iter().for_each(|&tile| self.labels[tile as usize] = kept as u32);
            self.members[kept].extend(moved);
            self.bulks[kept] = Bulk {
                area: self.bulks[kept].area + bulk.area,
                thickness: self.bulks[kept].thickness + bulk.thickness,
            };
            (count, clock) = (count - 1, clock + 1);
            (self.changed_at[gone], self.changed_at[kept]) = (u32::MAX, clock);
            self.survey(kept as u32, clock);
        }
        count
    }

    /// Queues a region with each of its neighbours.
    fn survey(&mut self, region: u32, clock: u32) {
        let (members, mut neighbors) = (&self.members[region as usize], Vec::new());
        for (next, border) in members.iter().flat_map(|&tile| self.graph.edges(tile)) {
            let other = self.labels[*next as usize];
            let contact = &mut self.contacts[other as usize];
            if contact.length == 0.0 {
                contact.opening = 0.0;
                neighbors.push(other);
            }
            contact.length += border.length;
            contact.marks += border.marks * border.length;
        }
        for tile in members.iter().map(|&tile| &self.tiles[tile as usize]) {
            tile.sees.iter().for_each(|&seen| {
                self.contacts[self.labels[seen as usize] as usize].opening += tile.area / RAYS as f32
            });
        }
        for other in neighbors {
            let contact = std::mem::take(&mut self.contacts[other as usize]);
            if other > region || clock > 0 && other != region {
                let (a, b) = (&self.bulks[region as usize], &self.bulks[other as usize]);
                let score = distinctness(a, b, &contact) - slightness(a, b, self.detail);
                self.queue.push(Reverse(((score * PRECISION) as i32, [region, other], clock)));
            }
        }
    }
}
