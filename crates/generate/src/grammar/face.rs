use super::patterns::Pattern;
use crate::plane::{Polygon, Spot, filled};
use crate::scene::raised;
use shapewright_mesh::{Point, Vector};
use std::sync::Arc;

/// One bit for each of a grammar's tags.
pub(super) type Tags = u64;

/// Those that operations give, in the order of their bits.
pub(super) const TAGS: [&str; 10] =
    ["top", "bottom", "side", "roof", "gable", "eave", "parapet", "border", "inner", "facing"];
pub(super) const TOP: Tags = 1;
pub(super) const BOTTOM: Tags = 1 << 1;
pub(super) const SIDE: Tags = 1 << 2;
pub(super) const ROOF: Tags = 1 << 3;
pub(super) const GABLE: Tags = 1 << 4;
pub(super) const EAVE: Tags = 1 << 5;
pub(super) const PARAPET: Tags = 1 << 6;
pub(super) const BORDER: Tags = 1 << 7;
pub(super) const INNER: Tags = 1 << 8;
pub(super) const FACING: Tags = 1 << 9;

/// A face is level if its normal is nearer to upright than this.
pub(super) const LEVEL: f64 = 0.9999;

#[derive(Clone, Default)]
pub(super) struct Look {
    /// In sRGB, with its opacity.
    pub(super) colour: Option<[u8; 4]>,
    pub(super) pattern: Option<Arc<Pattern>>,
    /// In the face's plane, the size of its texture, and where that starts.
    pub(super) mapping: Option<[[f32; 2]; 2]>,
    /// Whether it follows the ground, and is shaded as smoothly.
    pub(super) is_draped: bool,
}

/// A flat polygon that runs counter-clockwise as seen from its front. In a shape of lines or points, it is one of those.
#[derive(Clone, Default)]
pub(super) struct Face {
    /// Its outline's, and then those of each hole.
    pub(super) corners: Vec<Point>,
    /// Where each hole starts among them.
    pub(super) holes: Vec<u32>,
    pub(super) tags: Tags,
    pub(super) look: Look,
}

/// A plane, with x to the right and y upwards as seen from its front. On a level one, x is east.
#[derive(Clone, Copy)]
pub(super) struct Flat {
    pub(super) x: Vector,
    pub(super) y: Vector,
    pub(super) normal: Vector,
    pub(super) offset: f64,
}

impl Flat {
    pub(super) fn new(normal: Vector, offset: f64) -> Self {
        let x = if normal.y.abs() > LEVEL { Vector::x() - normal * normal.x } else { Vector::y().cross(&normal) }
            .normalize();
        Self { x, y: normal.cross(&x), normal, offset }
    }

    pub(super) fn spot(&self, point: &Point) -> Spot {
        Spot::new(self.x.dot(&point.coords), self.y.dot(&point.coords))
    }

    /// So far in front of it.
    pub(super) fn point(&self, spot: &Spot, height: f64) -> Point {
        (self.x * spot.x + self.y * spot.y + self.normal * (self.offset + height)).into()
    }
}

pub(super) fn plan(point: &Point) -> Spot {
    point.xz().coords
}

fn ring_area(ring: &[Point]) -> Vector {
    ring.windows(2).map(|pair| (pair[0] - ring[0]).cross(&(pair[1] - ring[0]))).sum::<Vector>() / 2.0
}

impl Face {
    /// Another with its tags and its look.
    pub(super) fn with_rings<R: IntoIterator<Item = Point>>(&self, rings: impl IntoIterator<Item = R>) -> Self {
        let mut face = Self { corners: Vec::new(), holes: Vec::new(), tags: self.tags, look: self.look.clone() };
        for ring in rings {
            face.holes.extend((!face.corners.is_empty()).then_some(face.corners.len() as u32));
            face.corners.extend(ring);
        }
        face
    }

    pub(super) fn with_polygon(&self, polygon: &Polygon, flat: &Flat, height: f64) -> Self {
        self.with_rings(polygon.iter().map(|ring| ring.iter().map(|corner| flat.point(corner, height))))
    }

    /// The same for a polygon of the ground.
    pub(super) fn with_plan(&self, polygon: &Polygon, height: f64) -> Self {
        self.with_rings(polygon.iter().map(|ring| ring.iter().rev().map(|corner| raised(corner, height))))
    }

    /// With one tag in place of those that say which part of a solid it is.
    pub(super) fn tagged(self, tag: Tags) -> Self {
        Self { tags: self.tags & !(FACING - 1) | tag, ..self }
    }

    pub(super) fn reversed(&self) -> Self {
        self.with_rings(self.rings().map(|ring| ring.iter().rev().copied()))
    }

    pub(super) fn rings(&self) -> impl Iterator<Item = &[Point]> + Clone {
        let start = |ring: usize| {
            if ring == 0 { 0 } else { self.holes.get(ring - 1).map_or(self.corners.len(), |&start| start as usize) }
        };
        (0..=self.holes.len()).map(move |ring| &self.corners[start(ring)..start(ring + 1)])
    }

    pub(super) fn edges(&self) -> impl Iterator<Item = [Point; 2]> {
        self.rings().flat_map(|ring| (0..ring.len()).map(|index| [ring[index], ring[(index + 1) % ring.len()]]))
    }

    /// Its normal, times its area.
    pub(super) fn area(&self) -> Vector {
        self.rings().map(ring_area).sum()
    }

    pub(super) fn normal(&self) -> Vector {
        self.area().try_normalize(1e-12).unwrap_or_else(Vector::y)
    }

    pub(super) fn flat(&self) -> Flat {
        let normal = self.normal();
        Flat::new(normal, self.corners.first().map_or(0.0, |corner| normal.dot(&corner.coords)))
    }

    pub(super) fn polygon(&self, flat: &Flat) -> Polygon {
        self.rings().map(|ring| ring.iter().map(|corner| flat.spot(corner)).collect()).collect()
    }

    /// Whether a point is within it, as both are seen in some plane.
    pub(super) fn holds(&self, point: Spot, seen: impl Fn(&Point) -> Spot) -> bool {
        let is_passed = |&[a, b]: &[Spot; 2]| {
            (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
        };
        self.edges().map(|ends| ends.map(|end| seen(&end))).filter(is_passed).count() % 2 == 1
    }

    pub(super) fn is_convex(&self) -> bool {
        let (area, count) = (self.area(), self.corners.len());
        let turns_left = |index: usize| {
            let [a, b, c] = [0, 1, 2].map(|step| self.corners[(index + step) % count]);
            let turn = (b - a).cross(&(c - b)).dot(&area);
            turn > 1e-12 || turn > -1e-12 && (b - a).dot(&(c - b)) >= 0.0
        };
        self.holes.is_empty() && (0..count).all(turns_left)
    }

    /// The proper polygons in it, after a cut has left its rings running along each other.
    pub(super) fn mended(self) -> Vec<Self> {
        if self.area().norm() < 1e-8 {
            return Vec::new();
        } else if self.is_convex() {
            return vec![self];
        }
        let flat = self.flat();
        filled(&self.polygon(&flat), false).iter().map(|polygon| self.with_polygon(polygon, &flat, 0.0)).collect()
    }
}
