use serde::{Deserialize, Serialize};

/// How a body is built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum BodyPlan {
    /// Upright, with two arms and two legs.
    Humanoid,
    /// On four legs.
    Quadruped,
}

impl BodyPlan {
    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        ["humanoid", "quadruped"][self as usize]
    }
}

/// A side, as the body itself would name it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
#[expect(missing_docs, reason = "the names say it")]
pub enum Side {
    Left,
    Right,
}

impl Side {
    /// The left, and then the right.
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        ["left", "right"][self as usize]
    }

    /// How H-Anim starts a name on this side.
    pub(super) fn prefix(self) -> &'static str {
        ["l_", "r_"][self as usize]
    }
}

/// A kind of body part. Parts do not overlap, so an arm ends at the wrist.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it")]
pub enum BodyPart {
    Trunk,
    Neck,
    Head,
    Arm,
    /// One without separate fingers.
    Hand,
    Palm,
    Finger,
    Fingertip,
    Leg,
    Foot,
    Tail,
}

impl BodyPart {
    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        ["trunk", "neck", "head", "arm", "hand", "palm", "finger", "fingertip", "leg", "foot", "tail"][self as usize]
    }
}

/// One part of one body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BodyLabel {
    /// What it is.
    pub part: BodyPart,
    /// The side of a limb or of anything on one.
    pub side: Option<Side>,
    /// A finger's number, from 1 for the thumb; 1 for a quadruped's front leg and 2 for its hind leg; else 0.
    pub number: u8,
}

impl BodyLabel {
    pub(super) const fn new(part: BodyPart, side: Option<Side>, number: u8) -> Self {
        Self { part, side, number }
    }

    /// Such as "head", "left hand", "right thumb", "left finger 3" or "right hind leg".
    pub fn name(self) -> String {
        let side = self.side.map_or(String::new(), |side| format!("{} ", side.name()));
        match (self.part, self.number) {
            (BodyPart::Finger, 1) => format!("{side}thumb"),
            (BodyPart::Leg, 1) => format!("{side}front leg"),
            (BodyPart::Leg, 2) => format!("{side}hind leg"),
            (part, 0) => format!("{side}{}", part.name()),
            (part, number) => format!("{side}{} {number}", part.name()),
        }
    }

    /// One word with its side, such as "left-hand" or "right-hind-leg". Fingers are not numbered.
    pub fn sided_word(self) -> String {
        Self { number: if self.part == BodyPart::Leg { self.number } else { 0 }, ..self }.name().replace(' ', "-")
    }

    /// The part that a palm, finger or fingertip belongs to. Any other is its own.
    pub fn whole(self) -> Self {
        match self.part {
            BodyPart::Palm | BodyPart::Finger | BodyPart::Fingertip => Self::new(BodyPart::Hand, self.side, 0),
            _ => self,
        }
    }

    /// Its place in the palette of `shapewright_segment::paint`. The right side is darker than the left.
    pub fn color(self) -> u32 {
        [0, 8, 1, 2, 3, 3, 7, 5, 4, 6, 9][self.part as usize] + if self.side == Some(Side::Right) { 12 } else { 0 }
    }

    /// A number for the piece of the body that it moves with. No bone pulls on another piece but across a joint.
    pub(crate) fn piece(self) -> u32 {
        let side = self.side.map_or(0, |side| side as u32 + 1);
        let kind = match self.part {
            BodyPart::Trunk => 0,
            BodyPart::Neck => 1,
            BodyPart::Head => 2,
            BodyPart::Tail => 3,
            BodyPart::Arm => 4,
            BodyPart::Hand | BodyPart::Palm => 5,
            BodyPart::Foot => 6,
            BodyPart::Leg => 7 + u32::from(self.number),
            BodyPart::Finger | BodyPart::Fingertip => 10 + u32::from(self.number),
        };
        3 * kind + side
    }
}
