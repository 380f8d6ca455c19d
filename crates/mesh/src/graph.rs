use crate::interrupt::light_checkpoint;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// An undirected graph whose edges carry a `T`, with each node's edges side by side in memory.
#[derive(Clone, Debug)]
pub struct Graph<T> {
    starts: Vec<u32>,
    edges: Vec<(u32, T)>,
}

impl<T: Copy + Default> Graph<T> {
    /// A graph of `count` nodes.
    ///
    /// # Panics
    /// If an edge names a node past those.
    pub fn new(count: usize, edges: &[([u32; 2], T)]) -> Self {
        let mut starts = vec![0; count + 1];
        edges.iter().flat_map(|(ends, _)| ends).for_each(|&end| starts[end as usize] += 1);
        (1..=count).for_each(|node| starts[node] += starts[node - 1]);
        let mut sorted = vec![(0, T::default()); 2 * edges.len()];
        for &([a, b], value) in edges {
            for (from, to) in [(a, b), (b, a)] {
                starts[from as usize] -= 1;
                sorted[starts[from as usize] as usize] = (to, value);
            }
        }
        Self { starts, edges: sorted }
    }

    /// The number of nodes.
    pub fn node_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The far node and the value of each of a node's edges.
    #[inline]
    pub fn edges(&self, node: u32) -> &[(u32, T)] {
        &self.edges[self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize]
    }

    /// Dijkstra's search from `sources`, as far as it lowers `distances`. `length` is given each edge's far node and
    /// value, and `reached` each node that was lowered.
    pub fn spread(
        &self,
        sources: impl IntoIterator<Item = u32>,
        distances: &mut [f32],
        length: impl Fn(u32, &T) -> f32,
        mut reached: impl FnMut(u32),
    ) {
        // Distances are never negative, so their bits sort as they do.
        let entry = |distance: f32, node: u32| Reverse(u64::from(distance.to_bits()) << 32 | u64::from(node));
        let mut queue = BinaryHeap::new();
        for source in sources {
            distances[source as usize] = 0.0;
            queue.push(entry(0.0, source));
        }
        while let Some(Reverse(key)) = queue.pop() {
            light_checkpoint();
            let (distance, node) = (f32::from_bits((key >> 32) as u32), key as u32);
            if distance > distances[node as usize] {
                continue;
            }
            reached(node);
            for (next, value) in self.edges(node) {
                let further = distance + length(*next, value);
                if further < distances[*next as usize] {
                    distances[*next as usize] = further;
                    queue.push(entry(further, *next));
                }
            }
        }
    }
}

impl Graph<f32> {
    /// Each node's distance from the nearest source, where the edges carry their lengths.
    pub fn distances(&self, sources: impl IntoIterator<Item = u32>) -> Vec<f32> {
        let mut distances = vec![f32::INFINITY; self.node_count()];
        self.spread(sources, &mut distances, |_, length| *length, |_| {});
        distances
    }
}
