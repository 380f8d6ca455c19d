use super::save::Output;
use shapewright_mesh::Mesh;
use std::io::{self, Write};

/// Binary STL.
pub(super) fn write(mesh: &Mesh, out: &mut Output) -> io::Result<()> {
    write!(out, "{:80}", "Shapewright")?;
    out.write_all(&(mesh.triangles().len() as u32).to_le_bytes())?;
    for face in mesh.faces() {
        let [a, b, c] = mesh.corners(face);
        for &value in [mesh.normal(face), a.coords, b.coords, c.coords].iter().flatten() {
            out.write_all(&(value as f32).to_le_bytes())?;
        }
        out.write_all(&[0; 2])?;
    }
    Ok(())
}
