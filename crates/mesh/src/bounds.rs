use crate::{Point, Transform, Vector};

/// An axis-aligned box. Collect one from points.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    /// The corner with the least coordinates.
    pub min: Point,
    /// The corner with the greatest coordinates.
    pub max: Point,
}

impl Bounds {
    /// The box that holds nothing.
    pub const EMPTY: Self = Self {
        min: Point::new(f64::INFINITY, f64::INFINITY, f64::INFINITY),
        max: Point::new(f64::NEG_INFINITY, f64::NEG_INFINITY, f64::NEG_INFINITY),
    };

    /// The least box that holds both.
    #[inline]
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.inf(&other.min), max: self.max.sup(&other.max) }
    }

    /// Whether the two have a point in common.
    #[inline]
    pub fn touches(&self, other: &Self) -> bool {
        (0..3).all(|axis| self.min[axis] <= other.max[axis] && other.min[axis] <= self.max[axis])
    }

    /// The extent along each axis; zero if the box is empty.
    #[inline]
    pub fn size(&self) -> Vector {
        (self.max - self.min).sup(&Vector::zeros())
    }

    /// The length of the diagonal. Algorithms measure their lengths against it.
    pub fn diagonal(&self) -> f64 {
        self.size().norm()
    }

    /// The middle; the origin if the box is empty.
    #[inline]
    pub fn center(&self) -> Point {
        if self.min.x > self.max.x { Point::origin() } else { nalgebra::center(&self.min, &self.max) }
    }

    /// The map that centres the box on the origin and gives it a diagonal of one.
    pub fn normalizing(&self) -> Transform {
        let scale = 1.0 / self.diagonal();
        Transform::new_scaling(if scale.is_finite() { scale } else { 1.0 }).prepend_translation(&-self.center().coords)
    }
}

impl FromIterator<Point> for Bounds {
    fn from_iter<I: IntoIterator<Item = Point>>(points: I) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, p| bounds.union(Self { min: p, max: p }))
    }
}
