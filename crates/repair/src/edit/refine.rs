use super::Editor;
use crate::draft::Draft;
use std::collections::BinaryHeap;

/// No edge stays longer than the side of a square of which this many would cover the surface.
const SQUARES: f64 = 900.0;
/// Nor longer than this share of the diameter, so that thin things too have vertices along them.
const OF_DIAMETER: f64 = 0.05;
/// Refining stops here.
const MAX_TRIANGLES: usize = 40_000;

/// Gives a low-poly solid vertices all over. The surface does not change.
pub(crate) fn refine(solid: &Draft, most_triangles: usize) -> Draft {
    let (mesh, most_triangles) = (solid.mesh(), most_triangles.min(MAX_TRIANGLES));
    if solid.triangles.len() >= most_triangles {
        return solid.clone();
    }
    let mut editor = Editor::of(solid);
    split_long_edges(&mut editor, (mesh.area() / SQUARES).sqrt().min(OF_DIAMETER * mesh.diameter()), most_triangles);
    editor.into_draft(solid)
}

/// Halves edges, longest first, which makes no angle much worse (Rivara 1984).
pub(super) fn split_long_edges(editor: &mut Editor, longest: f64, most_triangles: usize) {
    let entry = |editor: &Editor, edge: [u32; 2]| {
        (editor.length(edge) > longest).then(|| (rank(editor.length(edge) / longest), edge))
    };
    let mut queue: BinaryHeap<(u64, [u32; 2])> = editor.edges().filter_map(|edge| entry(editor, edge)).collect();
    while let Some((_, edge)) = queue.pop().filter(|_| editor.count() + 2 <= most_triangles) {
        if let Some(middle) = editor.split(edge) {
            queue.extend(editor.neighbors(middle).filter_map(|neighbor| entry(editor, [middle, neighbor])));
        }
    }
}

/// A ratio without its last digits, so that edges of equal length keep their order when the model is turned.
fn rank(ratio: f64) -> u64 {
    (ratio * 1e4) as u64
}
