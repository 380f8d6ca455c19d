//! Which parts a view should show.

use shapewright_features::{Body, BodyPart, Survey};
use shapewright_mesh::FaceId;
use shapewright_render::Viewpoints;
use shapewright_repair::Solid;
use shapewright_segment::Segmentation;

/// How much more a face and a handle count than another part of their size.
const FACE: f64 = 4.0;
const HANDLE: f64 = 3.0;
/// A thing with more bars than this is made of them, and they are no handles.
const MAX_HANDLES: usize = 3;

/// The scores of the views of a solid's parts, with a body's face and a thing's handles as parts of their own.
pub(crate) fn viewpoints(solid: &Solid, parts: &Segmentation, body: Option<&Body>, survey: &Survey) -> Viewpoints {
    let (mesh, count) = (solid.mesh(), parts.segments().len());
    let bars = Some(Vec::from_iter(survey.bars()))
        .filter(|bars| bars.len() <= MAX_HANDLES && body.is_none())
        .unwrap_or_default();
    let is_face = |face: FaceId, body: &Body| {
        let label = body.labels[solid.to_source()[face.index()].index()];
        label.is_some_and(|label| label.part == BodyPart::Head) && mesh.normal(face).dot(&body.frame.front()) > 0.3
    };
    let part_of = |face: FaceId| match body {
        Some(body) if is_face(face, body) => count,
        _ if bars.iter().any(|(middle, reach)| (mesh.centroid(face) - middle).norm() < *reach) => count + 1,
        _ => parts.solid_labels()[face.index()] as usize,
    };
    Viewpoints::of(mesh, part_of, &[vec![1.0; count], vec![FACE, HANDLE]].concat())
}
