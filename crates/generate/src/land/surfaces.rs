//! The ground, its sides and its water as meshes.

use super::{Ground, Palette};
use crate::error::{Result, invalid};
use crate::scene::{Builder, Fixture, Place, PlaceKind, Scene, raised};
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Image, Material, Mesh, MeshError, Model, Surface, Texture};

const SOIL: [u8; 3] = [132, 108, 84];
const CLEARNESS: f32 = 0.72;

impl Ground {
    /// Puts it under all else in a scene.
    pub(crate) fn stage(self, palette: &Palette, scene: &mut Scene) -> Result<()> {
        let image = Image { name: "ground".to_owned(), bytes: self.painting(palette, false).into() };
        let model = self.model(image).map_err(invalid)?;
        scene.fixtures.splice(
            ..0,
            [
                Fixture { name: "ground".to_owned(), model, outward: None },
                self.sides(palette),
                self.water_surface(palette),
            ],
        );
        scene.set_ground(self.relief.clone().into());
        if scene.places.first().is_none_or(|first| first.kind != PlaceKind::Ground) {
            scene
                .places
                .insert(0, Place::new(PlaceKind::Ground, "land", &self.relief.bounds().corners(), self.relief.range()));
        }
        scene.backdrop = Some((self, *palette).into());
        Ok(())
    }

    fn model(&self, image: Image) -> std::result::Result<Model, MeshError> {
        checkpoint();
        let (relief, mut model, mut material) = (&self.relief, Model::default(), Material::new("ground"));
        let ([columns, rows], points) = (relief.size.map(|count| count as u32), 0..relief.heights.len());
        let cells = (0..rows - 1).flat_map(|row| (0..columns - 1).map(move |column| row * columns + column));
        let triangles = cells
            .flat_map(|first| [[first, first + columns + 1, first + 1], [first, first + columns, first + columns + 1]]);
        let mesh = Mesh::new(
            points.clone().map(|index| raised(&relief.spot(index), relief.heights[index].into())).collect(),
            triangles.collect(),
        )?;
        let uv = |index: usize| {
            [
                (index as u32 % columns) as f32 / (columns - 1) as f32,
                (index as u32 / columns) as f32 / (rows - 1) as f32,
            ]
        };
        let normals = points.clone().map(|index| relief.normal(relief.spot(index)).cast::<f32>().into());
        let (mut surface, mut texture) = (
            Surface::new(mesh).with_normals(normals.collect())?.with_uv_set(points.map(uv).collect())?,
            Texture::new(0),
        );
        (texture.wrap, material.roughness, surface.material) = ([shapewright_mesh::Wrap::Clamp; 2], 1.0, Some(0));
        material.base_color_texture = Some(texture);
        (model.surfaces, model.materials, model.images) = (vec![surface], vec![material], vec![image]);
        Ok(model)
    }

    /// As if it had been cut out of the earth.
    fn sides(&self, palette: &Palette) -> Fixture {
        let (relief, [columns, rows], mut builder) = (&self.relief, self.relief.size, Builder::default());
        let (bottom, last) = (relief.range()[0] - 0.01 * relief.bounds().size().max(), columns * rows - 1);
        let half = Vec::from_iter((0..columns - 1).chain((1..rows).map(|row| row * columns - 1)));
        let ring = Vec::from_iter(half.iter().copied().chain(half.iter().map(|index| last - index)).chain([0]));
        let levels = |index: usize| [bottom, relief.heights[index].into(), self.top(index).into()];
        for ends in ring.windows(2) {
            let corner = |end: usize, level: usize| raised(&relief.spot(ends[end]), levels(ends[end])[level]);
            for (level, paint) in [("soil", SOIL, 1.0), ("deep water", palette.water, 1.0)].into_iter().enumerate() {
                if level == 0 || ends.iter().any(|&end| self.water[end].is_some()) {
                    builder
                        .face(&[corner(0, level), corner(0, level + 1), corner(1, level + 1), corner(1, level)], paint);
                }
            }
        }
        builder.finish("sides", None)
    }

    /// It reaches under the shore, so that the land draws the line between them. Level cells of a row are one face.
    fn water_surface(&self, palette: &Palette) -> Fixture {
        let (relief, [columns, rows], mut builder) = (&self.relief, self.relief.size, Builder::default());
        let level = |index: usize| {
            let near =
                || relief.around(index).filter_map(|(other, _)| self.water[other]).reduce(f32::min).unwrap_or(f32::MAX);
            self.water[index].unwrap_or_else(|| near().min(relief.heights[index] - 0.02))
        };
        let cell = |first: usize| {
            let corners = [first, first + columns, first + columns + 1, first + 1];
            corners
                .iter()
                .any(|&index| self.water[index].is_some())
                .then(|| corners.map(|index| raised(&relief.spot(index), level(index).into())))
        };
        for row in 0..rows - 1 {
            checkpoint();
            let cells = Vec::from_iter((0..columns - 1).filter_map(|column| cell(row * columns + column)));
            for run in cells.chunk_by(|a, b| a[3] == b[0] && a.iter().chain(b).all(|corner| corner.y == a[0].y)) {
                let (first, last) = (run[0], run[run.len() - 1]);
                builder.face(&[first[0], first[1], last[2], last[3]], ("water", palette.water, CLEARNESS));
            }
        }
        builder.finish("water", None)
    }
}
