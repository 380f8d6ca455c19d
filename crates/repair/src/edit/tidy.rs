use super::Editor;
use crate::draft::{cross, height};
use shapewright_mesh::{FaceId, Point};

const MAX_PASSES: usize = 12;

/// Removes the triangles lower than `least` that `is_eligible` picks, where it can (Botsch and Kobbelt 2001).
/// A needle loses its short edge, and a cap has its long edge flipped. No vertex moves.
pub(crate) fn tidy(editor: &mut Editor, least: f64, is_eligible: impl Fn([u32; 3]) -> bool) {
    let is_thin = |editor: &Editor, face: FaceId| {
        editor.has(face) && height(&editor.corners(editor.triangle(face))) < least && is_eligible(editor.triangle(face))
    };
    let mut suspects: Vec<FaceId> = editor.faces().collect();
    for _ in 0..MAX_PASSES {
        let mut touched = Vec::new();
        for face in std::mem::take(&mut suspects) {
            if is_thin(editor, face) {
                let [a, b, c] = editor.triangle(face);
                let mut sides = [[a, b], [b, c], [c, a]];
                sides.sort_by(|&p, &q| editor.length(p).total_cmp(&editor.length(q)));
                if sides.iter().any(|&side| collapse_short(editor, side, least)) || flip_long(editor, sides[2], least) {
                    touched.extend([a, b, c]);
                }
            }
        }
        suspects = touched.into_iter().flat_map(|vertex| editor.around(vertex)).copied().collect();
        suspects.sort_unstable();
        suspects.dedup();
    }
}

/// The lesser vertex is tried first, as the source's vertices come before those on seams.
fn collapse_short(editor: &mut Editor, [a, b]: [u32; 2], least: f64) -> bool {
    let keeps_its_side =
        |before: &[Point; 3], after: &[Point; 3]| height(before) < least || cross(before).dot(&cross(after)) > 0.0;
    let ways = [[a.min(b), a.max(b)], [a.max(b), a.min(b)]];
    editor.length([a, b]) < 2.0 * least
        && ways.into_iter().any(|edge| editor.collapse(edge, editor.positions[edge[0] as usize], keeps_its_side))
}

fn flip_long(editor: &mut Editor, [a, b]: [u32; 2], least: f64) -> bool {
    let Some([(_, c), (_, d)]) = editor.wings([a, b]) else { return false };
    let (neighbor, halves) = (editor.corners([b, a, d]), [editor.corners([a, d, c]), editor.corners([d, b, c])]);
    // Between two slivers, shorter edges are progress: they end as needles.
    let helps = match height(&neighbor) < least {
        true => editor.length([c, d]) < editor.length([a, b]),
        false => halves
            .iter()
            .all(|half| cross(half).dot(&cross(&neighbor)) > 0.0 && height(half) > height(&editor.corners([a, b, c]))),
    };
    helps && editor.flip([a, b])
}
