//! The rules of anatomy, wide enough for people, dolls and cartoons.
//!
//! Lengths are in roots of the area, of which a person is about 1.3 tall.

use super::BodyPlan;
use super::figure::{Extremity, Figure, Member};
use super::sweep::at;
use nalgebra::Vector3;

/// A rule: a measure, the range in which it usually lies, and the distance from that range that is plainly odd.
type Rule = (f32, [f32; 2], f32);

const ANY: f32 = f32::INFINITY;

/// Zero if a figure keeps every rule, and about one for each that it plainly breaks.
/// It is infinite where the quick rules alone cost more than `bound`.
pub(super) fn misfit(figure: &Figure, tips: &[Extremity], plan: BodyPlan, bound: f32) -> f32 {
    // No one oddity rules a figure out: it may carry a sword, or be lame.
    let cost = |(value, [least, most], odd): Rule| {
        let beyond = (least - value).max(value - most);
        if beyond > 0.0 { (beyond / odd).powi(2).ln_1p() } else { 0.0 }
    };
    let measures = Measures::new(figure);
    let own = match plan {
        BodyPlan::Humanoid => humanoid(figure, &measures).map(cost).iter().sum::<f32>(),
        BodyPlan::Quadruped => quadruped(figure, &measures).map(cost).iter().sum(),
    };
    if own > bound {
        return f32::INFINITY;
    }
    own + shared(figure, &measures, tips, plan).map(cost).iter().sum::<f32>()
}

struct Measures {
    shoulders: Vector3<f32>,
    hips: Vector3<f32>,
    /// The unit vector from the hips to the shoulders.
    spine: Vector3<f32>,
    /// From one fore limb's root to the other's, and likewise for the hind limbs.
    across: [Vector3<f32>; 2],
    trunk: f32,
}

impl Measures {
    fn new(figure: &Figure) -> Self {
        let [shoulders, hips] = [figure.fore, figure.hind].map(|[a, b]| (a.root.center + b.root.center) / 2.0);
        Self {
            spine: unit(shoulders - hips),
            across: [figure.fore, figure.hind].map(|[a, b]| b.root.center - a.root.center),
            trunk: 1.0 - figure.members().map(|member| member.root.passed).sum::<f32>(),
            shoulders,
            hips,
        }
    }
}

fn unit(vector: Vector3<f32>) -> Vector3<f32> {
    vector.try_normalize(0.0).unwrap_or_default()
}

fn mean([a, b]: [Member; 2], measure: impl Fn(&Member) -> f32) -> f32 {
    (measure(&a) + measure(&b)) / 2.0
}

fn unevenness([a, b]: [Member; 2], measure: impl Fn(&Member) -> f32) -> f32 {
    (measure(&a).max(1e-4) / measure(&b).max(1e-4)).ln().abs()
}

fn area(member: &Member) -> f32 {
    member.root.passed
}

fn length(member: &Member) -> f32 {
    member.root.distance
}

/// Its length in diameters of its middle.
fn slenderness(member: &Member) -> f32 {
    length(member) / (2.0 * at(&member.tip.rings, length(member) / 2.0).radius)
}

/// How far one member reaches into another, as a share of the shorter.
fn overlap(figure: &Figure) -> f32 {
    let of = |a: Member, b: Member| {
        1.0 - (a.tip.to(b.tip) - length(&a).max(length(&b))) / length(&a).min(length(&b)).max(0.01)
    };
    figure
        .members()
        .enumerate()
        .flat_map(|(index, a)| figure.members().take(index).map(move |b| of(a, b)))
        .fold(0.0, f32::max)
}

/// The area of the lesser of the two largest slender things on the head.
fn horns(figure: &Figure, tips: &[Extremity]) -> f32 {
    let (head, foot) = (figure.head, figure.hind[0].tip);
    let on_head = || tips.iter().filter(move |tip| head.tip.to(tip) < length(&head));
    let horn = |tip: &Extremity, other: &Extremity| {
        let horn = Member { tip, root: *at(&tip.rings, 0.7 * tip.to_fork(other, foot)) };
        if slenderness(&horn) > 1.0 { area(&horn) } else { 0.0 }
    };
    on_head()
        .enumerate()
        .flat_map(|(index, a)| on_head().take(index).map(move |b| horn(a, b).min(horn(b, a))))
        .fold(0.0, f32::max)
}

fn shared(figure: &Figure, measures: &Measures, tips: &[Extremity], plan: BodyPlan) -> [Rule; 14] {
    // The legs of an animal are close together, so a stride skews them far more.
    let slack = if plan == BodyPlan::Quadruped { 2.5 } else { 1.0 };
    let Figure { head, fore, hind, .. } = *figure;
    let [shoulder_line, hip_line] = measures.across.map(unit);
    let fullness = |distance: f32| at(&head.tip.rings, distance).thickness / at(&head.tip.rings, distance).radius;
    let to_head = |limb: &Member| head.tip.to(limb.tip);
    let to_feet = |limb: &Member| mean(hind, |leg| leg.tip.to(limb.tip));
    [
        // Limbs come in like pairs.
        (unevenness(fore, to_head).min(2.0 * unevenness(fore, to_feet)), [0.0, 0.02 * slack], 0.06),
        (unevenness(hind, to_head), [0.0, 0.02 * slack], 0.05),
        (unevenness(fore, area), [0.0, 0.1], 0.2),
        (unevenness(hind, area), [0.0, 0.1], 0.2),
        // Each pair lies across the spine, and the head is midway.
        (shoulder_line.dot(&hip_line).abs(), [0.85, 1.0], 0.2 * slack),
        (shoulder_line.dot(&measures.spine).abs().max(hip_line.dot(&measures.spine).abs()), [0.0, 0.25], 0.2 * slack),
        (
            (head.root.center - measures.shoulders).dot(&shoulder_line).abs() / measures.across[0].norm().max(0.01),
            [0.0, 0.1],
            0.15 * slack,
        ),
        // The head is at the end of the fore limbs.
        (
            (head.root.center - measures.hips).norm() / (head.root.center - measures.shoulders).norm().max(0.01),
            [1.3, ANY],
            0.2,
        ),
        // The members are apart, and are all that sticks out.
        (overlap(figure), [0.0, 0.3], 0.2),
        (figure.leftover(tips), [0.0, 0.08], 0.08),
        // A head is a lump, and no stick or plate.
        (slenderness(&head), [0.4, 1.5 + 0.5 * slack], 0.4),
        // What sticks out of it is less than legs.
        (horns(figure, tips) / mean(hind, area).max(1e-3), [0.0, 0.6], 0.3),
        // Flesh fills the head and the trunk. The back of a chair and the top of a table are slabs.
        (fullness(length(&head) / 2.0), [0.6, ANY], 0.15),
        (fullness(length(&head) + (measures.shoulders - measures.hips).norm() / 2.0), [0.5, ANY], 0.2),
    ]
}

fn humanoid(figure: &Figure, measures: &Measures) -> [Rule; 12] {
    let Figure { head, fore: arms, hind: legs, .. } = *figure;
    let spine_length = (measures.shoulders - measures.hips).norm();
    let towards_feet = mean(legs, |leg| unit(leg.tip.place - leg.root.center).dot(&measures.spine));
    [
        (area(&head), [0.06, 0.58], 0.02),
        (mean(arms, area), [0.04, 0.11], 0.02),
        (mean(legs, area), [0.04, 0.24], 0.025),
        (measures.trunk, [0.15, 0.5], 0.07),
        (mean(arms, slenderness), [1.2, 9.0], 0.4),
        (mean(legs, area) / mean(arms, area).max(1e-3), [0.6, 4.5], 0.3),
        (mean(arms, |arm| arm.root.flare).min(2.0), [1.3, 2.0], 0.2),
        // The shoulders are wider than the hips, and lie between those and the head.
        (measures.across[0].norm() / measures.across[1].norm().max(0.01), [1.3, 4.5], 0.3),
        (spine_length / measures.across[0].norm().max(0.01), [0.35, 2.2], 0.3),
        (unit(head.tip.place - measures.hips).dot(&measures.spine), [0.92, 1.0], 0.1),
        // Even one who sits has the feet away from the head.
        (towards_feet, [-1.0, -0.3], 0.3),
        // There is a neck.
        (
            head.root.radius
                / head
                    .tip
                    .rings
                    .iter()
                    .take_while(|ring| ring.distance <= length(&head))
                    .map(|ring| ring.radius)
                    .fold(0.01, f32::max),
            [0.0, 0.92],
            0.12,
        ),
    ]
}

fn quadruped(figure: &Figure, measures: &Measures) -> [Rule; 10] {
    let Figure { head, fore, hind, .. } = *figure;
    let hanging = |legs: [Member; 2]| unit(legs.iter().map(|leg| leg.tip.place - leg.root.center).sum());
    let (down, spine_length) = (unit(hanging(fore) + hanging(hind)), (measures.shoulders - measures.hips).norm());
    [
        (area(&head), [0.07, 0.4], 0.03),
        (mean(fore, area).min(mean(hind, area)), [0.015, 0.11], 0.01),
        (measures.trunk, [0.28, 0.7], 0.07),
        (mean(hind, length) / mean(fore, length).max(0.01), [0.92, 1.6], 0.12),
        // All four legs hang the same way, across the spine.
        (hanging(fore).dot(&hanging(hind)), [0.7, 1.0], 0.25),
        (down.dot(&measures.spine).abs(), [0.0, 0.35], 0.2),
        (spine_length / measures.across[0].norm().max(measures.across[1].norm()).max(0.01), [1.4, 7.0], 0.3),
        // The head reaches forwards.
        ((head.tip.place - measures.shoulders).dot(&measures.spine) / spine_length.max(0.01), [0.22, 1.3], 0.12),
        (figure.tail.map_or(0.0, |tail| area(&tail) / area(&head).max(1e-3)), [0.0, 0.7], 0.4),
        // The trunk is round, and no table top: halfway along, it is narrower than it is long.
        (at(&head.tip.rings, length(&head) + spine_length / 2.0).radius / spine_length.max(0.01), [0.0, 0.7], 0.15),
    ]
}
