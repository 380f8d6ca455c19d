use super::Fixture;
use crate::plane::{Convex, Segment, Spot, edges};
use shapewright_mesh::{AlphaMode, Material, Mesh, Model, Point, Surface, srgb_to_linear, triangulate_polygon};

/// A material's name, its colour in sRGB, and its opacity.
pub(crate) type Paint = (&'static str, [u8; 3], f32);

/// Puts a fixture together from upright prisms.
#[derive(Default)]
pub(crate) struct Builder(Vec<(Paint, Mesh)>);

impl Builder {
    pub(crate) fn prism(&mut self, outline: &[Spot], [bottom, top]: [f64; 2], paint: Paint) {
        let count = outline.len() as u32;
        let positions = Vec::from_iter(
            [bottom, top].iter().flat_map(|&y| outline.iter().map(move |corner| Point::new(corner.x, y, corner.y))),
        );
        let mut triangles = Vec::new();
        triangulate_polygon(&positions, &Vec::from_iter(0..count), &mut triangles);
        triangulate_polygon(&positions, &Vec::from_iter((count..2 * count).rev()), &mut triangles);
        for (from, to) in (0..count).map(|corner| (corner, (corner + 1) % count)) {
            triangles.extend([[from, from + count, to + count], [from, to + count, to]]);
        }
        let Some(mesh) = Mesh::new(positions, triangles)
            .ok()
            .filter(|_| top > bottom && edges(outline).all(|edge| edge.length() > 1e-6))
        else {
            return;
        };
        match self.0.iter_mut().find(|(known, _)| *known == paint) {
            Some((_, all)) => all.append(&mesh),
            None => self.0.push((paint, mesh)),
        }
    }

    /// A slab along a segment, between two distances inward of it.
    pub(crate) fn slab(&mut self, segment: Segment, depths: [f64; 2], heights: [f64; 2], paint: Paint) {
        self.prism(Convex::band(segment, depths).corners(), heights, paint);
    }

    pub(crate) fn finish(self, name: impl Into<String>, outward: Option<Spot>) -> Fixture {
        let mut model = Model::default();
        for ((name, color, opacity), mesh) in self.0 {
            let (mut surface, mut material) = (Surface::new(mesh), Material::new(name));
            let [red, green, blue] = color.map(|channel| srgb_to_linear(f32::from(channel) / 255.0));
            (material.base_color, surface.material) = ([red, green, blue, opacity], Some(model.materials.len()));
            material.alpha_mode = if opacity < 1.0 { AlphaMode::Blend } else { AlphaMode::Opaque };
            model.materials.push(material);
            model.surfaces.push(surface);
        }
        Fixture { name: name.into(), model, outward }
    }
}
