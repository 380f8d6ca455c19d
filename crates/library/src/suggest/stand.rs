//! Which way an asset stands and faces: by its shape, by its pack, and by convention.

use super::context::{Sibling, Subject};
use super::draft::Guess;
use super::placement::direction_name;
use super::study::BodyStudy;
use shapewright_features::{Expectation, Facing, Frame};
use shapewright_mesh::Vector;
use std::rc::Rc;

/// How often +x, -x, +y, -y, +z and -z are up, in a format that says which is and in one that does not.
const DECLARED_UP: Shares = [0.0003, 0.0003, 0.998, 0.0003, 0.0008, 0.0003];
const UNDECLARED_UP: Shares = [0.02, 0.02, 0.67, 0.02, 0.25, 0.02];
/// How often a thing faces the usual way, the other way, and to each side.
const FRONTS: [f64; 3] = [0.6, 0.2, 0.1];
/// Convention counts as so many siblings, and a person's word as so many.
const CONVENTION: f64 = 1.5;
const PERSON: f64 = 3.0;
/// The confidence in a body's own frame.
const BY_BODY: f64 = 0.95;
const NO_FRONT: f64 = 0.9;
/// A body tells which way it faces if its shape alone gives this confidence.
const PLAIN_BODY: f64 = 0.75;

/// A number for each of the six directions along the file's axes.
type Shares = [f64; 6];

/// What one asset says of its pack's up and front: how likely its shape is if each direction is that, and its weight.
pub(super) struct Votes([Option<(Shares, f64)>; 2]);

pub(super) struct Stand {
    pub(super) frame: Frame,
    /// Each unless a person gave it.
    pub(super) up: Option<Guess<Vector>>,
    pub(super) front: Option<Guess<Vector>>,
}

fn slot(direction: &Vector) -> usize {
    2 * direction.iamax() + usize::from(direction[direction.iamax()] < 0.0)
}

fn normalized(shares: Shares) -> Shares {
    shares.map(|share| share / shares.iter().sum::<f64>().max(f64::MIN_POSITIVE))
}

impl Votes {
    pub(super) fn of(subject: &Subject, expected: &Expectation, body: Option<&BodyStudy>, frame: &Frame) -> Self {
        let vote = |given: Option<Vector>, of_body: Option<Vector>, scores: Option<Vec<(Vector, f64)>>| {
            let mut shares = [1e-4; 6];
            match given.or(of_body) {
                Some(direction) => shares[slot(&direction)] = 1.0,
                None => {
                    let best = scores.as_ref()?.iter().map(|score| score.1).fold(f64::MIN, f64::max);
                    scores?.iter().for_each(|(direction, score)| shares[slot(direction)] += (score - best).exp());
                }
            }
            Some((shares, if given.is_some() { PERSON } else { 1.0 }))
        };
        let (bearings, has_front) = (&subject.study.bearings, expected.facing != Some(Facing::AnyWay));
        Self([
            // A pack of pictures and shelves would outvote its format.
            vote(
                subject.said.up,
                body.map(|body| body.frame.up()),
                (!subject.declares_up()).then(|| bearings.ups(expected)),
            ),
            vote(
                subject.said.front,
                body.map(|body| body.frame.front()),
                has_front.then(|| bearings.fronts(frame.up(), expected)),
            ),
        ])
    }
}

/// How often each direction is the up or the front in a pack, by expectation and maximisation.
fn habit(pack: &[Rc<Sibling>], which: usize, convention: Shares) -> Shares {
    (0..8).fold(convention, |habit, _| {
        let mut counts = convention.map(|share| CONVENTION * share);
        for (likelihoods, weight) in pack.iter().filter_map(|sibling| sibling.votes.0[which]) {
            let shares = normalized(std::array::from_fn(|slot| habit[slot] * likelihoods[slot]));
            counts.iter_mut().zip(shares).for_each(|(count, share)| *count += weight * share);
        }
        normalized(counts)
    })
}

pub(super) fn stand(
    subject: &Subject,
    expected: &Expectation,
    body: Option<&BodyStudy>,
    pack: &[Rc<Sibling>],
) -> Stand {
    let (said, bearings) = (&subject.said, &subject.study.bearings);
    let body = body.filter(|_| subject.study.body_confidence >= PLAIN_BODY);
    let is_square = |a: &Vector, b: Option<Vector>| b.is_none_or(|b| a.dot(&b).abs() < 0.7);
    let choose = |which: usize, of_body: Option<Vector>, scores: Vec<(Vector, f64)>, convention: Shares| {
        let is_open = |direction: &Vector| {
            (which == 1 || is_square(direction, said.front))
                && !said.rejects(&format!("{} {}", ["up", "front"][which], direction_name(*direction)))
        };
        if let Some(value) = of_body.filter(is_open) {
            return Some(Guess { value, confidence: BY_BODY, method: "body" });
        }
        let (habit, open) = (
            habit(pack, which, convention),
            Vec::from_iter(scores.iter().copied().filter(|(direction, _)| is_open(direction))),
        );
        let odds = |(direction, score): &(Vector, f64), prior: &Shares| score.exp() * prior[slot(direction)];
        let best = |prior: &Shares| open.iter().rev().max_by(|a, b| odds(a, prior).total_cmp(&odds(b, prior)));
        let (chosen, total) = (best(&habit)?, scores.iter().map(|candidate| odds(candidate, &habit)).sum::<f64>());
        let is_plain = open.iter().all(|other| other == chosen || other.1 < chosen.1 - 0.7);
        let confidence = (odds(chosen, &habit) / total.max(f64::MIN_POSITIVE)).min(0.98);
        let method = if confidence < 0.1 {
            "elimination"
        } else if best(&convention) != Some(chosen) {
            "siblings"
        } else if is_plain {
            "shape"
        } else {
            "convention"
        };
        // No front is wrong for what has none.
        let least = if which == 1 && expected.facing == Some(Facing::AnyWay) { NO_FRONT } else { 0.0 };
        Some(Guess { value: chosen.0, confidence: confidence.max(least), method })
    };
    let (ups, of_body) = (bearings.ups(expected), body.map(|body| body.frame.up()));
    let up = said
        .up
        .is_none()
        .then(|| choose(0, of_body, ups, if subject.declares_up() { DECLARED_UP } else { UNDECLARED_UP }))
        .flatten();
    let usual = Frame::new(said.up.or(up.as_ref().map(|up| up.value)).unwrap_or_else(Vector::y), Vector::zeros());
    let mut convention = [FRONTS[2]; 6];
    [convention[slot(&usual.front())], convention[slot(&-usual.front())]] = [FRONTS[0], FRONTS[1]];
    let square = |front: Vector| Frame::new(usual.up(), front).front();
    let fronts =
        bearings.fronts(usual.up(), expected).into_iter().map(|(front, score)| (square(front), score)).collect();
    let of_body = body.map(|body| body.frame.front()).filter(|front| is_square(front, Some(usual.up()))).map(square);
    let front = said.front.is_none().then(|| choose(1, of_body, fronts, convention)).flatten();
    Stand {
        frame: Frame::new(usual.up(), said.front.or(front.as_ref().map(|front| front.value)).unwrap_or_default()),
        up,
        front,
    }
}
