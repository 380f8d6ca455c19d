use shapewright_mesh::{HalfEdge, Model};
use shapewright_repair::Solid;

/// How strongly a change of shell, node, material or bone marks a seam.
const WEIGHTS: [f32; 4] = [0.5, 0.4, 0.3, 0.3];

/// For two triangles of a solid, how strongly the artist set them apart, from 0 to 1.
pub(super) fn seams(model: &Model, solid: &Solid) -> impl Fn([HalfEdge; 2]) -> f32 + use<> {
    let of_source: Vec<[Option<usize>; 3]> = model
        .surfaces
        .iter()
        .flat_map(|surface| {
            surface.mesh().faces().map(|face| [surface.node, surface.material, surface.main_joint(face)])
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
