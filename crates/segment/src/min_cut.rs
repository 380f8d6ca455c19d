use shapewright_mesh::interrupt::checkpoint;

/// A network for one minimum cut, by Dinic's algorithm. Capacities are whole numbers, so it always ends.
pub(crate) struct Network {
    /// Each node's first arc, then each arc's head, the next arc of its tail, and what it can still carry.
    /// Arcs come in pairs, there and back.
    first: Vec<u32>,
    arcs: Vec<(u32, u32, i64)>,
}

const NONE: u32 = u32::MAX;

impl Network {
    pub(crate) const SOURCE: u32 = 0;
    pub(crate) const SINK: u32 = 1;

    /// The count includes the source and the sink.
    pub(crate) fn new(count: usize) -> Self {
        Self { first: vec![NONE; count], arcs: Vec::new() }
    }

    pub(crate) fn connect(&mut self, a: u32, b: u32, capacity: i64) {
        for (tail, head) in [(a, b), (b, a)] {
            let next = std::mem::replace(&mut self.first[tail as usize], self.arcs.len() as u32);
            self.arcs.push((head, next, capacity));
        }
    }

    /// For each node, whether it is on the source's side of the cheapest cut.
    pub(crate) fn cut(mut self) -> Vec<bool> {
        loop {
            checkpoint();
            let levels = self.levels();
            if levels[Self::SINK as usize] == NONE {
                return levels.into_iter().map(|level| level != NONE).collect();
            }
            self.saturate(&levels);
        }
    }

    fn levels(&self) -> Vec<u32> {
        let (mut levels, mut queue, mut next) = (vec![NONE; self.first.len()], vec![Self::SOURCE], 0);
        levels[Self::SOURCE as usize] = 0;
        while let Some(&node) = queue.get(next).filter(|&&node| node != Self::SINK) {
            next += 1;
            let mut arc = self.first[node as usize];
            while let Some(&(head, following, room)) = self.arcs.get(arc as usize) {
                if room > 0 && levels[head as usize] == NONE {
                    levels[head as usize] = levels[node as usize] + 1;
                    queue.push(head);
                }
                arc = following;
            }
        }
        levels
    }

    /// Fills all shortest paths.
    fn saturate(&mut self, levels: &[u32]) {
        let (mut current, mut path) = (self.first.clone(), Vec::<usize>::new());
        loop {
            let node = path.last().map_or(Self::SOURCE, |&arc| self.arcs[arc].0) as usize;
            if node == Self::SINK as usize {
                let flow = path.iter().map(|&arc| self.arcs[arc].2).min().unwrap_or(0);
                path.iter().for_each(|&arc| {
                    (self.arcs[arc].2, self.arcs[arc ^ 1].2) = (self.arcs[arc].2 - flow, self.arcs[arc ^ 1].2 + flow)
                });
                path.truncate(path.iter().take_while(|&&arc| self.arcs[arc].2 > 0).count());
                continue;
            }
            match self.arcs.get(current[node] as usize) {
                Some(&(head, _, room)) if room > 0 && levels[head as usize] == levels[node] + 1 => {
                    path.push(current[node] as usize)
                }
                Some(&(_, following, _)) => current[node] = following,
                None => match path.pop() {
                    Some(arc) => current[self.arcs[arc ^ 1].0 as usize] = self.arcs[arc].1,
                    None => return,
                },
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cut_is_as_cheap_as_any() {
        let mut random = fastrand::Rng::with_seed(9);
        for _ in 0..200 {
            let edges: Vec<(u32, u32, i64)> =
                (0..20).map(|_| (random.u32(..9), random.u32(..9), random.i64(0..10))).collect();
            let cost = |side: &dyn Fn(u32) -> bool| {
                edges.iter().filter(|(a, b, _)| side(*a) != side(*b)).map(|edge| edge.2).sum::<i64>()
            };
            let mut network = Network::new(9);
            edges.iter().for_each(|&(a, b, capacity)| network.connect(a, b, capacity));
            let sides = network.cut();
            let cheapest = (0..128).map(|set: u32| cost(&|node| (set << 2 | 1) >> node & 1 == 1)).min();
            assert_eq!((sides[0], sides[1], Some(cost(&|node| sides[node as usize]))), (true, false, cheapest));
        }
    }
}
