//! The network as smooth stretches between junctions. Filler pieces round the corners between straight pieces, and fill the junctions.

use super::growth::CIRCLE;
use super::network::{Network, RoadSet};
use crate::plane::{Line, Segment, Spot, inward};
use shapewright_mesh::interrupt::checkpoint;
use std::f64::consts::TAU;

/// The cosine of the sharpest turn within a stretch.
const SMOOTH: f64 = 0.76;
/// In metres: how far a junction reaches beyond where its roads' edges meet, and the longest that half a filler is.
const APRON: f64 = 2.5;
const FILLER: f64 = 12.0;
/// The shares of a piece that a junction may take at one end or at both, and that a filler may.
const TRIMS: [f64; 2] = [0.7, 0.48];
const FILLER_SHARE: f64 = 0.28;

/// One direction of a stretch. Ways come in pairs, so that flipping the lowest bit of an index gives the opposite one.
pub(super) struct Way {
    /// The middle of the road.
    pub(super) line: Line,
    pub(super) pieces: Vec<usize>,
    /// Where it starts, and where it ends.
    pub(super) junctions: [usize; 2],
}

/// Also a dead end, a corner, or where a road changes its set.
pub(super) struct Junction {
    pub(super) at: Spot,
    /// The ways that leave it, from left to right.
    pub(super) arms: Vec<usize>,
    /// From each arm to the next, the kerb and the back of the pavement. There are none where the highway leaves the town.
    pub(super) borders: Vec<[Vec<Spot>; 2]>,
}

pub(super) struct Streets {
    pub(super) network: Network,
    pub(super) ways: Vec<Way>,
    pub(super) junctions: Vec<Junction>,
    /// The street and the number of each piece.
    pub(super) numbers: Vec<[usize; 2]>,
}

/// A quadratic Bézier curve.
pub(super) fn curve(from: Spot, control: Spot, to: Spot, steps: u32) -> impl Iterator<Item = Spot> {
    (0..=steps)
        .map(move |step| f64::from(step) / f64::from(steps))
        .map(move |share| from.lerp(&control, share).lerp(&control.lerp(&to, share), share))
}

/// From the start of one ray to that of another, bending about where their lines meet behind both.
pub(super) fn fillet(from: Segment, to: Segment) -> Vec<Spot> {
    let (back, limit) = ([from.cut_by(&to), to.cut_by(&from)], 2.0 * (from.0 - to.0).norm());
    let meets = back.iter().all(|distance| (-limit..0.0).contains(distance));
    curve(from.0, if meets { from.between(0.0, back[0]).1 } else { from.0.lerp(&to.0, 0.5) }, to.0, 6).collect()
}

impl Streets {
    pub(super) fn new(network: Network) -> Self {
        let is_through = |node: usize| match network.nodes[node].pieces[..] {
            [a, b] => {
                network.pieces[a].set == network.pieces[b].set
                    && network.arm(a, node).dot(&network.arm(b, node)) < -SMOOTH
            }
            _ => false,
        };
        let stops = Vec::from_iter(
            (0..network.nodes.len()).filter(|&node| !network.nodes[node].pieces.is_empty() && !is_through(node)),
        );
        let (mut junction_of, mut is_walked) = (vec![None; network.nodes.len()], vec![false; network.pieces.len()]);
        stops.iter().enumerate().for_each(|(junction, &node)| junction_of[node] = Some(junction));
        let junctions = stops
            .iter()
            .map(|&node| Junction { at: network.nodes[node].at, arms: Vec::new(), borders: Vec::new() })
            .collect();
        let mut streets = Self { ways: Vec::new(), junctions, numbers: network.numbers(), network };
        for (start, &node) in stops.iter().enumerate() {
            for first in streets.network.nodes[node].pieces.clone() {
                let (mut nodes, mut pieces, mut next) = (vec![node], Vec::new(), Some(first));
                while let Some(piece) = next.filter(|&piece| !std::mem::replace(&mut is_walked[piece], true)) {
                    let node = *nodes.push_mut(streets.network.beyond(*pieces.push_mut(piece), nodes[nodes.len() - 1]));
                    next = streets.network.nodes[node]
                        .pieces
                        .iter()
                        .copied()
                        .find(|&other| other != piece && junction_of[node].is_none());
                }
                if let Some(end) = junction_of[nodes[nodes.len() - 1]].filter(|_| !pieces.is_empty()) {
                    let line = streets.smoothed(&nodes, &pieces);
                    for (line, pieces, junctions) in [
                        (line.reversed(), pieces.iter().rev().copied().collect(), [end, start]),
                        (line, pieces, [start, end]),
                    ]
                    .into_iter()
                    .rev()
                    {
                        streets.junctions[junctions[0]].arms.push(streets.ways.len());
                        streets.ways.push(Way { line, pieces, junctions });
                    }
                }
            }
        }
        (0..stops.len()).for_each(|junction| streets.border(junction));
        streets
    }

    pub(super) fn set(&self, way: usize) -> &RoadSet {
        self.network.set_of(self.ways[way].pieces[0])
    }

    /// Such as "street 12".
    pub(super) fn name(&self, way: usize) -> String {
        format!("street {}", self.numbers[self.ways[way & !1].pieces[0]][0])
    }

    /// The middles of the stretches.
    pub(super) fn stretches(&self) -> impl Iterator<Item = (usize, &Way)> {
        self.ways.iter().enumerate().step_by(2)
    }

    /// How far a junction reaches along one of its pieces.
    fn trim(&self, node: usize, piece: usize) -> f64 {
        let (network, [kerb, half]) = (&self.network, self.network.set_of(piece).halves());
        let (own, way) = (&network.nodes[node], network.arm(piece, node));
        let reach = |&other: &usize| {
            let theirs = network.arm(other, node);
            let (cos, sin) = (way.dot(&theirs), way.perp(&theirs).abs());
            APRON
                + if cos < -SMOOTH {
                    0.4 * half
                } else {
                    (network.set_of(other).halves()[1] + half * cos).max(0.0) / sin.max(0.5)
                }
        };
        let lone = if own.has_circle { ((half + CIRCLE).powi(2) - half * half).sqrt().max(kerb) } else { 0.0 };
        own.pieces.iter().filter(|other| **other != piece).map(reach).reduce(f64::max).unwrap_or(lone)
    }

    fn smoothed(&self, nodes: &[usize], pieces: &[usize]) -> Line {
        let (at, last) = (|place: usize| self.network.nodes[nodes[place]].at, pieces.len());
        let end = |place: usize, next: usize, piece: usize| {
            let own = Segment(at(place), at(next));
            own.between(0.0, self.trim(nodes[place], piece).min(own.length() * TRIMS[usize::from(last == 1)])).1
        };
        let mut points = vec![end(0, 1, pieces[0])];
        for place in 1..last {
            let (back, on) = (Segment(at(place), at(place - 1)), Segment(at(place), at(place + 1)));
            let (degrees, reach) = (
                back.along().perp(&on.along()).abs().asin().to_degrees(),
                (FILLER_SHARE * back.length().min(on.length())).min(FILLER),
            );
            if degrees > 0.01 {
                points.extend(curve(
                    back.between(0.0, reach).1,
                    at(place),
                    on.between(0.0, reach).1,
                    (degrees / 5.0).ceil() as u32,
                ));
            }
        }
        points.push(end(last, last - 1, pieces[last - 1]));
        Line::new(points)
    }

    fn border(&mut self, junction: usize) {
        checkpoint();
        let (Junction { at, arms, .. }, ways) = (&mut self.junctions[junction], &self.ways);
        let bearing = |way: &usize| ways[*way].line.at(0.0).along().y.atan2(ways[*way].line.at(0.0).along().x);
        arms.sort_by(|a, b| bearing(a).total_cmp(&bearing(b)));
        let (at, arms) = (*at, arms.clone());
        let edge = |way: usize, side: f64, border: usize| {
            let ray = self.ways[way].line.at(0.0);
            let aside = ray.inward() * side * self.set(way).halves()[border];
            Segment(ray.0 + aside, ray.1 + aside)
        };
        let round = |way: usize, border: usize| {
            let (start, along) = (edge(way, 1.0, border).0 - at, self.ways[way].line.at(0.0).along());
            let first = start.dot(&inward(along)).atan2(start.dot(&along));
            let point = |step: u32| (first + (TAU - 2.0 * first) * f64::from(step) / 14.0).sin_cos();
            Vec::from_iter(
                (0..=14).map(point).map(|(sin, cos)| at + (along * cos + inward(along) * sin) * start.norm()),
            )
        };
        let between = |(&way, &next): (&usize, &usize)| {
            [0, 1].map(|border| fillet(edge(way, 1.0, border), edge(next, -1.0, border)))
        };
        self.junctions[junction].borders = match arms[..] {
            [way] if self.network.pieces[self.ways[way].pieces[0]].fact.is_none() => Vec::new(),
            [way] => vec![[0, 1].map(|border| round(way, border))],
            _ => arms.iter().zip(arms.iter().cycle().skip(1)).map(between).collect(),
        };
    }
}

impl Junction {
    /// Of its carriageway, which is border 0, or with its pavements.
    pub(super) fn outline(&self, border: usize) -> Vec<Spot> {
        self.borders.iter().flat_map(|own| own[border].clone()).collect()
    }
}
