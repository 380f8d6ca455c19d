use crate::{square_to, unit};
use nalgebra::Matrix3;
use shapewright_mesh::{Transform, Vector};

/// Which way a model stands and faces, in its own coordinates.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(into = "[[f64; 3]; 2]", from = "[[f64; 3]; 2]")]
pub struct Frame {
    up: Vector,
    front: Vector,
}

impl Default for Frame {
    /// y up, and the front towards +z.
    fn default() -> Self {
        Self { up: Vector::y(), front: Vector::z() }
    }
}

impl Frame {
    /// The front is made square to `up`. Where either gives no direction, the usual one takes its place.
    pub fn new(up: Vector, front: Vector) -> Self {
        let up = up.try_normalize(0.0).filter(|up| up.sum().is_finite()).unwrap_or_else(Vector::y);
        // Turning z up to y up takes -y to the front.
        let fronts = [unit(front), Vector::z(), Vector::y() * -up.z.signum()];
        let front = fronts
            .into_iter()
            .find_map(|front| square_to(front, up).try_normalize(1e-3).filter(|front| front.sum().is_finite()));
        Self { up: up.add_scalar(0.0), front: front.unwrap_or_else(Vector::x).add_scalar(0.0) }
    }

    /// A unit vector.
    pub fn up(&self) -> Vector {
        self.up
    }

    /// A unit vector, square to `up`.
    pub fn front(&self) -> Vector {
        self.front
    }

    /// The model's own left, which is +x in the usual frame.
    pub fn left(&self) -> Vector {
        self.up.cross(&self.front)
    }

    /// The turn that gives the model y up and its front towards +z.
    pub fn to_upright(&self) -> Transform {
        self.axes().transpose().to_homogeneous()
    }

    /// Left, up and front, as columns.
    pub(crate) fn axes(&self) -> Matrix3<f64> {
        Matrix3::from_columns(&[self.left(), self.up, self.front])
    }

    /// With each direction moved to a coordinate axis, if one is within an angle in degrees.
    pub(crate) fn snapped(&self, within: f64) -> Self {
        let snap = |direction: Vector| {
            let axis = Vector::ith(direction.iamax(), direction[direction.iamax()].signum());
            if axis.angle(&direction) < within.to_radians() { axis } else { direction }
        };
        let leaning = Self::new(snap(self.up), self.front);
        Self::new(leaning.up, snap(leaning.front))
    }
}

impl From<Frame> for [[f64; 3]; 2] {
    fn from(frame: Frame) -> Self {
        [frame.up.into(), frame.front.into()]
    }
}

impl From<[[f64; 3]; 2]> for Frame {
    fn from([up, front]: [[f64; 3]; 2]) -> Self {
        Self::new(up.into(), front.into())
    }
}
