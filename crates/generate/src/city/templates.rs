//! Streets on a grid, or in rings and spokes (Sun and others 2002). They are laid outwards from the middle, so they stay
//! connected where water or a slope breaks the pattern.

use super::growth::{Growth, SHORE};
use super::network::{Network, Piece};
use super::river::BANK;
use crate::plane::{Pose, Segment, Spot};
use std::collections::{BTreeMap, VecDeque};
use std::f64::consts::TAU;

/// In metres, about the length of a piece of a ring.
const ARC: f64 = 44.0;
/// A block of a grid is so many times longer than it is wide.
const OBLONG: f64 = 1.4;
/// Each fourth street is a main one, if the town has a highway.
const MAIN: i32 = 4;

/// A street's points about the middle, and whether it is a main one.
pub(super) type Template = Vec<(Vec<Spot>, bool)>;

pub(super) fn grid(spacing: f64, reach: f64) -> Template {
    let count = (reach / spacing) as i32 + 1;
    let point = |column: i32, row: i32| Spot::new(f64::from(column) * OBLONG, row.into()) * spacing;
    let lines = |line: i32| {
        [
            (-count..=count).map(|along| point(along, line)).collect(),
            (-count..=count).map(|along| point(line, along)).collect(),
        ]
        .map(|own| (own, line % MAIN == 0))
    };
    (-count..=count).flat_map(lines).collect()
}

/// Four spokes meet in the middle. More start wherever a ring has room for them.
pub(super) fn radial(spacing: f64, reach: f64) -> Template {
    let rings = (reach / spacing) as u32 + 1;
    let parts = |ring: u32, length: f64| 1u32 << ((TAU * f64::from(ring) * spacing / length).log2() as u32).max(2);
    let point = |ring: u32, part: u32, parts: u32| {
        Pose::turned(TAU * f64::from(part % parts) / f64::from(parts)).front() * f64::from(ring) * spacing
    };
    let most = parts(rings, spacing);
    let spoke = |index: u32| {
        (0..=rings)
            .filter(|&ring| index.is_multiple_of(most / parts(ring, spacing)))
            .map(|ring| point(ring, index, most))
            .collect()
    };
    let ring =
        |ring: u32| (0..=parts(ring, 0.55 * ARC)).map(|part| point(ring, part, parts(ring, 0.55 * ARC))).collect();
    (0..most)
        .map(|index| (spoke(index), index.is_multiple_of(most / 4)))
        .chain((1..=rings).map(|index| (ring(index), index as i32 % MAIN == 3)))
        .collect()
}

impl Growth<'_> {
    /// Main streets are of the set `main`, and the others of their zone's.
    pub(super) fn lay_template(mut self, template: Template, middle: Pose, main: Option<usize>) -> Network {
        let Some(widest) = (0..self.network.sets.len()).max_by_key(|&set| self.network.sets[set].halves()[1].to_bits())
        else {
            return self.network;
        };
        let (inner, key) = (self.bounds.widened(-self.network.sets[widest].halves()[1] - SHORE), |at: Spot| {
            [at.x, at.y].map(|own| (own * 10.0).round() as i64)
        });
        let mut ways = BTreeMap::<[i64; 2], Vec<(Segment, usize, bool)>>::new();
        for (street, (points, is_main)) in template.iter().enumerate() {
            // A point in the river is passed over, by a bridge.
            let points =
                Vec::from_iter(points.iter().map(middle.placer()).filter(|&at| !self.is_wet(Segment(at, at), widest)));
            for own in points
                .windows(2)
                .map(|ends| Segment(ends[0], ends[1]))
                .filter(|own| inner.has(own.0) && inner.has(own.1) && !(self.is_barred)(*own))
            {
                [own, Segment(own.1, own.0)]
                    .into_iter()
                    .for_each(|own| ways.entry(key(own.0)).or_default().push((own, street + 1, *is_main)));
            }
        }
        // From the point nearest to the middle that has streets all round it.
        let first = ways
            .values()
            .min_by_key(|own| (own.len() < 3, (own[0].0.0 - middle.at).norm().to_bits()))
            .map(|own| own[0].0.0);
        let mut nodes = BTreeMap::from_iter(first.map(|at| (key(at), self.network.add_node(at))));
        let mut waiting = VecDeque::from_iter(first.into_iter().flat_map(|at| ways[&key(at)].clone()));
        while let Some((own, street, is_main)) = waiting.pop_front() {
            let (from, to) = (nodes[&key(own.0)], nodes.get(&key(own.1)).copied());
            let is_laid =
                self.network.nodes[from].pieces.iter().any(|&piece| Some(self.network.beyond(piece, from)) == to);
            let style = [own.middle(), own.0, own.1].into_iter().find_map(|at| self.styles[self.zones.at(at)]);
            let is_bridge = self.is_wet(own, widest);
            let Some((set, fact)) = style
                .or(self.styles.iter().flatten().next().copied().filter(|_| is_main))
                .filter(|_| !is_laid && (!is_bridge || self.may_bridge(own, widest)))
            else {
                continue;
            };
            let to = to.unwrap_or_else(|| {
                ways[&key(own.1)]
                    .iter()
                    .for_each(|&next| if next.2 { waiting.push_front(next) } else { waiting.push_back(next) });
                *nodes.entry(key(own.1)).or_insert(self.network.add_node(own.1))
            });
            self.network.add_piece(Piece {
                ends: [from, to],
                set: main.filter(|_| is_main).unwrap_or(set),
                street,
                is_bridge,
                fact: Some(fact),
            });
        }
        self.network.prune();
        self.network
    }

    /// It must go straight over, and be far from any other.
    fn may_bridge(&self, own: Segment, set: usize) -> bool {
        let wet =
            (0..own.length() as u32).filter(|&step| self.is_wet(own.between(step.into(), step.into()), set)).count();
        let is_far = |piece: usize| {
            !self.network.pieces[piece].is_bridge || self.network.segment(piece).gap(&own) > self.river.bridges
        };
        self.river.is_within(0.5 - self.river.half, own)
            && (wet as f64) < 3.0 * (self.river.half + BANK + self.network.sets[set].halves()[1] + SHORE)
            && self
                .network
                .near(own, self.river.bridges)
                .all(|piece| is_far(piece) && !self.network.segment(piece).crosses(&own))
    }
}
