use shapewright_mesh::{HalfEdge, Model, Surface};
use shapewright_repair::Solid;

/// How strongly a change of shell, node, material or bone marks a seam.
const WEIGHTS: [f32; 4] = [0.5, 0.4, 0.3, 0.3];

/// For two triangles of a solid, how strongly the artist set them apart, from 0 to 1.
pub(super) fn seams(model: &Model, solid: &Solid) -> impl Fn([HalfEdge; 2]) -> f32 + use<> {
    let of_source: Vec<[Option<usize>; 3]> = model
        .surfaces
        .iter()
        .flat_map(|surface| {
            surface.mesh().triangles().iter().map(|triangle| [surface.node, surface.material, bone(surface, triangle)])
        })
        .collect();
    let marks = |(source, &shell): (&shapewright_mesh::FaceId, &u32)| {
        let [node, material, bone] = of_source.get(source.index()).copied().unwrap_or_default();
        [Some(shell as usize), node, material, bone]
    };
    let marks: Vec<[Option<usize>; 4]> = solid.to_source().iter().zip(solid.source_shells()).map(marks).collect();
    move |[a, b]| {
        (0..4)
            .filter(|&cue| marks[a.face().index()][cue] != marks[b.face().index()][cue])
            .map(|cue| WEIGHTS[cue])
            .sum::<f32>()
            .min(1.0)
    }
}

/// The joint that pulls hardest on a triangle.
fn bone(surface: &Surface, triangle: &[u32; 3]) -> Option<usize> {
    let corners = triangle.iter().filter_map(|&vertex| surface.influences().get(vertex as usize));
    let pulls = corners.flat_map(|influences| influences.joints.into_iter().zip(influences.weights));
    let total = |joint: u32| pulls.clone().filter(|pull| pull.0 == joint).map(|pull| pull.1).sum::<f32>();
    pulls
        .clone()
        .map(|(joint, _)| (total(joint), joint))
        .max_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)))
        .map(|(_, joint)| joint as usize)
}
