//! What the readers of XML and PBF give.

use crate::{Coordinates, Record};

/// OpenStreetMap's own precision, in parts of a degree.
const PRECISION: f64 = 1e7;

/// A longitude and a latitude, in OpenStreetMap's own precision.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Location([i32; 2]);

impl Location {
    /// There is none off the earth, which is how writers mark a location that they do not know.
    pub(super) fn new(longitude: f64, latitude: f64) -> Option<Self> {
        let is_on_earth = longitude.abs() <= 180.0 && latitude.abs() <= 90.0;
        is_on_earth.then(|| Self([longitude, latitude].map(|angle| (angle * PRECISION).round() as i32)))
    }

    pub(super) fn degrees(self) -> Coordinates {
        let [longitude, latitude] = self.0.map(|angle| f64::from(angle) / PRECISION);
        [longitude, latitude, f64::NAN]
    }
}

/// A point of a way. Overpass's `out geom` and osmium's `add-locations-to-ways` write its location there.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct WayNode {
    pub(super) id: Option<i64>,
    pub(super) location: Option<Location>,
}

/// A way that bounds a relation.
pub(crate) struct Member {
    pub(super) way: i64,
    /// They are empty unless the relation carries its members' geometry.
    pub(super) nodes: Vec<WayNode>,
}

impl Member {
    pub(super) fn is_boundary(role: &str) -> bool {
        matches!(role, "outer" | "inner" | "")
    }
}

pub(crate) enum Geometry {
    Node(Option<Location>),
    Way(Vec<WayNode>),
    Relation(Vec<Member>),
}

pub(crate) struct Element {
    pub(super) id: i64,
    pub(super) version: Option<i32>,
    /// History files and editors keep what was deleted.
    pub(super) is_deleted: bool,
    pub(super) geometry: Geometry,
    pub(super) tags: Record,
}

/// What is called with each element.
pub(crate) type Visit<'a> = &'a mut dyn FnMut(Element);

/// What a server wrote in its answer beside the elements.
pub(crate) type Remarks = Vec<String>;
