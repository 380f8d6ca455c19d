use crate::{Crs, Record};
use shapewright_mesh::interrupt::checkpoint;

/// Of one feature.
const MAX_CORNERS: usize = 1_000_000;

/// East, north and up, in a source's own system. A height that is not known is not a number.
pub type Coordinates = [f64; 3];

/// What a feature's parts are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Sort {
    /// Each has points.
    Points,
    /// Each is a line.
    Lines,
    /// Each is a ring, which may run either way. What lies in an odd number of them is inside.
    Area,
}

/// One thing on a map.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Feature {
    /// Its own, or else its number in its source, from 1.
    pub id: String,
    /// What its parts are.
    pub sort: Sort,
    /// Its geometry.
    pub parts: Vec<Vec<Coordinates>>,
    /// Its attributes.
    pub record: Record,
}

impl Feature {
    /// One with all its fields.
    pub fn new(id: impl ToString, sort: Sort, parts: Vec<Vec<Coordinates>>, record: Record) -> Self {
        Self { id: id.to_string(), sort, parts, record }
    }
}

/// What is known of a source once it has been read.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Summary {
    /// The coordinate system, if it names one.
    pub crs: Option<Crs>,
    /// Whether it is a generated scene, which is in local metres already.
    pub is_local: bool,
    /// The number of features that were given.
    pub count: usize,
    /// The number that were left out.
    pub skipped: usize,
    /// Which of them came first, and why.
    pub first_skipped: Option<String>,
    /// What else its user should know, such as that a server cut it short.
    pub notes: Vec<String>,
}

/// What every reader gives its features to.
pub(crate) struct Sink<'a> {
    pub(crate) summary: Summary,
    pub(crate) take: &'a mut dyn FnMut(Feature),
}

impl Sink<'_> {
    pub(crate) fn give(&mut self, mut feature: Feature) {
        checkpoint();
        let fewest = 1 + feature.sort as usize;
        for ring in feature.parts.iter_mut().filter(|_| feature.sort == Sort::Area) {
            if ring.len() > 1 && ring[0][..2] == ring[ring.len() - 1][..2] {
                ring.pop();
            }
        }
        feature.parts.retain(|part| part.len() >= fewest);
        let corners = feature.parts.iter().flatten();
        if feature.parts.is_empty() {
            self.skip(&feature.id, "it has too few points");
        } else if corners.clone().count() > MAX_CORNERS {
            self.skip(&feature.id, &format!("it is past the limit of {MAX_CORNERS} points"));
        } else if !corners.clone().all(|[x, y, _]| x.is_finite() && y.is_finite()) {
            self.skip(&feature.id, "a coordinate is no number");
        } else {
            self.summary.count += 1;
            (self.take)(feature);
        }
    }

    pub(crate) fn skip(&mut self, id: &str, why: &str) {
        checkpoint();
        self.summary.skipped += 1;
        self.summary.first_skipped.get_or_insert_with(|| format!("feature {id:.60}: {why}"));
    }
}
