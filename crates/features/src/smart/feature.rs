use serde::{Deserialize, Serialize};

/// What a feature is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum FeatureKind {
    /// A level surface for things to stand on.
    Support,
    /// A surface to sit or lie on.
    Seat,
    /// A space to keep things in.
    Storage,
    /// A space that must stay free for it to be used.
    Clearance,
    /// A bar that a hand can close around.
    Handle,
}

impl FeatureKind {
    /// Every kind.
    pub const ALL: [Self; 5] = [Self::Support, Self::Seat, Self::Storage, Self::Clearance, Self::Handle];

    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        ["support", "seat", "storage", "clearance", "handle"][self as usize]
    }
}

/// A region on or around an object that says how it is used. Places and lengths are in the model's own coordinates.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct SmartFeature {
    /// What it is for.
    pub kind: FeatureKind,
    /// From 0 to 1.
    pub confidence: f64,
    /// A point well within a surface or the floor of a space, or the middle of a handle.
    pub position: [f64; 3],
    /// The edge of a surface or of a space's floor, counter-clockwise seen from above.
    pub outline: Vec<[f64; 3]>,
    /// Where something stands in the way within that.
    pub holes: Vec<Vec<[f64; 3]>>,
    /// How far above the object's lowest point it is.
    pub height: f64,
    /// The free height above a surface, unless there is no limit, or the height of a space.
    pub headroom: Option<f64>,
    /// The free area of a surface or a floor.
    pub area: Option<f64>,
    /// How much a storage space holds.
    pub volume: Option<f64>,
    /// Whether a storage space lies behind a door or a lid, so that its size is a guess.
    pub is_shut: bool,
    /// How a handle is held.
    pub grasp: Option<Grasp>,
}

impl SmartFeature {
    /// One with nothing but its place.
    pub fn new(kind: FeatureKind, position: [f64; 3], height: f64) -> Self {
        let (outline, holes) = (Vec::new(), Vec::new());
        Self {
            kind,
            confidence: 0.0,
            position,
            outline,
            holes,
            height,
            headroom: None,
            area: None,
            volume: None,
            is_shut: false,
            grasp: None,
        }
    }
}

/// How a hand holds a handle. A hand's size is its length from the wrist to the fingertips.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Grasp {
    /// The unit vector along the handle, from the little finger to the thumb.
    pub axis: [f64; 3],
    /// The unit vector from the wrist to the handle, along which the hand comes.
    pub direction: [f64; 3],
    /// The handle's mean diameter.
    pub diameter: f64,
    /// Its length.
    pub length: f64,
    /// The smallest hand that closes around it, and the largest that has room there.
    pub hands: [f64; 2],
}

impl Grasp {
    /// The length of an adult's hand, in metres.
    pub const ADULT_HAND: f64 = 0.19;

    /// Whether a hand of this size can hold it.
    pub fn fits(&self, hand: f64) -> bool {
        (self.hands[0]..=self.hands[1]).contains(&hand)
    }

    /// Where the wrist of a hand of this size is, given the middle of the handle.
    pub fn wrist(&self, middle: [f64; 3], hand: f64) -> [f64; 3] {
        std::array::from_fn(|axis| middle[axis] - self.direction[axis] * (0.35 * hand + self.diameter / 2.0))
    }
}
