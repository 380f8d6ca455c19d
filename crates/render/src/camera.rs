use nalgebra::Vector3;
use shapewright_mesh::{Bounds, Model, Point, Transform, Vector};

/// The camera's distance in diagonals. It is a long lens, which hardly distorts.
const DISTANCE: f64 = 2.6;
/// The share of the picture that is left empty on each side.
const MARGIN: f64 = 0.05;

/// The direction from which an upright model is seen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// Degrees from the front (+z) towards +x.
    pub azimuth: f64,
    /// Degrees above the horizon.
    pub elevation: f64,
}

impl Default for View {
    /// A three-quarter view, a little from above.
    fn default() -> Self {
        Self { azimuth: 35.0, elevation: 24.0 }
    }
}

/// A perspective camera that frames a model tightly in a square.
pub(crate) struct Camera {
    turn: nalgebra::Rotation3<f64>,
    to_camera: Transform,
    center: [f64; 2],
    zoom: f64,
    middle: f64,
}

impl Camera {
    pub(crate) fn new(model: &Model, upright: &Transform, view: View, pixels: usize) -> Self {
        let about = |axis, degrees: f64| nalgebra::Rotation3::from_axis_angle(&axis, degrees.to_radians());
        let turn = about(Vector::x_axis(), view.elevation)
            * about(Vector::y_axis(), -view.azimuth)
            * nalgebra::Rotation3::from_matrix_unchecked(upright.fixed_view::<3, 3>(0, 0).into());
        let to_camera =
            (turn.to_homogeneous() * model.bounds().normalizing()).append_translation(&(Vector::z() * -DISTANCE));
        let mut camera = Self { turn, to_camera, center: [0.0; 2], zoom: 1.0, middle: pixels as f64 / 2.0 };
        let corners = model
            .surfaces
            .iter()
            .flat_map(|s| s.mesh().triangles().as_flattened().iter().map(|&v| &s.mesh().positions()[v as usize]));
        let seen: Bounds = corners.map(|corner| camera.flatten(corner)).collect();
        camera.center = [seen.center().x, seen.center().y];
        camera.zoom = pixels as f64 * (1.0 - 2.0 * MARGIN) / seen.size().xy().max().max(1e-9);
        camera
    }

    #[inline]
    fn flatten(&self, point: &Point) -> Point {
        let seen = self.to_camera * point.to_homogeneous();
        Point::new(seen.x, seen.y, 1.0) / -seen.z
    }

    /// A point's column and row, and the inverse of its depth.
    #[inline]
    pub(crate) fn project(&self, point: &Point) -> [f32; 3] {
        let flat = self.flatten(point);
        [
            self.middle + (flat.x - self.center[0]) * self.zoom,
            self.middle - (flat.y - self.center[1]) * self.zoom,
            flat.z,
        ]
        .map(|c| c as f32)
    }

    /// A direction in the camera's frame: x to the right, y up and z towards the viewer.
    #[inline]
    pub(crate) fn turn(&self, direction: Vector) -> Vector3<f32> {
        (self.turn * direction).cast()
    }
}
