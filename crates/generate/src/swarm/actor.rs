use crate::plane::Spot;

/// Single precision, which a saved run's decimals give back exactly.
pub(super) type Triple = nalgebra::Vector3<f32>;

/// An agent or an artifact.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Actor {
    pub(super) id: u64,
    /// An index into the species.
    pub(super) kind: usize,
    pub(super) position: Triple,
    pub(super) velocity: Triple,
    /// Its own world centre.
    pub(super) centre: Triple,
    pub(super) energy: f32,
    /// The step that made it.
    pub(super) born: usize,
    /// Its back-reference: the id of an artifact.
    pub(super) parent: Option<u64>,
    /// The point of the terrain that it rises and sinks with.
    pub(super) anchor: Option<Triple>,
    /// One for each of the recipe's parameters.
    pub(super) values: Vec<f32>,
}

pub(super) fn plan(position: &Triple) -> Spot {
    position.xz().cast()
}
