use super::tiles::{RAYS, Tile};
use crate::dual::Dual;
use crate::relax::Crossing;
use nalgebra::{SVector, Vector3};
use shapewright_mesh::Graph;
use shapewright_mesh::interrupt::light_checkpoint;
use std::collections::{BTreeMap, BTreeSet};

/// What marks a border, each from 0 to 1: a valley at the scale of triangles, of tiles, and at two larger ones;
/// a sharp ridge; a step in thickness; the artist's seam; and a blunt ridge.
///
/// The last speaks against a border. It lies between the facets of a low-poly curve, and on a thin wall it is the back
/// of a valley that is no junction.
pub(crate) type Marks = SVector<f32, 8>;

/// How much each mark cheapens a border, as a power of e.
const DISCOUNTS: [f32; 8] = [0.0, 0.9, 1.0, 0.45, 0.15, 0.3, 2.0, 0.0];
/// Between separate shells.
const GAP: [f32; 8] = [1.0, 1.0, 0.5, 0.0, 0.0, 0.0, 1.0, 0.0];

/// Facets of one curve meet at less than this angle, in radians.
const MAX_FACET: f32 = 1.1;

/// The border between two tiles.
#[derive(Clone, Copy, Default)]
pub(crate) struct Border {
    pub(crate) length: f32,
    pub(crate) marks: Marks,
    pub(super) distance: f32,
}

impl Crossing for Border {
    fn distance(&self) -> f32 {
        self.distance
    }

    fn cost(&self) -> f32 {
        self.length * (-self.marks.dot(&Marks::from(DISCOUNTS))).exp()
    }
}

/// `bridges` are pairs of triangles on separate shells.
pub(super) fn borders(tiles: &[Tile], of_face: &[u32], dual: &Dual, bridges: &[[u32; 2]]) -> Graph<Border> {
    // Each border's length, and the integrals along it of the fold and the seam.
    let mut sums: BTreeMap<[u32; 2], Vector3<f32>> = BTreeMap::new();
    for (face, &tile) in of_face.iter().enumerate() {
        light_checkpoint();
        for (next, hinge) in dual.graph.edges(face as u32).iter().filter(|(next, _)| tile < of_face[*next as usize]) {
            *sums.entry([tile, of_face[*next as usize]]).or_default() +=
                Vector3::new(1.0, hinge.fold, hinge.seam) * hinge.length.max(1e-9);
        }
    }
    let smoothed = |normals: &Vec<Vector3<f32>>, rounds: usize| {
        (0..rounds).fold(normals.clone(), |normals, _| {
            let mut next = vec![Vector3::zeros(); normals.len()];
            for (ends, sum) in &sums {
                ends.iter().for_each(|&end| {
                    next[end as usize] += (normals[ends[0] as usize] + normals[ends[1] as usize]) * sum.x
                });
            }
            next.into_iter().map(|normal| normal.try_normalize(0.0).unwrap_or_default()).collect()
        })
    };
    let fine = tiles.iter().map(|tile| tile.normal).collect();
    let medium = smoothed(&fine, 2);
    let coarse = smoothed(&medium, 4);

    let walls: Vec<f32> = tiles.iter().map(|tile| wall(tile, tiles)).collect();

    let border = |(&ends, sum): (&[u32; 2], &Vector3<f32>)| {
        let ([a, b], fold) = (ends.map(|end| end as usize), sum.y / sum.x);
        let apart = tiles[b].center - tiles[a].center;
        let bend =
            |normals: &[Vector3<f32>]| (normals[a] - normals[b]).dot(&apart) / apart.norm().max(f32::MIN_POSITIVE);
        let step = (tiles[a].thickness - tiles[b].thickness).abs();
        // The inside of a curved wall, as of a cup or a lampshade, is concave but joins nothing.
        let joins = 1.0 - walls[a].min(walls[b]) * ((MAX_FACET - fold) / 0.2).clamp(0.0, 1.0);
        let valley = |depth: f32| depth.min(1.0) * joins;
        // Each is scaled so that the plainest cases reach one.
        let marks = [
            valley(fold / 0.5),
            valley(bend(&fine) / 0.4),
            valley(bend(&medium) / 0.15),
            valley(bend(&coarse) / 0.08),
            (-fold - 0.5) / 0.6,
            (step - 0.05) / 0.4,
            sum.z / sum.x,
            ((-fold - 0.15) / 0.2).min((1.15 + fold) / 0.25),
        ];
        (ends, Border { length: sum.x, marks: marks.map(|mark| mark.clamp(0.0, 1.0)).into(), distance: apart.norm() })
    };
    let mut edges = Vec::from_iter(sums.iter().map(border));
    let mut bridged = BTreeSet::new();
    for faces in bridges {
        // A pooled tile holds many shells, and so may hold both ends of a bridge, or an end of many.
        let ends = faces.map(|face| of_face[face as usize]);
        if ends[0] != ends[1] && bridged.insert(ends) {
            edges.push((ends, Border { length: 1e-6, marks: GAP.into(), distance: f32::INFINITY }));
        }
    }
    Graph::new(tiles.len(), &edges)
}

/// From 0 to 1, how plainly a tile is one side of a wall: all that it sees through the inside faces the other way.
fn wall(tile: &Tile, tiles: &[Tile]) -> f32 {
    let behind: Vector3<f32> = tile.sees.iter().map(|&seen| tiles[seen as usize].normal).sum();
    ((-behind.dot(&tile.normal) / RAYS as f32 - 0.7) / 0.15).clamp(0.0, 1.0)
}
