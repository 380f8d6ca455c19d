//! Roads grow from their open ends, a pattern at a time. A piece joins what it meets, and is left out where it has no room.
//! Every piece starts on the network, so that is connected.

use super::network::{Network, Piece, SHORTEST, WIDEST};
use super::river::{BANK, River};
use super::syntax::Pattern;
use super::zones::Zones;
use crate::error::Result;
use crate::lang::{Globals, wait};
use crate::plane::{Line, Rect, Segment, Spot, inward};
use shapewright_mesh::interrupt::checkpoint;
use std::collections::VecDeque;

/// The cosine of the sharpest angle between two roads at a node, and of the widest at which they count as parallel.
const SHARPEST: f64 = 0.43;
const PARALLEL: f64 = 0.8;
/// Of a set's spacing: how near a parallel road may be, how far ahead a piece looks for one to join, and how far aside for a node.
const CROWDED: f64 = 0.72;
const AHEAD: f64 = 0.55;
const ASIDE: f64 = 0.4;
/// In metres: the least land between two roads, and beside a road at the water or the town's edge.
const VERGE: f64 = 2.0;
pub(super) const SHORE: f64 = 4.0;
/// How much wider a turning circle is than its road, on each side.
pub(super) const CIRCLE: f64 = 3.5;
/// The usual length of a piece.
const USUAL: f64 = 36.0;
/// A piece that turns by more degrees starts a new street.
const NEW_STREET: f64 = 45.0;
/// From so many nodes a road is tried towards a zone that has none.
const APPROACHES: usize = 30;

/// Where a piece is to start, with its direction and its street.
#[derive(Clone, Copy)]
struct End {
    node: usize,
    way: Spot,
    street: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Goal {
    Free,
    Node(usize),
    /// Somewhere along this piece.
    Piece(usize),
}

pub(super) struct Growth<'a> {
    pub(super) network: Network,
    pub(super) patterns: Vec<&'a [Pattern]>,
    pub(super) zones: &'a Zones,
    /// For each zone that has roads, their set and the fact that chose it.
    pub(super) styles: Vec<Option<(usize, usize)>>,
    pub(super) river: &'a River,
    pub(super) bounds: Rect,
    /// Whether a stretch is on ground that is too steep or wet.
    pub(super) is_barred: &'a dyn Fn(Segment) -> bool,
    pub(super) globals: &'a mut Globals,
    pub(super) streets: usize,
}

impl Growth<'_> {
    pub(super) fn lay_highway(&mut self, line: &Line, set: usize) {
        let count = (line.length() / USUAL).floor().max(1.0);
        let nodes = Vec::from_iter(
            (0..=count as u32).map(|step| self.network.add_node(line.at(line.length() * f64::from(step) / count).0)),
        );
        let street = self.new_street();
        for ends in nodes.windows(2) {
            let is_bridge = self.is_wet(Segment(self.network.nodes[ends[0]].at, self.network.nodes[ends[1]].at), set);
            self.network.add_piece(Piece { ends: [ends[0], ends[1]], set, street, is_bridge, fact: None });
        }
    }

    pub(super) fn grow(mut self) -> Result<Network> {
        let (mut filled, ends) = (0, self.highway_exits());
        self.drain(ends)?;
        for zone in (0..self.styles.len()).filter(|&zone| self.styles[zone].is_some()).collect::<Vec<_>>() {
            self.fill_in(&mut filled)?;
            let is_reached =
                self.network.nodes.iter().any(|node| !node.pieces.is_empty() && self.zones.at(node.at) == zone);
            if self.network.pieces.is_empty() {
                let (node, street) = (self.network.add_node(self.zones.all[zone].nucleus), self.new_street());
                let way = turned(Spot::x(), 360.0 * self.globals.random.f64());
                self.drain([way, -way].map(|way| End { node, way, street }).into())?;
            } else if !is_reached {
                self.reach(zone)?;
            }
        }
        self.fill_in(&mut filled)?;
        self.network.prune();
        self.keep_circles_with_room();
        Ok(self.network)
    }

    /// Crossroads along the highway, as far apart as its set and those of the zones allow.
    fn highway_exits(&mut self) -> VecDeque<End> {
        let (mut ends, mut since) = (VecDeque::new(), 0.0);
        for piece in 0..self.network.pieces.len() {
            let (node, segment) = (self.network.pieces[piece].ends[1], self.network.segment(piece));
            let spacing = self.styles[self.zones.at(segment.1)].map_or(0.0, |(set, _)| self.network.sets[set].spacing);
            since += segment.length();
            if since >= spacing.max(self.network.set_of(piece).access) {
                let street = self.new_street();
                ends.extend([1.0, -1.0].map(|side| End { node, way: segment.inward() * side, street }));
                since = 0.0;
            }
        }
        ends
    }

    fn new_street(&mut self) -> usize {
        self.streets += 1;
        self.streets
    }

    fn drain(&mut self, mut ends: VecDeque<End>) -> Result<()> {
        while let Some(end) = ends.pop_front() {
            checkpoint();
            let Some(style) = self.styles[self.zones.at(self.network.nodes[end.node].at + end.way * SHORTEST)] else {
                continue;
            };
            let mut order = Vec::new();
            for pattern in self.patterns[style.0] {
                let weight = pattern.attributes.number("weight", [0.0, 1.0, 1e6], self.globals)?;
                order.extend((weight > 0.0).then(|| (wait(&mut self.globals.random) / weight, pattern)));
            }
            order.sort_by(|a, b| a.0.total_cmp(&b.0));
            for (_, pattern) in order {
                if self.apply(pattern, end, style, &mut ends)? {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Whether any of it had room. Each of its pieces that nothing follows gives an open end.
    fn apply(
        &mut self,
        pattern: &Pattern,
        start: End,
        style: (usize, usize),
        ends: &mut VecDeque<End>,
    ) -> Result<bool> {
        for (name, expression) in &pattern.lets {
            let value = expression.value(self.globals)?;
            self.globals.variables.insert(name.clone(), value);
        }
        let (before, mut reached) = (self.network.pieces.len(), Vec::<Option<End>>::new());
        let mut is_followed = vec![false; pattern.pieces.len()];
        for (index, (parent, attributes)) in pattern.pieces.iter().enumerate() {
            reached.push(None);
            let Some(from) = parent.map_or(Some(start), |parent| reached[parent]) else { continue };
            self.globals.charge(300, &pattern.name.span)?;
            let length = attributes.number("length", [SHORTEST, USUAL, 500.0], self.globals)?;
            let turn = attributes.number("turn", [-110.0, 0.0, 110.0], self.globals)?;
            let street = if turn.abs() > NEW_STREET { self.new_street() } else { from.street };
            let Some((end, goal)) =
                self.extend(End { way: turned(from.way, turn), street, ..from }, length, style, false)
            else {
                continue;
            };
            parent.iter().for_each(|&parent| is_followed[parent] = true);
            if goal != Goal::Free {
                // It may go on across what it joined.
                ends.extend(self.globals.random.bool().then_some(end));
            } else if attributes.get("circle").map_or(Ok(false), |circle| circle.holds(self.globals))? {
                self.network.nodes[end.node].has_circle = true;
            } else {
                reached[index] = Some(end);
            }
        }
        ends.extend(reached.into_iter().zip(is_followed).filter_map(|(end, is_followed)| end.filter(|_| !is_followed)));
        Ok(self.network.pieces.len() > before)
    }

    /// Starts a side street wherever there is empty land beside the pieces from `next` on.
    fn fill_in(&mut self, next: &mut usize) -> Result<()> {
        while *next < self.network.pieces.len() {
            checkpoint();
            for side in [1.0, -1.0] {
                let (node, way) = (self.network.pieces[*next].ends[1], self.network.segment(*next).inward() * side);
                let at = self.network.nodes[node].at;
                let Some((set, _)) = self.styles[self.zones.at(at + way * SHORTEST)] else { continue };
                let spacing = self.network.sets[set].spacing;
                let probe = Segment(at + way * spacing, at + way * spacing);
                let is_empty = !self
                    .network
                    .near(probe, spacing)
                    .any(|piece| self.network.segment(piece).distance(probe.0) < CROWDED * spacing);
                if is_empty && !self.network.nodes[node].has_circle {
                    let street = self.new_street();
                    self.drain([End { node, way, street }].into())?;
                }
            }
            *next += 1;
        }
        Ok(())
    }

    /// Drives a straight road to a zone, through parks and over water.
    fn reach(&mut self, zone: usize) -> Result<()> {
        let (Some(style), nucleus) = (self.styles[zone], self.zones.all[zone].nucleus) else { return Ok(()) };
        let distance = |node: &usize| (self.network.nodes[*node].at - nucleus).norm() as u64;
        let mut starts =
            Vec::from_iter((0..self.network.nodes.len()).filter(|&node| !self.network.nodes[node].pieces.is_empty()));
        starts.sort_by_cached_key(distance);
        for node in starts.into_iter().take(APPROACHES) {
            let mut from =
                End { node, way: Segment(self.network.nodes[node].at, nucleus).along(), street: self.new_street() };
            while let Some((end, Goal::Free)) = self.extend(from, USUAL, style, true) {
                let at = self.network.nodes[end.node].at;
                if self.zones.at(at) == zone && (at - nucleus).norm() < 2.0 * USUAL
                    || (nucleus - at).dot(&end.way) < 0.0
                {
                    return self.drain([end].into());
                }
                from = end;
            }
        }
        Ok(())
    }

    pub(super) fn is_wet(&self, segment: Segment, set: usize) -> bool {
        self.river.is_within(BANK + self.network.sets[set].halves()[1] + SHORE, segment)
    }

    /// Lays one piece, if it has room. One that is `needed` minds neither zones nor the distance to other roads and bridges.
    fn extend(&mut self, from: End, length: f64, (set, fact): (usize, usize), is_needed: bool) -> Option<(End, Goal)> {
        let (start, own) = (self.network.nodes[from.node].at, &self.network.sets[set]);
        let (ray, is_dry) = (Segment(start, start + from.way), |at: Spot| !self.is_wet(Segment(at, at), set));
        let mut length = length;
        let may_bridge = is_dry(start) && self.is_wet(ray.between(0.0, length), set);
        if may_bridge {
            // It must get to the other bank, and so cross at about a right angle.
            let span = 2.0 * (self.river.half + BANK + own.halves()[1] + SHORE) * if is_needed { 2.5 } else { 1.25 };
            let shore =
                (0..=length as u32).map(f64::from).find(|step| !is_dry(ray.between(0.0, *step).1)).unwrap_or(length);
            let is_across = |step: &f64| {
                self.river.is_within(0.5 - self.river.half, ray.between(0.0, *step))
                    && is_dry(ray.between(0.0, *step).1)
            };
            length = (0..span as u32 / 2)
                .map(|step| shore + 2.0 * f64::from(step))
                .find(is_across)
                .map_or(length, |far| far + SHORE);
        }
        let (goal, end) = self.goal(from.node, ray.between(0.0, length), own.spacing);
        let segment = Segment(start, end);
        let is_bridge = self.is_wet(segment, set);
        let is_far = |piece: usize| {
            !self.network.pieces[piece].is_bridge || self.network.segment(piece).gap(&segment) > self.river.bridges
        };
        let is_sound = !is_bridge
            || may_bridge
                && is_dry(end)
                && self.river.is_within(0.5 - self.river.half, segment)
                && (is_needed || self.network.near(segment, self.river.bridges).all(is_far));
        let inner = self.bounds.widened(-own.halves()[1] - SHORE);
        let is_welcome =
            goal != Goal::Free || inner.has(end) && (is_needed || self.styles[self.zones.at(end)].is_some());
        if !is_sound
            || !is_welcome
            || (self.is_barred)(segment)
            || !self.fits(from.node, segment, goal, set)
            || !is_needed && self.is_crowded(segment, own.spacing)
        {
            return None;
        }
        let node = match goal {
            Goal::Free => self.network.add_node(end),
            Goal::Node(node) => node,
            Goal::Piece(piece) => self.network.split(piece, end),
        };
        self.network.add_piece(Piece {
            ends: [from.node, node],
            set,
            street: from.street,
            is_bridge,
            fact: Some(fact),
        });
        Some((End { node, way: segment.along(), street: from.street }, goal))
    }

    /// What a piece would end on, and where.
    fn goal(&self, from: usize, wanted: Segment, spacing: f64) -> (Goal, Spot) {
        let (network, look) = (&self.network, wanted.between(0.0, wanted.length() + AHEAD * spacing));
        let others =
            || network.near(look, ASIDE * spacing).filter(|&piece| !network.pieces[piece].ends.contains(&from));
        let at_node = |node: usize| (Goal::Node(node), network.nodes[node].at);
        let hits = others()
            .filter(|&piece| network.segment(piece).crosses(&look))
            .map(|piece| (look.cut_by(&network.segment(piece)), piece));
        if let Some((distance, piece)) = hits.min_by(|a, b| a.0.total_cmp(&b.0)) {
            let at = look.between(0.0, distance).1;
            let away = |node: &usize| (network.nodes[*node].at - at).norm();
            let is_near = |node: &usize| {
                away(node) < if network.nodes[*node].pieces.len() > 2 { 1.3 * SHORTEST } else { SHORTEST }
            };
            let near =
                network.pieces[piece].ends.into_iter().filter(is_near).min_by(|a, b| away(a).total_cmp(&away(b)));
            return near.map_or((Goal::Piece(piece), at), at_node);
        }
        let away = |node: &usize| (network.nodes[*node].at - wanted.1).norm();
        let is_ahead =
            |node: &usize| Segment(wanted.0, network.nodes[*node].at).along().dot(&wanted.along()) > PARALLEL;
        let near = others()
            .flat_map(|piece| network.pieces[piece].ends)
            .filter(|node| away(node) < ASIDE * spacing && is_ahead(node));
        near.min_by(|a, b| away(a).total_cmp(&away(b))).map_or((Goal::Free, wanted.1), at_node)
    }

    /// Whether it makes sound junctions, and keeps off all other roads.
    fn fits(&self, from: usize, segment: Segment, goal: Goal, set: usize) -> bool {
        let (network, way) = (&self.network, segment.along());
        let is_lone = |at: Spot, pieces: &[usize]| {
            let (access, own) = pieces
                .iter()
                .map(|&piece| (network.set_of(piece).access, network.pieces[piece].set))
                .fold((0.0, 0), |a, b| if b.0 > a.0 { b } else { a });
            let mut near = network
                .near(Segment(at, at), access)
                .flat_map(|piece| network.pieces[piece].ends.map(|node| (piece, &network.nodes[node])));
            !near.any(|(piece, node)| {
                node.pieces.len() > 2
                    && (0.1..if network.pieces[piece].set == own { access } else { 1.3 * SHORTEST })
                        .contains(&(node.at - at).norm())
            })
        };
        let takes = |node: usize, way: Spot| {
            let own = &network.nodes[node];
            let is_highways_end = matches!(own.pieces[..], [only] if network.pieces[only].fact.is_none());
            own.pieces.len() < 4
                && !is_highways_end
                && !self.is_wet(Segment(own.at, own.at), set)
                && own.pieces.iter().all(|&piece| network.arm(piece, node).dot(&way) < SHARPEST)
                && (own.pieces.len() != 2 || is_lone(own.at, &own.pieces))
        };
        let is_joined = match goal {
            Goal::Free => true,
            Goal::Node(node) => takes(node, -way),
            Goal::Piece(piece) => {
                !network.pieces[piece].is_bridge
                    && network.segment(piece).along().dot(&way).abs() < SHARPEST
                    && is_lone(segment.1, &[piece])
            }
        };
        let half = network.sets[set].halves()[1];
        let is_clear = |piece: usize| {
            goal == Goal::Piece(piece)
                || network.pieces[piece].ends.iter().any(|&end| end == from || goal == Goal::Node(end))
                || network.segment(piece).gap(&segment) > half + network.set_of(piece).halves()[1] + VERGE
        };
        segment.length() > SHORTEST - 0.01
            && is_joined
            && takes(from, way)
            && network.near(segment, half + WIDEST + VERGE).all(is_clear)
    }

    /// Whether a parallel road leaves no room for buildings between the two.
    fn is_crowded(&self, segment: Segment, spacing: f64) -> bool {
        let reach = segment.inward() * CROWDED * spacing;
        [0.5, 0.95].map(|share| segment.0.lerp(&segment.1, share)).into_iter().any(|at| {
            let across = Segment(at - reach, at + reach);
            let mut others = self.network.near(across, 0.0).map(|piece| self.network.segment(piece));
            others.any(|other| other.along().dot(&segment.along()).abs() > PARALLEL && other.crosses(&across))
        })
    }

    fn keep_circles_with_room(&mut self) {
        for node in 0..self.network.nodes.len() {
            let (network, own) = (&self.network, &self.network.nodes[node]);
            let [piece] = own.pieces[..] else { continue };
            let reach = network.set_of(piece).halves()[1] + CIRCLE;
            let is_clear = |other: usize| {
                other == piece
                    || network.segment(other).distance(own.at) > reach + CIRCLE + network.set_of(other).halves()[1]
            };
            let has_room = network.near(Segment(own.at, own.at), reach + CIRCLE + WIDEST).all(is_clear);
            self.network.nodes[node].has_circle = has_room && network.pieces[piece].fact.is_some();
        }
    }
}

/// By degrees to the left.
fn turned(way: Spot, degrees: f64) -> Spot {
    let (sin, cos) = degrees.to_radians().sin_cos();
    way * cos - inward(way) * sin
}
