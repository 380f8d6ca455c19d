use super::Editor;
use crate::draft::Draft;
use std::collections::BinaryHeap;

/// No edge stays longer than the side of a square of which this many would cover the surface.
const SQUARES: f64 = 900.0;
/// Nor longer than this share of the diagonal, so that thin things too have vertices along them.
const OF_DIAGONAL: f64 = 0.05;
/// Refining stops here.
const MAX_TRIANGLES: usize = 40_000;

/// Halves long edges, longest first, which makes no angle much worse (Rivara 1984). The surface does not change.
pub(crate) fn refine(solid: &Draft, diagonal: f64, most_triangles: usize) -> Draft {
    let area: f64 = solid.triangles.iter().map(|&triangle| solid.cross(triangle).norm() / 2.0).sum();
    let (longest, most_triangles) =
        ((area / SQUARES).sqrt().min(OF_DIAGONAL * diagonal), most_triangles.min(MAX_TRIANGLES));
    if solid.triangles.len() >= most_triangles {
        return solid.clone();
    }
    let mut editor = Editor::of(solid);
    let entry = |editor: &Editor, edge: [u32; 2]| {
        (editor.length(edge) > longest).then(|| (editor.length(edge).to_bits(), edge))
    };
    let mut queue: BinaryHeap<(u64, [u32; 2])> = editor.edges().filter_map(|edge| entry(&editor, edge)).collect();
    while let Some((_, edge)) = queue.pop().filter(|_| editor.count() + 2 <= most_triangles) {
        if let Some(middle) = editor.split(edge) {
            queue.extend(editor.neighbors(middle).filter_map(|neighbor| entry(&editor, [middle, neighbor])));
        }
    }
    editor.into_draft(solid)
}
