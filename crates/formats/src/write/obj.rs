use super::flat::{Coordinate, color_uvs, needs_doubles};
use super::save::Output;
use crate::file_name::portable_stem;
use crate::images::portable;
use shapewright_mesh::{AlphaMode, Model, linear_to_srgb};
use std::borrow::Cow;
use std::io::{self, Write};

pub(super) fn write(model: &Model, stem: &str, out: &mut Output) -> io::Result<()> {
    let (double, materials) = (needs_doubles(&model.mesh()), material_names(model));
    writeln!(out, "# Shapewright")?;
    if !materials.is_empty() {
        writeln!(out, "mtllib {}.mtl", portable_stem(&word(stem)))?;
    }
    let (mut vertices, mut uv_count, mut normal_count, mut node, mut material) = (1, 1, 1, None, None);
    for surface in &model.surfaces {
        if std::mem::replace(&mut node, surface.node) != surface.node {
            let name = node
                .and_then(|node| model.nodes.get(node))
                .map(|node| word(&node.name))
                .filter(|name| !name.is_empty());
            writeln!(out, "o {}", name.as_deref().unwrap_or("object"))?;
        }
        for (vertex, position) in surface.mesh().positions().iter().enumerate() {
            let [x, y, z] = [position.x, position.y, position.z].map(|c| Coordinate(c, double));
            match surface.colors().get(vertex) {
                Some(color) => writeln!(out, "v {x} {y} {z} {}", srgb(color))?,
                None => writeln!(out, "v {x} {y} {z}")?,
            }
        }
        let (uvs, normals) = (color_uvs(model, surface), surface.normals());
        uvs.iter().try_for_each(|[u, v]| writeln!(out, "vt {u} {v}"))?;
        normals.iter().try_for_each(|[x, y, z]| writeln!(out, "vn {x} {y} {z}"))?;
        if std::mem::replace(&mut material, surface.material) != surface.material {
            writeln!(
                out,
                "usemtl {}",
                material.and_then(|index| materials.get(index)).map_or("(null)", String::as_str)
            )?;
        }
        for triangle in surface.mesh().triangles() {
            out.write_all(b"f")?;
            for corner in triangle.map(|corner| corner as usize) {
                let (v, vt, vn) = (vertices + corner, uv_count + corner, normal_count + corner);
                match (uvs.is_empty(), normals.is_empty()) {
                    (true, true) => write!(out, " {v}"),
                    (false, true) => write!(out, " {v}/{vt}"),
                    (true, false) => write!(out, " {v}//{vn}"),
                    (false, false) => write!(out, " {v}/{vt}/{vn}"),
                }?;
            }
            out.write_all(b"\n")?;
        }
        vertices += surface.mesh().positions().len();
        uv_count += uvs.len();
        normal_count += normals.len();
    }
    Ok(())
}

/// The names and contents of the material file and the textures.
pub(super) fn companions<'a>(model: &'a Model, stem: &str) -> Vec<(String, Cow<'a, [u8]>)> {
    let stem = portable_stem(&word(stem));
    let (mut files, mut lines) = (std::collections::BTreeMap::new(), vec!["# Shapewright".to_owned()]);
    for (material, name) in model.materials.iter().zip(material_names(model)) {
        let opacity = if material.alpha_mode == AlphaMode::Blend { material.base_color[3] } else { 1.0 };
        lines.push(format!(
            "\nnewmtl {name}\nKd {}\nKe {}\nd {opacity}",
            srgb(&material.base_color),
            srgb(&material.emissive)
        ));
        lines.push(format!("Pr {}\nPm {}", material.roughness, material.metallic));
        let cut_out =
            if matches!(material.alpha_mode, AlphaMode::Mask(_)) { &material.base_color_texture } else { &None };
        let maps = [
            ("map_Kd", &material.base_color_texture),
            ("map_d", cut_out),
            ("norm", &material.normal_texture),
            ("map_Ke", &material.emissive_texture),
        ];
        for (keyword, texture) in maps {
            let Some(index) = texture.as_ref().map(|texture| texture.image) else { continue };
            let file = files.entry(index).or_insert_with(|| {
                let (bytes, extension) = portable(model.images.get(index)?)?;
                Some((format!("{stem}-texture{index}.{extension}"), bytes))
            });
            lines.extend(file.as_ref().map(|(name, _)| format!("{keyword} {name}")));
        }
    }
    let material_file = (format!("{stem}.mtl"), (lines.join("\n") + "\n").into_bytes().into());
    files.into_values().flatten().chain((!model.materials.is_empty()).then_some(material_file)).collect()
}

fn srgb(color: &[f32]) -> String {
    let [red, green, blue] = [0, 1, 2].map(|i| linear_to_srgb(color[i]));
    format!("{red:.6} {green:.6} {blue:.6}")
}

/// A name that every reader takes as one word.
fn word(name: &str) -> String {
    name.replace(|c: char| c.is_whitespace() || c.is_control() || matches!(c, '#' | '\\'), "_")
}

/// Materials are found by name, so each gets its own.
fn material_names(model: &Model) -> Vec<String> {
    let mut taken = rustc_hash::FxHashSet::default();
    let unique = |(index, material): (usize, &shapewright_mesh::Material)| {
        let mut name = if material.name.is_empty() { format!("material{index}") } else { word(&material.name) };
        while !taken.insert(name.clone()) {
            name += &format!(".{index}");
        }
        name
    };
    model.materials.iter().enumerate().map(unique).collect()
}
