use shapewright_mesh::{FaceId, HalfEdge, Model};
use shapewright_repair::Solid;

/// How strongly a change of shell, node, material or bone marks a seam.
const WEIGHTS: [f32; 4] = [0.5, 0.4, 0.3, 0.3];

/// For two triangles of a solid, how strongly the artist set them apart, from 0 to 1.
pub(super) fn seams(model: &Model, solid: &Solid) -> impl Fn([HalfEdge; 2]) -> f32 + use<> {
    let mut first_faces = Vec::new();
    let mut count = 0;
    for surface in &model.surfaces {
        first_faces.push(count);
        count += surface.mesh().triangles().len() as u32;
    }
    let of_source = |source: FaceId| {
        let index = first_faces.partition_point(|&first| first <= source.0) - 1;
        let surface = &model.surfaces[index];
        [surface.node, surface.material, surface.main_joint(FaceId(source.0 - first_faces[index]))]
    };
    let marks = |(&source, &shell): (&FaceId, &u32)| {
        let [node, material, bone] = if source.0 < count { of_source(source) } else { [None; 3] };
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
