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

    /// The box around a triangle.
    #[inline(always)]
    pub fn of_triangle(&[a, b, c]: &[Point; 3]) -> Self {
        Self { min: least(least(a, b), c), max: greatest(greatest(a, b), c) }
    }

    /// The least box that holds both.
    #[inline(always)]
    pub fn union(self, other: Self) -> Self {
        Self { min: least(self.min, other.min), max: greatest(self.max, other.max) }
    }

    /// The box with a margin on every side.
    #[inline]
    pub fn widened(self, margin: f64) -> Self {
        Self { min: self.min - Vector::repeat(margin), max: self.max + Vector::repeat(margin) }
    }

    /// Whether the two have a point in common.
    #[inline(always)]
    pub fn touches(&self, other: &Self) -> bool {
        let below = |a: &Point, b: &Point| (a.x <= b.x) & (a.y <= b.y) & (a.z <= b.z);
        below(&self.min, &other.max) & below(&other.min, &self.max)
    }

    #[inline(always)]
    pub(crate) fn squared_distance(&self, point: &Point) -> f64 {
        (least(greatest(*point, self.min), self.max) - point).norm_squared()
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

/// Unlike `f64::min`, this is one instruction for each coordinate.
#[inline(always)]
fn least(a: Point, b: Point) -> Point {
    let least = |a: f64, b: f64| if a < b { a } else { b };
    Point::new(least(a.x, b.x), least(a.y, b.y), least(a.z, b.z))
}

#[inline(always)]
fn greatest(a: Point, b: Point) -> Point {
    let greatest = |a: f64, b: f64| if a > b { a } else { b };
    Point::new(greatest(a.x, b.x), greatest(a.y, b.y), greatest(a.z, b.z))
}
