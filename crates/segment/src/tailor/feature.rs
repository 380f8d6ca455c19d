use crate::ball::Loop;
use shapewright_mesh::Point;
use std::f64::consts::{PI, SQRT_2, TAU};

/// A plane's loop is 2π radii long, and one within this share of that may be flat.
const FLAT_LENGTH: f64 = 0.03;
/// It is, if the loop's centre is also within this many radii of the vertex. Otherwise it lies on a bend.
const FLAT_OFFSET: f64 = 0.06;

/// The shape around a vertex, by the loops in which a sphere around it cuts the surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Feature {
    /// One short loop, convex. Also a whole shell that is smaller than the sphere.
    Tip,
    /// One short loop, concave.
    Pit,
    /// One loop, convex.
    Mount,
    /// One loop, concave.
    Dip,
    /// One loop that is longer than a circle: a saddle.
    Blend,
    /// One loop like a circle.
    Flat,
    /// Two loops of like length, around matter.
    Limb,
    /// Two loops of like length, around empty space.
    Well,
    /// Two loops of unlike length, around matter.
    Joint,
    /// Two loops of unlike length, around empty space.
    Funnel,
    /// Three or more loops.
    Split,
}

impl Feature {
    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        ["tip", "pit", "mount", "dip", "blend", "flat", "limb", "well", "joint", "funnel", "split"][self as usize]
    }

    /// Its place in the palette.
    pub(crate) fn color(self) -> u32 {
        [3, 10, 1, 0, 2, 11, 5, 6, 7, 4, 8][self as usize]
    }

    pub(crate) fn of(loops: &[Loop], center: &Point, radius: f64) -> Self {
        let either = |is_full: bool, full: Self, empty: Self| if is_full { full } else { empty };
        match loops {
            [] => Self::Tip,
            [only] if only.length <= SQRT_2 * PI * radius => either(only.is_full, Self::Tip, Self::Pit),
            [only] if only.length > (1.0 + FLAT_LENGTH) * TAU * radius => Self::Blend,
            [only]
                if only.length > (1.0 - FLAT_LENGTH) * TAU * radius
                    && (only.center - center).norm() < FLAT_OFFSET * radius =>
            {
                Self::Flat
            }
            [only] => either(only.is_full, Self::Mount, Self::Dip),
            [a, b] => {
                // The longer may be flat, as where a limb meets a body, and then tells nothing.
                let [shorter, longer] = if a.length < b.length { [a, b] } else { [b, a] };
                match longer.length <= 2.0 * shorter.length {
                    true => either(shorter.is_full, Self::Limb, Self::Well),
                    false => either(shorter.is_full, Self::Joint, Self::Funnel),
                }
            }
            _ => Self::Split,
        }
    }
}
