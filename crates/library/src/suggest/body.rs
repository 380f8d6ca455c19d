//! Parts, landmarks, measures and a skeleton as suggestions, and as facts to read back.

use super::context::{Context, LIKELY, Subject};
use super::draft::{Draft, Guess, Heading, Reading};
use super::study::BodyStudy;
use crate::AssetId;
use crate::catalogue::Entry;
use crate::error::Result;
use crate::knowledge::{Part, part_node};
use crate::parts::triangles_of;
use crate::properties::{About, Properties};
use crate::vocabulary::{HUMAN, PEOPLE, creature, human, node, sw};
use oxrdf::vocab::rdf;
use oxrdf::{Literal, NamedNode, NamedNodeRef};
use shapewright_features::{BodyLabel, BodyPart, Landmark, LandmarkKind, Side};
use shapewright_formats::limits::MAX_TRIANGLES;
use shapewright_store::{Pattern, View};
use std::collections::BTreeMap;

/// How much likelier a body is for being named as a character, and how much less for being named as something else.
const AS_CHARACTER: f64 = 6.0;
const AS_THING: f64 = 0.02;

/// Each kind of landmark, with its class, its words, and how surely it is found.
const LANDMARKS: [(LandmarkKind, &str, &str, f64); 10] = [
    (LandmarkKind::TopOfHead, "TopOfHead", "top of head", 0.95),
    (LandmarkKind::NoseTip, "NoseTip", "nose tip", 0.8),
    (LandmarkKind::NoseBridge, "NoseBridge", "nose bridge", 0.7),
    (LandmarkKind::Navel, "Navel", "navel", 0.7),
    (LandmarkKind::Crotch, "Crotch", "crotch", 0.9),
    (LandmarkKind::ShoulderTip, "ShoulderTip", "shoulder tip", 0.75),
    (LandmarkKind::Armpit, "Armpit", "armpit", 0.85),
    (LandmarkKind::Fingertip, "FingertipPoint", "fingertip", 0.9),
    (LandmarkKind::Heel, "Heel", "heel", 0.85),
    (LandmarkKind::ToeTip, "ToeTip", "toe tip", 0.9),
];
const MEASURES: [(&str, &str); 9] = [
    ("stature", "stature"),
    ("arm span", "armSpan"),
    ("shoulder breadth", "shoulderBreadth"),
    ("arm length", "armLength"),
    ("hand length", "handLength"),
    ("crotch height", "crotchHeight"),
    ("foot length", "footLength"),
    ("chest girth", "chestGirth"),
    ("waist girth", "waistGirth"),
];
/// The classes of joints, by a word in their names.
const JOINTS: [(&str, &str); 12] = [
    ("root", "RootJoint"),
    ("sacroiliac", "SpineJoint"),
    ("vl", "SpineJoint"),
    ("vt", "SpineJoint"),
    ("vc", "NeckJoint"),
    ("skullbase", "NeckJoint"),
    ("shoulder", "Shoulder"),
    ("elbow", "Elbow"),
    ("radiocarpal", "Wrist"),
    ("hip", "Hip"),
    ("knee", "Knee"),
    ("talocrural", "Ankle"),
];

/// An asset as a body.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct BodyFacts {
    /// "humanoid" or "quadruped", unless it is not taken for a body.
    pub plan: Option<String>,
    /// From 0 to 1, how likely it is one. There is none if an earlier release analysed it.
    pub confidence: Option<f64>,
    /// Its landmarks, accepted or suggested, in the model's coordinates.
    pub landmarks: Vec<Landmark>,
    /// Its stature, arm span and so on, in metres.
    pub measures: BTreeMap<String, f64>,
}

impl BodyFacts {
    pub(crate) fn read(view: View, id: &AssetId) -> Result<Self> {
        let (facts, mut landmarks) = (Properties::of(view, &id.node())?, Vec::new());
        for landmark in facts.values(human::HAS_LANDMARK) {
            let said = Properties::of_term(view, landmark)?;
            let kind = LANDMARKS.iter().find(|(_, class, ..)| said.nodes(rdf::TYPE).contains(&node(HUMAN, class)));
            let side = Side::BOTH.into_iter().find(|side| said.nodes(human::SIDE).contains(&node(HUMAN, side.name())));
            let found = kind.zip(said.text(sw::NAME)).zip(said.point(sw::POSITION));
            landmarks.extend(found.map(|((kind, name), position)| Landmark::new(name, kind.0, side, position)));
        }
        landmarks.sort_by_key(|landmark| (landmark.kind as u8, landmark.name.clone()));
        let measure =
            |(name, property): (&str, &str)| Some((name.to_owned(), facts.number(node(HUMAN, property).as_ref())?));
        let measures = MEASURES.into_iter().filter_map(measure).collect();
        Ok(Self { plan: facts.text(sw::BODY_PLAN), confidence: facts.number(sw::BODY_CONFIDENCE), landmarks, measures })
    }
}

impl Context<'_> {
    pub(super) fn body_confidence(&self, subject: &Subject, class: Option<&NamedNode>) -> f64 {
        let factor = match class {
            _ if subject.said.rejects("body") => return 0.0,
            _ if subject.said.is_body && subject.study.body.is_some() => return 1.0,
            // A snake is a character and has no limbs, so the shape must speak for it too.
            Some(class) if self.kinds.is_a(class, human::CHARACTER) => AS_CHARACTER,
            Some(class) if self.kinds.expectation(Some(class)).size.is_some() => AS_THING,
            _ => 1.0,
        };
        let own = subject.study.body_confidence;
        (factor * own / (factor * own + 1.0 - own)).min(own.max(0.97))
    }

    pub(super) fn likely_body<'s>(
        &self,
        subject: &'s Subject,
        class: Option<&NamedNode>,
    ) -> Option<(&'s BodyStudy, f64)> {
        subject
            .study
            .body
            .as_ref()
            .zip(Some(self.body_confidence(subject, class)))
            .filter(|(_, confidence)| *confidence >= LIKELY)
    }
}

/// A part to suggest.
pub(super) struct PartGuess<'a> {
    pub(super) name: &'a str,
    pub(super) classes: Vec<NamedNode>,
    pub(super) side: Option<Side>,
    pub(super) triangles: &'a str,
    pub(super) confidence: f64,
    pub(super) method: &'a str,
}

impl Draft<'_> {
    /// Suggests a part, unless a person has one of that name, or has named much the same triangles.
    pub(super) fn part(&mut self, entry: &Entry, named: &[Part], guess: PartGuess) {
        let node = part_node(self.id, guess.name);
        let own = Vec::from_iter(triangles_of(guess.triangles, MAX_TRIANGLES));
        let is_same = |part: &Part| {
            3 * own.iter().filter(|face| part.triangles.contains(face)).count()
                > 2 * own.len().max(part.triangles.len())
        };
        if named.iter().any(|part| part.node == node || is_same(part))
            || self.triples.iter().any(|triple| triple.object == node.clone().into())
        {
            return;
        }
        let (key, summary) = (format!("part {}", guess.name), format!("{} triangles", own.len()));
        let heading = Heading {
            topic: "part",
            name: guess.name,
            key: &key,
            summary: &summary,
            confidence: guess.confidence,
            method: guess.method,
        };
        let Some(mut about) = self.suggest(node.clone(), heading) else { return };
        about.link(rdf::TYPE, sw::PART).link(sw::IN_VERSION, entry.version.node());
        about.value(sw::TRIANGLES, guess.triangles).count(sw::TRIANGLE_COUNT, own.len());
        guess.classes.into_iter().for_each(|class| _ = about.link(rdf::TYPE, class));
        on_side(&mut about, guess.side);
        self.asset().link(sw::HAS_PART, node);
    }

    /// All that follows from its being a body, if it likely is one.
    pub(super) fn body(&mut self, view: View, subject: &Subject, reading: &Reading, named: &[Part]) -> Result<()> {
        let confidence = reading.body_confidence;
        self.asset().value(sw::BODY_CONFIDENCE, (confidence * 100.0).round() / 100.0);
        let Some(body) = &subject.study.body else { return Ok(()) };
        let (method, plan) = (if body.is_from_skin { "skin" } else { "anatomy" }, body.plan.name());
        if !self.said.is_body && confidence >= LIKELY / 2.0 {
            self.suggest_value("body", "body", plan, &Guess { value: (), confidence, method }, Literal::from(plan));
        }
        if confidence < LIKELY {
            return Ok(());
        }
        if !self.said.is_body {
            self.asset().value(sw::BODY_PLAN, plan);
        }
        // If it faces the other way than its feet seemed to say, its left is its right.
        let turned = (body.frame.left().dot(&reading.frame.left()) < -0.5).then(|| body.turned_round());
        let body = turned.as_ref().unwrap_or(body);
        for (label, triangles) in &body.parts {
            let (name, is_fine) = (
                if label.part == BodyPart::Fingertip { label.name() + "s" } else { label.name() },
                label.whole() != *label,
            );
            let confidence = confidence * if is_fine || label.part == BodyPart::Neck { 0.8 } else { 0.95 };
            self.part(
                &subject.entry,
                named,
                PartGuess {
                    name: &name,
                    classes: vec![class_of(*label)],
                    side: label.side,
                    triangles,
                    confidence,
                    method,
                },
            );
        }
        let people = Properties::within(view, &self.id.node(), PEOPLE)?;
        for (measure, (_, property)) in body
            .measures
            .iter()
            .filter_map(|measure| Some((measure, MEASURES.iter().find(|known| known.0 == measure.name)?)))
        {
            if people.text(node(HUMAN, property).as_ref()).is_none() {
                self.asset().measure(node(HUMAN, property).as_ref(), measure.value * reading.scale);
            }
        }
        let accepted = accepted_keys(view, self.id, human::HAS_LANDMARK)?;
        for landmark in &body.landmarks {
            let (Some((_, class, words, sureness)), key) =
                (LANDMARKS.iter().find(|known| known.0 == landmark.kind), format!("landmark {}", landmark.name))
            else {
                continue;
            };
            let (node, summary) = (
                self.node_for(&key),
                format!("{}{words}", landmark.side.map_or(String::new(), |side| format!("{} ", side.name()))),
            );
            let heading = Heading {
                topic: "landmark",
                name: &landmark.name,
                key: &key,
                summary: &summary,
                confidence: confidence * sureness,
                method: "tailor",
            };
            let Some(mut about) = (!accepted.contains(&key)).then(|| self.suggest(node.clone(), heading)).flatten()
            else {
                continue;
            };
            on_side(
                about.link(rdf::TYPE, crate::vocabulary::node(HUMAN, class)).points(sw::POSITION, &[landmark.position]),
                landmark.side,
            );
            self.asset().link(human::HAS_LANDMARK, node);
        }
        if accepted_keys(view, self.id, human::HAS_SKELETON)?.is_empty() {
            self.skeleton(body, confidence * 0.9, method);
        }
        Ok(())
    }

    fn skeleton(&mut self, body: &BodyStudy, confidence: f64, method: &str) {
        let (skeleton, summary) = (self.node_for("skeleton"), format!("{} joints", body.skeleton.joints.len()));
        let nodes =
            Vec::from_iter(body.skeleton.joints.iter().map(|joint| self.node_for(&format!("joint {}", joint.name))));
        let heading =
            Heading { topic: "skeleton", name: "skeleton", key: "skeleton", summary: &summary, confidence, method };
        let Some(mut about) = self.suggest(skeleton.clone(), heading) else { return };
        nodes
            .iter()
            .fold(about.link(rdf::TYPE, human::SKELETON), |about, joint| about.link(human::HAS_JOINT, joint.clone()));
        self.asset().link(human::HAS_SKELETON, skeleton);
        for (joint, own) in body.skeleton.joints.iter().zip(&nodes) {
            let class = JOINTS
                .iter()
                .find(|(word, _)| joint.name.split('_').any(|own| own.trim_end_matches(char::is_numeric) == *word));
            let mut about = About(own.clone(), &mut self.triples);
            about.link(rdf::TYPE, class.map_or(human::JOINT.into(), |(_, class)| node(HUMAN, class)));
            about.value(sw::NAME, &*joint.name).points(sw::POSITION, &[joint.position]);
            joint.parent.iter().for_each(|&parent| _ = about.link(human::PARENT_JOINT, nodes[parent].clone()));
        }
    }
}

/// The keys of what people accepted under a property.
pub(super) fn accepted_keys(view: View, id: &AssetId, property: NamedNodeRef) -> Result<Vec<String>> {
    let nodes = view.objects(Pattern::about(&id.node()).with(property).inside(PEOPLE))?;
    nodes.iter().map(|node| Ok(Properties::of_term(view, node)?.text(sw::KEY).unwrap_or_default())).collect()
}

fn on_side(about: &mut About, side: Option<Side>) {
    side.into_iter().for_each(|side| _ = about.link(human::SIDE, node(HUMAN, side.name())));
}

fn class_of(label: BodyLabel) -> NamedNode {
    match (label.part, label.number) {
        (BodyPart::Tail, _) => creature::TAIL.into(),
        (BodyPart::Finger, 1) => node(HUMAN, "Thumb"),
        (part, _) => node(HUMAN, part.name()[..1].to_uppercase() + &part.name()[1..]),
    }
}
