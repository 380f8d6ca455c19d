use super::Feature;
use crate::ball::Ball;
use crate::stand_in::StandIn;
use shapewright_mesh::Vector;
use shapewright_repair::Solid;
use std::f64::consts::TAU;

/// Tailor at chosen vertices of a solid, for finding landmarks where the whole surface is not wanted.
pub struct Probe(StandIn);

/// What one sphere around a vertex shows.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reading {
    /// The label.
    pub feature: Feature,
    /// The length of the loops over that of a circle: less than one on a tip or in a pit, and more on a saddle.
    pub length: f64,
    /// From the middle of the loops to the vertex, in radii. It points the way that a tip does.
    pub offset: Vector,
}

impl Probe {
    /// For the vertices of a solid as it is.
    pub fn new(solid: &Solid) -> Self {
        Self(StandIn::of(solid.mesh().clone()))
    }

    /// A reading for each vertex, with a sphere of this radius in the model's units.
    ///
    /// # Panics
    /// If the solid has no such vertex.
    pub fn read(&self, vertices: &[u32], radius: f64) -> Vec<Reading> {
        let mut ball = Ball::new(&self.0);
        let read = |&vertex: &u32| {
            let center = self.0.mesh.positions()[vertex as usize];
            ball.place(center, vertex);
            let loops = ball.grow(radius);
            let length: f64 = loops.iter().map(|found| found.length).sum();
            let moment: Vector = loops.iter().map(|found| (center - found.center) * found.length).sum();
            Reading {
                feature: Feature::of(&loops, &center, radius),
                length: length / (TAU * radius),
                offset: moment / (length * radius).max(f64::MIN_POSITIVE),
            }
        };
        vertices.iter().map(read).collect()
    }
}
