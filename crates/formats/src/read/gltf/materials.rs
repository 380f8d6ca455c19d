use super::accessors::Data;
use super::container::data_uri;
use super::schema::{self, TextureUse, optional};
use crate::read::reading::Reading;
use rustc_hash::FxHashMap;
use shapewright_mesh::{AlphaMode, Material, Texture, Wrap};

/// The materials and images that have entered the model, by their numbers in the document.
#[derive(Default)]
pub(super) struct Materials {
    materials: FxHashMap<usize, usize>,
    images: FxHashMap<usize, Option<usize>>,
}

impl Materials {
    pub(super) fn index_of(&mut self, number: Option<i64>, data: &mut Data, reading: &mut Reading) -> Option<usize> {
        let (number, source) = optional(&data.document.materials, number)?;
        if !self.materials.contains_key(&number) {
            let material = self.material(source, data, reading);
            self.materials.insert(number, reading.add_material(material));
        }
        Some(self.materials[&number])
    }

    fn material(&mut self, source: &schema::Material, data: &mut Data, reading: &mut Reading) -> Material {
        let mut texture = |used: &Option<TextureUse>| self.texture(used.as_ref()?, data, reading);
        let (pbr, mut material) =
            (&source.pbr_metallic_roughness, Material::new(source.name.clone().unwrap_or_default()));
        let (color, color_texture) = match &source.extensions.glossy {
            Some(glossy) => {
                material.roughness = 1.0 - glossy.glossiness_factor.unwrap_or(1.0);
                (&glossy.diffuse_factor, &glossy.diffuse_texture)
            }
            None => {
                (material.metallic, material.roughness) =
                    (pbr.metallic_factor.unwrap_or(1.0), pbr.roughness_factor.unwrap_or(1.0));
                (&pbr.base_color_factor, &pbr.base_color_texture)
            }
        };
        material.base_color.iter_mut().zip(color).for_each(|(slot, value)| *slot = *value);
        material.emissive.iter_mut().zip(&source.emissive_factor).for_each(|(slot, value)| *slot = *value);
        material.base_color_texture = texture(color_texture);
        material.metallic_roughness_texture = texture(&pbr.metallic_roughness_texture);
        material.normal_texture = texture(&source.normal_texture);
        material.occlusion_texture = texture(&source.occlusion_texture);
        material.emissive_texture = texture(&source.emissive_texture);
        if source.emissive_texture.is_some() && material.emissive_texture.is_none() {
            material.emissive = [0.0; 3];
        }
        material.double_sided = source.double_sided;
        material.alpha_mode = match source.alpha_mode.as_deref() {
            Some("MASK") => AlphaMode::Mask(source.alpha_cutoff.unwrap_or(0.5)),
            Some("BLEND") => AlphaMode::Blend,
            _ => AlphaMode::Opaque,
        };
        material
    }

    fn texture(&mut self, used: &TextureUse, data: &mut Data, reading: &mut Reading) -> Option<Texture> {
        let document = data.document;
        let (_, source) = optional(&document.textures, Some(used.index))?;
        // Extensions offer the same picture in other encodings, such as WebP.
        let mut choices = [source.source].into_iter().chain(source.extensions.values().map(|other| other.source));
        let mut texture = Texture::new(choices.find_map(|number| {
            let (number, image) = optional(&document.images, number)?;
            *self.images.entry(number).or_insert_with(|| add_image(number, image, data, reading))
        })?);
        let transform = &used.extensions.transform;
        texture.uv_set = usize::try_from(transform.tex_coord.unwrap_or(used.tex_coord)).unwrap_or(0);
        (texture.offset, texture.rotation, texture.scale) =
            (transform.offset, transform.rotation, transform.scale.unwrap_or([1.0; 2]));
        if let Some((_, sampler)) = optional(&document.samplers, source.sampler) {
            texture.pixelated = sampler.mag_filter == 9728;
            texture.wrap = [sampler.wrap_s, sampler.wrap_t].map(|wrap| match wrap {
                33071 => Wrap::Clamp,
                33648 => Wrap::Mirror,
                _ => Wrap::Repeat,
            });
        }
        Some(texture)
    }
}

fn add_image(number: usize, image: &schema::Image, data: &mut Data, reading: &mut Reading) -> Option<usize> {
    let name = image.name.clone().unwrap_or_else(|| format!("image{number}"));
    let added = match (image.buffer_view, image.uri.as_deref().unwrap_or_default()) {
        (Some(view), _) => data.view(view, reading).map(|bytes| reading.embedded_image(&name, &bytes)),
        (None, uri) => match data_uri(uri) {
            Some(bytes) => bytes.map(|bytes| reading.embedded_image(&name, &bytes)),
            None => Ok(reading.image_file(&[uri])),
        },
    };
    added.inspect_err(|fault| reading.warn(format!("embedded texture {name}: {fault}"))).ok()?
}
