use crate::HalfEdge;
use crate::interrupt::light_checkpoint;

/// The edges of any triangles, manifold or not, each with all the half-edges that lie along it.
///
/// Triangles that repeat a vertex are left out.
#[derive(Debug)]
pub struct Edges<'a> {
    triangles: &'a [[u32; 3]],
    /// Where each vertex's half-edges end in `sorted`. A half-edge belongs to the lesser of its vertices.
    ends: Vec<u32>,
    sorted: Vec<HalfEdge>,
}

impl<'a> Edges<'a> {
    /// Finds the edges by a counting sort, in linear time. Every index must be below `vertex_count`.
    pub fn new(triangles: &'a [[u32; 3]], vertex_count: usize) -> Self {
        let proper = || triangles.iter().enumerate().filter(|(_, t)| !repeats_vertex(t));
        let mut ends = vec![0u32; vertex_count];
        for (_, &[a, b, c]) in proper() {
            for lesser in [a.min(b), b.min(c), c.min(a)] {
                ends[lesser as usize] += 1;
            }
        }
        let mut total = 0;
        for end in &mut ends {
            total += std::mem::replace(end, total);
        }
        let mut sorted = vec![HalfEdge(0); total as usize];
        for (face, &[a, b, c]) in proper() {
            for (side, lesser) in [a.min(b), b.min(c), c.min(a)].into_iter().enumerate() {
                sorted[ends[lesser as usize] as usize] = HalfEdge((face * 3 + side) as u32);
                ends[lesser as usize] += 1;
            }
        }
        Self { triangles, ends, sorted }
    }

    /// Calls `visit` with each edge's vertices, lesser first, and its half-edges in ascending order.
    #[inline]
    pub fn for_each(&self, mut visit: impl FnMut([u32; 2], &[HalfEdge])) {
        let (mut start, mut keyed, mut along) = (0, Vec::new(), Vec::new());
        for (vertex, &end) in self.ends.iter().enumerate() {
            light_checkpoint();
            keyed.clear();
            keyed.extend(self.sorted[start..end as usize].iter().map(|half| {
                let [from, to] = half.vertices(self.triangles);
                u64::from(from.max(to)) << 32 | u64::from(half.0)
            }));
            keyed.sort_unstable();
            for run in keyed.chunk_by(|a, b| a >> 32 == b >> 32) {
                along.clear();
                along.extend(run.iter().map(|&key| HalfEdge(key as u32)));
                visit([vertex as u32, (run[0] >> 32) as u32], &along);
            }
            start = end as usize;
        }
    }
}

#[inline]
pub(crate) fn repeats_vertex(&[a, b, c]: &[u32; 3]) -> bool {
    a == b || b == c || c == a
}
