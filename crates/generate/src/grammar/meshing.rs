//! Faces as meshes, with one surface for each material and each vertex once.

use super::face::{Face, Flat, plan};
use super::patterns::Pattern;
use crate::plane::Relief;
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use shapewright_mesh::interrupt::{Cancellation, checkpoint};
use shapewright_mesh::{
    AlphaMode, Material, Mesh, MeshError, Model, Point, Surface, Texture, Vector, srgb_to_linear,
    triangulate_with_holes,
};
use std::collections::BTreeMap;

/// Of a face that no rule has coloured.
const PLAIN: [u8; 3] = [214, 210, 202];
/// With more, colours go to the vertices, and there is one material for each texture.
const MAX_MATERIALS: usize = 256;
/// In parts of a metre. Vertices that agree this far are one.
const GRID: f64 = 1e4;

fn colour(face: &Face) -> [u8; 4] {
    let [red, green, blue] = face.look.pattern.as_ref().map_or(PLAIN, |pattern| pattern.colour);
    face.look.colour.unwrap_or([red, green, blue, 255])
}

fn linear([red, green, blue, opacity]: [u8; 4]) -> [f32; 4] {
    let [red, green, blue] = [red, green, blue].map(|channel| srgb_to_linear(f32::from(channel) / 255.0));
    [red, green, blue, f32::from(opacity) / 255.0]
}

pub(super) fn model_of(faces: &[&Face], ground: Option<&Relief>) -> Result<Model, MeshError> {
    let group = |is_painted: bool| {
        let mut groups = BTreeMap::<_, Vec<&Face>>::new();
        for &face in faces {
            let own =
                if is_painted { [255, 255, 255, if colour(face)[3] < 255 { 254 } else { 255 }] } else { colour(face) };
            groups
                .entry((face.look.pattern.as_ref().map(|pattern| pattern.image.name.as_str()), own))
                .or_default()
                .push(face);
        }
        Vec::from_iter(groups)
    };
    let (mut groups, mut model) = (group(false), Model::default());
    let is_painted = groups.len() > MAX_MATERIALS;
    if is_painted {
        groups = group(true);
    }
    let cancellation = Cancellation::current();
    let weld = |faces: &[&Face]| {
        let wanted = faces.iter().copied().take_while(|_| !cancellation.is_cancelled());
        welded(wanted, ground, is_painted)
    };
    let surfaces = groups.par_iter().map(|(_, faces)| weld(faces)).collect::<Result<Vec<_>, _>>()?;
    checkpoint();
    for (((name, own), faces), mut surface) in
        groups.iter().zip(surfaces).filter(|(_, surface)| !surface.mesh().triangles().is_empty())
    {
        let mut material =
            Material::new(format!("{} #{:02x}{:02x}{:02x}", name.unwrap_or("colour"), own[0], own[1], own[2]));
        (material.base_color, material.roughness, surface.material) = (linear(*own), 0.9, Some(model.materials.len()));
        material.alpha_mode = if own[3] < 255 { AlphaMode::Blend } else { AlphaMode::Opaque };
        if let Some(Pattern { image, .. }) = faces[0].look.pattern.as_deref() {
            model.images.extend((model.images.last() != Some(image)).then(|| image.clone()));
            material.base_color_texture = Some(Texture::new(model.images.len() - 1));
        }
        model.materials.push(material);
        model.surfaces.push(surface);
    }
    Ok(model)
}

fn welded<'a>(
    faces: impl Iterator<Item = &'a Face>,
    ground: Option<&Relief>,
    is_painted: bool,
) -> Result<Surface, MeshError> {
    let (mut positions, mut normals, mut uvs, mut colours, mut triangles) =
        (Vec::<Point>::new(), Vec::new(), Vec::new(), Vec::new(), Vec::new());
    let (mut known, mut vertices, mut ears) = (FxHashMap::default(), Vec::new(), Vec::new());
    for face in faces.filter(|face| face.area().norm() > 1e-9) {
        let ground = ground.filter(|_| face.look.is_draped);
        let flat = Flat::new(ground.map_or_else(|| face.normal(), |_| Vector::y()), 0.0);
        let mapping = face.look.pattern.as_ref().map(|pattern| face.look.mapping.unwrap_or([pattern.size, [0.0; 2]]));
        for corner in &face.corners {
            let (normal, at) = (ground.map_or(flat.normal, |ground| ground.normal(plan(corner))), flat.spot(corner));
            let uv = mapping
                .map(|[size, start]| [(at.x as f32 - start[0]) / size[0], 1.0 - (at.y as f32 - start[1]) / size[1]]);
            let place = <[i64; 3]>::from(corner.map(|own| (own * GRID).round() as i64));
            let key = (
                place,
                <[i8; 3]>::from(normal.map(|own| (own * 100.0).round() as i8)),
                uv.map(|uv| uv.map(|own| (own * 1e3).round() as i32)),
                colour(face),
            );
            vertices.push(*known.entry(key).or_insert_with(|| {
                positions.push(place.map(|own| own as f64 / GRID).into());
                normals.push(normal.cast::<f32>().into());
                uvs.extend(uv);
                colours.extend(is_painted.then(|| linear(colour(face))));
                positions.len() as u32 - 1
            }));
        }
        triangulate_with_holes(&positions, &vertices, &face.holes, &mut ears);
        triangles.extend(ears.drain(..).filter(|[a, b, c]| a != b && b != c && c != a));
        vertices.clear();
    }
    Surface::new(Mesh::new(positions, triangles)?).with_normals(normals)?.with_uv_set(uvs)?.with_colors(colours)
}
