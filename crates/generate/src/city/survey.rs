//! The roads as a driver meets them, in facts for the rules.

use super::memory::Atom;
use super::plots::Landmark;
use super::town::Town;
use shapewright_mesh::interrupt::checkpoint;

/// In metres: how far the look goes on beyond a junction, and the longest straight within one bend.
const BEYOND: f64 = 80.0;
const STRAIGHT: f64 = 25.0;
/// The least degrees of a bend, and the cosine of the most that going straight on turns.
const BEND: f64 = 15.0;
const STRAIGHT_ON: f64 = 0.7;

/// What it is, how far along a way, and one thing more about it.
type Feature = (Atom, f64, Atom);

impl Town<'_> {
    pub(super) fn survey(&mut self, landmarks: &[Landmark]) {
        let kind = |at| Atom::from(self.zones.all[self.zones.at(at)].kind.as_str());
        let mut features = Vec::from_iter((0..self.streets.ways.len()).map(|way| self.features(way)));
        for Landmark { name, way, station } in landmarks {
            let length = self.streets.ways[*way].line.length();
            features[*way].push((name.as_str().into(), *station, "right".into()));
            features[way ^ 1].push((name.as_str().into(), length - station, "left".into()));
        }
        for (index, junction) in self.streets.junctions.iter().enumerate() {
            self.memory.state([
                "junction".into(),
                Atom::id(index),
                (junction.arms.len() as f64).into(),
                kind(junction.at),
            ]);
        }
        let rounded = |value: f64| Atom::from((value * 10.0).floor() / 10.0);
        for (index, way) in self.streets.ways.iter().enumerate() {
            checkpoint();
            let (id, set, length) = (Atom::id(index), self.streets.set(index), way.line.length());
            let zone = kind(way.line.at(length / 2.0).0);
            self.memory.state([
                "way".into(),
                id.clone(),
                set.class.as_str().into(),
                zone,
                rounded(length),
                set.speed.into(),
                (set.lanes as f64).into(),
            ]);
            let (role, onward) = (self.role(index), self.straight_on(index));
            self.memory.state(["ends".into(), id.clone(), Atom::id(way.junctions[1]), role.into()]);
            let further = onward.into_iter().flat_map(|next| {
                let (start, other) = (
                    length + (self.streets.ways[next].line.at(0.0).0 - way.line.at(length).0).norm(),
                    self.streets.set(next),
                );
                let limit = (other.speed != set.speed).then(|| ("limit".into(), start, other.speed.into()));
                let near = features[next].iter().filter(|own| own.1 < BEYOND);
                near.map(move |(what, at, detail)| (what.clone(), start + at, detail.clone())).chain(limit)
            });
            for (what, at, detail) in features[index].iter().cloned().chain(further) {
                self.memory.state(["ahead".into(), id.clone(), what, rounded(at), detail]);
            }
        }
    }

    /// Its bends with their degrees to the left, and its bridges with their lengths.
    fn features(&self, way: usize) -> Vec<Feature> {
        let turns = Vec::from_iter(self.streets.ways[way].line.turns());
        let bends = turns
            .chunk_by(|a, b| a.1 * b.1 > 0.0 && b.0 - a.0 < STRAIGHT)
            .map(|run| (run[0].0, run.iter().map(|turn| turn.1).sum::<f64>()));
        let bends = bends
            .filter(|(_, degrees)| degrees.abs() >= BEND)
            .map(|(at, degrees)| ("bend".into(), at, degrees.round().into()));
        bends
            .chain(self.bridges(way).into_iter().map(|[from, to]| ("bridge".into(), from, (to - from).into())))
            .collect()
    }

    /// The way that goes straight on from the end of another.
    fn straight_on(&self, way: usize) -> Option<usize> {
        let (ways, arms) = (&self.streets.ways, &self.streets.junctions[self.streets.ways[way].junctions[1]].arms);
        arms.iter()
            .copied()
            .find(|&arm| ways[arm].line.at(0.0).along().dot(&ways[way ^ 1].line.at(0.0).along()) < -STRAIGHT_ON)
    }

    /// How a way ends. At a junction, the widest and straightest pair of roads has priority.
    fn role(&self, way: usize) -> &'static str {
        let (streets, junction) = (&self.streets, &self.streets.junctions[self.streets.ways[way].junctions[1]]);
        let rank = |&(a, b): &(usize, usize)| {
            let straightness = -streets.ways[a].line.at(0.0).along().dot(&streets.ways[b].line.at(0.0).along());
            (100.0 * (streets.set(a).width + streets.set(b).width + 6.0 * straightness)) as i64
        };
        let pairs =
            junction.arms.iter().flat_map(|&a| junction.arms.iter().filter(move |b| a < **b).map(move |&b| (a, b)));
        match (junction.arms.len(), pairs.max_by_key(rank)) {
            (1, _) if junction.borders.is_empty() => "edge",
            (1, _) => "dead",
            (2, _) => "onward",
            (_, Some((a, b))) if a == way ^ 1 || b == way ^ 1 => "major",
            _ => "minor",
        }
    }
}
