use crate::land::Ground;
use crate::plane::{Relief, Spot};
use shapewright_mesh::interrupt::checkpoint;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// What a metre costs beside its length: at the steepest grade that is wanted, past it for each time over, on a bridge,
/// and for a right angle.
const CLIMB: f64 = 1.5;
const TOO_STEEP: f64 = 25.0;
const BRIDGE: f64 = 8.0;
const TURN: f64 = 2.5;

/// The cheapest way between two points by A*, in steps of about a length and in sixteen directions (Galin and others 2010).
/// `toll` is what a metre at a point costs, at least a half, or nothing where no road may go.
pub(crate) fn route(
    ground: &Ground,
    [from, to]: [Spot; 2],
    step: f64,
    grade: f64,
    toll: impl Fn(Spot) -> Option<f64>,
) -> Option<Vec<Spot>> {
    let (relief, step) = (&ground.relief, step.max(ground.relief.step));
    let lattice = Relief::sampled(&relief.bounds().widened(-step), step, |at| ground.top(relief.nearest(at)).into());
    let ([start, goal], [columns, rows]) = ([from, to].map(|end| lattice.nearest(end)), lattice.size);
    let ways = Vec::from_iter(
        (-2..=2isize).flat_map(|x| (-2..=2isize).map(move |z| [x, z])).filter(|[x, z]| x.abs() == 1 || z.abs() == 1),
    );
    let (mut best, mut waiting) =
        (vec![(f64::MAX, start, false); lattice.heights.len()], BinaryHeap::from([Reverse((0, start))]));
    best[start].0 = 0.0;
    while let Some(Reverse((_, index))) = waiting.pop() {
        checkpoint();
        let ((spent, before, is_done), at) = (best[index], lattice.spot(index));
        if index == goal {
            let back = std::iter::successors(Some(goal), |&index| (index != start).then(|| best[index].1));
            return Some(Vec::from_iter(back).into_iter().rev().map(|index| lattice.spot(index)).collect());
        }
        best[index].2 = true;
        for [right, down] in ways.iter().filter(|_| !is_done) {
            let (column, row) =
                ((index % columns).wrapping_add_signed(*right), (index / columns).wrapping_add_signed(*down));
            let Some(next) =
                (column < columns && row < rows).then(|| row * columns + column).filter(|&next| !best[next].2)
            else {
                continue;
            };
            let (way, samples) = (lattice.spot(next) - at, [0.25, 0.5, 0.75, 1.0]);
            let passed = samples
                .map(|share| at + way * share)
                .into_iter()
                .map(|at| Some(toll(at)? + BRIDGE * f64::from(ground.is_wet(at))));
            let Some(tolls) = passed.sum::<Option<f64>>() else { continue };
            let steepness = f64::from((lattice.heights[next] - lattice.heights[index]).abs()) / way.norm() / grade;
            let turn =
                (at - lattice.spot(before)).try_normalize(1e-9).map_or(0.0, |last| 1.0 - last.dot(&way.normalize()));
            let hillside = lattice.gradient(at).norm_squared();
            let cost = spent
                + way.norm()
                    * (tolls / 4.0 * (1.0 + CLIMB * steepness.min(1.0).powi(2) + 4.0 * hillside)
                        + TOO_STEEP * (steepness - 1.0).max(0.0)
                        + TURN * turn * (1.0 + 2.0 * turn));
            if cost < best[next].0 {
                best[next] = (cost, index, false);
                waiting
                    .push(Reverse(((cost + 0.5 * (lattice.spot(goal) - lattice.spot(next)).norm()).to_bits(), next)));
            }
        }
    }
    None
}
