use super::Fixture;
use crate::plane::{Convex, Segment, Spot, area, edges};
use shapewright_mesh::{AlphaMode, Material, Mesh, Model, Point, Surface, srgb_to_linear, triangulate_polygon};

/// A material's name, its colour in sRGB, and its opacity.
pub(crate) type Paint = (&'static str, [u8; 3], f32);

/// Puts a fixture together from flat faces.
#[derive(Default)]
pub(crate) struct Builder(Vec<(Paint, Vec<Point>, Vec<[u32; 3]>)>);

pub(crate) fn raised(corner: &Spot, height: f64) -> Point {
    Point::new(corner.x, height, corner.y)
}

pub(crate) fn material((name, color, opacity): Paint) -> Material {
    let (mut material, [red, green, blue]) =
        (Material::new(name), color.map(|channel| srgb_to_linear(f32::from(channel) / 255.0)));
    (material.base_color, material.alpha_mode) =
        ([red, green, blue, opacity], if opacity < 1.0 { AlphaMode::Blend } else { AlphaMode::Opaque });
    material
}

impl Builder {
    /// Its corners run counter-clockwise, seen from its front.
    pub(crate) fn face(&mut self, corners: &[Point], paint: Paint) {
        let known = self.0.iter().position(|(own, ..)| *own == paint);
        let index = known.unwrap_or_else(|| (self.0.len(), self.0.push((paint, Vec::new(), Vec::new()))).0);
        let (_, positions, triangles) = &mut self.0[index];
        let first = positions.len() as u32;
        positions.extend(corners);
        triangulate_polygon(positions, &Vec::from_iter(first..first + corners.len() as u32), triangles);
    }

    /// A level face that is seen from above.
    pub(crate) fn floor(&mut self, outline: &[Spot], height: f64, paint: Paint) {
        let mut corners = Vec::from_iter(outline.iter().map(|corner| raised(corner, height)));
        match area(outline) {
            ..-1e-9 => {}
            1e-9.. => corners.reverse(),
            _ => return,
        }
        self.face(&corners, paint);
    }

    /// An upright face that is seen from the left of a segment.
    pub(crate) fn upright(&mut self, Segment(from, to): Segment, [bottom, top]: [f64; 2], paint: Paint) {
        self.face(&[raised(&from, bottom), raised(&from, top), raised(&to, top), raised(&to, bottom)], paint);
    }

    pub(crate) fn prism(&mut self, outline: &[Spot], [bottom, top]: [f64; 2], paint: Paint) {
        if top > bottom && edges(outline).all(|edge| edge.length() > 1e-6) {
            self.floor(outline, top, paint);
            self.face(&Vec::from_iter(outline.iter().map(|corner| raised(corner, bottom))), paint);
            edges(outline).for_each(|edge| self.upright(edge, [bottom, top], paint));
        }
    }

    /// A slab along a segment, between two distances inward of it.
    pub(crate) fn slab(&mut self, segment: Segment, depths: [f64; 2], heights: [f64; 2], paint: Paint) {
        self.prism(Convex::band(segment, depths).corners(), heights, paint);
    }

    pub(crate) fn finish(self, name: impl Into<String>, outward: Option<Spot>) -> Fixture {
        let mut model = Model::default();
        for (paint, positions, triangles) in self.0 {
            let Ok(mesh) = Mesh::new(positions, triangles) else { continue };
            model.surfaces.push_mut(Surface::new(mesh)).material = Some(model.materials.len());
            model.materials.push(material(paint));
        }
        Fixture { name: name.into(), model, outward }
    }
}
