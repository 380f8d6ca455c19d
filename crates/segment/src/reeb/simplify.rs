use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A Reeb graph whose least persistent features are cancelled one by one.
pub(super) struct Simplifier<'a> {
    values: &'a [f64],
    /// Each arc's lower and upper node, or the arc that took it in.
    arcs: Vec<Result<[u32; 2], u32>>,
    /// Each node's arcs.
    around: Vec<Vec<u32>>,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

impl<'a> Simplifier<'a> {
    /// `values` are the nodes', ascending.
    pub(super) fn new(values: &'a [f64], arcs: &[[u32; 2]]) -> Self {
        let mut graph = Self {
            values,
            arcs: arcs.iter().copied().map(Ok).collect(),
            around: vec![Vec::new(); values.len()],
            queue: BinaryHeap::new(),
        };
        for (ends, arc) in arcs.iter().zip(0..) {
            ends.iter().for_each(|&node| graph.around[node as usize].push(arc));
            graph.enqueue(arc);
        }
        graph
    }

    fn span(&self, [low, high]: [u32; 2]) -> f64 {
        self.values[high as usize] - self.values[low as usize]
    }

    fn enqueue(&mut self, arc: u32) {
        // Spans are never negative, so their bits sort as they do.
        self.queue.extend(self.arcs[arc as usize].map(|ends| Reverse((self.span(ends).abs().to_bits(), arc))));
    }

    /// Cancels each leaf and each loop that spans less than `persistence`, least first.
    pub(super) fn simplify(&mut self, persistence: f64) {
        while let Some(Reverse((span, arc))) =
            self.queue.pop().filter(|Reverse((span, _))| f64::from_bits(*span) < persistence)
        {
            let Some(ends) = self.arcs[arc as usize].ok().filter(|&ends| self.span(ends).abs().to_bits() == span)
            else {
                continue;
            };
            // A leaf goes into a sibling that leaves its saddle the same way, and a loop into its other side.
            let sibling = |side: usize, is_loop: bool| {
                let fits = |other: [u32; 2]| {
                    other[side] == ends[side]
                        && if is_loop { other == ends } else { self.around[ends[1 - side] as usize].len() == 1 }
                };
                self.around[ends[side] as usize]
                    .iter()
                    .copied()
                    .find(|&other| other != arc && self.arcs[other as usize].is_ok_and(fits))
            };
            if let Some(host) = sibling(0, true).or_else(|| sibling(0, false)).or_else(|| sibling(1, false)) {
                self.remove(arc, host);
                ends.into_iter().for_each(|node| self.dissolve(node));
            }
        }
    }

    fn remove(&mut self, arc: u32, host: u32) {
        for node in std::mem::replace(&mut self.arcs[arc as usize], Err(host)).into_iter().flatten() {
            self.around[node as usize].retain(|&other| other != arc);
        }
    }

    /// Makes one arc of the two at a node that is no longer critical.
    fn dissolve(&mut self, node: u32) {
        if let [a, b] = self.around[node as usize][..]
            && let (Ok(first), Ok(second)) = (self.arcs[a as usize], self.arcs[b as usize])
            && (first[0] == node) != (second[0] == node)
        {
            let ends = if first[1] == node { [first[0], second[1]] } else { [second[0], first[1]] };
            self.remove(b, a);
            self.around[node as usize].clear();
            self.around[second[usize::from(second[0] == node)] as usize].push(a);
            self.arcs[a as usize] = Ok(ends);
            self.enqueue(a);
        }
        // An arc may have become a leaf.
        if let [only] = self.around[node as usize][..] {
            self.enqueue(only);
        }
    }

    /// The arcs that are left, and for each of the original ones the place among those of the one that holds it.
    pub(super) fn finish(mut self) -> (Vec<[u32; 2]>, Vec<u32>) {
        let count = self.arcs.len();
        let kept: Vec<usize> = (0..count).filter(|&arc| self.arcs[arc].is_ok()).collect();
        let mut host = |arc: usize| {
            let path: Vec<usize> =
                std::iter::successors(Some(arc), |&arc| self.arcs[arc].err().map(|host| host as usize)).collect();
            let (root, passed) = path.split_last().map_or((arc, &[][..]), |(root, passed)| (*root, passed));
            passed.iter().for_each(|&arc| self.arcs[arc] = Err(root as u32));
            kept.partition_point(|&other| other < root) as u32
        };
        let hosts = (0..count).map(&mut host).collect();
        (self.arcs.into_iter().flatten().collect(), hosts)
    }
}
