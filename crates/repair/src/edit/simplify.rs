use super::Editor;
use crate::draft::{Draft, cross, height};
use nalgebra::{Matrix3, Matrix4};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Bounds, Point, Vector};

/// The weight of an edge's length in its cost. On flat ground it takes short edges first, which avoids large fans.
const LENGTH_BIAS: f64 = 1e-5;
/// How strongly a vertex is drawn to the middle of its edge, where the planes leave it free.
const DAMPING: f64 = 1e-3;
/// The cosine of the most that a collapse may turn a triangle. The second is for when the first gets no further.
const MIN_COSINES: [f64; 2] = [0.3, -0.3];

/// A round takes at most one edge in this many.
const ROUND: usize = 6;
/// A round with more edges takes them as they lie in memory, where that matters more than their order.
const MAX_SORTED: usize = 5_000;

/// Collapses edges by quadric error (Garland and Heckbert 1997) until at most `target` triangles are left, or no
/// edge can go without changing the topology or making the surface cross itself.
pub(crate) fn simplify(solid: &Draft, target: usize) -> Draft {
    let mut editor = Editor::of(solid);
    let bounds: Bounds = solid.triangles.iter().map(|&triangle| solid.corners(triangle)[0]).collect();
    let mut quadrics = Quadrics { sums: vec![Matrix4::zeros(); solid.positions.len()], origin: bounds.center() };
    for &triangle in &solid.triangles {
        let (cross, corner) = (solid.cross(triangle), solid.corners(triangle)[0] - quadrics.origin);
        let normal = cross.try_normalize(0.0).unwrap_or_default();
        let plane = normal.push(-normal.dot(&corner));
        triangle
            .into_iter()
            .for_each(|vertex| quadrics.sums[vertex as usize] += plane * plane.transpose() * cross.norm());
    }
    // A refused edge is tried again in the next pass, when its surroundings have changed.
    for min_cosine in MIN_COSINES {
        while editor.count() > target && pass(&mut editor, &mut quadrics, target, min_cosine) {}
    }
    editor.into_draft(solid)
}

/// Takes the cheapest edges in rounds, until each that is left has been refused. Tells whether any was collapsed.
fn pass(editor: &mut Editor, quadrics: &mut Quadrics, target: usize, min_cosine: f64) -> bool {
    let accept = |before: &[Point; 3], after: &[Point; 3]| {
        let (old, new, width) = (cross(before), cross(after), Bounds::of_triangle(after).diagonal());
        old.dot(&new) >= min_cosine * old.norm() * new.norm() && height(after) > (1e-4 * width).min(height(before))
    };
    let (before, mut refused) = (editor.count(), FxHashSet::default());
    while editor.count() > target {
        checkpoint();
        let mut edges: Vec<(u64, [u32; 2])> =
            editor.edges().filter(|edge| !refused.contains(edge)).map(|edge| (0, edge)).collect();
        if edges.is_empty() {
            break;
        }
        // Costs are never negative, so their bits sort as they do.
        edges
            .par_iter_mut()
            .with_min_len(50_000)
            .for_each(|(cost, edge)| *cost = quadrics.best(editor, *edge).0.to_bits());
        let count = (editor.count() / ROUND * 3 / 2)
            .min((editor.count() - target) / 4 + refused.len() / 2)
            .min(edges.len() - 1);
        edges.select_nth_unstable(count);
        edges.truncate(count + 1);
        edges.sort_unstable_by_key(|&(cost, edge)| (if count > MAX_SORTED { 0 } else { cost }, edge));
        let mut has_changed = vec![false; editor.positions.len()];
        for (_, edge) in edges {
            let [kept, gone] = edge.map(|vertex| vertex as usize);
            if has_changed[kept] || has_changed[gone] || editor.count() <= target {
                continue;
            }
            if editor.collapse(edge, quadrics.best(editor, edge).1, accept) {
                (has_changed[kept], has_changed[gone]) = (true, true);
                quadrics.sums[kept] = quadrics.sums[kept] + quadrics.sums[gone];
            } else {
                refused.insert(edge);
            }
        }
        refused.retain(|edge| edge.iter().all(|&vertex| !has_changed[vertex as usize]));
    }
    editor.count() < before
}

/// For each vertex, the sum of squared distances to the planes that it stands for, weighted by area.
struct Quadrics {
    sums: Vec<Matrix4<f64>>,
    origin: Point,
}

impl Quadrics {
    /// The cost of collapsing an edge, and where to.
    fn best(&self, editor: &Editor, edge: [u32; 2]) -> (f64, Point) {
        let sum = self.sums[edge[0] as usize] + self.sums[edge[1] as usize];
        let (planes, offsets) = (sum.fixed_view::<3, 3>(0, 0).into_owned(), sum.column(3).xyz());
        let middle =
            nalgebra::center(&editor.positions[edge[0] as usize], &editor.positions[edge[1] as usize]) - self.origin;
        let inverse =
            (planes + Matrix3::from_diagonal_element(DAMPING * planes.trace())).try_inverse().unwrap_or_default();
        let step = |point: Vector| point - inverse * (planes * point + offsets);
        let best = step(step(middle));
        let error = best.push(1.0).dot(&(sum * best.push(1.0))).max(0.0);
        (error + LENGTH_BIAS * editor.length(edge).powi(2) * planes.trace(), self.origin + best)
    }
}
