use super::pooling::{is_crowded, pool_small_tiles};
use crate::dual::{Dual, Hinge};
use nalgebra::Vector3;
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Bvh, FaceId};
use shapewright_repair::Solid;

/// A tile's radius, in roots of the area. It gives about 1,900 of them.
const RADIUS: f32 = 0.024;
pub(crate) const RAYS: usize = 32;
/// In radians. Turning each ray by it spreads them evenly.
const GOLDEN_ANGLE: f64 = 2.399_963;

/// A small, compact piece of surface that crosses no crease. On a model of thousands of pieces, it may be several
/// such that lie close together.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tile {
    /// Its share of the area.
    pub area: f32,
    /// From the solid's barycentre.
    pub center: Vector3<f32>,
    /// A unit vector, or zero.
    pub normal: Vector3<f32>,
    /// The logarithm of its rays' mean length, a kind of shape diameter (Shapira, Shamir and Cohen-Or 2008).
    pub thickness: f32,
    /// The tile that each of its rays meets, going through the inside.
    pub sees: Vec<u32>,
}

/// The tiles, and the one of each triangle.
pub(super) fn tiles(solid: &Solid, dual: &Dual) -> (Vec<Tile>, Vec<u32>) {
    let mesh = solid.mesh();
    let (mut of_face, mut count) = grow(dual);
    if is_crowded(solid, count) {
        count = pool_small_tiles(mesh, dual, &mut of_face, count);
    }
    let (origin, mut tiles, mut members) = (mesh.barycenter(), vec![Tile::default(); count], vec![Vec::new(); count]);
    for (face, &area) in mesh.faces().zip(&dual.areas) {
        let tile = &mut tiles[of_face[face.index()] as usize];
        tile.area += area;
        tile.center += ((mesh.centroid(face) - origin) / dual.unit).cast() * area;
        tile.normal += mesh.normal(face).cast() * area;
        members[of_face[face.index()] as usize].push(face);
    }
    let tree = Bvh::new(mesh);
    for (tile, faces) in tiles.iter_mut().zip(&members) {
        checkpoint();
        tile.area = tile.area.max(f32::EPSILON * f32::EPSILON);
        tile.center /= tile.area;
        tile.normal = tile.normal.try_normalize(0.0).unwrap_or_default();
        look_inside(tile, faces, &tree, dual, &of_face);
    }
    (tiles, of_face)
}

/// Covers the surface with discs, in a metric where creases and seams are far to cross.
fn grow(dual: &Dual) -> (Vec<u32>, usize) {
    let step = |hinge: &Hinge| hinge.distance + RADIUS * (hinge.fold.max(-hinge.fold / 3.0) + 2.0 * hinge.seam);
    // A rough surface is longer in that metric, and must not get more tiles for it.
    let hinges = (0..dual.areas.len() as u32).flat_map(|face| dual.graph.edges(face)).map(|(_, hinge)| hinge);
    let weighted = |length: f32, hinge: &Hinge| f64::from(length * hinge.length);
    let roughness = hinges.clone().map(|hinge| weighted(step(hinge), hinge)).sum::<f64>()
        / hinges.map(|hinge| weighted(hinge.distance, hinge)).sum::<f64>();
    let (mut distances, mut of_face, mut count) =
        (vec![RADIUS * roughness as f32; dual.areas.len()], vec![u32::MAX; dual.areas.len()], 0);
    for seed in 0..of_face.len() {
        if of_face[seed] == u32::MAX {
            dual.graph.spread(
                [seed as u32],
                &mut distances,
                |_, hinge| step(hinge),
                |face| of_face[face as usize] = count,
            );
            count += 1;
        }
    }
    (of_face, count as usize)
}

/// Casts rays inwards from all over a tile, as a matt surface gives off light. The share that goes from one region
/// to another is then the area of the cut between them through the solid.
fn look_inside(tile: &mut Tile, mut faces: &[FaceId], tree: &Bvh, dual: &Dual, of_face: &[u32]) {
    let (mesh, mut passed, mut total) = (tree.mesh(), 0.0, 0.0);
    for ray in 0..RAYS {
        while faces.len() > 1 && passed + dual.areas[faces[0].index()] < tile.area * (ray as f32 + 0.37) / RAYS as f32 {
            (passed, faces) = (passed + dual.areas[faces[0].index()], &faces[1..]);
        }
        let Some(&face) = faces.first() else { return };
        // The triangle's own frame turns with the model. Rays from one triangle take turns that are far apart.
        let ([a, b, _], inwards, turn) = (mesh.corners(face), -mesh.normal(face), (ray * 13 % RAYS) as f64 + 0.5);
        let (first, spread, (sin, cos)) =
            ((b - a).try_normalize(0.0).unwrap_or_default(), turn / RAYS as f64, (turn * GOLDEN_ANGLE).sin_cos());
        let direction = (first * cos + inwards.cross(&first) * sin) * spread.sqrt() + inwards * (1.0 - spread).sqrt();
        let found = tree.cast_ray(&(mesh.centroid(face) + inwards * 1e-7 * dual.unit), &direction, 1e3 * dual.unit);
        // A ray from a sliver may start outside, and then meets a triangle's front.
        if let Some((hit, length)) = found.filter(|(hit, _)| mesh.area_vector(*hit).dot(&direction) > 0.0) {
            tile.sees.push(of_face[hit.index()]);
            total += length / dual.unit;
        }
    }
    tile.thickness = (total / RAYS as f64).max(1e-4).ln() as f32;
}
