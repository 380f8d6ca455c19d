//! The graph of straight pieces of road.

use crate::plane::{Grid, Rect, Segment, Spot};

/// In metres: the shortest piece, and the most that half a road with its pavement can be wide.
pub(super) const SHORTEST: f64 = 22.0;
pub(super) const WIDEST: f64 = 15.0;

/// A style of road.
#[derive(Debug)]
pub(super) struct RoadSet {
    pub(super) class: String,
    /// Of its carriageway, and of each pavement.
    pub(super) width: f64,
    pub(super) pavement: f64,
    /// In each direction.
    pub(super) lanes: usize,
    pub(super) speed: f64,
    /// The usual distance to the next road beside it, and the least between two junctions.
    pub(super) spacing: f64,
    pub(super) access: f64,
}

impl RoadSet {
    /// From its middle to its kerb, and to the back of its pavement.
    pub(super) fn halves(&self) -> [f64; 2] {
        [self.width / 2.0, self.width / 2.0 + self.pavement]
    }
}

#[derive(Debug)]
pub(super) struct Node {
    pub(super) at: Spot,
    pub(super) pieces: Vec<usize>,
    /// Whether it has room to turn in, should it stay a dead end.
    pub(super) has_circle: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub(super) ends: [usize; 2],
    pub(super) set: usize,
    pub(super) street: usize,
    pub(super) is_bridge: bool,
    /// The fact that chose its set. The highway has none.
    pub(super) fact: Option<usize>,
}

pub(super) struct Network {
    pub(super) sets: Vec<RoadSet>,
    pub(super) nodes: Vec<Node>,
    pub(super) pieces: Vec<Piece>,
    grid: Grid,
}

impl Network {
    pub(super) fn new(sets: Vec<RoadSet>) -> Self {
        Self { sets, nodes: Vec::new(), pieces: Vec::new(), grid: Grid::new(48.0) }
    }

    pub(super) fn segment(&self, piece: usize) -> Segment {
        let [from, to] = self.pieces[piece].ends.map(|node| self.nodes[node].at);
        Segment(from, to)
    }

    pub(super) fn set_of(&self, piece: usize) -> &RoadSet {
        &self.sets[self.pieces[piece].set]
    }

    pub(super) fn beyond(&self, piece: usize, node: usize) -> usize {
        let [from, to] = self.pieces[piece].ends;
        if from == node { to } else { from }
    }

    /// The direction in which a piece leaves a node.
    pub(super) fn arm(&self, piece: usize, node: usize) -> Spot {
        Segment(self.nodes[node].at, self.nodes[self.beyond(piece, node)].at).along()
    }

    /// The pieces that may lie within a distance of a segment, some of them more than once.
    pub(super) fn near(&self, segment: Segment, distance: f64) -> impl Iterator<Item = usize> + use<'_> {
        self.grid.near(&Rect::around(&[segment.0, segment.1]).widened(distance))
    }

    pub(super) fn add_node(&mut self, at: Spot) -> usize {
        self.nodes.push(Node { at, pieces: Vec::new(), has_circle: false });
        self.nodes.len() - 1
    }

    pub(super) fn add_piece(&mut self, piece: Piece) {
        piece.ends.iter().for_each(|&node| self.nodes[node].pieces.push(self.pieces.len()));
        self.grid.insert(self.pieces.len(), &Rect::around(&piece.ends.map(|node| self.nodes[node].at)));
        self.pieces.push(piece);
    }

    /// Gives the node that is then at a point of the piece.
    pub(super) fn split(&mut self, piece: usize, at: Spot) -> usize {
        let node = self.add_node(at);
        let end = std::mem::replace(&mut self.pieces[piece].ends[1], node);
        self.nodes[end].pieces.retain(|own| *own != piece);
        self.nodes[node].pieces.push(piece);
        self.add_piece(Piece { ends: [node, end], ..self.pieces[piece].clone() });
        node
    }

    /// Unhooks each lone piece that leads off a junction to nowhere, and each such bridge.
    pub(super) fn prune(&mut self) {
        for node in (0..self.nodes.len()).rev() {
            let [piece] = self.nodes[node].pieces[..] else { continue };
            let (other, own) = (self.beyond(piece, node), &self.pieces[piece]);
            let is_stub = self.nodes[other].pieces.len() > if own.is_bridge { 1 } else { 2 };
            if is_stub && own.fact.is_some() && !self.nodes[node].has_circle {
                [node, other].into_iter().for_each(|end| self.nodes[end].pieces.retain(|own| *own != piece));
            }
        }
    }

    /// The street of each piece that is still hooked, and its number along that, both from one.
    pub(super) fn numbers(&self) -> Vec<[usize; 2]> {
        let (mut numbers, mut streets) = (vec![[0; 2]; self.pieces.len()], 0);
        let own = |node: usize, street: usize| {
            self.nodes[node].pieces.iter().copied().filter(move |&piece| self.pieces[piece].street == street)
        };
        // Streets are walked from their ends, and then what is left, which are rings.
        for is_ring in [false, true] {
            for (start, first) in
                (0..self.nodes.len()).flat_map(|node| self.nodes[node].pieces.iter().map(move |&piece| (node, piece)))
            {
                let street = self.pieces[first].street;
                if numbers[first][0] == 0 && (is_ring || own(start, street).count() == 1) {
                    let (mut node, mut count) = (start, 0);
                    streets += 1;
                    while let Some(piece) = own(node, street).find(|&piece| numbers[piece][0] == 0) {
                        count += 1;
                        (numbers[piece], node) = ([streets, count], self.beyond(piece, node));
                    }
                }
            }
        }
        numbers
    }
}
