//! Doors and windows.

use super::{Builder, Paint};
use crate::plane::Segment;

/// In metres, a frame's width.
const FRAME: f64 = 0.06;
pub(crate) const TRIM: Paint = ("trim", [250, 249, 245], 1.0);
const LEAF: Paint = ("door", [150, 108, 74], 1.0);
const GLASS: Paint = ("glass", [170, 214, 240], 0.55);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Filling {
    Glass,
    Leaf,
    /// A doorway that stays open.
    Nothing,
}

/// A frame with its filling, in a wall that lies outward of a segment.
pub(crate) fn fit_out(
    wall: &mut Builder,
    segment: &Segment,
    [bottom, top]: &[f64; 2],
    filling: Filling,
    thickness: f64,
) {
    let (is_door, is_inner) = (filling != Filling::Glass, filling == Filling::Nothing);
    let (width, through, sheet) = (
        segment.length(),
        [-thickness - if is_inner { 0.0 } else { 0.004 }, 0.004],
        [-0.6, -0.4].map(|share| share * thickness),
    );
    let foot = if is_door { *bottom } else { bottom + FRAME };
    [0.0, width - FRAME]
        .into_iter()
        .for_each(|from| wall.slab(segment.between(from, from + FRAME), through, [foot, top - FRAME], TRIM));
    [[*bottom, foot], [top - FRAME, *top]].into_iter().for_each(|heights| wall.slab(*segment, through, heights, TRIM));
    if !is_inner {
        wall.slab(
            segment.between(FRAME, width - FRAME),
            sheet,
            [foot, top - FRAME],
            if is_door { LEAF } else { GLASS },
        );
    }
    match (is_door, is_inner) {
        (true, false) => wall.slab(segment.between(0.13, 0.25), [sheet[1], 0.003], [1.0, 1.03], TRIM),
        (false, _) if width > 1.0 => {
            wall.slab(segment.between(width / 2.0 - 0.02, width / 2.0 + 0.02), through, [foot, top - FRAME], TRIM)
        }
        _ => {}
    }
}
