//! The coarse parts of a body, on its tiles.

use super::BodyPlan;
use super::figure::{Figure, Member};
use shapewright_segment::Mosaic;

/// The trunk, the head, the two fore limbs, the two hind limbs, or the tail.
pub(super) type Region = u32;
pub(super) const TRUNK: Region = 0;
pub(super) const HEAD: Region = 1;
pub(super) const FORE: [Region; 2] = [2, 3];
pub(super) const HIND: [Region; 2] = [4, 5];
pub(super) const TAIL: Region = 6;
/// A weapon or a shield.
pub(super) const HELD: Region = 7;

/// How dearly a border leaves its ring. A crease draws it from about the root of 1.6 over this.
const LIMB_STIFFNESS: f32 = 400.0;
const HEAD_STIFFNESS: f32 = 100.0;

/// A limb holds a tile no harder for being deeper in it than this, so hair that lies on an arm stays with the head.
const MAX_CLAIM: f32 = 0.025;
/// The slopes of the cuts at the shoulder and the hip.
const SLANTS: [f32; 2] = [1.0, 0.5];

/// Cuts each member off at its root, or in a crease nearby.
pub(super) fn regions(mosaic: &Mosaic, figure: &Figure, plan: BodyPlan) -> Vec<Region> {
    let members = Vec::from_iter(figure.members());
    let beyond = |tile: usize, region: Region| {
        let Member { tip, root } = members[region as usize - 1];
        let past_root = tip.distances[tile] - root.distance;
        let pair = if FORE.contains(&region) { figure.fore } else { figure.hind };
        if plan != BodyPlan::Humanoid || region == HEAD {
            return past_root;
        }
        // A limb's outer side reaches on past its fork, to the top of the shoulder or the hip.
        let outwards =
            (root.center * 2.0 - pair[0].root.center - pair[1].root.center).try_normalize(0.0).unwrap_or_default();
        let offset = (mosaic.tiles()[tile].center - root.center).dot(&outwards);
        let slant = SLANTS[usize::from(HIND.contains(&region))];
        past_root - slant * (offset + root.radius).clamp(0.0, 2.0 * root.radius)
    };
    mosaic.cheapest_labels(members.len() as u32 + 1, |tile, region| match region {
        TRUNK => 0.0,
        HEAD => HEAD_STIFFNESS * beyond(tile, region),
        _ => LIMB_STIFFNESS * beyond(tile, region).max(-MAX_CLAIM),
    })
}
