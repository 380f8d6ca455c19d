//! What stands where.

use crate::plane::{Convex, Grid, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Use {
    /// With its pavements.
    Road,
    Water,
    /// For the building of this number.
    Plot(usize),
    Building,
    /// By something small.
    Taken,
}

pub(super) struct Land {
    pub(super) bounds: Rect,
    claims: Vec<(Use, Convex)>,
    grid: Grid,
}

impl Land {
    pub(super) fn new(bounds: Rect) -> Self {
        Self { bounds, claims: Vec::new(), grid: Grid::new(20.0) }
    }

    pub(super) fn claim(&mut self, how: Use, plan: Convex) {
        if plan.bounds().meets(&self.bounds) {
            self.grid.insert(self.claims.len(), plan.bounds());
            self.claims.push((how, plan));
        }
    }

    /// Whether a plan lies in the town, and overlaps nothing that it minds.
    pub(super) fn is_free(&self, plan: &Convex, minds: impl Fn(Use) -> bool) -> bool {
        let Rect { min, max } = plan.bounds();
        let mut claims = self.grid.near(plan.bounds()).map(|claim| &self.claims[claim]);
        *min >= self.bounds.min
            && *max <= self.bounds.max
            && !claims.any(|(how, other)| minds(*how) && other.overlaps(plan))
    }

    pub(super) fn is_far(&self, plan: &Convex, distance: f64, from: Use) -> bool {
        let mut claims = self.grid.near(&plan.bounds().widened(distance)).map(|claim| &self.claims[claim]);
        !claims.any(|(how, other)| *how == from && other.distance(plan) < distance)
    }
}
