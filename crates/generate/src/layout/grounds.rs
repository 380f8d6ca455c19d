//! What a thing can stand on.

use super::request::Request;
use super::rules::Verb;
use super::state::{Role, State, Thing};
use crate::plane::{Rect, Spot, angle_of, area, edges};
use crate::stock::Level;

/// Where no storage was detected, it is taken to be the thing's box less so much of each side.
const CARCASS: f64 = 0.08;

#[derive(Clone, Debug)]
pub(super) struct Ground {
    pub(super) level: Level,
    /// The way that things face on it unless a rule turns them.
    pub(super) angle: f64,
    pub(super) host: Option<usize>,
}

impl Thing {
    /// Its tops or the floors of its storage, in the world: those that were detected, or else what its class says.
    pub(super) fn levels(&self, is_storage: bool) -> Vec<Level> {
        let Role::Item { chosen, has_top, has_storage, .. } = &self.role else { return Vec::new() };
        let ([x, y, z], place, height) = (chosen.scale(), self.pose.placer(), self.shape.height);
        let scaled = |level: &Level| Level {
            rings: level
                .rings
                .iter()
                .map(|ring| ring.iter().map(|corner| place(&Spot::new(corner.x * x, corner.y * z))).collect())
                .collect(),
            height: self.bottom + level.height * y,
            headroom: level.headroom * y,
        };
        let own = if is_storage { &chosen.piece.stores } else { &chosen.piece.tops };
        // A shelf under a table is storage, and no place to lay it.
        let highest = own.iter().map(|level| level.height).fold(0.0, f64::max);
        let detected = own.iter().filter(|level| {
            is_storage || level.headroom.is_infinite() && level.height > highest / 2.0 || level.height == highest
        });
        let plain = |margin: f64, height: f64, headroom: f64| {
            let outline = Rect::centred(self.shape.half * (1.0 - 2.0 * margin)).placed(self.pose).corners().into();
            vec![Level { rings: vec![outline], height: self.bottom + height, headroom }]
        };
        match (own.is_empty(), is_storage) {
            (true, true) if *has_storage => plain(CARCASS, CARCASS * height, (1.0 - 2.0 * CARCASS) * height),
            (true, false) if *has_top => plain(0.01, height * chosen.piece.top_share(), f64::INFINITY),
            _ => detected.map(scaled).collect(),
        }
    }

    /// In cubic metres.
    pub(super) fn storage(&self) -> f64 {
        self.levels(true)
            .iter()
            .filter(|level| level.headroom.is_finite())
            .map(|level| area(&level.rings[0]).abs() * level.headroom)
            .sum()
    }
}

impl State {
    /// Those with the headroom for it.
    pub(super) fn grounds(&self, request: &Request) -> Vec<Ground> {
        let (space, mut all) = (self.space(), Vec::new());
        let stands = request.rules.iter().filter(|rule| {
            [Verb::On, Verb::In].contains(&rule.verb) && rule.targets.iter().all(|on| on.station.is_none())
        });
        for rule in stands.clone() {
            for (index, host) in
                rule.targets.iter().filter_map(|target| target.thing).map(|index| (index, &self.things[index]))
            {
                all.extend(host.levels(rule.verb == Verb::In).into_iter().map(|level| Ground {
                    level,
                    angle: host.pose.angle,
                    host: Some(index),
                }));
            }
        }
        if stands.count() == 0 {
            let longest = edges(&space.outline)
                .max_by(|a, b| a.length().total_cmp(&b.length()))
                .map_or(0.0, |wall| angle_of(wall.inward()));
            let level = Level {
                rings: vec![space.outline.clone()],
                height: request.number(Verb::Hung).unwrap_or(0.0),
                headroom: f64::INFINITY,
            };
            // Of the four angles along its longest wall, the one nearest to facing south.
            let quarter = std::f64::consts::FRAC_PI_2;
            all.push(Ground { level, angle: longest - (longest / quarter).round() * quarter, host: None });
        }
        for Ground { level, .. } in &mut all {
            level.headroom = level.headroom.min(space.ceiling.map_or(f64::INFINITY, |ceiling| ceiling - level.height));
        }
        all.retain(|ground| ground.level.headroom >= request.shape.height);
        all
    }
}
