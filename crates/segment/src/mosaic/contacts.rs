//! Places where a shape only touches itself, as a hand does a hip. Repair makes them one solid, and so a ring.

use super::Mosaic;
use crate::relax::Crossing;
use shapewright_mesh::{DisjointSets, Graph};
use std::collections::BTreeMap;

/// Contacts are sought among the borders of so many regions.
const REGIONS: usize = 28;
/// Pieces of the border between two regions are one contact if they are nearer than this.
const CONTACT_SIZE: f32 = 0.07;
/// A contact closes a ring if the way round is longer than this.
const RING: f32 = 0.35;

impl Mosaic<'_> {
    /// The same tiles, with every large ring broken at its narrowest and sharpest join. There is none without rings.
    pub fn parted(&self) -> Option<Self> {
        let (regions, count) = (self.regions(REGIONS), self.tiles.len() as u32);
        let edges = (0..count)
            .flat_map(|tile| self.graph.edges(tile).iter().map(move |&(next, border)| ([tile, next], border)));
        let (mut kept, mut across) = (Vec::new(), BTreeMap::<[u32; 2], Vec<_>>::new());
        for (ends, border) in edges.filter(|([a, b], _)| (regions[*a as usize], a) < (regions[*b as usize], b)) {
            match ends.map(|end| regions[end as usize]) {
                [a, b] if a == b || border.distance.is_infinite() => kept.push((ends, border)),
                pair => across.entry(pair).or_default().push((ends, border)),
            }
        }
        let mut contacts = Vec::from_iter(across.into_values().flat_map(|edges| self.clusters(edges)));
        let strength =
            |contact: &Vec<([u32; 2], super::Border)>| contact.iter().map(|(_, border)| border.cost()).sum::<f32>();
        contacts.sort_by(|a, b| strength(b).total_cmp(&strength(a)));
        let distances = |graph: &Graph<super::Border>, sources: Vec<u32>| {
            let mut distances = vec![f32::INFINITY; count as usize];
            graph.spread(sources, &mut distances, |_, border| border.distance, |_| {});
            distances
        };
        let side = |contact: &[([u32; 2], super::Border)], which: usize| {
            Vec::from_iter(contact.iter().map(|(ends, _)| ends[which]))
        };
        // An edge is open once its contact is kept. The first number is for those that belong to none.
        let groups = [&kept].into_iter().chain(&contacts).zip(0..);
        let numbered = groups
            .flat_map(|(edges, number)| edges.iter().map(move |(ends, border)| (*ends, (border.distance, number))));
        let (all, mut is_open) = (Graph::<(f32, usize)>::new(count as usize, &Vec::from_iter(numbered)), vec![true]);
        let (mut joined, mut broken) = (DisjointSets::new(count as usize), Vec::new());
        kept.iter().filter(|(_, border)| border.distance.is_finite()).for_each(|([a, b], _)| _ = joined.join(*a, *b));
        for contact in contacts {
            let ([near, far], mut round) = ([0, 1].map(|which| side(&contact, which)), vec![RING; count as usize]);
            let length = |_, &(distance, number): &(f32, usize)| {
                if is_open.get(number) == Some(&true) { distance } else { f32::INFINITY }
            };
            all.spread(near.iter().copied(), &mut round, length, |_| {});
            let sets = Vec::from_iter(near.iter().map(|&tile| joined.find(tile)));
            let closes_ring = far.iter().all(|&tile| round[tile as usize] >= RING)
                && far.iter().any(|&tile| sets.contains(&joined.find(tile)));
            is_open.push(!closes_ring);
            if closes_ring {
                broken.push(contact);
            } else {
                contact.iter().for_each(|([a, b], _)| _ = joined.join(*a, *b));
                kept.extend(contact);
            }
        }
        let graph = Graph::new(count as usize, &kept);
        let fields = Vec::from_iter(
            broken.iter().flat_map(|contact| [0, 1].map(|which| distances(&graph, side(contact, which)))),
        );
        // No path through the inside may be much of a short cut.
        let paths = (0..count)
            .flat_map(|tile| self.paths().edges(tile).iter().map(move |&(next, length)| ([tile, next], length)));
        let is_fair = |([a, b], length): &([u32; 2], f32)| {
            let gain = |field: &Vec<f32>| (field[*a as usize] - field[*b as usize]).abs();
            a < b && !fields.iter().any(|field| (2.0 * length + RING / 3.0..f32::INFINITY).contains(&gain(field)))
        };
        let paths = Graph::new(count as usize, &Vec::from_iter(paths.filter(is_fair)));
        let is_whole = || paths.distances([0]).iter().all(|distance| distance.is_finite());
        (!broken.is_empty() && is_whole()).then(|| {
            let mut parted = self.clone();
            (parted.graph, parted.paths) = (graph, paths.into());
            parted
        })
    }

    /// Groups the pieces of a border that lie together.
    fn clusters<T: Copy>(&self, edges: Vec<([u32; 2], T)>) -> Vec<Vec<([u32; 2], T)>> {
        let (mut sets, place) =
            (DisjointSets::new(edges.len()), |edge: u32| self.tiles[edges[edge as usize].0[0] as usize].center);
        for (a, b) in (0..edges.len() as u32).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if (place(a) - place(b)).norm() < CONTACT_SIZE {
                sets.join(a, b);
            }
        }
        let (labels, count) = sets.into_labels();
        let mut clusters = vec![Vec::new(); count];
        edges.iter().zip(labels).for_each(|(edge, label)| clusters[label as usize].push(*edge));
        clusters
    }
}
