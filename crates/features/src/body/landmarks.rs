//! Landmarks. Anatomy says where to look for each, and Tailor's spheres find the tip, dip or saddle there.

use super::physique::Physique;
use super::{BodyLabel, BodyPart, Side};
use crate::{best_by, square_to, unit};
use nalgebra::center;
use serde::{Deserialize, Serialize};
use shapewright_mesh::{Point, Vector};
use shapewright_repair::Solid;
use shapewright_segment::{Feature, Probe, Reading};

/// No more vertices are probed for one landmark.
const MAX_PROBES: usize = 600;

/// What a landmark marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
#[expect(missing_docs, reason = "the names say it")]
pub enum LandmarkKind {
    TopOfHead,
    NoseTip,
    NoseBridge,
    Navel,
    Crotch,
    ShoulderTip,
    Armpit,
    Fingertip,
    Heel,
    ToeTip,
}

/// A named point on a body's surface.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Landmark {
    /// Its name in H-Anim, such as `l_calcaneus_posterior`. The tip of the nose, which has none, is `pronasale`.
    pub name: String,
    /// What it marks.
    pub kind: LandmarkKind,
    /// Its side, unless it is in the middle.
    pub side: Option<Side>,
    /// Where it is.
    pub position: [f64; 3],
}

impl Landmark {
    /// One with these fields.
    pub fn new(name: String, kind: LandmarkKind, side: Option<Side>, position: [f64; 3]) -> Self {
        Self { name, kind, side, position }
    }
}

struct Search<'a> {
    solid: &'a Solid,
    body: &'a Physique,
    probe: Probe,
    /// Each vertex's label, and its normal.
    vertices: Vec<(Option<BodyLabel>, Vector)>,
    found: Vec<Landmark>,
}

/// Those that the body has: a mitten has one fingertip, and a helmet no nose.
pub(super) fn landmarks(solid: &Solid, body: &Physique) -> Vec<Landmark> {
    let mut vertices = vec![(None, Vector::zeros()); solid.mesh().positions().len()];
    for (face, corners) in solid.mesh().faces().zip(solid.mesh().triangles()) {
        for vertex in corners.map(|vertex| vertex as usize) {
            vertices[vertex] = (body.labels[face.index()], vertices[vertex].1 + solid.mesh().area_vector(face));
        }
    }
    vertices.iter_mut().for_each(|(_, normal)| *normal = unit(*normal));
    let mut search = Search { solid, body, probe: Probe::new(solid), vertices, found: Vec::new() };
    search.head();
    search.trunk();
    for side in Side::BOTH {
        search.arm(side);
        search.foot(side);
    }
    search.found
}

impl Search<'_> {
    fn at(&self, vertex: u32) -> Point {
        self.solid.mesh().positions()[vertex as usize]
    }

    /// The vertices of some parts that pass a test of their place and normal.
    fn among(&self, parts: &[BodyPart], side: Option<Side>, test: impl Fn(Point, Vector) -> bool) -> Vec<u32> {
        let is_in = |label: BodyLabel| {
            parts.contains(&label.whole().part) && (side.is_none() || label.side.is_none() || label.side == side)
        };
        let passes = |(vertex, (label, normal)): &(u32, &(Option<BodyLabel>, Vector))| {
            label.is_some_and(is_in) && test(self.at(*vertex), *normal)
        };
        (0..).zip(&self.vertices).filter(passes).map(|(vertex, _)| vertex).collect()
    }

    fn farthest(&self, vertices: &[u32], score: impl Fn(Point) -> f64) -> Option<Point> {
        best_by(vertices.iter().map(|&vertex| self.at(vertex)), |point| score(*point))
    }

    /// The vertex whose reading scores best, of those that get a score.
    fn probed(&self, vertices: &[u32], radius: f64, score: impl Fn(Point, &Reading) -> Option<f64>) -> Option<Point> {
        let some = Vec::from_iter(vertices.iter().copied().step_by(vertices.len().div_ceil(MAX_PROBES).max(1)));
        let read = some.iter().map(|&vertex| self.at(vertex)).zip(self.probe.read(&some, radius));
        best_by(read.filter_map(|(point, reading)| Some((point, score(point, &reading)?))), |(_, score)| *score)
            .map(|(point, _)| point)
    }

    fn note(&mut self, kind: LandmarkKind, side: Option<Side>, name: &str, position: Option<Point>) {
        let name = format!("{}{name}", side.map_or("", Side::prefix));
        self.found.extend(position.map(|position| Landmark { name, kind, side, position: position.into() }));
    }

    fn head(&mut self) {
        let (frame, neck) = (self.body.frame, self.body.head.at(&self.body.jaw));
        let all = self.among(&[BodyPart::Head], None, |_, _| true);
        let top = self
            .farthest(&all, |point| (point - neck).dot(&frame.up()) - 0.3 * square_to(point - neck, frame.up()).norm());
        self.note(LandmarkKind::TopOfHead, None, "skull_vertex", top);
        let Some(height) = top.map(|top| (top - neck).dot(&frame.up())).filter(|height| *height > 0.0) else { return };
        // Across, up and forwards, in heights of the head.
        let local = |point: Point| frame.axes().tr_mul(&(point - neck)) / height;
        let face = self.among(&[BodyPart::Head], None, |point, normal| {
            local(point).x.abs() < 0.2
                && (0.08..0.65).contains(&local(point).y)
                && local(point).z > 0.0
                && normal.dot(&frame.front()) > 0.2
        });
        let nose = self.probed(&face, 0.11 * height, |point, reading| {
            let is_peak =
                matches!(reading.feature, Feature::Tip | Feature::Mount) && reading.offset.dot(&frame.front()) > 0.35;
            (is_peak && reading.length < 0.93)
                .then(|| local(point).z + 0.3 * reading.offset.dot(&frame.front()) - 0.3 * local(point).x.abs())
        });
        let bridge = nose.and_then(|nose| {
            let above = |point: Point| local(point) - local(nose);
            let ridge = self.among(&[BodyPart::Head], None, |point, normal| {
                above(point).x.abs() < 0.025
                    && (0.06..0.28).contains(&above(point).y)
                    && above(point).z > -0.25
                    && normal.dot(&frame.front()) > 0.3
            });
            self.probed(&ridge, 0.06 * height, |point, reading| {
                matches!(reading.feature, Feature::Blend | Feature::Dip).then(|| -above(point).z)
            })
        });
        self.note(LandmarkKind::NoseTip, None, "pronasale", nose);
        self.note(LandmarkKind::NoseBridge, None, "sellion", bridge);
    }

    fn trunk(&mut self) {
        let (frame, [left, right]) = (self.body.frame, self.body.hind.each_ref().map(|(leg, _)| leg));
        let (hips, width) = (center(&left.root(), &right.root()), (left.root() - right.root()).norm());
        let length = (self.body.head.root() - hips).norm();
        let local = |point: Point| frame.axes().tr_mul(&(point - hips));
        let below = self.among(&[BodyPart::Trunk, BodyPart::Leg], None, |point, normal| {
            local(point).x.abs() < 0.25 * width && local(point).norm() < 1.2 * width && normal.dot(&frame.up()) < -0.3
        });
        let crotch = self.probed(&below, 0.3 * width, |point, reading| {
            Some(reading.length.min(1.5) - (4.0 * local(point).x.abs() + local(point).z.abs()) / width)
        });
        let belly = self.among(&[BodyPart::Trunk], None, |point, normal| {
            local(point).x.abs() < 0.04 * length
                && (0.18..0.45).contains(&(local(point).y / length))
                && normal.dot(&frame.front()) > 0.5
                && local(point).z > 0.0
        });
        let navel = self.probed(&belly, 0.03 * length, |_, reading| {
            // A belt's edge is as concave, but its loop is no shorter than a circle and its middle lies to one side.
            let depth = -reading.offset.dot(&frame.front());
            (matches!(reading.feature, Feature::Dip | Feature::Pit)
                && depth > 0.85 * reading.offset.norm()
                && depth > 0.08)
                .then_some(depth)
        });
        self.note(LandmarkKind::Navel, None, "navel", navel);
        self.note(LandmarkKind::Crotch, None, "crotch", crotch);
    }

    fn arm(&mut self, side: Side) {
        let ((arm, wrist), up) = (&self.body.fore[side as usize], self.body.frame.up());
        let (shoulder, radius, both) = (arm.root(), arm.radius, [BodyPart::Trunk, BodyPart::Arm]);
        let over = self.among(&both, Some(side), |point, normal| {
            (point - shoulder).norm() < 2.0 * radius && normal.dot(&up) > 0.3
        });
        let tip =
            self.farthest(&over, |point| (point - shoulder).dot(&up) - 1.5 * square_to(point - shoulder, up).norm());
        let under = self.among(&both, Some(side), |point, normal| {
            (point - shoulder).norm() < 2.5 * radius && (point - shoulder).dot(&up) < 0.0 && normal.dot(&up) < 0.0
        });
        let armpit = self.probed(&under, 0.8 * radius, |point, reading| {
            let astray = (point - shoulder).dot(&self.body.frame.front()).abs() + 0.3 * (point - shoulder).norm();
            Some(reading.length.min(1.3) + reading.offset.dot(&up) - 0.5 * astray / radius)
        });
        let (hand, wrist) = (self.among(&[BodyPart::Hand], Some(side), |_, _| true), arm.at(wrist));
        let longest = self.farthest(&hand, |point| (point - wrist).norm());
        self.note(LandmarkKind::ShoulderTip, Some(side), "acromion", tip);
        self.note(LandmarkKind::Armpit, Some(side), "axilla_proximal", armpit);
        self.note(LandmarkKind::Fingertip, Some(side), "dactylion", longest);
        for finger in &self.body.fingers[side as usize] {
            self.note(
                LandmarkKind::Fingertip,
                Some(side),
                &format!("carpal_distal_phalanx_{}_tip", finger.number),
                Some(finger.axis[3]),
            );
        }
    }

    fn foot(&mut self, side: Side) {
        let (leg, cuff) = &self.body.hind[side as usize];
        let (ankle, foot) = (leg.at(cuff), self.among(&[BodyPart::Foot], Some(side), |_, _| true));
        let down = unit(ankle - leg.along(0.6));
        let ahead = unit(
            square_to(leg.tip() - ankle, down) + down.cross(&self.body.frame.left()) * 0.5 * (leg.tip() - ankle).norm(),
        );
        let toe = self.farthest(&foot, |point| (point - ankle).dot(&(ahead + down * 0.2)));
        // On a pointed foot the heel is still what sticks out behind the line from the ankle to the toes.
        let behind = toe.map(|toe| unit(square_to(down * 0.6 - ahead, unit(toe - ankle)) - ahead * 0.5));
        let heel = behind.and_then(|behind| self.farthest(&foot, |point| (point - ankle).dot(&behind)));
        self.note(LandmarkKind::Heel, Some(side), "calcaneus_posterior", heel);
        self.note(LandmarkKind::ToeTip, Some(side), "tarsal_distal_phalanx_2_tip", toe);
    }
}
