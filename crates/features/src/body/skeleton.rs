//! A body's skeleton, with the names of H-Anim 2.0: medial in the limbs, and with the spine towards the back.

use super::limb::Limb;
use super::physique::{ELBOW, KNEE, Physique};
use super::sweep::Ring;
use super::{BodyLabel, BodyPart, BodyPlan, Side};
use crate::{Skeleton, unit};
use nalgebra::center;
use shapewright_mesh::{Bvh, Point};
use shapewright_segment::Mosaic;

/// The vertebrae, each with its share of the way from the hips to the neck.
const SPINE: [(&str, f64); 4] = [("vl5", 0.17), ("vl1", 0.4), ("vt6", 0.66), ("vc7", 1.0)];
/// The spine lies at this share of the trunk's depth from the back.
const DEPTH: f64 = 0.3;
const TAIL_JOINTS: usize = 4;

pub(super) fn skeleton(mosaic: &Mosaic, body: &Physique) -> Skeleton {
    let (mut skeleton, is_upright) = (Skeleton::default(), body.plan == BodyPlan::Humanoid);
    let piece = |part: BodyPart| BodyLabel::new(part, None, 0).piece();
    let (trunk, tree) = (piece(BodyPart::Trunk), Bvh::new(mosaic.solid().mesh()));
    // A thigh's border slants, and its joint is level with the top of that.
    let hip = |(leg, _): &(Limb, Ring)| leg.root() + body.frame.up() * 0.7 * leg.radius;
    let hip_joints = body.hind.each_ref().map(hip);
    let (hips, neck) = (center(&hip_joints[0], &hip_joints[1]), body.head.root());
    let back = if is_upright { -body.frame.front() } else { body.frame.up() };
    let reach = (body.fore[0].0.root() - body.fore[1].0.root()).norm().max(2.0 * body.head.radius);
    let in_back = |middle: Point| {
        let [behind, before] =
            [back, -back].map(|way| tree.cast_ray(&middle, &way, reach).map(|(_, distance)| distance));
        // A pack on the back is no part of the trunk's depth.
        behind.zip(before).map_or(middle, |(behind, before)| {
            let behind = if is_upright { behind.min(1.5 * before) } else { behind };
            middle + back * (behind - DEPTH * (behind + before))
        })
    };
    let root = skeleton.add(if is_upright { "humanoid_root" } else { "root" }, None, [hips; 2], None);
    let (pelvis, mut line) = (in_back(hips), SPINE.map(|(_, share)| in_back(hips.lerp(&neck, share))));
    line[3] = neck.lerp(&line[3], 0.5);
    let pelvis = skeleton.add("sacroiliac", Some(root), [pelvis, line[0]], Some(trunk));
    let skull =
        if is_upright { body.head.at(&body.jaw).lerp(&body.head.along(0.5), 0.15) } else { body.head.along(0.5) };
    let mut chain = vec![root];
    for (index, (name, _)) in SPINE.into_iter().enumerate() {
        let moves = if index < 3 { trunk } else { piece(if is_upright { BodyPart::Neck } else { BodyPart::Head }) };
        chain.push(skeleton.add(
            name,
            Some(chain[index]),
            [line[index], line.get(index + 1).copied().unwrap_or(skull)],
            Some(moves),
        ));
    }
    skeleton.add("skullbase", Some(chain[4]), [skull, body.head.tip()], Some(piece(BodyPart::Head)));
    for side in Side::BOTH {
        let label = |part: BodyPart, leg: u8| {
            Some(
                if is_upright {
                    BodyLabel::new(part, Some(side), 0)
                } else {
                    BodyLabel::new(BodyPart::Leg, Some(side), leg)
                }
                .piece(),
            )
        };
        let mut add = |name: &str, parent: usize, bone: [Point; 2], piece| {
            skeleton.add(&format!("{}{name}", side.prefix()), Some(parent), bone, piece)
        };
        let ((arm, cuff), fingers) = (&body.fore[side as usize], &body.fingers[side as usize]);
        let shoulder = arm.root() + body.frame.up() * if is_upright { 0.0 } else { arm.radius };
        let (elbow, wrist) = (arm.hinge(shoulder, cuff, ELBOW), arm.at(cuff));
        let collar =
            add("sternoclavicular", chain[3], [line[2].lerp(&neck, 0.7).lerp(&shoulder, 0.2), shoulder], Some(trunk));
        let upper = add("shoulder", collar, [shoulder, elbow], label(BodyPart::Arm, 1));
        let lower = add("elbow", upper, [elbow, wrist], label(BodyPart::Arm, 1));
        let knuckles = fingers.get(fingers.len() / 2).map_or(arm.tip(), |finger| finger.axis[0]);
        let hand = add("radiocarpal", lower, [wrist, knuckles], label(BodyPart::Hand, 1));
        for finger in fingers {
            let (number, [base, first, second, tip]) = (finger.number, finger.axis);
            // The knuckle lies within the palm.
            let knuckle = base + unit(wrist - base) * 0.25 * (tip - base).norm();
            let bones: &[(&str, [Point; 2])] = match number {
                1 => &[("metacarpophalangeal", [knuckle, first]), ("carpal_interphalangeal", [first, tip])],
                _ => &[
                    ("metacarpophalangeal", [knuckle, first]),
                    ("carpal_proximal_interphalangeal", [first, second]),
                    ("carpal_distal_interphalangeal", [second, tip]),
                ],
            };
            let piece = Some(BodyLabel::new(BodyPart::Finger, Some(side), number).piece());
            bones.iter().fold(hand, |parent, (name, bone)| add(&format!("{name}_{number}"), parent, *bone, piece));
        }
        let ((leg, cuff), hip) = (&body.hind[side as usize], hip_joints[side as usize]);
        let (knee, ankle) = (leg.hinge(hip, cuff, KNEE), leg.at(cuff));
        let thigh = add("hip", pelvis, [hip, knee], label(BodyPart::Leg, 2));
        let shin = add("knee", thigh, [knee, ankle], label(BodyPart::Leg, 2));
        add("talocrural", shin, [ankle, leg.tip()], label(BodyPart::Foot, 2));
    }
    if let Some(tail) = &body.tail {
        let at = |index: usize| tail.along(index as f64 / TAIL_JOINTS as f64);
        (0..TAIL_JOINTS).fold(pelvis, |parent, index| {
            skeleton.add(
                &format!("tail_{}", index + 1),
                Some(parent),
                [at(index), at(index + 1)],
                Some(piece(BodyPart::Tail)),
            )
        });
    }
    skeleton
}
