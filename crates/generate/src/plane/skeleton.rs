//! The straight skeleton of a polygon with holes (Aichholzer and others 1995): the paths of its corners as it shrinks.
//!
//! Real outlines are full of events that fall at one time. The corners are shaken by a micrometre, so that events come
//! one by one. The result is checked, and tried again with a harder shake if it is wrong.

use super::{Segment, Spot, area, contains, edges, share};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// In metres.
const SHAKES: [f64; 6] = [1e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3];
const TOLERANCE: f64 = 5e-3;

/// A polygon, cut into one face for each edge.
pub(crate) struct Skeleton {
    /// Places, each with how far the edges had moved. The polygon's corners come first.
    pub(crate) nodes: Vec<(Spot, f64)>,
    /// Each starts with the two ends of its edge.
    pub(crate) faces: Vec<Vec<usize>>,
    /// The rings that were left when it stopped.
    pub(crate) left: Vec<Vec<usize>>,
}

/// A corner of the shrinking outline.
#[derive(Clone, Copy)]
struct Runner {
    /// The edges that end and that start at it.
    edges: [usize; 2],
    /// The runners before and after it.
    links: [usize; 2],
    start: usize,
    velocity: Spot,
    end: Option<usize>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Event {
    /// Two runners meet, and the edge between them is gone.
    Meet(usize, usize),
    /// A runner reaches the line of an edge.
    Split(usize, usize),
}

#[derive(Default)]
struct Front {
    lines: Vec<Segment>,
    inwards: Vec<Spot>,
    nodes: Vec<(Spot, f64)>,
    runners: Vec<Runner>,
    /// For each edge, the runners at which a piece of it starts.
    pieces: Vec<Vec<usize>>,
    /// By the bits of their times, which are not negative.
    events: BinaryHeap<Reverse<(u64, Event)>>,
    /// For an edge and a node of its face, the next node.
    arcs: FxHashMap<[usize; 2], usize>,
}

impl Skeleton {
    /// Time and memory grow with their square.
    pub(crate) const MAX_CORNERS: usize = 2_000;

    /// Until the edges have moved by `stop`. There is none of an outline that is too long, or that crosses itself.
    pub(crate) fn of(polygon: &[Vec<Spot>], stop: f64) -> Option<Self> {
        let corners = polygon.concat();
        let shaken = |(attempt, shake): (usize, &f64)| {
            let nudge = |index: usize| {
                Spot::from([0, 1].map(|axis| share(attempt as u64, [index as i64, axis]) - 0.5)) * *shake
            };
            let mut skeleton =
                Front::new(polygon, &Vec::from_iter((0..corners.len()).map(|index| corners[index] + nudge(index))))
                    .run(stop)?;
            skeleton.nodes.iter_mut().zip(&corners).for_each(|(node, corner)| node.0 = *corner);
            skeleton.is_sound(polygon).then_some(skeleton)
        };
        (3..=Self::MAX_CORNERS).contains(&corners.len()).then(|| SHAKES.iter().enumerate().find_map(shaken))?
    }

    /// How far the edges moved at most.
    pub(crate) fn depth(&self) -> f64 {
        self.nodes.iter().map(|node| node.1).fold(0.0, f64::max)
    }

    pub(crate) fn ring(&self, nodes: &[usize]) -> Vec<Spot> {
        nodes.iter().map(|&node| self.nodes[node].0).collect()
    }

    /// No face is turned over, and no node is outside or nearer to an edge than it could have come.
    fn is_sound(&self, polygon: &[Vec<Spot>]) -> bool {
        let is_placed = |&(at, time): &(Spot, f64)| {
            let is_inside = || polygon.iter().filter(|ring| contains(ring, at)).count() % 2 == 1;
            time < TOLERANCE
                || is_inside()
                    && polygon.iter().flat_map(|ring| edges(ring)).all(|edge| edge.distance(at) > time - TOLERANCE)
        };
        self.nodes.iter().all(is_placed) && self.faces.iter().all(|face| area(&self.ring(face)) > -TOLERANCE)
    }
}

impl Front {
    fn new(polygon: &[Vec<Spot>], corners: &[Spot]) -> Self {
        let (mut front, mut links) = (Self::default(), Vec::new());
        for count in polygon.iter().map(Vec::len) {
            let first = links.len();
            links.extend((0..count).map(|index| [index + count - 1, index + 1].map(|other| first + other % count)));
        }
        front.nodes = corners.iter().map(|&corner| (corner, 0.0)).collect();
        front.lines = corners.iter().zip(&links).map(|(&corner, [_, next])| Segment(corner, corners[*next])).collect();
        (front.inwards, front.pieces) =
            (front.lines.iter().map(Segment::inward).collect(), vec![Vec::new(); corners.len()]);
        links.iter().enumerate().for_each(|(index, &links)| _ = front.add([links[0], index], links, index));
        (0..corners.len()).for_each(|runner| front.foresee(runner));
        front
    }

    fn add(&mut self, edges: [usize; 2], links: [usize; 2], start: usize) -> usize {
        let [a, b] = edges.map(|edge| self.inwards[edge]);
        // Each form loses its precision where the other keeps it.
        let velocity =
            if a.dot(&b) > 0.0 { (a + b) / (1.0 + a.dot(&b)) } else { Spot::new(b.y - a.y, a.x - b.x) / a.perp(&b) };
        self.pieces[edges[1]].push(self.runners.len());
        self.runners.push(Runner { edges, links, start, velocity, end: None });
        self.runners.len() - 1
    }

    fn place(&self, runner: usize, time: f64) -> Spot {
        let (from, since) = self.nodes[self.runners[runner].start];
        if time > since { from + self.runners[runner].velocity * (time - since) } else { from }
    }

    fn foresee(&mut self, runner: usize) {
        let own = self.runners[runner];
        let (from, now) = self.nodes[own.start];
        for [first, second] in [[own.links[0], runner], [runner, own.links[1]]] {
            let along = self.lines[self.runners[first].edges[1]].along();
            let closing = along.dot(&(self.runners[first].velocity - self.runners[second].velocity));
            if closing > 0.0 {
                let time = now + (along.dot(&(self.place(second, now) - self.place(first, now))) / closing).max(0.0);
                self.events.push(Reverse((time.to_bits(), Event::Meet(first, second))));
            }
        }
        if self.inwards[own.edges[0]].perp(&self.inwards[own.edges[1]]) < 0.0 {
            for edge in (0..self.lines.len()).filter(|edge| !own.edges.contains(edge)) {
                let (gap, closing) = (
                    self.inwards[edge].dot(&(from - self.lines[edge].0)) - now,
                    1.0 - self.inwards[edge].dot(&own.velocity),
                );
                if gap > 0.0 && closing > 0.0 {
                    self.events.push(Reverse(((now + gap / closing).to_bits(), Event::Split(runner, edge))));
                }
            }
        }
    }

    fn node(&mut self, at: Spot, time: f64) -> usize {
        self.nodes.push((at, time));
        self.nodes.len() - 1
    }

    fn stop(&mut self, runner: usize, node: usize) {
        let Runner { edges: [before, after], start, .. } = self.runners[runner];
        self.runners[runner].end = Some(node);
        self.arcs.extend([([before, start], node), ([after, node], start)]);
    }

    /// Ends a whole ring where it is, and gives its nodes.
    fn stop_ring(&mut self, first: usize, time: f64) -> Vec<usize> {
        let (mut ring, mut runner) = (Vec::new(), first);
        while self.runners[runner].end.is_none() {
            let node = self.node(self.place(runner, time), time);
            self.stop(runner, node);
            ring.push((self.runners[runner].edges[1], node));
            runner = self.runners[runner].links[1];
        }
        self.arcs
            .extend((0..ring.len()).map(|index| ([ring[index].0, ring[(index + 1) % ring.len()].1], ring[index].1)));
        ring.into_iter().map(|(_, node)| node).collect()
    }

    /// Starts a runner between two others.
    fn join(&mut self, [before, after]: [usize; 2], node: usize) -> usize {
        let runner = self.add([self.runners[before].edges[1], self.runners[after].edges[0]], [before, after], node);
        (self.runners[before].links[1], self.runners[after].links[0]) = (runner, runner);
        runner
    }

    /// Gives the runners that it starts.
    fn happen(&mut self, event: Event, time: f64) -> Option<Vec<usize>> {
        let alive = |runner: usize| Some(self.runners[runner]).filter(|own| own.end.is_none());
        match event {
            Event::Meet(first, second) => {
                let (a, b) = (alive(first).filter(|own| own.links[1] == second)?, alive(second)?);
                let node = self
                    .node(self.place(if a.velocity.norm() < b.velocity.norm() { first } else { second }, time), time);
                [first, second].into_iter().for_each(|runner| self.stop(runner, node));
                Some(vec![self.join([a.links[0], b.links[1]], node)])
            }
            Event::Split(runner, edge) => {
                let (own, at, along) = (alive(runner)?, self.place(runner, time), self.lines[edge].along());
                let past = |end: usize| along.dot(&(at - self.place(end, time)));
                let ends = self.pieces[edge].iter().filter_map(|&first| Some([first, alive(first)?.links[1]]));
                let [first, second] =
                    ends.into_iter().find(|&[first, second]| past(first) >= 0.0 && past(second) <= 0.0)?;
                let node = self.node(at, time);
                self.stop(runner, node);
                Some(vec![self.join([own.links[0], second], node), self.join([first, own.links[1]], node)])
            }
        }
    }

    fn run(mut self, stop: f64) -> Option<Skeleton> {
        let (corners, mut left) = (self.lines.len(), Vec::new());
        while let Some(Reverse((bits, event))) = self.events.pop().filter(|next| f64::from_bits(next.0.0) < stop) {
            for runner in self.happen(event, f64::from_bits(bits)).unwrap_or_default() {
                match self.runners[runner].links {
                    [before, after] if before == after => _ = self.stop_ring(runner, f64::from_bits(bits)),
                    _ => self.foresee(runner),
                }
            }
            if self.runners.len() > 6 * corners {
                return None;
            }
        }
        for runner in 0..self.runners.len() {
            if self.runners[runner].end.is_none() {
                left.push(stop.is_finite().then(|| self.stop_ring(runner, stop))?);
            }
        }
        let face = |edge: usize| {
            let end = self.runners[..corners].iter().position(|runner| runner.edges[0] == edge)?;
            let mut face = vec![edge, end];
            while let Some(next) = Some(*self.arcs.get(&[edge, face[face.len() - 1]])?).filter(|next| *next != edge) {
                (face.len() < self.nodes.len()).then(|| face.push(next))?;
            }
            Some(face)
        };
        Some(Skeleton { faces: (0..corners).map(face).collect::<Option<_>>()?, nodes: self.nodes, left })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plane::{Pose, Rect, filled};

    #[test]
    fn faces_tile_any_outline_of_boxes_and_each_rises_evenly_from_its_edge() {
        let (mut random, mut holes) = (fastrand::Rng::with_seed(1), 0);
        for case in 0..600 {
            let turn = Pose::turned([0.0, random.f64()][case % 2]);
            let mut span = || (f64::from(random.u8(..16)), f64::from(random.u8(1..9)));
            let boxes = Vec::from_iter((0..1 + case % 9).map(|_| {
                let ((x, wide), (z, deep)) = (span(), span());
                Rect::spanning([x, x + wide], [z, z + deep]).corners().to_vec()
            }));
            for polygon in filled(&boxes, true) {
                let polygon = Vec::from_iter(polygon.iter().map(|ring| Vec::from_iter(ring.iter().map(turn.placer()))));
                // Rings that touch are parted, as footprints are.
                let polygon = Vec::from_iter(polygon.iter().map(|ring| crate::plane::parted(ring, &polygon)));
                let skeleton = Skeleton::of(&polygon, [f64::INFINITY, 1.0, 0.7][case % 3])
                    .unwrap_or_else(|| panic!("{case}: {polygon:?}"));
                let covered: f64 = skeleton
                    .faces
                    .iter()
                    .map(|face| area(&skeleton.ring(face)).abs())
                    .chain(skeleton.left.iter().map(|ring| area(&skeleton.ring(ring))))
                    .sum();
                assert!((covered - polygon.iter().map(|ring| area(ring)).sum::<f64>()).abs() < 0.02, "{case}");
                for face in &skeleton.faces {
                    let edge = Segment(skeleton.nodes[face[0]].0, skeleton.nodes[face[1]].0);
                    assert!(face.iter().all(|&node| (edge.measure(skeleton.nodes[node].0).y - skeleton.nodes[node].1).abs() < 0.02), "{case}");
                }
                holes += polygon.len() - 1;
            }
        }
        assert!(holes > 10);
    }
}
