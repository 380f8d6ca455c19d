use super::document::{Document, numbers};
use crate::read::reading::{Reading, material_color, set_opacity};
use crate::read::xml::Element;
use shapewright_mesh::{Material, Texture};

/// Reads a `<material>`. Whatever is amiss in it leaves the default.
pub(super) fn material<'a>(document: &Document<'a>, source: Element<'a>, reading: &mut Reading) -> Material {
    let mut material = Material::new(source.attribute("name").or_else(|| source.attribute("id")).unwrap_or_default());
    let effect = source.child("instance_effect").and_then(|used| document.follow(used, "url", &["effect"]).ok());
    let Some(effect) = effect else { return material };
    let profile = effect.child("profile_COMMON").unwrap_or(effect);
    let tool = document.root.child("asset").and_then(|asset| asset.descendant("authoring_tool"));
    let by_blender = tool.is_some_and(|tool| tool.content().contains("Blender"));
    let value = |name: &str, kind: &str| {
        numbers(profile.descendant(name)?.child(kind)?).ok().filter(|values| !values.is_empty())
    };
    let rgba =
        |name: &str| value(name, "color").map(|values| [0, 1, 2, 3].map(|i| values.get(i).map_or(1.0, |&c| c as f32)));
    let mut texture =
        |name: &str| image(document, effect, profile.descendant(name)?.child("texture")?, reading).map(Texture::new);

    // An unlit material has its colour as emission.
    let is_unlit = profile.descendant("diffuse").is_none() && profile.descendant("constant").is_some();
    let main = if is_unlit { "emission" } else { "diffuse" };
    material.base_color_texture = texture(main);
    material.normal_texture = texture("bump");
    if material.base_color_texture.is_none() {
        material.base_color = rgba(main).map_or([0.6; 4], |color| material_color(color, by_blender));
    }
    if !is_unlit {
        material.emissive_texture = texture("emission");
        let glow = rgba("emission").map(|color| material_color(color, by_blender));
        let [red, green, blue, _] =
            if material.emissive_texture.is_some() { [1.0; 4] } else { glow.unwrap_or_default() };
        material.emissive = [red, green, blue];
    }

    let amount = value("transparency", "float").map_or(1.0, |values| values[0] as f32);
    let transparent = profile.descendant("transparent");
    let opacity = match (transparent.and_then(|t| t.attribute("opaque")).as_deref(), rgba("transparent")) {
        (_, None) => 1.0,
        (Some("RGB_ZERO"), Some([red, green, blue, _])) => 1.0 - amount * (red + green + blue) / 3.0,
        (_, Some([.., alpha])) => amount * alpha,
    };
    set_opacity(&mut material, opacity, transparent.is_some_and(|t| t.child("texture").is_some()));
    material.double_sided = effect.descendant("double_sided").is_some_and(|flag| matches!(&*flag.text(), "1" | "true"));
    material
}

/// Follows a `<texture>` through its sampler and surface to the image. Exporters skip either step.
fn image<'a>(
    document: &Document<'a>,
    effect: Element<'a>,
    texture: Element<'a>,
    reading: &mut Reading,
) -> Option<usize> {
    let mut name = texture.attribute("texture")?;
    for _ in 0..2 {
        let parameter =
            effect.descendants().find(|e| e.name() == "newparam" && e.attribute("sid").as_ref() == Some(&name));
        let Some(parameter) = parameter else { break };
        let by_url = parameter.descendant("instance_image").and_then(|used| used.attribute("url"));
        name = by_url
            .or_else(|| parameter.descendant("source").or(parameter.descendant("init_from")).map(Element::text))?;
    }
    let image = document.find(&name, &["image"])?;
    if let Some(hex) = image.descendant("hex").or(image.child("data")) {
        let digits: Vec<u8> = hex.content().chars().filter_map(|c| c.to_digit(16)).map(|digit| digit as u8).collect();
        return reading.embedded_image(
            &name,
            &digits.as_chunks().0.iter().map(|[high, low]| high << 4 | low).collect::<Vec<u8>>(),
        );
    }
    reading.image_file(&[&image.descendant("ref").or(image.child("init_from"))?.text()])
}
