//! A body's measures, from its landmarks and joints. Lengths follow the limbs, so they hold in any pose.

use super::physique::Physique;
use super::{BodyPart, Landmark, Side};
use crate::Skeleton;
use crate::polyline::length;
use nalgebra::center;
use shapewright_describe::girth;
use shapewright_mesh::Point;
use shapewright_repair::Solid;

/// One of a body's measures.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct BodyMeasure {
    /// Such as "stature" or "arm span".
    pub name: String,
    /// In the model's units. Where there are two sides, it is their mean.
    pub value: f64,
}

/// Those for which the landmarks are there.
pub(super) fn measures(
    solid: &Solid,
    body: &Physique,
    landmarks: &[Landmark],
    skeleton: &Skeleton,
) -> Vec<BodyMeasure> {
    let point = |name: &str| {
        let joints = skeleton.joints.iter().map(|joint| (&joint.name, joint.position));
        let mut all = landmarks.iter().map(|landmark| (&landmark.name, landmark.position)).chain(joints);
        all.find(|(own, _)| *own == name).map(|(_, position)| Point::from(position))
    };
    let path = |side: Side, names: &[&str]| {
        let line: Option<Vec<Point>> = names.iter().map(|name| point(&format!("{}{name}", side.prefix()))).collect();
        line.map(|line| length(&line))
    };
    let both = |measure: &dyn Fn(Side) -> Option<f64>| Some((measure(Side::Left)? + measure(Side::Right)?) / 2.0);
    let between = |a: &str, b: &str| Some((point(a)? - point(b)?).norm());
    let (up, hips) = (body.frame.up(), center(&body.hind[0].0.root(), &body.hind[1].0.root()));
    let above = |name: &str, base: Point| Some((point(name)? - base).dot(&up));
    // From the hip joint to the ground, if the leg were straight and the foot flat.
    let leg = both(&|side| {
        let at = |name: &str| point(&format!("{}{name}", side.prefix()));
        let sole =
            super::limb::off_line(at("calcaneus_posterior")?, at("tarsal_distal_phalanx_2_tip")?, at("talocrural")?);
        Some(path(side, &["hip", "knee", "talocrural"])? + sole.norm())
    });
    let hip_joints = point("l_hip").zip(point("r_hip")).map_or(hips, |(left, right)| center(&left, &right));
    let arm = both(&|side| path(side, &["shoulder", "elbow", "radiocarpal", "dactylion"]));
    let of_parts = |parts: &[BodyPart]| {
        solid
            .mesh()
            .select(
                solid
                    .mesh()
                    .faces()
                    .filter(|face| body.labels[face.index()].is_some_and(|label| parts.contains(&label.part))),
            )
            .0
    };
    let (trunk, neck) = (of_parts(&[BodyPart::Trunk]), body.head.root());
    let waist = point("navel").unwrap_or(hips.lerp(&neck, 0.33));
    let armpits = point("l_axilla_proximal").zip(point("r_axilla_proximal")).map(|(left, right)| center(&left, &right));
    let all = [
        ("stature", leg.zip(above("skull_vertex", hip_joints)).map(|(leg, rest)| leg + rest)),
        ("arm span", arm.zip(between("l_shoulder", "r_shoulder")).map(|(arm, across)| 2.0 * arm + across)),
        ("shoulder breadth", between("l_acromion", "r_acromion")),
        ("arm length", arm),
        ("hand length", both(&|side| path(side, &["radiocarpal", "dactylion"]))),
        ("crotch height", leg.zip(above("crotch", hip_joints)).map(|(leg, rest)| leg + rest)),
        ("foot length", both(&|side| path(side, &["calcaneus_posterior", "tarsal_distal_phalanx_2_tip"]))),
        ("chest girth", armpits.and_then(|armpits| girth(&trunk, armpits.lerp(&hips, 0.1), up))),
        ("waist girth", armpits.and(girth(&trunk, waist, up))),
    ];
    let known = all.into_iter().filter_map(|(name, value)| Some(BodyMeasure { name: name.to_owned(), value: value? }));
    known.filter(|measure| measure.value > 0.0).collect()
}
