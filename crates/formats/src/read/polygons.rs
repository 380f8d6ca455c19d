//! Turns polygons whose corners index positions, normals, UVs and colours separately into surfaces.

use super::reading::{Reading, check_triangle_count};
use crate::error::Parsed;
use shapewright_mesh::interrupt::light_checkpoint;
use shapewright_mesh::{Influences, Point, Surface, triangulate_polygon, triangulate_with_holes};

/// The index of an attribute that a corner lacks.
pub(super) const ABSENT: u32 = u32::MAX;
/// How many earlier uses of a position are compared with a new one. Past it, the vertex is simply repeated.
const MAX_COMPARISONS: usize = 12;

/// Indices into the [`Pools`]. The position must be in range; any other that is not counts as absent.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Corner {
    pub(super) position: u32,
    pub(super) normal: u32,
    pub(super) uvs: [u32; 2],
    pub(super) color: u32,
}

impl Corner {
    pub(super) fn at(position: u32) -> Self {
        Self { position, normal: ABSENT, uvs: [ABSENT; 2], color: ABSENT }
    }

    /// A corner whose attributes all go by its position.
    pub(super) fn of_vertex(vertex: u32) -> Self {
        Self { position: vertex, normal: vertex, uvs: [vertex; 2], color: vertex }
    }
}

/// The values that corners refer to.
#[derive(Default)]
pub(super) struct Pools {
    pub(super) positions: Vec<Point>,
    pub(super) normals: Vec<[f32; 3]>,
    pub(super) uvs: [Vec<[f32; 2]>; 2],
    pub(super) colors: Vec<[f32; 4]>,
    /// By position.
    pub(super) influences: Vec<Influences>,
}

/// Builds one surface after another from the same pools.
#[derive(Default)]
pub(super) struct Polygons {
    pub(super) pools: Pools,
    /// For each position, the last vertex made from it.
    latest: Vec<u32>,
    /// Each vertex, with the one made from its position before it.
    vertices: Vec<(Corner, u32)>,
    positions: Vec<Point>,
    triangles: Vec<[u32; 3]>,
    outline: Vec<u32>,
}

impl Polygons {
    pub(super) fn new(pools: Pools) -> Self {
        Self { pools, ..Self::default() }
    }

    /// Adds a polygon. `hole_starts` says where among the corners each hole begins.
    #[inline]
    pub(super) fn add(&mut self, corners: impl IntoIterator<Item = Corner>, hole_starts: &[u32]) {
        light_checkpoint();
        self.latest.resize(self.pools.positions.len(), ABSENT);
        self.outline.clear();
        for corner in corners {
            let vertex = self.vertex(corner);
            self.outline.push(vertex);
        }
        match hole_starts {
            [] => triangulate_polygon(&self.positions, &self.outline, &mut self.triangles),
            _ => triangulate_with_holes(&self.positions, &self.outline, hole_starts, &mut self.triangles),
        }
    }

    #[inline]
    fn vertex(&mut self, corner: Corner) -> u32 {
        let latest = &mut self.latest[corner.position as usize];
        let mut candidate = *latest;
        for _ in 0..MAX_COMPARISONS {
            match self.vertices.get(candidate as usize) {
                Some((known, _)) if *known == corner => return candidate,
                Some((_, earlier)) => candidate = *earlier,
                None => break,
            }
        }
        let vertex = self.vertices.len() as u32;
        self.vertices.push((corner, std::mem::replace(latest, vertex)));
        self.positions.push(self.pools.positions[corner.position as usize]);
        vertex
    }

    /// The polygons added since the last call, as a surface.
    pub(super) fn finish(&mut self, reading: &mut Reading) -> Parsed<Surface> {
        let (mut vertices, mut triangles) = (std::mem::take(&mut self.vertices), std::mem::take(&mut self.triangles));
        let mut positions = std::mem::take(&mut self.positions);
        check_triangle_count(triangles.len())?;
        let pools = &self.pools;
        if vertices.len() == self.latest.len() && vertices.iter().all(|(_, earlier)| *earlier == ABSENT) {
            // No vertex was split or left out, so they keep the file's order, which other tools' data may follow.
            triangles.as_flattened_mut().iter_mut().for_each(|v| *v = vertices[*v as usize].0.position);
            vertices = self.latest.iter().map(|&vertex| vertices[vertex as usize]).collect();
            positions.copy_from_slice(&pools.positions[..vertices.len()]);
        }
        vertices.iter().for_each(|(corner, _)| self.latest[corner.position as usize] = ABSENT);

        Ok(Surface::new(reading.mesh(positions, triangles)?)
            .with_normals(gather(&vertices, &pools.normals, |c| c.normal, [0.0; 3]))?
            .with_uv_set(gather(&vertices, &pools.uvs[0], |c| c.uvs[0], [0.0; 2]))?
            .with_uv_set(gather(&vertices, &pools.uvs[1], |c| c.uvs[1], [0.0; 2]))?
            .with_colors(gather(&vertices, &pools.colors, |c| c.color, [1.0; 4]))?
            .with_influences(gather(&vertices, &pools.influences, |c| c.position, Influences::default()))?)
    }
}

/// One value for each vertex, or none if no vertex has one.
fn gather<T: Copy>(vertices: &[(Corner, u32)], pool: &[T], index: impl Fn(&Corner) -> u32, absent: T) -> Vec<T> {
    let values = vertices.iter().map(|(corner, _)| pool.get(index(corner) as usize).copied());
    if pool.is_empty() || values.clone().all(|value| value.is_none()) {
        return Vec::new();
    }
    values.map(|value| value.unwrap_or(absent)).collect()
}

/// The triangles of a strip, all facing the way of the first.
pub(super) fn strip<T: Copy>(corners: &[T]) -> impl Iterator<Item = [T; 3]> {
    corners.windows(3).enumerate().map(|(i, c)| if i % 2 == 0 { [c[0], c[1], c[2]] } else { [c[0], c[2], c[1]] })
}

/// The triangles of a fan around the first corner.
pub(super) fn fan<T: Copy>(corners: &[T]) -> impl Iterator<Item = [T; 3]> {
    corners.windows(2).skip(1).map(|pair| [corners[0], pair[0], pair[1]])
}

/// Whether a triangle has three different vertices. Strips repeat one to jump.
pub(super) fn is_proper(&[a, b, c]: &[u32; 3]) -> bool {
    a != b && b != c && c != a
}

/// Turns a UV whose origin is at the bottom left, as in all formats but glTF, into ours.
pub(super) fn flip_v(u: f64, v: f64) -> [f32; 2] {
    [u as f32, (1.0 - v) as f32]
}

/// Decodes sRGB colours that run to 1 or to 255, whichever their values show.
pub(super) fn normalize_colors(colors: &mut [[f32; 4]]) {
    // Baked lighting overshoots 1 a little, and no picture in bytes is that dark throughout.
    let scale = |channels: std::ops::Range<usize>| {
        if colors.iter().any(|color| color[channels.clone()].iter().any(|&value| value > 2.0)) { 255.0 } else { 1.0 }
    };
    let (color_scale, alpha_scale) = (scale(0..3), scale(3..4));
    for color in colors {
        let [red, green, blue, alpha] = *color;
        *color = super::reading::from_srgb([
            red / color_scale,
            green / color_scale,
            blue / color_scale,
            alpha / alpha_scale,
        ]);
    }
}
