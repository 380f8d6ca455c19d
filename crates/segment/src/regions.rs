//! Connected regions of triangles.

use crate::dual::Dual;
use rustc_hash::FxHashMap;
use shapewright_mesh::DisjointSets;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Numbers the connected regions of equal value. Gives each triangle's region, and each region's first triangle.
pub(crate) fn connected<T: PartialEq>(dual: &Dual, values: &[T]) -> (Vec<u32>, Vec<usize>) {
    let mut sets = DisjointSets::new(values.len());
    for face in 0..values.len() as u32 {
        let alike = dual.graph.edges(face).iter().filter(|(next, _)| values[*next as usize] == values[face as usize]);
        alike.for_each(|(next, _)| _ = sets.join(face, *next));
    }
    let (regions, mut firsts) = (sets.into_labels().0, Vec::new());
    regions
        .iter()
        .enumerate()
        .for_each(|(face, &region)| firsts.extend((region as usize == firsts.len()).then_some(face)));
    (regions, firsts)
}

/// Smallest first, gives each region that `is_minor` picks to the neighbour with which it shares most border.
/// `is_minor` is told the region, its share of the area and its number of neighbours.
pub(crate) fn absorb(dual: &Dual, regions: &mut [u32], is_minor: impl Fn(u32, f32, usize) -> bool) {
    let count = regions.iter().max().map_or(0, |&last| last as usize + 1);
    let (mut areas, mut borders) = (vec![0.0f32; count], vec![FxHashMap::<u32, f32>::default(); count]);
    for (face, &region) in regions.iter().enumerate() {
        areas[region as usize] += dual.areas[face];
        for (next, hinge) in dual.graph.edges(face as u32).iter().filter(|(next, _)| regions[*next as usize] != region)
        {
            *borders[region as usize].entry(regions[*next as usize]).or_default() += hinge.length;
        }
    }
    let mut queue: BinaryHeap<_> =
        areas.iter().zip(0u32..).map(|(area, region)| Reverse((area.to_bits(), region))).collect();
    let mut absorbed = Vec::new();
    while let Some(Reverse((area, region))) = queue.pop() {
        let own = &borders[region as usize];
        let longest = own.iter().max_by(|a, b| a.1.total_cmp(b.1).then(a.0.cmp(b.0))).map(|(&neighbor, _)| neighbor);
        let Some(host) = longest
            .filter(|_| area == areas[region as usize].to_bits() && is_minor(region, f32::from_bits(area), own.len()))
        else {
            continue;
        };
        for (neighbor, length) in std::mem::take(&mut borders[region as usize]) {
            borders[neighbor as usize].remove(&region);
            for (from, to) in [(neighbor, host), (host, neighbor)].into_iter().filter(|_| neighbor != host) {
                *borders[from as usize].entry(to).or_default() += length;
            }
        }
        areas[host as usize] += areas[region as usize];
        queue.push(Reverse((areas[host as usize].to_bits(), host)));
        absorbed.push((region, host));
    }
    let mut hosts: Vec<u32> = (0..count as u32).collect();
    absorbed.into_iter().rev().for_each(|(region, host)| hosts[region as usize] = hosts[host as usize]);
    regions.iter_mut().for_each(|region| *region = hosts[*region as usize]);
}
