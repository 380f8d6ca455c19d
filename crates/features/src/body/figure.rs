//! Which tips of a shape are its head, hands and feet.
//!
//! Every way to cast the tips in those roles is tried against the rules of anatomy.

use super::BodyPlan;
use super::anatomy::misfit;
use super::sweep::{Ring, best, rings};
use super::tips::tips;
use nalgebra::Vector3;
use shapewright_mesh::interrupt::checkpoint;
use shapewright_segment::Mosaic;

/// Two limbs are no pair if their distances from the head differ by more than this factor.
const MAX_UNEVENNESS: f32 = 1.5;

/// So many castings are looked at more closely.
const SHORTLIST: usize = 5;

/// A tip, with the sweep from it.
pub(super) struct Extremity {
    pub(super) tile: u32,
    pub(super) place: Vector3<f32>,
    pub(super) distances: Vec<f32>,
    pub(super) rings: Vec<Ring>,
}

impl Extremity {
    pub(super) fn to(&self, other: &Self) -> f32 {
        self.distances[other.tile as usize]
    }

    /// How far it is from here to where the ways to two others part.
    pub(super) fn to_fork(&self, a: &Self, b: &Self) -> f32 {
        (self.to(a) + self.to(b) - a.to(b)) / 2.0
    }
}

/// A limb, head or tail: all that lies between a tip and a ring.
#[derive(Clone, Copy)]
pub(super) struct Member<'a> {
    pub(super) tip: &'a Extremity,
    pub(super) root: Ring,
}

/// One casting of the tips. Left and right are not yet told apart.
#[derive(Clone, Copy)]
pub(super) struct Figure<'a> {
    pub(super) head: Member<'a>,
    /// The arms, or the front legs.
    pub(super) fore: [Member<'a>; 2],
    pub(super) hind: [Member<'a>; 2],
    pub(super) tail: Option<Member<'a>>,
}

pub(super) fn extremities(mosaic: &Mosaic) -> Vec<Extremity> {
    let extremity = |(tile, distances): (u32, Vec<f32>)| Extremity {
        rings: rings(mosaic.tiles(), &distances),
        place: mosaic.tiles()[tile as usize].center,
        tile,
        distances,
    };
    tips(mosaic).into_iter().map(extremity).collect()
}

/// The castings that suit a plan best, each with its misfit. There is none with fewer than five tips.
pub(super) fn best_figures(tips: &[Extremity], plan: BodyPlan) -> Vec<(Figure<'_>, f32)> {
    let mut found: Vec<(Figure, f32)> = Vec::new();
    // Of those that differ only in the tip of the head, one is enough.
    let limbs = |figure: &Figure| [figure.fore, figure.hind].map(|pair| pair.map(|limb| limb.tip.tile));
    for head in tips {
        checkpoint();
        let others = Vec::from_iter(tips.iter().filter(|tip| tip.tile != head.tile));
        let is_even = |[a, b]: &[&Extremity; 2]| (head.to(a) / head.to(b)).ln().abs() < MAX_UNEVENNESS.ln();
        let pairs = others.iter().enumerate().flat_map(|(index, &a)| others[..index].iter().map(move |&b| [b, a]));
        let pairs = Vec::from_iter(pairs.filter(is_even));
        let legs = Vec::from_iter(pairs.iter().map(|&[a, b]| [leg(a, b, head), leg(b, a, head)]));
        for (fore, hind) in pairs.iter().flat_map(|fore| legs.iter().map(move |hind| (fore, hind))) {
            let is_apart = fore.iter().all(|a| hind.iter().all(|b| a.tile != b.tip.tile));
            if is_apart {
                let figure = cast(tips, plan, head, *fore, *hind);
                let bound = found.get(SHORTLIST - 1).map_or(f32::INFINITY, |(_, cost)| *cost);
                let cost = misfit(&figure, tips, plan, bound);
                if cost < bound && found.iter().all(|(other, known)| limbs(other) != limbs(&figure) || cost < *known) {
                    found.retain(|(other, _)| limbs(other) != limbs(&figure));
                    found.insert(found.partition_point(|(_, known)| *known <= cost), (figure, cost));
                    found.truncate(SHORTLIST);
                }
            }
        }
    }
    found
}

/// How well a ring would do for a neck: it is small, with much behind it.
pub(super) fn narrowness(ring: &Ring) -> f32 {
    ring.passed.sqrt() / ring.radius.powi(2)
}

/// Ends each member near the fork of the ways from its tip to the others.
fn cast<'a>(
    tips: &'a [Extremity],
    plan: BodyPlan,
    head: &'a Extremity,
    fore: [&'a Extremity; 2],
    legs: [Member<'a>; 2],
) -> Figure<'a> {
    let hind = legs.map(|leg| leg.tip);
    let flare = |ring: &Ring| ring.flare;
    let limb = |[tip, twin]: [&'a Extremity; 2], other: &Extremity| {
        let fork = tip.to_fork(twin, other).min(tip.to_fork(head, other));
        member(tip, fork, [0.6, 1.1], flare)
    };
    let to_shoulders = match plan {
        BodyPlan::Humanoid => head.to_fork(fore[0], fore[1]),
        BodyPlan::Quadruped => head.to_fork(fore[0], hind[0]).min(head.to_fork(fore[1], hind[1])),
    };
    let mut figure = Figure {
        head: member(head, to_shoulders, [0.55, 1.3], narrowness),
        fore: [limb(fore, hind[0]), limb([fore[1], fore[0]], hind[1])],
        hind: legs,
        tail: None,
    };
    if plan == BodyPlan::Quadruped {
        // The way to a tail leaves the trunk no sooner than those to the hind legs.
        let hips = head.to_fork(hind[0], hind[1]);
        let is_behind = |tip: &&Extremity| figure.is_free(tip) && head.to(tip) > 0.85 * hips;
        let tail = tips.iter().filter(is_behind).max_by(|a, b| head.to(a).total_cmp(&head.to(b)));
        figure.tail = tail.map(|tip| {
            member(tip, tip.to_fork(head, hind[0]).min(tip.to_fork(head, hind[1])), [0.6, 1.15], narrowness)
        });
    }
    figure
}

fn member(tip: &Extremity, fork: f32, window: [f32; 2], score: impl Fn(&Ring) -> f32) -> Member<'_> {
    Member { tip, root: best(&tip.rings, window.map(|share| share * fork), score) }
}

fn leg<'a>(tip: &'a Extremity, twin: &Extremity, head: &Extremity) -> Member<'a> {
    member(tip, tip.to_fork(twin, head), [0.55, 1.02], |ring| ring.flare.min(1.8) * ring.distance.sqrt())
}

impl<'a> Figure<'a> {
    /// In the order of [`Region`](super::regions::Region).
    pub(super) fn members(&self) -> impl Iterator<Item = Member<'a>> + Clone + use<'a> {
        [self.head, self.fore[0], self.fore[1], self.hind[0], self.hind[1]].into_iter().chain(self.tail)
    }

    /// Whether a tip is on none of the members.
    pub(super) fn is_free(&self, tip: &Extremity) -> bool {
        self.members().all(|member| member.tip.to(tip) > member.root.distance)
    }

    /// How far the free tips stick out of the trunk, the farthest of them.
    pub(super) fn leftover(&self, tips: &[Extremity]) -> f32 {
        let length = |tip: &Extremity| {
            let forks = self
                .members()
                .enumerate()
                .flat_map(|(index, a)| self.members().take(index).map(move |b| tip.to_fork(a.tip, b.tip)));
            forks.fold(f32::INFINITY, f32::min)
        };
        tips.iter().filter(|tip| self.is_free(tip)).map(length).fold(0.0, f32::max)
    }
}
