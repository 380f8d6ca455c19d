use super::{Chosen, Piece, Stock};
use crate::error::Result;
use crate::scene::{Builder, Origin};
use shapewright_mesh::{Point, Transform};
use std::f64::consts::TAU;

/// In metres: the height of a plate's middle, and how far its edges are from that.
const MIDDLE: f64 = 2.25;
const REACH: f64 = 0.33;
const BORDER: f64 = 0.07;
const STEEL: [u8; 3] = [150, 156, 164];

/// A road sign: a regular polygon with a border and some words, on a post.
#[derive(Clone, Debug)]
pub(crate) struct Sign {
    pub(crate) corners: u32,
    /// Whether a corner points down. If not, an edge is at the bottom.
    pub(crate) is_on_tip: bool,
    /// Of its border, its face and its letters.
    pub(crate) colours: [[u8; 3]; 3],
    pub(crate) text: String,
}

impl Stock {
    pub(crate) fn sign(&self, name: &str, sign: &Sign) -> Result<Chosen> {
        let piece = self.pieces.recall(&format!("{name} {sign:?}"), || {
            let (mut builder, step) = (Builder::default(), TAU / f64::from(sign.corners));
            let reach = REACH * (step / 2.0).cos().sqrt();
            let plate = |reach: f64, z: f64| {
                let corner = |number: u32| {
                    let (sin, cos) = (step * (f64::from(number) + if sign.is_on_tip { 0.0 } else { 0.5 })).sin_cos();
                    Point::new(sin * reach / (step / 2.0).cos(), MIDDLE - cos * reach / (step / 2.0).cos(), z)
                };
                Vec::from_iter((0..sign.corners).map(corner))
            };
            let [border, face, ink] = sign.colours;
            builder.prism(
                &crate::plane::Rect::centred([0.03; 2].into()).corners(),
                [0.0, MIDDLE + 0.1],
                ("post", STEEL, 1.0),
            );
            builder.face(&Vec::from_iter(plate(reach, 0.032).into_iter().rev()), ("post", STEEL, 1.0));
            builder.face(&plate(reach, 0.04), ("border", border, 1.0));
            builder.face(&plate(reach - 0.8 * BORDER, 0.046), ("face", face, 1.0));
            for [[left, bottom], [right, top]] in shapewright_render::lettering(&sign.text) {
                let corner = |[x, y]: [f64; 2]| {
                    Point::new(x * (reach - 0.6 * BORDER), MIDDLE + y * (reach - 0.6 * BORDER), 0.052)
                };
                builder
                    .face(&[[left, bottom], [right, bottom], [right, top], [left, top]].map(corner), ("ink", ink, 1.0));
            }
            Ok(Piece::new(name, Origin::Built, &builder.finish(name, None).model, Transform::identity())?.0)
        })?;
        Ok(Chosen { size: piece.size, piece, pack: None })
    }
}
