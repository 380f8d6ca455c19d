//! Land use by multiple nuclei (Harris and Ullman 1945). Each nucleus grows at its own rate until it meets the others.

use super::river::River;
use super::said::Said;
use crate::error::Result;
use crate::plane::{Convex, Segment, Spot};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// In metres: about the side of a cell, and the detour that crossing the river counts as.
const CELL: f64 = 10.0;
const FORD: f64 = 150.0;
/// The best of so many places is a nucleus's.
const CANDIDATES: usize = 24;
const MAX_NUCLEI: usize = 1_000;
const WAYS: [[isize; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

pub(super) struct Zone {
    pub(super) kind: String,
    /// Its kind and its number.
    pub(super) name: String,
    pub(super) nucleus: Spot,
    rate: f64,
    /// The middles of its cells.
    pub(super) cells: Vec<Spot>,
    pub(super) said: Said,
}

pub(super) struct Zones {
    pub(super) all: Vec<Zone>,
    counts: [isize; 2],
    pub(super) cell: Spot,
    owners: Vec<Option<usize>>,
}

impl Zones {
    pub(super) fn grow(
        size: Spot,
        nuclei: &[Said],
        river: &River,
        highway: &[Spot],
        is_barred: &dyn Fn(Segment) -> bool,
        random: &mut fastrand::Rng,
    ) -> Result<Self> {
        let counts = size.map(|side| (side / CELL).round());
        let owners = vec![None; counts.product() as usize];
        let mut zones = Self {
            all: Vec::new(),
            counts: counts.map(|count| count as isize).into(),
            cell: size.component_div(&counts),
            owners,
        };
        let total = nuclei.iter().map(|said| Ok(said.number(2, 0.0, 1e6)?.round())).sum::<Result<f64>>()?;
        let room = (size.product() / total).sqrt();
        for said in nuclei {
            if zones.all.len() as f64 + said.number(2, 0.0, 1e6)? > MAX_NUCLEI.min(zones.owners.len() / 4) as f64 {
                return Err(said
                    .span
                    .mistake(format!("a town has at most {MAX_NUCLEI} nuclei, and one for each 400 m²"))
                    .into());
            }
            let (kind, rate) = (said.text(1)?.to_lowercase(), said.number(3, 0.01, 100.0)?);
            let liking = said.word(4, &["centre", "center", "edge", "river", "highway", "anywhere"])?;
            let from = |line: &[Spot], at: Spot| {
                line.windows(2).map(|ends| Segment(ends[0], ends[1]).distance(at)).reduce(f64::min).unwrap_or(0.0)
            };
            for _ in 0..said.number(2, 0.0, 1e6)?.round() as usize {
                let score = |at: Spot| {
                    let off = match liking {
                        "centre" | "center" => (at - size / 2.0).norm(),
                        "edge" => at.min().min((size - at).min()),
                        "river" => from(&river.line, at),
                        "highway" => from(highway, at),
                        _ => 0.0,
                    };
                    let apart = zones.all.iter().map(|zone| (zone.nucleus - at).norm()).fold(room, f64::min);
                    1.3 * apart
                        - off
                        - if river.is_within(2.0 * CELL, Segment(at, at)) || is_barred(Segment(at, at)) {
                            1e6
                        } else {
                            0.0
                        }
                };
                let places = (0..CANDIDATES).map(|_| size.map(|side| side * (0.08 + 0.84 * random.f64())));
                let nucleus = places
                    .map(|at| (score(at), at))
                    .max_by(|a, b| a.0.total_cmp(&b.0))
                    .map_or(size / 2.0, |best| best.1);
                let name = format!("{kind} {}", zones.all.len() + 1);
                zones.all.push(Zone { kind: kind.clone(), name, nucleus, rate, cells: Vec::new(), said: said.clone() });
            }
        }
        zones.spread(river, random.f64() * 100.0);
        Ok(zones)
    }

    /// A free cell goes to the neighbouring zone that gets there first. Smooth waves bend the borders.
    fn spread(&mut self, river: &River, phase: f64) {
        let mut waiting = BinaryHeap::from_iter(
            self.all.iter().enumerate().map(|(zone, own)| Reverse((0, zone, self.cell_at(own.nucleus), false))),
        );
        while let Some(Reverse((_, zone, [x, z], has_crossed))) = waiting.pop() {
            let Some(index) = self.index([x, z]).filter(|&index| self.owners[index].is_none()) else { continue };
            let at = (Spot::new(x as f64, z as f64).add_scalar(0.5)).component_mul(&self.cell);
            self.owners[index] = Some(zone);
            self.all[zone].cells.push(at);
            let (own, has_crossed) =
                (&self.all[zone], has_crossed || river.is_within(CELL / 2.0 - river.half, Segment(at, at)));
            for [dx, dz] in WAYS
                .into_iter()
                .filter(|[dx, dz]| self.index([x + dx, z + dz]).is_some_and(|next| self.owners[next].is_none()))
            {
                let (next, shift) = (at + Spot::new(dx as f64, dz as f64) * CELL, phase + 2.4 * zone as f64);
                let wave = 1.0 + 0.15 * (next.x / 70.0 + shift).sin() * (next.y / 80.0 + 1.7 * shift).sin();
                let time = ((next - own.nucleus).norm() * wave + if has_crossed { FORD } else { 0.0 }) / own.rate;
                waiting.push(Reverse((1 + (100.0 * time) as u64, zone, [x + dx, z + dz], has_crossed)));
            }
        }
    }

    fn index(&self, [x, z]: [isize; 2]) -> Option<usize> {
        ((0..self.counts[0]).contains(&x) && (0..self.counts[1]).contains(&z))
            .then(|| (z * self.counts[0] + x) as usize)
    }

    fn cell_at(&self, point: Spot) -> [isize; 2] {
        [0, 1].map(|axis| ((point[axis] / self.cell[axis]) as isize).clamp(0, self.counts[axis] - 1))
    }

    /// That of the nearest cell.
    pub(super) fn at(&self, point: Spot) -> usize {
        self.index(self.cell_at(point)).and_then(|index| self.owners[index]).unwrap_or(0)
    }

    pub(super) fn area(&self, zone: usize) -> f64 {
        self.all[zone].cells.len() as f64 * self.cell.product()
    }

    /// The ground of the zones of a kind, with its corners cut, by marching squares.
    pub(super) fn patches(&self, kind: &str) -> Vec<Convex> {
        let is_meant = Vec::from_iter(self.all.iter().map(|zone| zone.kind == kind));
        let patch = |[x, z]: [isize; 2]| {
            let corner = |[dx, dz]: [f64; 2]| Spot::new(x as f64 + dx, z as f64 + dz).component_mul(&self.cell);
            let corners = [[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]].map(corner);
            let own = (0..4).filter(|&at| is_meant[self.at(corners[at])]);
            let points = Vec::from_iter(
                own.flat_map(|at| [0, 1, 3].map(|step| corners[at].lerp(&corners[(at + step) % 4], 0.5))),
            );
            (!points.is_empty()).then(|| Convex::hull(points))
        };
        (0..=self.counts[0]).flat_map(|x| (0..=self.counts[1]).map(move |z| [x, z])).filter_map(patch).collect()
    }

    /// Its outer border, walked with the zone on the right hand. A zone with no cell has none.
    pub(super) fn outline(&self, zone: usize) -> Vec<Spot> {
        let is_in = |cell| self.index(cell).is_some_and(|index| self.owners[index] == Some(zone));
        let Some(start) = self.all[zone].cells.iter().map(|&at| self.cell_at(at)).min_by_key(|[x, z]| [*z, *x]) else {
            return Vec::new();
        };
        // The cell that is ahead and to the right of a corner, for each way.
        let right = |[x, z]: [isize; 2], way: usize| [[x, z], [x - 1, z], [x - 1, z - 1], [x, z - 1]][way % 4];
        let (mut at, mut way, mut corners) = (start, 0, vec![start]);
        loop {
            at = [at[0] + WAYS[way][0], at[1] + WAYS[way][1]];
            if at == start {
                return corners.iter().map(|&[x, z]| Spot::new(x as f64, z as f64).component_mul(&self.cell)).collect();
            }
            let turn = if !is_in(right(at, way)) {
                1
            } else if is_in(right(at, way + 3)) {
                3
            } else {
                0
            };
            corners.extend((turn != 0).then_some(at));
            way = (way + turn) % 4;
        }
    }
}
