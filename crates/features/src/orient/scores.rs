use super::cues::{Bearings, Look};
use crate::best_by;
use shapewright_mesh::Vector;

/// What marks the front of a kind of thing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Facing {
    /// Its tall part is at the back, as a chair's is.
    AwayFromBack,
    /// Its front is open or detailed and its back plain, as a cabinet's are.
    TowardsOpening,
    /// Its front is one flat face, as a screen's is.
    TowardsFace,
    /// It goes along its longest side, as a car does.
    AlongLength,
    /// It has no front to speak of.
    AnyWay,
}

/// What a model is taken for.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Expectation {
    /// What marks its front.
    pub facing: Option<Facing>,
    /// Its typical width, height and depth, in any unit.
    pub size: Option<[f64; 3]>,
}

/// The weights of [`up_cues`]. docs/figures.md tells how they were fitted.
const UP_WEIGHTS: [f32; 9] = [2.5, -0.9, 3.2, 1.4, 0.8, 1.1, 0.9, 2.9, 3.5];
/// Against each factor of e by which the proportions differ from the typical ones.
const PROPORTIONS: f64 = 2.0;

/// What speaks for a side's being the top.
fn up_cues(sides: &[Look; 6], top: usize) -> [f32; 9] {
    let flanks = (sides[(top + 2) % 6].cover + sides[(top + 4) % 6].cover) / 2.0;
    let (top, bottom) = (&sides[top], &sides[top ^ 1]);
    // A side that touches only at its edges has legs if one sees between them, and else it is a rim.
    let hollow = |look: &Look| (look.stance - look.contact).max(0.0) * look.depth.min(0.5) * 2.0;
    [
        bottom.stance.sqrt(),
        bottom.contact,
        bottom.flat,
        (hollow(bottom) - hollow(top)) * (1.0 - flanks),
        hollow(top) * flanks,
        hollow(bottom) * flanks,
        bottom.open - top.open,
        f32::from(u8::from(bottom.has_origin)),
        top.lopsided,
    ]
}

impl Bearings {
    /// Six directions, each with the evidence that it is up: a natural logarithm of odds, of which only the
    /// differences matter. It knows nothing of any convention.
    pub fn ups(&self, expected: &Expectation) -> Vec<(Vector, f64)> {
        let score = |top: usize| {
            let cues = up_cues(&self.sides, top);
            let fits = (0..6).filter(|front| front / 2 != top / 2).map(|front| self.fit(expected, top, front));
            f64::from(cues.iter().zip(UP_WEIGHTS).map(|(cue, weight)| cue * weight).sum::<f32>())
                + fits.fold(f64::MIN, f64::max)
        };
        (0..6).map(|top| (self.sides[top].direction.into(), score(top))).collect()
    }

    /// The four directions around the one that is nearest to `up`, each with the evidence that it is the front.
    pub fn fronts(&self, up: Vector, expected: &Expectation) -> Vec<(Vector, f64)> {
        let top = best_by(0..6, |&side| up.dot(&Vector::from(self.sides[side].direction))).unwrap_or(0);
        let score = |side: usize| {
            let [front, back, flank] = [side, side ^ 1, 2 * (3 - top / 2 - side / 2)].map(|side| &self.sides[side]);
            // Most things are the same on their left and right.
            let symmetry = front.lopsided - flank.lopsided;
            let tall_behind = -self.sides[top].peak[side / 2] * [1.0, -1.0][side % 2];
            let opening = (front.depth - back.depth).clamp(-0.3, 0.3) * 6.0
                + (front.detail - back.detail).clamp(-1.5, 1.5)
                + 2.0 * (back.contact - front.contact + back.open - front.open);
            let evidence = match expected.facing {
                Some(Facing::AwayFromBack) => 6.0 * tall_behind + 4.0 * symmetry + 0.3 * opening,
                Some(Facing::TowardsOpening) => 1.2 * opening + 4.0 * symmetry + tall_behind,
                Some(Facing::TowardsFace) => 4.0 * symmetry + 2.0 * (front.flat - back.flat),
                Some(Facing::AlongLength) => {
                    6.0 * (front.extent / flank.extent).ln().clamp(-0.6, 0.6) as f32 + 6.0 * symmetry + tall_behind
                }
                Some(Facing::AnyWay) => 0.0,
                None => 2.0 * tall_behind + 2.0 * symmetry + 0.4 * opening,
            };
            f64::from(evidence) + self.fit(expected, top, side)
        };
        (0..6).filter(|side| side / 2 != top / 2).map(|side| (self.sides[side].direction.into(), score(side))).collect()
    }

    /// Zero if it has the typical proportions in some way up, and about two if they are plainly others.
    pub fn misfit(&self, expected: &Expectation) -> f64 {
        let ways = [[0, 2], [0, 4], [2, 0], [2, 4], [4, 0], [4, 2]];
        // Most things stand on y.
        ways.into_iter()
            .map(|[top, front]| if top == 2 { 0.0 } else { 1.0 } - self.fit(expected, top, front))
            .fold(f64::INFINITY, f64::min)
    }

    /// Zero if it has the typical proportions with these sides as its top and front, and less the more they differ.
    fn fit(&self, expected: &Expectation, top: usize, front: usize) -> f64 {
        let Some(typical) = expected.size else { return 0.0 };
        let own = Vector::from([3 - top / 2 - front / 2, top / 2, front / 2].map(|axis| self.sides[2 * axis].extent));
        // How thin a thin thing is says little.
        let shape = |size: Vector| size.map(|extent| (extent / size.max() + 0.15).ln());
        let differences = shape(own) - shape(typical.into());
        -PROPORTIONS * differences.add_scalar(-differences.mean()).abs().sum()
    }
}
