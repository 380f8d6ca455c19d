use nalgebra::Vector3;
use shapewright_mesh::{Bounds, Model, Point, Transform, Vector};

/// The camera's distance in diagonals. It is a long lens, which hardly distorts.
const DISTANCE: f64 = 2.6;
/// The share of the picture that is left empty on each side.
const MARGIN: f64 = 0.05;

/// Of a camera within a model: the tangent of half its field of view, and the metres that count as a diagonal.
const WIDE_LENS: f64 = 0.72;
const SURROUNDINGS: f64 = 2.5;

/// The direction from which an upright model is seen.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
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

impl View {
    /// The unit vector from an upright model to the camera.
    pub fn direction(&self) -> Vector {
        let ((sin, cos), (rise, level)) = (self.azimuth.to_radians().sin_cos(), self.elevation.to_radians().sin_cos());
        Vector::new(sin * level, rise, cos * level)
    }
}

impl std::str::FromStr for View {
    type Err = &'static str;

    /// Two angles such as `35,20`, or one of front, back, left, right, top and bottom.
    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let sides = [
            ("front", [0.0, 0.0]),
            ("back", [180.0, 0.0]),
            ("left", [90.0, 0.0]),
            ("right", [-90.0, 0.0]),
            ("top", [0.0, 90.0]),
            ("bottom", [0.0, -90.0]),
        ];
        let words = text.split([',', ' ']).filter(|word| !word.is_empty());
        let angles =
            || words.map(|word| word.trim_end_matches('°').parse().ok()).collect::<Option<Vec<f64>>>()?.try_into().ok();
        let found = sides
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(text.trim()))
            .map(|(_, angles)| *angles)
            .or_else(angles);
        let view = found
            .map(|[azimuth, elevation]| Self { azimuth, elevation })
            .filter(|view| view.azimuth.abs() <= 360.0 && view.elevation.abs() <= 90.0);
        view.ok_or(
            "two angles such as 35,20 (around and above, in degrees), or front, back, left, right, top or bottom",
        )
    }
}

impl std::fmt::Display for View {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} {}", self.azimuth + 0.0, self.elevation + 0.0)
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

fn turn_to(view: &View, upright: &Transform) -> nalgebra::Rotation3<f64> {
    let about = |axis, degrees: f64| nalgebra::Rotation3::from_axis_angle(&axis, degrees.to_radians());
    let upright = nalgebra::Rotation3::from_matrix_unchecked(upright.fixed_view::<3, 3>(0, 0).into());
    about(Vector::x_axis(), view.elevation) * about(Vector::y_axis(), -view.azimuth) * upright
}

impl Camera {
    /// One at a point of the upright model, which looks the way that a camera with this view does.
    pub(crate) fn standing(eye: Point, upright: &Transform, view: &View, samples: usize) -> Self {
        let (turn, middle) = (turn_to(view, upright), samples as f64 / 2.0);
        let shift = turn_to(view, &Transform::identity()) * -eye.coords;
        let to_camera = turn.to_homogeneous().append_translation(&shift).append_scaling(1.0 / SURROUNDINGS);
        Self { turn, to_camera, center: [0.0; 2], zoom: middle / WIDE_LENS, middle }
    }

    /// A camera for each view. They share the least frame that holds the model in all.
    pub(crate) fn framing(model: &Model, upright: &Transform, views: &[View], samples: usize) -> Vec<Self> {
        let normalizing = model.bounds().normalizing();
        let unframed = |view: &View| {
            let turn = turn_to(view, upright);
            let to_camera = (turn.to_homogeneous() * normalizing).append_translation(&(Vector::z() * -DISTANCE));
            Self { turn, to_camera, center: [0.0; 2], zoom: 1.0, middle: samples as f64 / 2.0 }
        };
        let (cameras, used) = (
            Vec::from_iter(views.iter().map(unframed)),
            Vec::from_iter(model.surfaces.iter().map(|surface| surface.mesh().used_vertices())),
        );
        let corners = || {
            model
                .surfaces
                .iter()
                .zip(&used)
                .flat_map(|(surface, used)| surface.mesh().positions().iter().zip(used))
                .filter(|(_, is_used)| **is_used)
        };
        let seen: Bounds =
            cameras.iter().flat_map(|camera| corners().map(|(corner, _)| camera.flatten(corner))).collect();
        let (center, zoom) = (
            [seen.center().x, seen.center().y],
            samples as f64 * (1.0 - 2.0 * MARGIN) / seen.size().xy().max().max(1e-9),
        );
        cameras.into_iter().map(|camera| Self { center, zoom, ..camera }).collect()
    }

    /// The width of a sample at the middle of the model, in diagonals.
    pub(crate) fn sample_width(&self) -> f32 {
        (DISTANCE / self.zoom) as f32
    }

    /// The point in the camera's frame that a sample shows, given the inverse of its depth.
    #[inline]
    pub(crate) fn unproject(&self, row: usize, column: usize, nearness: f32) -> Vector3<f32> {
        let [x, y] = [column as f64 + 0.5 - self.middle, self.middle - row as f64 - 0.5];
        Vector::new(x / self.zoom + self.center[0], y / self.zoom + self.center[1], -1.0).cast() / nearness
    }

    #[inline]
    fn flatten(&self, point: &Point) -> Point {
        let seen = self.to_camera * point.to_homogeneous();
        Point::new(seen.x, seen.y, 1.0) / if seen.z.abs() < 1e-9 { 1e-9 } else { -seen.z }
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
