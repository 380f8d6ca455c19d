//! How plainly two neighbouring regions are different parts. docs/figures.md tells how the weights were fitted.

use crate::mosaic::Marks;

/// The weight of each mark of a border.
const MARKS: [f32; 8] = [0.35, 1.3, 1.7, 0.75, 0.45, 0.55, 2.0, -2.5];
/// Of a difference in thickness.
const THICKNESS: f32 = 1.2;
/// Against a wide opening from one into the other.
const OPENING: f32 = 0.9;
/// Against a border that is long for the smaller region.
const LONG_BORDER: f32 = 0.65;
/// Of the regions' sizes, so that small ones merge first and none swallows the rest.
const SMALLER_AREA: f32 = 0.38;
const LARGER_AREA: f32 = 0.48;
/// Neighbours that are less distinct than this are one part.
pub(super) const THRESHOLD: f32 = 0.53;

/// An opening narrower than this share of the smaller region parts it no further.
const NARROW: f32 = 0.082;
/// From this share of the area, a region's size no longer counts against it.
const GROWN: f32 = 0.032;

/// What a region is like, in sums that add up when two merge.
#[derive(Clone, Copy, Default)]
pub(super) struct Bulk {
    pub(super) area: f32,
    /// The integral of its tiles' thickness.
    pub(super) thickness: f32,
}

impl Bulk {
    pub(super) fn mean_thickness(&self) -> f32 {
        self.thickness / self.area
    }
}

/// What lies between two regions.
#[derive(Clone, Copy, Default)]
pub(super) struct Contact {
    pub(super) length: f32,
    /// Integrated along the border.
    pub(super) marks: Marks,
    /// The area of the cut between them through the solid.
    pub(super) opening: f32,
}

pub(super) fn distinctness(a: &Bulk, b: &Bulk, contact: &Contact) -> f32 {
    let (smaller, larger) = (a.area.min(b.area), a.area.max(b.area));
    contact.marks.dot(&Marks::from(MARKS)) / contact.length
        + THICKNESS * (a.mean_thickness() - b.mean_thickness()).abs().min(1.0)
        - OPENING * (contact.opening / smaller + NARROW).ln()
        - LONG_BORDER * (contact.length / smaller.sqrt()).ln().max(0.0)
        + SMALLER_AREA * smaller.min(GROWN).ln()
        + LARGER_AREA * larger.ln()
}

/// What is taken from their distinctness if one has less than the share `detail` of the area.
pub(super) fn slightness(a: &Bulk, b: &Bulk, detail: f32) -> f32 {
    1.5 * (detail / a.area.min(b.area)).ln().max(0.0)
}
