use super::border::{Border, borders};
use super::seams::seams;
use super::tiles::{Tile, tiles};
use crate::bridges::bridges;
use crate::dual::Dual;
use nalgebra::Vector3;
use shapewright_mesh::{FaceId, Graph, Model, Point};
use shapewright_repair::Solid;
use std::collections::BTreeMap;

/// How far a border may move among the triangles, in roots of the area.
const REACH: f32 = 0.03;

/// A solid covered with tiles. Whatever is worked out on them takes the same time for a model of any size.
///
/// Lengths are in roots of the solid's area, so nothing depends on scale.
#[derive(Clone)]
pub struct Mosaic<'a> {
    solid: &'a Solid,
    origin: Point,
    dual: Dual,
    of_face: Vec<u32>,
    pub(crate) tiles: Vec<Tile>,
    pub(crate) graph: Graph<Border>,
    pub(super) paths: std::sync::OnceLock<Graph<f32>>,
}

impl<'a> Mosaic<'a> {
    /// Covers a solid, minding the shells, nodes, materials and skin of the model that it was repaired from.
    pub fn new(model: &Model, solid: &'a Solid) -> Self {
        let dual = Dual::new(solid, seams(model, solid));
        let (tiles, of_face) = tiles(solid, &dual);
        let graph = borders(&tiles, &of_face, &dual, &bridges(solid));
        Self { graph, origin: solid.mesh().barycenter(), solid, dual, tiles, of_face, paths: Default::default() }
    }

    /// The solid that it covers.
    pub fn solid(&self) -> &'a Solid {
        self.solid
    }

    /// The tiles.
    pub fn tiles(&self) -> &[Tile] {
        &self.tiles
    }

    /// The tile of each of the solid's triangles.
    pub fn tile_of_face(&self) -> &[u32] {
        &self.of_face
    }

    /// The root of the solid's area, in the model's units.
    pub fn unit(&self) -> f64 {
        self.dual.unit
    }

    /// A place among the tiles, as a point of the model.
    pub fn to_model(&self, place: Vector3<f32>) -> Point {
        self.origin + place.cast() * self.unit()
    }

    /// The tiles that a tile touches, each with the length of their border.
    pub fn neighbors(&self, tile: u32) -> impl Iterator<Item = (u32, f32)> + Clone {
        let touching = self.graph.edges(tile).iter().filter(|(_, border)| border.distance.is_finite());
        touching.map(|(next, border)| (*next, border.length))
    }

    /// For each tile, the label that covers most of it, given that of each source triangle that has one.
    pub fn majority(&self, label: impl Fn(FaceId) -> Option<u32>) -> Vec<Option<u32>> {
        let mut votes = vec![BTreeMap::<Option<u32>, f32>::new(); self.tiles.len()];
        for ((&tile, &source), area) in self.of_face.iter().zip(self.solid.to_source()).zip(&self.dual.areas) {
            *votes[tile as usize].entry(label(source)).or_default() += area;
        }
        votes.into_iter().map(|votes| votes.into_iter().max_by(|a, b| a.1.total_cmp(&b.1))?.0).collect()
    }

    /// Carries a small number for each tile over to the solid's triangles, with short borders that follow creases.
    pub fn on_solid(&self, labels: &[u32]) -> Vec<u32> {
        let mut regions: Vec<u32> = self.of_face.iter().map(|&tile| labels[tile as usize]).collect();
        self.dual.smooth(&mut regions, REACH);
        regions
    }
}
