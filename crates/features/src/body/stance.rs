//! Which way a body faces.

use super::BodyPlan;
use super::limb::{Limb, off_line};
use super::physique::{ANKLE, KNEE};
use crate::{Frame, square_to, unit};
use nalgebra::center;
use shapewright_mesh::Vector;

/// Where feet and knees say nothing, a model faces +z.
const CONVENTION: f64 = 0.06;

/// The frame of the trunk.
pub(super) fn stance(plan: BodyPlan, known: Option<Vector>, head: &Limb, fore: &[Limb; 2], hind: &[Limb; 2]) -> Frame {
    let [shoulders, hips] = [fore, hind].map(|[a, b]| center(&a.root(), &b.root()));
    let [shoulder_line, hip_line] = [fore, hind].map(|[a, b]| b.root() - a.root());
    if plan == BodyPlan::Quadruped {
        let spine = unit(shoulders - hips);
        let rising = fore.iter().chain(hind).map(|leg| leg.root() - leg.tip()).sum();
        return Frame::new(rising, spine);
    }
    let up = unit(head.root() - hips);
    let across = unit(square_to(shoulder_line + hip_line * hip_line.dot(&shoulder_line).signum(), up));
    let front = across.cross(&up);
    let forwards = |leg: &Limb| {
        let cuff = leg.cuff(ANKLE);
        let (ankle, knee) = (leg.at(&cuff), leg.hinge(leg.root(), &cuff, KNEE));
        let ahead = |down: Vector| unit(down.cross(&across));
        // Toes point forwards from the shin, and a knee bends forwards.
        let toes = unit(leg.tip() - ankle).dot(&ahead(ankle - knee));
        let bend = off_line(leg.root(), ankle, knee).dot(&ahead(ankle - leg.root()))
            / (ankle - leg.root()).norm().max(f64::MIN_POSITIVE);
        toes + 2.0 * bend
    };
    let vote = hind.iter().map(forwards).sum::<f64>() / 2.0 + CONVENTION * front.z;
    Frame::new(
        up,
        front * known.map(|known| known.dot(&front)).filter(|along| along.abs() > 0.5).unwrap_or(vote).signum(),
    )
}
