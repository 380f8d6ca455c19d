use crate::kit::{Ends, Kit, loft};
use crate::paints::{BRASS, CREAM, TEAL};
use shapewright_mesh::shapes::lathe;
use shapewright_mesh::{Model, Point, Vector};
use std::f64::consts::TAU;

pub(crate) fn mug() -> Model {
    let section = |step: u32| {
        let (sin, cos) = (f64::from(step) * 25.0 - 100.0).to_radians().sin_cos();
        let (middle, outwards) =
            (Point::new(0.0455 + 0.027 * cos, 0.05 + 0.028 * sin, 0.0), Vector::new(cos, sin, 0.0));
        let point = |side: u32| (f64::from(side) * TAU / 8.0).sin_cos();
        (0..8).map(point).map(|(sin, cos)| middle + outwards * 0.0048 * sin + Vector::z() * 0.0075 * cos).collect()
    };
    let mut kit = Kit::default();
    kit.add("Cup", TEAL, lathe(&[[0.0, 0.0], [0.036, 0.0], [0.043, 0.007], [0.044, 0.094]], 20));
    kit.add(
        "Cup",
        CREAM,
        lathe(
            &[
                [0.044, 0.094],
                [0.043, 0.097],
                [0.039, 0.097],
                [0.038, 0.094],
                [0.037, 0.012],
                [0.032, 0.007],
                [0.0, 0.007],
            ],
            20,
        ),
    );
    kit.add("Handle", TEAL, loft(&(0..9).map(section).collect::<Vec<_>>(), Ends::Capped)).finish()
}

/// A spur gear with a hub and a bore, as one clean solid.
pub(crate) fn gear() -> Model {
    const TEETH: u32 = 14;
    let ring = |[root, tip, y]: [f64; 3]| {
        let point = |i: u32| {
            let (radius, shift) = [(root, 0.3), (tip, -0.1), (tip, 0.1), (root, -0.3)][i as usize % 4];
            let (sin, cos) =
                ((f64::from(i) + if root == tip { 0.0 } else { shift }) * TAU / f64::from(4 * TEETH)).sin_cos();
            Point::new(radius * sin, y, radius * cos)
        };
        (0..4 * TEETH).map(point).collect()
    };
    let round = |radius: f64, y: f64| [radius, radius, y];
    let (toothed, web) =
        ([[0.05, 0.061, 0.0], [0.05, 0.061, 0.018]], [round(0.042, 0.018), round(0.04, 0.011), round(0.02, 0.011)]);
    let hub = [round(0.02, 0.03), round(0.018, 0.032), round(0.011, 0.032), round(0.011, 0.0)];
    let rings: Vec<Vec<Point>> = toothed.into_iter().chain(web).chain(hub).map(ring).collect();
    Kit::default().add("Gear", BRASS, loft(&rings, Ends::Joined)).finish()
}
