use super::cut::{beyond, strips};
use super::face::{Face, plan};
use crate::plane::{Relief, Spot};
use shapewright_mesh::{Mesh, MeshError, Model, Surface, Vector, triangulate_polygon};

/// A face, cut along the triangles of the ground, with each corner raised by the ground's height there.
fn raised_pieces(face: &Face, ground: &Relief) -> Vec<Face> {
    let (mut pieces, across) = (Vec::new(), Vector::new(1.0, 0.0, -1.0));
    for row in strips(face, Vector::z(), ground.step) {
        for cell in strips(&row, Vector::x(), ground.step) {
            let middle = cell.corners.iter().map(plan).sum::<Spot>() / cell.corners.len() as f64;
            let [column, row] = [middle.x, middle.y].map(|place| (place / ground.step).floor());
            pieces.extend(
                [1.0, -1.0]
                    .into_iter()
                    .filter_map(|side| beyond(&cell, across * side, side * (column - row) * ground.step))
                    .flat_map(Face::mended),
            );
        }
    }
    pieces.iter_mut().flat_map(|piece| &mut piece.corners).for_each(|corner| corner.y += ground.height(plan(corner)));
    pieces
}

/// A face, laid on the ground. Without one, it lies level.
pub(super) fn draped(face: &Face, ground: Option<&Relief>, lift: f64) -> Vec<Face> {
    let mut level = face.clone();
    level.corners.iter_mut().for_each(|corner| corner.y = lift);
    level.look.is_draped = ground.is_some();
    match ground {
        Some(ground) => raised_pieces(&level, ground),
        None => level.mended(),
    }
}

/// Bends a model of plain surfaces, which was built on level ground, over other ground.
pub(crate) fn lay_over(model: &mut Model, ground: &Relief) -> Result<(), MeshError> {
    for surface in &mut model.surfaces {
        let (mesh, mut positions, mut triangles) = (surface.mesh(), Vec::new(), Vec::new());
        for Face { corners, .. } in
            mesh.faces().flat_map(|face| raised_pieces(&Face::default().with_rings([mesh.corners(face)]), ground))
        {
            let first = positions.len() as u32;
            positions.extend(&corners);
            triangulate_polygon(&positions, &Vec::from_iter(first..first + corners.len() as u32), &mut triangles);
        }
        let material = surface.material;
        *surface = Surface::new(Mesh::new(positions, triangles)?);
        surface.material = material;
    }
    Ok(())
}
