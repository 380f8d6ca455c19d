//! What the formats without materials share.

use shapewright_mesh::{Mesh, Model, Surface, linear_to_srgb};

/// Whether 32-bit floats would visibly move the vertices, as they do in a map's coordinates.
pub(super) fn needs_doubles(mesh: &Mesh) -> bool {
    /// Of the diagonal. Rounding near the origin is a tenth of this.
    const MAX_ERROR: f64 = 1e-6;
    let tolerance = mesh.bounds().diagonal() * MAX_ERROR;
    mesh.positions().iter().flat_map(|p| p.iter()).any(|&c| (f64::from(c as f32) - c).abs() > tolerance)
}

/// A coordinate in the fewest digits that give it back.
pub(super) struct Coordinate(pub(super) f64, pub(super) bool);

impl std::fmt::Display for Coordinate {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self(value, double) = *self;
        if double { value.fmt(f) } else { (value as f32).fmt(f) }
    }
}

/// The sRGB colour of every vertex, with its material's colour multiplied in, unless all are white.
pub(super) fn vertex_colors(model: &Model) -> Option<Vec<[u8; 4]>> {
    let of_surface = |surface: &Surface| {
        let tint = model.material_of(surface).map_or([1.0; 4], |material| material.base_color);
        let color = |color: &[f32; 4]| {
            let encoded = |i: usize| if i < 3 { linear_to_srgb(color[i] * tint[i]) } else { color[i] * tint[i] };
            [0, 1, 2, 3].map(|i| (encoded(i) * 255.0).round() as u8)
        };
        match surface.colors() {
            [] => vec![color(&[1.0; 4]); surface.mesh().positions().len()],
            colors => colors.iter().map(color).collect(),
        }
    };
    let colors: Vec<[u8; 4]> = model.surfaces.iter().flat_map(of_surface).collect();
    colors.iter().any(|color| *color != [255; 4]).then_some(colors)
}

/// The UVs at which a surface shows its colour texture, with (0, 0) at the bottom left.
pub(super) fn color_uvs(model: &Model, surface: &Surface) -> Vec<[f32; 2]> {
    let texture = model.material_of(surface).and_then(|material| material.base_color_texture.as_ref());
    let sets = surface.uv_sets();
    let uvs = sets.get(texture.map_or(0, |texture| texture.uv_set)).or(sets.first()).into_iter().flatten();
    uvs.map(|&uv| texture.map_or(uv, |texture| texture.place(uv))).map(|[u, v]| [u, 1.0 - v]).collect()
}
