//! The road graph with its lanes, for driving simulators.

use super::streets::fillet;
use super::town::Town;
use crate::error::Result;
use crate::plane::{Segment, Spot, beside, tidy};
use crate::scene::Map;
use serde_json::json;
use shapewright_mesh::interrupt::checkpoint;

/// The sine of the least angle that counts as a turn.
const TURN: f64 = 0.6;

impl Town<'_> {
    pub(super) fn map(&mut self) -> Result<Map> {
        let origin = match &self.program.origin {
            Some([longitude, latitude]) => [
                longitude.number_within(-179.0..=179.0, &mut self.globals)?,
                latitude.number_within(-85.0..=85.0, &mut self.globals)?,
            ],
            None => [0.0; 2],
        };
        let (streets, mut features) = (&self.streets, Vec::new());
        for (index, junction) in streets.junctions.iter().enumerate() {
            features
                .push((vec![junction.at], json!({ "kind": "junction", "id": index + 1, "arms": junction.arms.len() })));
        }
        for (index, way) in streets.stretches() {
            checkpoint();
            let (set, [from, to]) = (streets.set(index), way.junctions);
            let line = [&[streets.junctions[from].at], way.line.points(), &[streets.junctions[to].at]].concat();
            let properties = json!({
                "kind": "road", "id": index / 2 + 1, "from": from + 1, "to": to + 1,
                "pieces": Vec::from_iter(way.pieces.iter().map(|&piece| streets.numbers[piece])),
                "class": set.class, "width": set.width, "lanes": set.lanes, "speed": set.speed,
                "bridge": !self.bridges(index).is_empty(), "drive": if self.side < 0.0 { "left" } else { "right" },
            });
            features.push((line, properties));
        }
        let lanes = Vec::from_iter((0..streets.ways.len()).map(|way| self.lanes(way)));
        let id = |way: usize, lane: usize| format!("{}.{}", way + 1, lane + 1);
        for (index, way) in streets.ways.iter().enumerate() {
            let (set, arms) = (streets.set(index), &streets.junctions[way.junctions[1]].arms);
            // Only a dead end has a turn back.
            let onward = Vec::from_iter(arms.iter().copied().filter(|&arm| arms.len() == 1 || arm != index ^ 1));
            for (lane, line) in lanes[index].iter().enumerate() {
                let (back, mut next) = (Segment(line[line.len() - 1], line[line.len() - 2]), Vec::new());
                for (arm, other) in onward.iter().map(|&arm| (arm, lane.min(lanes[arm].len() - 1))) {
                    let on = Segment(lanes[arm][other][0], lanes[arm][other][1]);
                    let turn = match back.along().perp(&on.along()) {
                        _ if arm == index ^ 1 => "back",
                        TURN.. => "left",
                        sine if sine <= -TURN => "right",
                        _ => "straight",
                    };
                    let properties = json!({ "kind": "turn", "from": id(index, lane), "to": id(arm, other), "junction": way.junctions[1] + 1, "turn": turn });
                    features.push((fillet(back, on), properties));
                    next.push(id(arm, other));
                }
                let width = tidy(set.width / 2.0 / set.lanes as f64);
                let properties = json!({ "kind": "lane", "id": id(index, lane), "road": index / 2 + 1, "width": width, "speed": set.speed, "next": next });
                features.push((line.clone(), properties));
            }
        }
        Ok(Map { origin, features })
    }

    /// Their middles, from the kerb inward.
    fn lanes(&self, way: usize) -> Vec<Vec<Spot>> {
        let set = self.streets.set(way);
        let offset = |lane: usize| self.side * set.halves()[0] * (1.0 - (lane as f64 + 0.5) / set.lanes as f64);
        (0..set.lanes).map(|lane| beside(self.streets.ways[way].line.points(), offset(lane))).collect()
    }
}
