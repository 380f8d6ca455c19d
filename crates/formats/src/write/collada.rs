//! COLLADA 1.4.1, for scenes.

use super::Instance;
use crate::file_name::portable_stem;
use crate::images::{into_rgba, to_png, with_decoded_image};
use quick_xml::escape::escape;
use shapewright_mesh::{Material, Model, Surface, Transform, Vector, linear_to_srgb, srgb_to_linear};
use std::fmt::{Display, Result, Write};

/// The same scene as [`instanced_glb`](super::instanced_glb), as the names and contents of a document and then of its
/// textures. Each name starts with the stem, which for textures is made [portable](crate::portable_file_name). Without
/// a stem, the textures are within the document.
///
/// COLLADA cannot multiply a texture by a colour, so each material has a tinted copy. Of its other textures it has none.
pub fn instanced_collada(
    prototypes: &Model,
    instances: &[Instance],
    stem: Option<&str>,
) -> std::io::Result<Vec<(String, Vec<u8>)>> {
    let textures = Vec::from_iter(prototypes.materials.iter().map(|material| tinted(prototypes, material)));
    let name = |material: usize| stem.map(|stem| format!("{}-{material}.png", portable_stem(stem)));
    let mut text = String::new();
    document(prototypes, instances, &textures, &name, &mut text).map_err(std::io::Error::other)?;
    let beside = textures.into_iter().enumerate().filter_map(|(material, png)| name(material).zip(png));
    Ok([(format!("{}.dae", stem.unwrap_or("scene")), text.into_bytes())].into_iter().chain(beside).collect())
}

fn tinted(model: &Model, material: &Material) -> Option<Vec<u8>> {
    let image = model.images.get(material.base_color_texture.as_ref()?.image)?;
    let tables = [0, 1, 2].map(|channel| -> [u8; 256] {
        std::array::from_fn(|value| {
            (255.0 * linear_to_srgb(srgb_to_linear(value as f32 / 255.0) * material.base_color[channel])).round() as u8
        })
    });
    let tint = |decoded| {
        let mut pixels = into_rgba(decoded);
        for pixel in pixels.pixels_mut() {
            for (value, table) in pixel.0.iter_mut().zip(&tables) {
                *value = table[usize::from(*value)];
            }
        }
        to_png(&pixels)
    };
    with_decoded_image(image, tint).ok()?
}

/// JSON as the text of an element. JSON escapes the control characters, and XML forbids two more.
fn json_text(value: &serde_json::Value) -> String {
    let json = value.to_string().replace('\u{FFFE}', r"\ufffe").replace('\u{FFFF}', r"\uffff");
    escape(json).into_owned()
}

/// A name of COLLADA 1.4 is an XML name.
fn label(name: &str) -> String {
    let plain = name.replace(|c: char| !c.is_alphanumeric() && c != '-', "_");
    if plain.starts_with(char::is_alphabetic) { plain } else { format!("_{plain}") }
}

fn spaced(values: impl IntoIterator<Item = impl Display>, out: &mut String) -> Result {
    values.into_iter().try_for_each(|value| write!(out, "{value} "))
}

fn document(
    model: &Model,
    instances: &[Instance],
    textures: &[Option<Vec<u8>>],
    name: &dyn Fn(usize) -> Option<String>,
    out: &mut String,
) -> Result {
    // The dates are required. They are fixed, so that the same scene gives the same bytes.
    *out += r#"<?xml version="1.0" encoding="utf-8"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><contributor><authoring_tool>Shapewright</authoring_tool></contributor><created>2000-01-01T00:00:00Z</created><modified>2000-01-01T00:00:00Z</modified><unit name="meter" meter="1"/><up_axis>Y_UP</up_axis></asset>
"#;
    // Each thing has a library of its own, since none may be empty.
    for (index, (material, png)) in model.materials.iter().zip(textures).enumerate() {
        if let Some(png) = png {
            write!(out, r#"<library_images><image id="image{index}" format="PNG">"#)?;
            match name(index) {
                Some(name) => {
                    write!(out, "<init_from>{}</init_from>", percent_encoding::utf8_percent_encode(&name, URL))
                }
                None => write!(out, "<data>{}</data>", String::from_iter(png.iter().map(|byte| format!("{byte:02X}")))),
            }?;
            *out += "</image></library_images>\n";
        }
        effect(index, material, png.is_some(), out)?;
    }
    let mut surfaces = vec![Vec::new(); model.nodes.len()];
    for (index, surface) in
        model.surfaces.iter().enumerate().filter(|(_, surface)| !surface.mesh().triangles().is_empty())
    {
        geometry(index, model, surface, out)?;
        surface
            .node
            .and_then(|node| surfaces.get_mut(node))
            .into_iter()
            .for_each(|own| own.push((index, surface.material)));
    }
    *out += r#"<library_visual_scenes><visual_scene id="scene"><node name="Scene">"#;
    for Instance { name, prototype, scale, angle, position, extras } in instances {
        let transform = Transform::new_rotation(Vector::y() * *angle)
            .prepend_nonuniform_scaling(&(*scale).into())
            .append_translation(&(*position).into());
        write!(out, "\n<node name=\"{}\"><matrix>", label(name))?;
        spaced(&transform.transpose(), out)?;
        *out += "</matrix>";
        for (index, material) in surfaces.get(*prototype).into_iter().flatten() {
            write!(out, r##"<instance_geometry url="#mesh{index}">"##)?;
            if let Some(material) = material {
                write!(
                    out,
                    r##"<bind_material><technique_common><instance_material symbol="material" target="#material{material}"><bind_vertex_input semantic="UV" input_semantic="TEXCOORD" input_set="0"/></instance_material></technique_common></bind_material>"##
                )?;
            }
            *out += "</instance_geometry>";
        }
        write!(
            out,
            r#"<extra><technique profile="Shapewright"><extras>{}</extras></technique></extra></node>"#,
            json_text(extras)
        )?;
    }
    writeln!(
        out,
        "\n</node></visual_scene></library_visual_scenes>\n<scene><instance_visual_scene url=\"#scene\"/></scene>\n</COLLADA>"
    )
}

const URL: &percent_encoding::AsciiSet = &percent_encoding::NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

fn effect(index: usize, material: &Material, has_texture: bool, out: &mut String) -> Result {
    let ([red, green, blue, _], opacity) = (material.base_color.map(linear_to_srgb), material.base_color[3]);
    write!(out, r#"<library_effects><effect id="effect{index}"><profile_COMMON>"#)?;
    if has_texture {
        write!(
            out,
            r#"<newparam sid="surface{index}"><surface type="2D"><init_from>image{index}</init_from></surface></newparam><newparam sid="sampler{index}"><sampler2D><source>surface{index}</source></sampler2D></newparam>"#
        )?;
    }
    *out += r#"<technique sid="common"><lambert><diffuse>"#;
    match has_texture {
        true => write!(out, r#"<texture texture="sampler{index}" texcoord="UV"/></diffuse>"#),
        false => write!(out, "<color>{red} {green} {blue} 1</color></diffuse>"),
    }?;
    if opacity < 1.0 {
        write!(
            out,
            r#"<transparent opaque="A_ONE"><color>1 1 1 {opacity}</color></transparent><transparency><float>1</float></transparency>"#
        )?;
    }
    *out += "</lambert></technique></profile_COMMON></effect></library_effects>\n";
    writeln!(
        out,
        r##"<library_materials><material id="material{index}" name="{}"><instance_effect url="#effect{index}"/></material></library_materials>"##,
        label(&material.name)
    )
}

fn geometry(index: usize, model: &Model, surface: &Surface, out: &mut String) -> Result {
    let (mesh, texture) =
        (surface.mesh(), model.material_of(surface).and_then(|material| material.base_color_texture.as_ref()));
    let uvs = surface.uv_sets().get(texture.map_or(0, |own| own.uv_set)).into_iter().flatten();
    let sources: [(&str, &str, Vec<f32>); 4] = [
        ("POSITION", "XYZ", mesh.positions().iter().flat_map(|own| own.iter().map(|&own| own as f32)).collect()),
        ("NORMAL", "XYZ", surface.normals().concat()),
        (
            "TEXCOORD",
            "ST",
            uvs.map(|&uv| texture.map_or(uv, |own| own.place(uv))).flat_map(|[u, v]| [u, 1.0 - v]).collect(),
        ),
        (
            "COLOR",
            "RGBA",
            surface
                .colors()
                .iter()
                .flat_map(|&[red, green, blue, alpha]| {
                    [linear_to_srgb(red), linear_to_srgb(green), linear_to_srgb(blue), alpha]
                })
                .collect(),
        ),
    ];
    let mut inputs = format!(r##"<input semantic="VERTEX" source="#vertices{index}" offset="0"/>"##);
    write!(out, r#"<library_geometries><geometry id="mesh{index}"><mesh>"#)?;
    for (semantic, names, values) in sources.iter().filter(|own| !own.2.is_empty()) {
        write!(
            out,
            "\n<source id=\"{semantic}{index}\"><float_array id=\"{semantic}{index}-array\" count=\"{}\">",
            values.len()
        )?;
        spaced(values, out)?;
        write!(
            out,
            r##"</float_array><technique_common><accessor source="#{semantic}{index}-array" count="{}" stride="{}">"##,
            values.len() / names.len(),
            names.len()
        )?;
        names.chars().try_for_each(|name| write!(out, r#"<param name="{name}" type="float"/>"#))?;
        *out += "</accessor></technique_common></source>";
        if *semantic != "POSITION" {
            write!(inputs, r##"<input semantic="{semantic}" source="#{semantic}{index}" offset="0" set="0"/>"##)?;
        }
    }
    write!(
        out,
        r##"<vertices id="vertices{index}"><input semantic="POSITION" source="#POSITION{index}"/></vertices>"##
    )?;
    write!(out, "\n<triangles material=\"material\" count=\"{}\">{inputs}<p>", mesh.triangles().len())?;
    spaced(mesh.triangles().as_flattened(), out)?;
    writeln!(out, "</p></triangles></mesh></geometry></library_geometries>")
}
