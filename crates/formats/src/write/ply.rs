use super::flat::{color_uvs, needs_doubles, vertex_colors};
use super::save::Output;
use shapewright_mesh::Model;
use std::io::{self, Write};

/// Binary PLY, with colours if any surface has them, and with normals and UVs if all do.
pub(super) fn write(model: &Model, out: &mut Output) -> io::Result<()> {
    let (mesh, colors) = (model.mesh(), vertex_colors(model));
    let (count, double) = (mesh.positions().len(), needs_doubles(&mesh));
    let normals =
        Some(model.surfaces.iter().flat_map(|s| s.normals()).collect::<Vec<_>>()).filter(|all| all.len() == count);
    let uvs = Some(model.surfaces.iter().flat_map(|s| color_uvs(model, s)).collect::<Vec<_>>())
        .filter(|all| all.len() == count);

    writeln!(out, "ply\nformat binary_little_endian 1.0\ncomment Shapewright\nelement vertex {count}")?;
    let properties: [(bool, &str, &[&str]); 4] = [
        (true, if double { "double" } else { "float" }, &["x", "y", "z"]),
        (normals.is_some(), "float", &["nx", "ny", "nz"]),
        (uvs.is_some(), "float", &["s", "t"]),
        (colors.is_some(), "uchar", &["red", "green", "blue", "alpha"]),
    ];
    for (_, kind, names) in properties.iter().filter(|(present, ..)| *present) {
        names.iter().try_for_each(|name| writeln!(out, "property {kind} {name}"))?;
    }
    writeln!(out, "element face {}\nproperty list uchar int vertex_indices\nend_header", mesh.triangles().len())?;

    for (vertex, position) in mesh.positions().iter().enumerate() {
        for &value in position.iter() {
            if double { out.write_all(&value.to_le_bytes()) } else { out.write_all(&(value as f32).to_le_bytes()) }?;
        }
        for value in normals.iter().flat_map(|all| *all[vertex]).chain(uvs.iter().flat_map(|all| all[vertex])) {
            out.write_all(&value.to_le_bytes())?;
        }
        colors.iter().try_for_each(|all| out.write_all(&all[vertex]))?;
    }
    for triangle in mesh.triangles() {
        out.write_all(&[3])?;
        out.write_all(triangle.map(u32::to_le_bytes).as_flattened())?;
    }
    Ok(())
}
