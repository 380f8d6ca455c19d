use crate::ball::{Ball, Loop};
use shapewright_mesh::{Point, Vector};
use std::f64::consts::PI;

/// The radii tried for each step, as multiples of the last loop's reach. Smaller ones get closer to a junction.
const STEPS: [f64; 3] = [1.5, 1.25, 1.1];
/// A loop this much longer than the last is no longer on the tube.
const MAX_JUMP: f64 = 1.4;
/// Nor is one this much longer than the median so far.
const MAX_GROWTH: f64 = 2.0;
/// A loop this much longer than the last is a flare. It is only kept if the tube goes on beyond it.
const FLARE: f64 = 1.15;
const MAX_STEPS: usize = 2_000;

/// A generalised cylinder. A section is the diameter of a circle as long as the tube's girth.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Tube {
    /// The line along its middle.
    pub axis: Vec<[f64; 3]>,
    /// The length of that line.
    pub length: f64,
    /// Its least section.
    pub min_section: f64,
    /// Its mean section.
    pub mean_section: f64,
    /// Its greatest section.
    pub max_section: f64,
    /// Whether it is a bore, with empty space inside.
    pub is_hollow: bool,
    /// Whether it is a ring, whose axis ends where it starts.
    pub is_closed: bool,
}

/// The state of the search: which vertices are taken.
pub(super) struct Sweeper<'a> {
    pub(super) ball: Ball<'a>,
    pub(super) positions: &'a [Point],
    /// Each vertex's tube.
    pub(super) owners: Vec<Option<u32>>,
    /// The girths that a tube may have.
    pub(super) girths: [f64; 2],
}

/// How a sweep in one direction ended.
enum End {
    Cap(Point),
    Ring,
    Open,
}

impl Sweeper<'_> {
    /// Sweeps both ways from a sphere that cuts a tube in two loops. Gives the tube, and the vertices that it covers.
    pub(super) fn sweep(&mut self, seed: u32, slanted: [Loop; 2]) -> (Tube, Vec<u32>) {
        let mut covered = self.ball.inside().to_vec();
        let mut loops = self.straighten(seed, &slanted).unwrap_or(slanted.into());
        let forwards = self.extend(&mut loops, &mut covered);
        loops.reverse();
        let backwards = if matches!(forwards, End::Ring) { End::Open } else { self.extend(&mut loops, &mut covered) };
        let is_closed = matches!((&forwards, &backwards), (End::Ring, _) | (_, End::Ring));
        let tip = |end: End| if let End::Cap(tip) = end { Some(tip) } else { None };
        let last = tip(backwards).or(is_closed.then_some(loops[0].center));
        let axis: Vec<Point> =
            tip(forwards).into_iter().chain(loops.iter().map(|found| found.center)).chain(last).collect();
        let sections = loops.iter().map(|found| found.length / PI);
        let steps = || {
            loops
                .windows(2)
                .map(|pair| ((pair[1].center - pair[0].center).norm(), (pair[0].length + pair[1].length) / (2.0 * PI)))
        };
        let tube = Tube {
            length: axis.windows(2).map(|pair| (pair[1] - pair[0]).norm()).sum(),
            axis: axis.into_iter().map(Into::into).collect(),
            min_section: sections.clone().fold(f64::INFINITY, f64::min),
            mean_section: steps().map(|(step, section)| step * section).sum::<f64>()
                / steps().map(|(step, _)| step).sum::<f64>(),
            max_section: sections.fold(0.0, f64::max),
            is_hollow: !loops[0].is_full,
            is_closed,
        };
        (tube, covered)
    }

    /// A sphere on the surface cuts a tube at a slant, which overstates its girth. One on the axis cuts it square.
    fn straighten(&mut self, seed: u32, [first, second]: &[Loop; 2]) -> Option<Vec<Loop>> {
        let middle = first.center + (second.center - first.center) / 2.0;
        self.ball.place(middle, seed);
        let loops =
            self.ball.grow((first.center - middle).norm().hypot((self.positions[seed as usize] - middle).norm()));
        let girths = self.girths[0]..=first.length.max(second.length);
        (loops.len() == 2 && loops.iter().all(|found| girths.contains(&found.length) && found.is_full == first.is_full))
            .then_some(loops)
    }

    /// Adds loops after the last, each cut by a sphere around the centre of the one before.
    fn extend(&mut self, loops: &mut Vec<Loop>, covered: &mut Vec<u32>) -> End {
        let mut before_flare = (loops.len(), covered.len());
        while let [start, .., before, last] | [start @ before, last] = loops.as_slice()
            && loops.len() < MAX_STEPS
        {
            let (last, heading) = (last.clone(), last.center - before.center);
            if loops.len() > 4
                && (start.center - last.center).norm() < STEPS[0] * last.reach
                && heading.dot(&(start.center - last.center)) > 0.0
            {
                self.cut(&last, STEPS[0], &heading);
                covered.extend(self.ball.inside());
                return End::Ring;
            }
            let mut lengths: Vec<f64> = loops.iter().map(|found| found.length).collect();
            let longest = (MAX_GROWTH * *lengths.select_nth_unstable_by(loops.len() / 2, f64::total_cmp).1)
                .min(MAX_JUMP * last.length);
            let tries = [longest.min(FLARE * last.length), longest].map(|longest| STEPS.map(|step| (step, longest)));
            let Some(ahead) = tries.into_iter().flatten().find_map(|(step, longest)| {
                let fits = self.girths[0]..=longest.min(self.girths[1]);
                self.cut(&last, step, &heading)
                    .filter(|ahead| ahead.len() < 2 && ahead.iter().all(|next| fits.contains(&next.length)))
            }) else {
                loops.truncate(before_flare.0);
                covered.truncate(before_flare.1);
                return End::Open;
            };
            covered.extend(self.ball.inside());
            let Some(next) = ahead.into_iter().next() else {
                let depth = self
                    .ball
                    .inside()
                    .iter()
                    .map(|&vertex| (self.positions[vertex as usize] - last.center).dot(&heading))
                    .fold(0.0, f64::max);
                return End::Cap(last.center + heading * depth / heading.norm_squared());
            };
            if next.length <= FLARE * last.length {
                before_flare = (loops.len() + 1, covered.len());
            }
            loops.push(next);
        }
        End::Open
    }

    /// The loops ahead, if the sphere has exactly one behind and has not run into another tube.
    fn cut(&mut self, last: &Loop, step: f64, heading: &Vector) -> Option<Vec<Loop>> {
        self.ball.place(last.center, last.vertex);
        // On a thin tube the edges are longer than the loops are wide, and the sphere must still hold a vertex.
        let radius = step * last.reach.max((self.positions[last.vertex as usize] - last.center).norm());
        let (ahead, behind): (Vec<Loop>, Vec<Loop>) =
            self.ball.grow(radius).into_iter().partition(|found| (found.center - last.center).dot(heading) > 0.0);
        let is_free = self.ball.inside().iter().all(|&vertex| self.owners[vertex as usize].is_none());
        let advances =
            ahead.iter().all(|next| (next.center - last.center).norm() > 0.15 * radius && next.is_full == last.is_full);
        (behind.len() <= 1 && is_free && advances).then_some(ahead)
    }
}
