use super::distinctness::{Bulk, Contact, distinctness, slightness};
use crate::mosaic::Border;
use crate::mosaic::{RAYS, Tile};
use shapewright_mesh::Graph;
use shapewright_mesh::interrupt::checkpoint;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// Distinctness is compared to this many parts of one, so that rounding decides nothing.
const PRECISION: f32 = 1e3;
/// A region with more neighbours than this is a hub, as a floor among its crates is. Scoring them all anew after each
/// merge would take quadratic time, and one small neighbour hardly changes a hub.
const MAX_NEIGHBORS: usize = 500;
/// So a hub is scored anew only when it has taken in one neighbour in this many.
const HUB_REFRESH: usize = 16;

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
    /// The number of merges so far.
    clock: u32,
    /// For each region, how many neighbours it had when it was last scored.
    neighbor_counts: Vec<usize>,
    /// The hubs whose scores are out of date, each with its merges since.
    stale_hubs: BTreeMap<u32, usize>,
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
        let mut merger = Self {
            tiles,
            graph,
            labels,
            bulks,
            members,
            queue: BinaryHeap::new(),
            changed_at: vec![0; count],
            clock: 0,
            neighbor_counts: vec![0; count],
            stale_hubs: BTreeMap::new(),
            contacts: vec![Contact::default(); count],
            detail,
        };
        (0..count as u32).for_each(|region| merger.survey(region));
        merger
    }

    /// Merges while `goes_on` likes the number of regions and the least distinctness. Gives the number left.
    pub(super) fn merge_while(&mut self, goes_on: impl Fn(usize, f32) -> bool) -> usize {
        let mut count = self.members.iter().filter(|members| !members.is_empty()).count();
        loop {
            if let Some((distinctness, pair)) = self.least_distinct()
                && goes_on(count, distinctness)
            {
                self.queue.pop();
                self.merge(pair);
                count -= 1;
            } else if let Some((hub, _)) = self.stale_hubs.pop_first() {
                self.survey(hub);
            } else {
                return count;
            }
        }
    }

    /// The first pair of the queue whose score still holds. Those before it are dropped.
    fn least_distinct(&mut self) -> Option<(f32, [u32; 2])> {
        loop {
            let &Reverse((score, pair, found_at)) = self.queue.peek()?;
            if pair.iter().all(|&region| self.changed_at[region as usize] <= found_at) {
                return Some((score as f32 / PRECISION, pair));
            }
            self.queue.pop();
        }
    }

    fn merge(&mut self, mut pair: [u32; 2]) {
        pair.sort_by_key(|&region| self.members[region as usize].len());
        let [gone, kept] = pair;
        let moved = std::mem::take(&mut self.members[gone as usize]);
        moved.iter().for_each(|&tile| self.labels[tile as usize] = kept);
        self.members[kept as usize].extend(moved);
        let bulk = self.bulks[gone as usize];
        self.bulks[kept as usize].area += bulk.area;
        self.bulks[kept as usize].thickness += bulk.thickness;
        self.clock += 1;
        self.changed_at[gone as usize] = u32::MAX;
        self.stale_hubs.remove(&gone);

        let neighbor_count = self.neighbor_counts[kept as usize];
        let merges = self.stale_hubs.remove(&kept).unwrap_or(0) + 1;
        if neighbor_count > MAX_NEIGHBORS && merges * HUB_REFRESH < neighbor_count {
            self.stale_hubs.insert(kept, merges);
        } else {
            self.survey(kept);
        }
    }

    /// Queues a region with each of its neighbours, in place of its earlier scores.
    fn survey(&mut self, region: u32) {
        checkpoint();
        let clock = self.clock;
        self.changed_at[region as usize] = clock;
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
        self.neighbor_counts[region as usize] = neighbors.len();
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
