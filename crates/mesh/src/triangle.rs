//! Queries on one triangle.

use crate::{Point, Vector};

/// The point of a triangle that is closest to `point`, by its Voronoi regions (Ericson, *Real-Time Collision
/// Detection*, 5.1.5). The triangle may be degenerate.
#[inline]
pub fn closest_point(&[a, b, c]: &[Point; 3], point: &Point) -> Point {
    let (ab, ac) = (b - a, c - a);
    let along = |from: &Point| (ab.dot(&(point - from)), ac.dot(&(point - from)));
    let ((d1, d2), (d3, d4), (d5, d6)) = (along(&a), along(&b), along(&c));
    let (weight_a, weight_b, weight_c) = (d3 * d6 - d5 * d4, d5 * d2 - d1 * d6, d1 * d4 - d3 * d2);
    let sum = weight_a + weight_b + weight_c;
    // The sum is the squared area, and mere noise in a sliver.
    if weight_a > 0.0 && weight_b > 0.0 && weight_c > 0.0 && sum > 1e-14 * ab.norm_squared() * ac.norm_squared() {
        return a + (ab * weight_b + ac * weight_c) / sum;
    }
    let on_side = |from: Point, side: Vector, reach: f64| match reach > 0.0 {
        true => from + side * (reach / side.norm_squared()).min(1.0),
        false => from,
    };
    let nearer = |p: Point, q: Point| if (q - point).norm_squared() < (p - point).norm_squared() { q } else { p };
    nearer(nearer(on_side(a, ab, d1), on_side(a, ac, d2)), on_side(b, c - b, d4 - d3))
}

/// The multiple of `direction` at which a ray meets a triangle from either side (Möller and Trumbore 1997).
#[inline]
pub fn ray_distance(&[a, b, c]: &[Point; 3], origin: &Point, direction: &Vector) -> Option<f64> {
    /// Widens the triangle, so that no ray slips between two neighbours.
    const MARGIN: f64 = 1e-10;
    let (ab, ac, from_a) = (b - a, c - a, origin - a);
    let (p, q) = (direction.cross(&ac), from_a.cross(&ab));
    let scale = ab.dot(&p).recip();
    let (u, v, distance) = (from_a.dot(&p) * scale, direction.dot(&q) * scale, ac.dot(&q) * scale);
    (u >= -MARGIN && v >= -MARGIN && u + v <= 1.0 + MARGIN && distance >= 0.0).then_some(distance)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn closest_points_in_each_region_and_on_a_sliver() {
        let triangle = [[0.0, 0.0, 0.0], [2.0, 0.0, 0.0], [0.0, 2.0, 0.0]].map(Point::from);
        let cases =
            [([0.5, 0.5, 3.0], [0.5, 0.5, 0.0]), ([-1.0, -1.0, 0.0], [0.0; 3]), ([2.0, 2.0, 1.0], [1.0, 1.0, 0.0])];
        for (point, closest) in cases {
            assert_eq!(closest_point(&triangle, &point.into()), closest.into());
        }
        let sliver = [triangle[0], triangle[0], triangle[1]];
        assert_eq!(closest_point(&sliver, &Point::new(1.0, 1.0, 0.0)), Point::new(1.0, 0.0, 0.0));
    }
}
