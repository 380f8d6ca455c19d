//! Where a picture at eye level is taken from.

use super::actor::{Actor, plan};
use super::run::Swarm;
use super::species::Look;
use crate::land::Ground;
use crate::plane::{Rect, Segment, Spot, ranked};

/// In metres, the room that it wants.
const CLEAR: f64 = 15.0;

impl Swarm {
    /// Near the middle of the south side, with no trunk, slope or water right before it to the north.
    pub(super) fn viewpoint(&self, bounds: Rect, ground: Option<&Ground>) -> Spot {
        let is_solid = |actor: &&Actor| matches!(self.species[actor.kind].look, Look::Branch(_) | Look::Asset(..));
        let solids = Vec::from_iter(self.artifacts.iter().filter(is_solid).map(|actor| plan(&actor.position)));
        let merit = |&at: &Spot| {
            let ahead = Segment(at, at - Spot::y() * CLEAR);
            let room = solids.iter().map(|&solid| ahead.distance(solid)).fold(CLEAR, f64::min);
            let hindrance = ground.map_or(0.0, |ground| {
                let heights = [0.5, 1.0, 2.0].map(|share| ground.relief.height(ahead.0.lerp(&ahead.1, share)));
                let rise = heights.into_iter().fold(f64::MIN, f64::max) - ground.relief.height(at);
                5.0 * rise.max(0.0) + 2.0 * CLEAR * f64::from(ground.is_wet(at))
            });
            ranked(room - hindrance - CLEAR * (at.x - bounds.middle().x).abs() / bounds.size().x)
        };
        let shares = (-12..=12).flat_map(|x| [0.38, 0.42, 0.46].map(|z| Spot::new(0.025 * f64::from(x), z)));
        shares.map(|share| bounds.middle() + bounds.size().component_mul(&share)).max_by_key(merit).unwrap_or_default()
    }
}
