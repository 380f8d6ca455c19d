use super::{Kind, Piece, Stock};
use crate::error::Result;
use crate::scene::Origin;
use shapewright_mesh::{Image, Material, Mesh, Model, Point, Surface, Texture, Transform};
use std::rc::Rc;

/// In metres, the side of a box for a class with no typical size.
const USUAL_SIDE: f64 = 0.6;

impl Stock {
    /// The starter shape of a class or of the nearest class above it, or else a box with its label.
    pub(super) fn stand_in(&self, kind: &Kind, colouring: usize) -> Result<Rc<Piece>> {
        self.pieces.recall(&format!("{} {colouring}", kind.iri()), || {
            let starter = |iri: &String| {
                shapewright_shapes::stand_in(iri.strip_prefix("urn:shapewright:")?.split('#').nth(1)?)
                    .map(|shape| shape.recoloured(colouring))
            };
            let made = match kind.lineage.iter().enumerate().find_map(|(steps, iri)| Some((steps, starter(iri)?))) {
                Some((steps, shape)) => {
                    // One of a class above takes the size of the one that it stands for.
                    let own = <[f64; 3]>::from(shape.model.bounds().size());
                    let scale = kind
                        .size
                        .filter(|_| steps > 0)
                        .map_or([1.0; 3], |size| [0, 1, 2].map(|axis| size[axis] / own[axis]));
                    Piece::new(
                        shape.name,
                        Origin::Starter,
                        &shape.model,
                        Transform::new_nonuniform_scaling(&scale.into()),
                    )
                }
                None => {
                    let scale = Transform::new_nonuniform_scaling(&kind.size.unwrap_or([USUAL_SIDE; 3]).into());
                    Piece::new(&kind.label, Origin::Box, &labelled_box(&kind.label), scale)
                }
            };
            made.map(|(piece, _)| piece)
        })
    }
}

/// A cube of side one, with a text on each face.
fn labelled_box(text: &str) -> Model {
    let (mut model, mut material) = (Model::default(), Material::new(text));
    material.base_color_texture = Some(Texture::new(0));
    (model.materials, model.images) = (
        vec![material],
        vec![Image { name: text.to_owned(), bytes: shapewright_render::placard(text).to_png().into() }],
    );
    let corners = [[0.0f32, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0]];
    let front = corners.map(|[u, v]| Point::new(f64::from(u) - 0.5, 0.5 - f64::from(v), 0.5));
    for [pitch, yaw] in [[0, 0], [0, 1], [0, 2], [0, 3], [3, 0], [1, 0]]
        .map(|quarters| quarters.map(|count| f64::from(count) * std::f64::consts::FRAC_PI_2))
    {
        let face = Mesh::new(front.into(), vec![[0, 1, 2], [0, 2, 3]])
            .and_then(|face| face.transformed(&Transform::from_euler_angles(pitch, yaw, 0.0)));
        model.surfaces.extend(face.and_then(|face| Surface::new(face).with_uv_set(corners.into())));
    }
    model.surfaces.iter_mut().for_each(|surface| surface.material = Some(0));
    model
}
