use super::cut::{beyond, strips};
use super::face::{Face, plan};
use crate::plane::Relief;
use shapewright_mesh::Vector;

/// A face, cut along the triangles of the ground and laid on them. Without a ground, it lies level.
pub(super) fn draped(face: &Face, ground: Option<&Relief>, lift: f64) -> Vec<Face> {
    let mut level = face.clone();
    level.corners.iter_mut().for_each(|corner| corner.y = lift);
    let Some(ground) = ground else { return level.mended() };
    let (mut pieces, across) = (Vec::new(), Vector::new(1.0, 0.0, -1.0));
    level.look.is_draped = true;
    for row in strips(&level, Vector::z(), ground.step) {
        for cell in strips(&row, Vector::x(), ground.step) {
            let middle = cell.corners.iter().map(plan).sum::<crate::plane::Spot>() / cell.corners.len() as f64;
            let [column, row] = [middle.x, middle.y].map(|place| (place / ground.step).floor());
            pieces.extend(
                [1.0, -1.0]
                    .into_iter()
                    .filter_map(|side| beyond(&cell, across * side, side * (column - row) * ground.step))
                    .flat_map(Face::mended),
            );
        }
    }
    pieces
        .iter_mut()
        .flat_map(|piece| &mut piece.corners)
        .for_each(|corner| corner.y = lift + ground.height(plan(corner)));
    pieces
}
