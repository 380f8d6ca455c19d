//! A coarse solid for a model that would take too long, or too much memory, to repair.

use crate::edit::simplify;
use crate::fidelity::Fidelity;
use crate::repair::{bounds_with_area, condition, moved};
use crate::solid::Ties;
use crate::wrap::{Resolution, wrap};
use crate::{Condition, RepairError, Repaired, Report, Solid, Step, Treatment};
use rustc_hash::FxHashMap;
use shapewright_mesh::interrupt::light_checkpoint;
use shapewright_mesh::{Bvh, FaceId, Mesh, Point, SurfacePoint, inspect, sample_surface};

/// On all but a thicket, this puts several samples in each cell of the grid.
const SAMPLES: usize = 60_000;
/// The width of the speck that stands for a sample, as a share of the diagonal.
const SPECK: f64 = 1e-4;
/// The segmenter's tiles then have several triangles each.
const MAX_TRIANGLES: usize = 12_000;

/// Wraps samples of a mesh in a skin, at 1% of its diagonal or more. Fine detail and narrow gaps are lost.
///
/// Unlike [`repair`](crate::repair), it takes about a second plus time linear in the triangles, whatever their shape.
/// The source's self-intersections are not sought, and are reported as none.
pub fn approximate(source: &Mesh) -> Result<Repaired, RepairError> {
    let bounds = bounds_with_area(source)?;
    let diagonal = bounds.diagonal();
    let center = bounds.center();
    let samples = sample_surface(source, SAMPLES, 1);
    let specks = specks(source, &samples, center, SPECK * diagonal)?;
    let speck_tree = Bvh::new(&specks);
    let mut skin = simplify(&wrap(&speck_tree, diagonal, Resolution::COARSE), MAX_TRIANGLES);
    skin.compact();

    let mesh = skin.mesh();
    let tree = Bvh::new(&mesh);
    let report = Report {
        treatment: Treatment::Rebuilt,
        before: Condition { topology: inspect(source), self_intersections: 0 },
        after: condition(&tree),
        steps: vec![Step::Wrap(source.triangles().len())],
        deviation: Fidelity::measure(&speck_tree, &tree, diagonal).deviation,
    };
    if !report.after.topology.is_closed_manifold() {
        return Err(RepairError::Unverified);
    }
    let ties = Ties {
        to_source: skin.origins.iter().map(|origin| samples[origin.source.index()].face).collect(),
        from_source: nearest_faces(source, center, &tree, diagonal / Resolution::COARSE.cells),
        source_shells: vec![0; skin.triangles.len()],
        is_cap: vec![false; skin.triangles.len()],
    };
    Ok(Repaired { solid: Solid::new(moved(mesh, center.coords)?, ties), report })
}

/// A tiny copy of each sample's triangle at its place, measured from `center`. Their boxes hardly overlap, so no
/// query among them is slow.
fn specks(source: &Mesh, samples: &[SurfacePoint], center: Point, width: f64) -> Result<Mesh, RepairError> {
    let mut positions = Vec::new();
    for sample in samples {
        let [a, b, c] = source.corners(sample.face);
        let place = sample.position - center.coords;
        let [first, second] = [b - a, c - a].map(|side| side.try_normalize(0.0).unwrap_or_default() * width);
        positions.extend([place, place + first, place + second]);
    }
    let triangles = (0..samples.len() as u32).map(|speck| [3 * speck, 3 * speck + 1, 3 * speck + 2]).collect();
    Mesh::new(positions, triangles).map_err(|_| RepairError::Unverified)
}

/// For each source triangle, a near one of the skin. All those in one cell share a single search.
fn nearest_faces(source: &Mesh, center: Point, skin: &Bvh, cell: f64) -> Vec<FaceId> {
    let mut by_cell: FxHashMap<[i32; 3], FaceId> = FxHashMap::default();
    let nearest = |face: FaceId| {
        light_checkpoint();
        let place = source.centroid(face) - center.coords;
        let key = [place.x, place.y, place.z].map(|coordinate| (coordinate / cell).floor() as i32);
        *by_cell.entry(key).or_insert_with(|| skin.closest(&place).map_or(FaceId(0), |hit| hit.face))
    };
    source.faces().map(nearest).collect()
}
