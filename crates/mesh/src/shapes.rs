//! Small closed shapes, centred on the origin and turned around the y axis.
//!
//! Sizes must be finite. Counts below three are raised to three.

use crate::{Mesh, Point};
use std::f64::consts::{PI, TAU};

/// A box with the given width, height and depth.
pub fn cuboid(size: [f64; 3]) -> Mesh {
    let corner = |i: u32| Point::from([0, 1, 2].map(|axis| (f64::from(i >> axis & 1) - 0.5) * size[axis]));
    let sides = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];
    let triangles = sides.into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]).collect();
    Mesh { positions: (0..8).map(corner).collect(), triangles }
}

/// A sphere with `sides` meridians and `bands` bands from pole to pole.
pub fn sphere(radius: f64, sides: u32, bands: u32) -> Mesh {
    let bands = bands.max(3);
    let ring = |band: u32| {
        let (sin, cos) = (PI * f64::from(band) / f64::from(bands)).sin_cos();
        [if band == bands { 0.0 } else { radius * sin }, -radius * cos]
    };
    lathe(&(0..=bands).map(ring).collect::<Vec<_>>(), sides)
}

/// A cylinder with flat caps.
pub fn cylinder(radius: f64, height: f64, sides: u32) -> Mesh {
    let half = height / 2.0;
    lathe(&[[0.0, -half], [radius, -half], [radius, half], [0.0, half]], sides)
}

/// A ring of the given radius, made of a tube of radius `tube`.
pub fn torus(radius: f64, tube: f64, sides: u32, tube_sides: u32) -> Mesh {
    let tube_sides = tube_sides.max(3);
    let ring = |i: u32| {
        let (sin, cos) = (TAU * f64::from(i % tube_sides) / f64::from(tube_sides)).sin_cos();
        [radius + tube * cos, tube * sin]
    };
    lathe(&(0..=tube_sides).map(ring).collect::<Vec<_>>(), sides)
}

/// Turns a profile of `[radius, y]` points around the y axis. Going up the profile, the surface faces outwards.
///
/// It is closed if both ends have radius zero, or if the last point repeats the first.
pub fn lathe(profile: &[[f64; 2]], sides: u32) -> Mesh {
    let sides = sides.max(3);
    let mut mesh = Mesh::default();
    let mut starts = Vec::new();
    for (i, &[radius, y]) in profile.iter().enumerate() {
        if i > 0 && profile[i] == profile[0] {
            starts.push(0);
            continue;
        }
        starts.push(mesh.positions.len() as u32);
        mesh.positions.extend((0..if radius == 0.0 { 1 } else { sides }).map(|side| {
            let (sin, cos) = (TAU * (f64::from(side) + 0.5) / f64::from(sides)).sin_cos();
            Point::new(radius * sin, y, radius * cos)
        }));
    }
    let vertex = |ring: usize, side: u32| starts[ring] + if profile[ring][0] == 0.0 { 0 } else { side % sides };
    for ring in 1..profile.len() {
        for side in 0..sides {
            let [a, b, c, d] =
                [vertex(ring - 1, side), vertex(ring - 1, side + 1), vertex(ring, side + 1), vertex(ring, side)];
            mesh.triangles.extend([[a, b, c], [a, c, d]].into_iter().filter(|t| !crate::edges::repeats_vertex(t)));
        }
    }
    mesh
}

/// A box, a sphere, a cylinder and a torus, for trying an algorithm on.
pub fn examples() -> [Mesh; 4] {
    [cuboid([1.0, 2.0, 3.0]), sphere(1.0, 24, 16), cylinder(0.5, 2.0, 24), torus(1.0, 0.3, 24, 12)]
}
