use super::flat::{Coordinate, needs_doubles, vertex_colors};
use super::save::Output;
use shapewright_mesh::Model;
use std::io::{self, Write};

/// OFF, or COFF if the model has colours.
pub(super) fn write(model: &Model, out: &mut Output) -> io::Result<()> {
    let (mesh, colors) = (model.mesh(), vertex_colors(model));
    let double = needs_doubles(&mesh);
    writeln!(
        out,
        "{}OFF\n{} {} 0",
        if colors.is_some() { "C" } else { "" },
        mesh.positions().len(),
        mesh.triangles().len()
    )?;
    for (vertex, position) in mesh.positions().iter().enumerate() {
        let [x, y, z] = [position.x, position.y, position.z].map(|c| Coordinate(c, double));
        match colors.as_ref().map(|colors| colors[vertex]) {
            Some([red, green, blue, alpha]) => writeln!(out, "{x} {y} {z} {red} {green} {blue} {alpha}")?,
            None => writeln!(out, "{x} {y} {z}")?,
        }
    }
    mesh.triangles().iter().try_for_each(|[a, b, c]| writeln!(out, "3 {a} {b} {c}"))
}
