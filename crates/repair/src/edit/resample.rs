use super::Editor;
use super::refine::split_long_edges;
use crate::draft::cross;
use shapewright_mesh::{Mesh, Point};

/// The shares of the wanted length up to which edges are collapsed, one after another.
const STAGES: [f64; 5] = [0.15, 0.3, 0.5, 0.7, 0.7];

/// A closed manifold with the topology of a solid, and about `triangles` of even size. Its vertices are some of the
/// solid's, or on its edges. Nothing keeps it from crossing itself.
pub(crate) fn resample(solid: &Mesh, triangles: usize) -> Editor {
    let length = (2.3 * solid.area() / triangles.max(1) as f64).sqrt();
    let mut editor = Editor::new(solid.positions().to_vec(), solid.triangles().to_vec(), solid.faces().collect());
    editor.may_cross = true;
    let accept = |before: &[Point; 3], after: &[Point; 3]| {
        let (old, new) = (cross(before), cross(after));
        old.dot(&new) >= 0.5 * old.norm() * new.norm()
            && (0..3).all(|i| (after[i] - after[(i + 1) % 3]).norm() < 2.0 * length)
    };
    for stage in STAGES {
        for [a, b] in editor.edges().filter(|&edge| editor.length(edge) < stage * length).collect::<Vec<_>>() {
            _ = [[a, b], [b, a]]
                .into_iter()
                .any(|edge| editor.collapse(edge, editor.positions[edge[0] as usize], accept));
        }
    }
    let most = editor.count() + 2 * triangles;
    split_long_edges(&mut editor, 2.0 * length, most);
    editor
}
