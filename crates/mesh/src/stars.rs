use crate::edges::repeats_vertex;
use std::ops::Range;

/// A triangle seen from one of its corners: the next vertex and the one after.
pub(crate) type Wedge = [u32; 2];

/// Calls `visit` with each vertex of a range and the triangles around it, but for those that repeat a vertex.
///
/// It is a counting sort over all triangles, so threads can each take a range without sharing anything.
pub(crate) fn for_each_star(triangles: &[[u32; 3]], vertices: Range<u32>, mut visit: impl FnMut(u32, &mut [Wedge])) {
    // Vertices outside the range share one last place, which spares a branch that cannot be predicted.
    let outside = vertices.len();
    let place = |vertex: u32| (vertex.wrapping_sub(vertices.start) as usize).min(outside);
    let mut ends = vec![0u32; outside + 1];
    for &[a, b, c] in triangles.iter().filter(|t| !repeats_vertex(t)) {
        ends[place(a)] += 1;
        ends[place(b)] += 1;
        ends[place(c)] += 1;
    }
    let mut total = 0;
    for end in &mut ends {
        total += std::mem::replace(end, total);
    }
    let mut wedges = vec![[0; 2]; ends[outside] as usize + 1];
    let mut add = |vertex: u32, wedge: Wedge| {
        let end = &mut ends[place(vertex)];
        wedges[*end as usize] = wedge;
        *end += u32::from(place(vertex) < outside);
    };
    for &[a, b, c] in triangles.iter().filter(|t| !repeats_vertex(t)) {
        add(a, [b, c]);
        add(b, [c, a]);
        add(c, [a, b]);
    }
    let mut start = 0;
    for (vertex, &end) in vertices.zip(&ends) {
        visit(vertex, &mut wedges[start..end as usize]);
        start = end as usize;
    }
}

/// Whether the wedges make one whole turn, as they do almost everywhere. A large star is always refused.
#[inline]
pub(crate) fn is_small_disc(wedges: &[Wedge]) -> bool {
    if !(3..=16).contains(&wedges.len()) {
        return false;
    }
    let [first, mut current] = wedges[0];
    for _ in 1..wedges.len() {
        if current == first {
            return false;
        }
        current = wedges.iter().fold(u32::MAX, |next, &[from, to]| if from == current { to } else { next });
    }
    current == first
}
