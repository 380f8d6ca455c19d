use super::actor::{Actor, plan};
use crate::plane::{Relief, Spot};
use rayon::prelude::*;
use shapewright_mesh::interrupt::{Cancellation, checkpoint};

/// The terrain that actors shape: at each point, the mean of their heights, weighted by (1 + distance)^−influence.
pub(super) struct Shaped {
    pub(super) relief: Relief,
    /// The artifacts' weighted heights and their weights. Artifacts never move, so each is added once.
    sums: Vec<[f64; 2]>,
}

/// An actor's place, its height and its influence.
pub(super) struct Pull(Spot, f64, f64);

impl Pull {
    pub(super) fn of(actor: &Actor, influence: f64) -> Option<Self> {
        (influence > 0.0).then(|| Self(plan(&actor.position), actor.position.y.into(), influence))
    }
}

fn added(sums: [f64; 2], at: Spot, pulls: &[Pull]) -> [f64; 2] {
    pulls.iter().fold(sums, |[heights, weights], Pull(place, height, influence)| {
        let far = 1.0 + (at - place).norm();
        let weight = if influence.fract() == 0.0 { far.powi(-*influence as i32) } else { far.powf(-influence) };
        [heights + weight * height, weights + weight]
    })
}

impl Shaped {
    /// Level, on a lattice.
    pub(super) fn new(relief: Relief) -> Self {
        Self { sums: vec![[0.0; 2]; relief.heights.len()], relief }
    }

    pub(super) fn shape(&mut self, new_artifacts: &[Pull], agents: &[Pull]) {
        let relief = &self.relief;
        let cancellation = Cancellation::current();
        let height = |(index, sums): (usize, &mut [f64; 2])| {
            if cancellation.is_cancelled() {
                return 0.0;
            }
            *sums = added(*sums, relief.spot(index), new_artifacts);
            let [heights, weights] = added(*sums, relief.spot(index), agents);
            if weights > 0.0 { (heights / weights) as f32 } else { 0.0 }
        };
        self.relief.heights = self.sums.par_iter_mut().enumerate().map(height).collect();
        checkpoint();
    }
}
