//! Open lines of several segments. Going along one, inward is to the right.

use super::{Segment, Spot};

/// By Chaikin's corner cutting, which keeps the ends.
pub(crate) fn rounded(mut line: Vec<Spot>, times: usize) -> Vec<Spot> {
    for _ in 0..if line.len() > 2 { times } else { 0 } {
        let cuts = line.windows(2).flat_map(|ends| [0.25, 0.75].map(|share| ends[0].lerp(&ends[1], share)));
        line = [line[0]].into_iter().chain(cuts.skip(1).take(2 * line.len() - 4)).chain(line.last().copied()).collect();
    }
    line
}

/// The line that runs so far to the right of another.
pub(crate) fn beside(line: &[Spot], distance: f64) -> Vec<Spot> {
    let across = |index: usize| Segment(line[index], line[index + 1]).inward();
    let mitred = |index: usize| {
        let (before, after) = (across(index.saturating_sub(1)), across(index.min(line.len() - 2)));
        line[index] + (before + after) * distance / (1.0 + before.dot(&after)).max(0.5)
    };
    (0..line.len()).map(mitred).collect()
}

/// The outline of the strip between two distances to the right of a line, the lesser first.
pub(crate) fn ribbon(line: &[Spot], [left, right]: [f64; 2]) -> Vec<Spot> {
    beside(line, left).into_iter().chain(beside(line, right).into_iter().rev()).collect()
}

/// One that knows how far along it each of its points is.
#[derive(Clone, Debug)]
pub(crate) struct Line {
    points: Vec<Spot>,
    stations: Vec<f64>,
}

impl Line {
    /// There are at least two points.
    pub(crate) fn new(points: Vec<Spot>) -> Self {
        let lengths = points.windows(2).scan(0.0, |sum, ends| Some((*sum += (ends[1] - ends[0]).norm(), *sum).1));
        Self { stations: [0.0].into_iter().chain(lengths).collect(), points }
    }

    pub(crate) fn points(&self) -> &[Spot] {
        &self.points
    }

    pub(crate) fn length(&self) -> f64 {
        self.stations[self.stations.len() - 1]
    }

    pub(crate) fn reversed(&self) -> Self {
        Self::new(self.points.iter().rev().copied().collect())
    }

    /// A segment of length one that starts so far along it.
    pub(crate) fn at(&self, station: f64) -> Segment {
        let index = self.stations.partition_point(|own| *own <= station).clamp(1, self.points.len() - 1) - 1;
        let rest = station - self.stations[index];
        Segment(self.points[index], self.points[index + 1]).between(rest, rest + 1.0)
    }

    pub(crate) fn between(&self, from: f64, to: f64) -> Vec<Spot> {
        let inner = self.stations.iter().zip(&self.points).filter(|(own, _)| (from + 0.2..to - 0.2).contains(own));
        [self.at(from).0].into_iter().chain(inner.map(|(_, point)| *point)).chain([self.at(to).0]).collect()
    }

    /// Each inner point's station, with the degrees that the line turns to the left there.
    pub(crate) fn turns(&self) -> impl Iterator<Item = (f64, f64)> {
        let turn = |three: &[Spot]| {
            let (before, after) = (three[1] - three[0], three[2] - three[1]);
            after.perp(&before).atan2(after.dot(&before)).to_degrees()
        };
        self.stations[1..].iter().copied().zip(self.points.windows(3).map(turn))
    }
}
