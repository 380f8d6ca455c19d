//! A body's limbs with their sides, and the part that each triangle of its solid is.

use super::fingers::{Finger, fingers};
use super::limb::Limb;
use super::regions::{FORE, HEAD, HELD, HIND, Region, TAIL, TRUNK};
use super::stance::stance;
use super::sweep::Ring;
use super::{BodyLabel, BodyPart, BodyPlan, Side};
use crate::Frame;
use shapewright_mesh::Vector;
use shapewright_segment::Mosaic;

/// The shares of a slender arm's and leg's area that are hand and foot.
const WRIST: f32 = 0.22;
pub(super) const ANKLE: f32 = 0.16;
/// How far along the limb the elbow and the knee are.
pub(super) const ELBOW: f64 = 0.54;
pub(super) const KNEE: f64 = 0.5;
/// How dearly a wrist, an ankle or the top of a neck leaves its ring for a crease.
const STIFFNESS: f32 = 1_500.0;

/// Beyond a cut, a piece that is shorter than this holds on harder.
const FIRM: f32 = 0.12;

pub(super) struct Physique {
    pub(super) plan: BodyPlan,
    pub(super) frame: Frame,
    pub(super) head: Limb,
    pub(super) jaw: Ring,
    /// The left and the right, each with its cuff.
    pub(super) fore: [(Limb, Ring); 2],
    pub(super) hind: [(Limb, Ring); 2],
    pub(super) tail: Option<Limb>,
    pub(super) fingers: [Vec<Finger>; 2],
    /// For each of the solid's triangles. What the body holds has none.
    pub(super) labels: Vec<Option<BodyLabel>>,
    /// For each region, the label of its near part and that of its far one.
    pub(super) names: [[Option<BodyLabel>; 2]; HELD as usize + 1],
}

impl Physique {
    /// `is_far` tells, where a skin does, whether a tile is past the wrist, ankle or neck of its region.
    /// There is none if a limb or the head has no tiles.
    pub(super) fn new(
        mosaic: &Mosaic,
        plan: BodyPlan,
        front: Option<Vector>,
        regions: &[Region],
        is_far: impl Fn(usize) -> Option<bool>,
    ) -> Option<Self> {
        let seam = |of: &[Region]| {
            let nearest = mosaic
                .paths()
                .distances((0..).zip(regions).filter(|(_, region)| of.contains(region)).map(|(tile, _)| tile));
            let trunk = || (0..).zip(regions).filter(|(_, region)| **region == TRUNK).map(|(tile, _)| tile);
            let least = trunk().map(|tile: u32| nearest[tile as usize]).fold(f32::INFINITY, f32::min);
            Vec::from_iter(trunk().filter(|&tile| nearest[tile as usize] < least + 0.025))
        };
        let (neck, hips) = (seam(&[HEAD]), seam(&HIND));
        let limb = |region: Region, sources: &[u32]| Limb::new(mosaic, regions, region, sources);
        let pair = |[a, b]: [Region; 2]| Some([limb(a, &neck)?, limb(b, &neck)?]);
        let (head, fore, hind) = (limb(HEAD, &hips)?, pair(FORE)?, pair(HIND)?);
        let (frame, is_upright) = (stance(plan, front, &head, &fore, &hind), plan == BodyPlan::Humanoid);
        let label = |part, side, number| Some(BodyLabel::new(part, side, number));
        let mut names = [[None; 2]; HELD as usize + 1];
        names[TRUNK as usize] = [label(BodyPart::Trunk, None, 0); 2];
        names[TAIL as usize] = [label(BodyPart::Tail, None, 0); 2];
        names[HEAD as usize] =
            [if is_upright { BodyPart::Neck } else { BodyPart::Head }, BodyPart::Head].map(|part| label(part, None, 0));
        let mut sided =
            |mut limbs: [Limb; 2], mut regions: [Region; 2], parts: [BodyPart; 2], number: u8, share: f32| {
                if (limbs[0].root() - limbs[1].root()).dot(&frame.left()) < 0.0 {
                    limbs.reverse();
                    regions.reverse();
                }
                for (region, side) in regions.into_iter().zip(Side::BOTH) {
                    let whole = label(BodyPart::Leg, Some(side), number);
                    names[region as usize] =
                        parts.map(|part| if is_upright { label(part, Some(side), 0) } else { whole });
                }
                limbs.map(|limb| (limb.cuff(share), limb)).map(|(cuff, limb)| (limb, cuff))
            };
        let fore = sided(fore, FORE, [BodyPart::Arm, BodyPart::Hand], 1, WRIST);
        let hind = sided(hind, HIND, [BodyPart::Leg, BodyPart::Foot], 2, ANKLE);
        let jaw = head.jaw();
        let cuts = Vec::from_iter(fore.iter().chain(&hind).map(|(limb, cuff)| (limb, cuff)).chain([(&head, &jaw)]));
        let zones = zones(mosaic, regions, &cuts, is_far);
        let mut labels =
            Vec::from_iter(mosaic.on_solid(&zones).into_iter().map(|zone| names[zone as usize / 2][zone as usize % 2]));
        let fingers = Side::BOTH.map(|side| fingers(mosaic.solid(), &mut labels, side));
        Some(Self { tail: limb(TAIL, &neck), plan, frame, head, jaw, fore, hind, fingers, labels, names })
    }
}

/// For each tile, twice its region, plus one if it is past that region's cut.
fn zones(
    mosaic: &Mosaic,
    regions: &[Region],
    cuts: &[(&Limb, &Ring)],
    is_far: impl Fn(usize) -> Option<bool>,
) -> Vec<u32> {
    let past = |tile: usize| {
        let by_depth = || {
            let own = cuts.iter().find(|(limb, _)| limb.depths[tile].is_finite());
            // However short a foot is, it outweighs the length of its border.
            let firmness = |limb: &Limb, cut: &Ring| (FIRM / (limb.length() - cut.distance).max(0.02)).max(1.0).powi(2);
            own.map_or(-1.0, |(limb, cut)| {
                if cut.distance > 0.0 { (limb.depths[tile] - cut.distance) * firmness(limb, cut) } else { 1.0 }
            })
        };
        is_far(tile).map_or_else(by_depth, |is_far| if is_far { 1.0 } else { -1.0 })
    };
    let past = Vec::from_iter((0..regions.len()).map(past));
    mosaic.cheapest_labels(2 * (HELD + 1), |tile, zone| match zone / 2 == regions[tile] {
        true => -STIFFNESS * past[tile] * (zone % 2) as f32,
        false => 1e9,
    })
}
