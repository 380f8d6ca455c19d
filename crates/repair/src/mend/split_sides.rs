use crate::draft::Draft;
use shapewright_mesh::HalfEdge;
use std::collections::BTreeMap;

/// Puts vertices on the sides of triangles, in the order given for each side, and cuts the triangles to suit.
pub(super) fn split_sides(draft: &mut Draft, splits: &BTreeMap<HalfEdge, Vec<u32>>) {
    let mut faces: Vec<_> = splits.keys().map(|half| half.face()).collect();
    faces.dedup();
    for face in faces {
        let sides = HalfEdge::of(face).map(|half| splits.get(&half).map_or(&[][..], Vec::as_slice));
        let (mut waiting, mut pieces) = (vec![(draft.triangles[face.index()], sides)], Vec::new());
        while let Some((corners, sides)) = waiting.pop() {
            let Some(side) = (0..3).find(|&side| !sides[side].is_empty()) else {
                pieces.push(corners);
                continue;
            };
            let ([a, b, c], [on, after, before]) =
                ([0, 1, 2].map(|i| corners[(side + i) % 3]), [0, 1, 2].map(|i| sides[(side + i) % 3]));
            let middle = on.len() / 2;
            waiting.push(([a, on[middle], c], [&on[..middle], &[], before]));
            waiting.push(([on[middle], b, c], [&on[middle + 1..], after, &[]]));
        }
        draft.triangles[face.index()] = pieces[0];
        pieces[1..].iter().for_each(|&piece| draft.push(piece, draft.origins[face.index()]));
    }
}
