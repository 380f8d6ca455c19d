//! Cutting by planes.

use super::face::{BOTTOM, Face, Flat, LEVEL, SIDE, TOP};
use super::shape::Body;
use crate::plane::{Rect, filled};
use shapewright_maps::Sort;
use shapewright_mesh::{Point, Vector};

/// In metres. What is nearer to a plane lies in it.
const THIN: f64 = 1e-7;

/// What of a face is at least so far along a way (Sutherland and Hodgman 1974). If it is not convex, it is yet to be
/// [mended](Face::mended).
pub(super) fn beyond(face: &Face, way: Vector, least: f64) -> Option<Face> {
    let past = |corner: &Point| Some(way.dot(&corner.coords) - least).filter(|past| past.abs() > THIN).unwrap_or(0.0);
    let ring = |ring: &[Point]| {
        let mut kept = Vec::with_capacity(ring.len() + 1);
        for (a, b) in ring.iter().zip(ring.iter().cycle().skip(1)) {
            let [from, to] = [a, b].map(past);
            kept.extend(
                [(from >= 0.0).then_some(*a), (from * to < 0.0).then(|| a.lerp(b, from / (from - to)))]
                    .into_iter()
                    .flatten(),
            );
        }
        kept
    };
    let mut rings = face.rings().map(ring);
    let outline = rings.next().filter(|outline| outline.len() > 2)?;
    Some(face.with_rings([outline].into_iter().chain(rings.filter(|hole| hole.len() > 2))))
}

pub(super) fn within(face: &Face, way: Vector, [from, to]: [f64; 2]) -> Option<Face> {
    beyond(&beyond(face, way, from)?, -way, -to)
}

/// The pieces of a face between the multiples of a step along a way. They too are yet to be mended.
pub(super) fn strips(face: &Face, way: Vector, step: f64) -> impl Iterator<Item = Face> {
    let places = face.corners.iter().map(|corner| way.dot(&corner.coords) / step);
    let [first, last] = [places.clone().fold(f64::MAX, f64::min) + THIN, places.fold(f64::MIN, f64::max) - THIN]
        .map(|place| place.floor() as i64);
    (first..=last.max(first))
        .filter_map(move |strip| within(face, way, [strip, strip + 1].map(|end| end as f64 * step)))
}

/// The stretches of a line between two places along a way.
pub(super) fn stretches(line: &[Point], way: Vector, [from, to]: [f64; 2]) -> Vec<Vec<Point>> {
    let mut all = Vec::<Vec<Point>>::new();
    for ends in line.windows(2) {
        let [a, b] = [0, 1].map(|end| way.dot(&ends[end].coords));
        if a.max(b) <= from && a != b || a.max(b) < from || a.min(b) >= to {
            continue;
        }
        let cut = |end: usize, own: f64| {
            if (from..=to).contains(&own) {
                ends[end]
            } else {
                ends[0].lerp(&ends[1], (own.clamp(from, to) - a) / (b - a))
            }
        };
        match all.last_mut().filter(|open| open.last() == Some(&cut(0, a))) {
            Some(open) => open.push(cut(1, b)),
            None => all.push(vec![cut(0, a), cut(1, b)]),
        }
    }
    all
}

impl Body {
    /// Its faces add up to no area, as those of a closed surface do.
    fn is_solid(&self) -> bool {
        self.sort == Sort::Area
            && self.faces.len() > 3
            && self.faces.iter().map(Face::area).sum::<Vector>().norm() < 1e-4
    }

    /// The faces that close a solid where it is cut, and that look along the way. They are where the shadows of all that
    /// is cut off do not cancel.
    fn section(&self, way: Vector, place: f64) -> Vec<Face> {
        let flat = Flat::new(way, place);
        let cut_off =
            self.faces.iter().filter(|face| face.corners.iter().any(|corner| way.dot(&corner.coords) > place + THIN));
        let shadows =
            Vec::from_iter(cut_off.filter_map(|face| beyond(face, way, place)).flat_map(|face| face.polygon(&flat)));
        let tag = if way.y.abs() < LEVEL {
            SIDE
        } else if way.y > 0.0 {
            TOP
        } else {
            BOTTOM
        };
        filled(&shadows, true)
            .iter()
            .map(|polygon| self.faces[0].with_polygon(polygon, &flat, 0.0).tagged(tag))
            .collect()
    }

    pub(super) fn cut_to(&self, Rect { min, max }: &Rect) -> Self {
        self.slice(Vector::x(), [min.x, max.x]).slice(Vector::z(), [min.y, max.y])
    }

    /// What lies between two places along a way. A face in one of those planes goes with what is behind it.
    pub(super) fn slice(&self, way: Vector, [from, to]: [f64; 2]) -> Self {
        let lies_at =
            |face: &Face, place: f64| face.corners.iter().all(|corner| (way.dot(&corner.coords) - place).abs() <= THIN);
        let is_own = |face: &&Face| {
            to - from < THIN
                || !(lies_at(face, from) && face.area().dot(&way) > 0.0
                    || lies_at(face, to) && face.area().dot(&way) < 0.0)
        };
        let mut faces: Vec<Face> = match self.sort {
            Sort::Area => self
                .faces
                .iter()
                .filter(is_own)
                .filter_map(|face| within(face, way, [from, to]))
                .flat_map(Face::mended)
                .collect(),
            Sort::Lines => self
                .faces
                .iter()
                .flat_map(|line| {
                    stretches(&line.corners, way, [from, to]).into_iter().map(|own| line.with_rings([own]))
                })
                .collect(),
            Sort::Points => self
                .faces
                .iter()
                .filter(|point| (from - THIN..to + THIN).contains(&way.dot(&point.corners[0].coords)))
                .cloned()
                .collect(),
        };
        if self.is_solid() && !faces.is_empty() {
            faces.extend([self.section(way, to), self.section(-way, -from)].concat());
        }
        self.with_faces(faces)
    }
}
