use super::Feature;
use crate::Segmentation;
use crate::ball::Ball;
use crate::dual::Dual;
use crate::regions::{absorb, connected};
use crate::stand_in::{StandIn, by_majority};
use shapewright_repair::Solid;

/// The default radii, as shares of the diameter.
const RADII: [f64; TailorOptions::DEFAULT_RADII] = [0.02, 0.035, 0.06, 0.09, 0.13];
const STAND_IN_TRIANGLES: usize = 12_000;
/// A region below this share of the area is noise.
const MIN_REGION: f32 = 0.001;

/// How to run Tailor.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct TailorOptions {
    /// The spheres' radii, in the model's units. Without any, there are five from 2% to 13% of its diameter.
    pub radii: Vec<f64>,
    /// Which radius gives the regions, counting from zero for the least. The default is the middle one.
    pub scale: Option<usize>,
}

impl TailorOptions {
    /// How many radii there are when none is given.
    pub const DEFAULT_RADII: usize = 5;
}

/// Tailor's labels at every scale.
#[derive(Clone, Debug, PartialEq, serde::Serialize)]
#[non_exhaustive]
pub struct Features {
    /// Ascending.
    pub radii: Vec<f64>,
    /// The place among them of the one that gave the regions.
    pub scale: usize,
    /// The solid's vertices.
    pub positions: Vec<[f64; 3]>,
    /// For each radius, the label of each vertex.
    pub labels: Vec<Vec<Feature>>,
}

/// Labels each vertex at several radii, and gives the regions of like label at one of them.
///
/// The labels are found on an even copy of about 12,000 triangles, so a radius below about 1% of the model's
/// size says little. Each neighbourhood is grown once for all radii.
pub fn segment_by_tailor(solid: &Solid, options: &TailorOptions) -> Segmentation {
    let (mesh, surface) = (solid.mesh(), StandIn::new(solid, STAND_IN_TRIANGLES));
    let radii = crate::ball::radii(&options.radii, || RADII.map(|share| share * mesh.diameter()).into());
    let (mut ball, mut found) = (Ball::new(&surface), vec![Vec::new(); radii.len()]);
    for (position, vertex) in surface.mesh.positions().iter().zip(0..) {
        ball.place(*position, vertex);
        radii
            .iter()
            .zip(&mut found)
            .for_each(|(&radius, found)| found.push(Feature::of(&ball.grow(radius), position, radius)));
    }
    let nearest = surface.nearest_vertices(mesh);
    let labels: Vec<Vec<Feature>> =
        found.iter().map(|found| nearest.iter().map(|&vertex| found[vertex as usize]).collect()).collect();

    let scale = options.scale.unwrap_or(radii.len() / 2).min(radii.len() - 1);
    let (dual, of_face) = (Dual::plain(solid), by_majority(mesh, |vertex| labels[scale][vertex as usize]));
    let (mut regions, firsts) = connected(&dual, &of_face);
    absorb(&dual, &mut regions, |_, area, _| area < MIN_REGION);
    let mut segmentation = Segmentation::new("tailor", solid, &regions, |region, segment| {
        segment.feature = Some(of_face[firsts[region as usize]])
    });
    segmentation.features = Some(Features {
        radii,
        scale,
        positions: mesh.positions().iter().map(|&position| position.into()).collect(),
        labels,
    });
    segmentation
}
