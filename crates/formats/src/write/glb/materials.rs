use super::buffer::Buffer;
use crate::images::portable;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{AlphaMode, Material, Model, Texture, Wrap};

/// The textures of a material, in no particular order.
pub(super) fn textures(material: &Material) -> impl Iterator<Item = &Texture> {
    let Material {
        base_color_texture: a,
        metallic_roughness_texture: b,
        normal_texture: c,
        occlusion_texture: d,
        emissive_texture: e,
        ..
    } = material;
    [a, b, c, d, e].into_iter().flatten()
}

/// Adds the model's materials to the document in their order, with their textures, samplers and images.
pub(super) fn add(model: &Model, document: &mut Value, buffer: &mut Buffer) {
    let mut images = Distinct::default();
    let mut samplers = Distinct::default();
    let mut textures = Distinct::default();
    let mut transforms = false;
    let add_image = |image| {
        checkpoint();
        let (bytes, kind) = portable(image)?;
        let view = buffer.view(bytes.to_vec(), None);
        Some(images.index_of(json!({ "name": image.name, "bufferView": view, "mimeType": format!("image/{kind}") })))
    };
    let sources: Vec<Option<usize>> = model.images.iter().map(add_image).collect();
    let mut texture = |texture: &Option<Texture>| {
        let texture = texture.as_ref()?;
        let [wrap_s, wrap_t] = texture.wrap.map(|wrap| match wrap {
            Wrap::Repeat => 10497,
            Wrap::Clamp => 33071,
            Wrap::Mirror => 33648,
        });
        let source = (*sources.get(texture.image)?)?;
        let sampler = samplers
            .index_of(json!({ "wrapS": wrap_s, "wrapT": wrap_t, "magFilter": texture.pixelated.then_some(9728) }));
        let mut used = json!({ "index": textures.index_of(json!({ "source": source, "sampler": sampler })), "texCoord": texture.uv_set });
        if (texture.offset, texture.rotation, texture.scale) != ([0.0; 2], 0.0, [1.0; 2]) {
            used["extensions"]["KHR_texture_transform"] =
                json!({ "offset": texture.offset, "rotation": texture.rotation, "scale": texture.scale });
            transforms = true;
        }
        Some(used)
    };
    let unit = |value: f32| if value.is_nan() { 0.0 } else { value.clamp(0.0, 1.0) };
    let material = |material: &Material| {
        let (mode, cutoff) = match material.alpha_mode {
            AlphaMode::Opaque => (None, None),
            AlphaMode::Mask(cutoff) => (Some("MASK"), Some(unit(cutoff))),
            AlphaMode::Blend => (Some("BLEND"), None),
        };
        json!({
            "name": material.name,
            "pbrMetallicRoughness": {
                "baseColorFactor": material.base_color.map(unit),
                "baseColorTexture": texture(&material.base_color_texture),
                "metallicFactor": unit(material.metallic),
                "roughnessFactor": unit(material.roughness),
                "metallicRoughnessTexture": texture(&material.metallic_roughness_texture),
            },
            "normalTexture": texture(&material.normal_texture),
            "occlusionTexture": texture(&material.occlusion_texture),
            "emissiveTexture": texture(&material.emissive_texture),
            "emissiveFactor": material.emissive.map(unit),
            "alphaMode": mode,
            "alphaCutoff": cutoff,
            "doubleSided": material.double_sided,
        })
    };
    document["materials"] = model.materials.iter().map(material).collect();
    document["images"] = images.values.into();
    document["samplers"] = samplers.values.into();
    document["textures"] = textures.values.into();
    document["extensionsUsed"] = json!(transforms.then_some(["KHR_texture_transform"]));
}

/// An array in which equal values are stored once.
#[derive(Default)]
struct Distinct {
    values: Vec<Value>,
    indices: FxHashMap<String, usize>,
}

impl Distinct {
    fn index_of(&mut self, value: Value) -> usize {
        *self.indices.entry(value.to_string()).or_insert_with(|| {
            self.values.push(value);
            self.values.len() - 1
        })
    }
}
