use super::crossings::Crossings;
use super::hidden::hidden_faces;
use super::settle::settle;
use super::subdivide::subdivide;
use super::winding::windings;
use crate::Step;
use crate::draft::{Draft, Origin, SLIVER, Shells, height};
use crate::edit::{Editor, tidy};
use crate::mend::split_pinches;
use crate::offset::offset_directions;
use crate::repair::BYTES_PER_TRIANGLE;
use crate::report::Log;
use rayon::prelude::*;
use shapewright_mesh::interrupt::{Watch, expect_memory, light_checkpoint};
use shapewright_mesh::{Bounds, Bvh, FaceId, Mesh, Point, Vector, intersecting_faces, triangles_intersect};
use std::collections::BTreeMap;

/// How far shells swell, as a share of the diagonal. Shells nearer than about twice this are united.
const SWELL: f64 = 1e-4;
/// How far vertices are shaken: far above the rounding of 64-bit floats, and far below the swell. Each attempt
/// shakes twice as hard as the one before.
const SHAKE: f64 = 2e-7;
const ATTEMPTS: i32 = 6;
/// A larger mesh is not united again for the sake of a few triangles.
const MAX_UNITED_AGAIN: usize = 200_000;
/// Nor is a mesh once so many crossings have been cut. Swelling it anew would make about half as many again.
const MAX_CROSSINGS_UNITED_AGAIN: usize = 50_000;
/// The crossings that are cut, beyond one for every two triangles. Past it, the mesh is a thicket.
const MAX_CROSSINGS: usize = 250_000;
pub(super) const MIN_FACES_A_THREAD: usize = 10_000;

/// The shells cross each other too often to be united.
#[derive(Debug)]
pub(crate) struct Tangled;

/// What to do if a few triangles of a union still touch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Touching {
    /// Unite once more, which removes them.
    UniteAgain,
    /// Keep them. On a noisy surface, each union leaves new ones.
    Keep,
}

pub(super) enum Failure {
    /// Something was too close to call, and another shake will part it.
    Degenerate,
    Tangled,
}

/// The outer surface of closed, oriented shells. If they neither cross nor touch, no vertex moves.
pub(crate) fn unite(closed: &Draft, touching: Touching, diagonal: f64, log: &mut Log) -> Result<Draft, Tangled> {
    expect_memory(BYTES_PER_TRIANGLE * closed.triangles.len() as u64);
    let has_slivers = || closed.triangles.iter().any(|&triangle| height(&closed.corners(triangle)) == 0.0);
    if !(shells_touch(closed, diagonal) || has_slivers() || !intersecting_faces(&Bvh::new(&closed.mesh())).is_empty()) {
        let mut solid = closed.clone();
        log.note(Step::DropHidden, solid.remove(&hidden_faces(&closed.positions, &closed.triangles, 0.0)));
        return Ok(solid);
    }
    let mut united: Option<Draft> = None;
    let mut crossings_cut = 0;
    for attempt in 0..ATTEMPTS {
        let shells = united.as_ref().unwrap_or(closed);
        let mut unreported = Log::default();
        let log = if united.is_some() { &mut unreported } else { &mut *log };
        match cut(&Bvh::new(&swell(shells, diagonal, attempt)), diagonal, log) {
            Ok(Cut { mut editor, crossings }) => {
                let count = shells.positions.len() as u32;
                let is_new = |triangle: [u32; 3]| {
                    triangle.iter().any(|&vertex| vertex >= count)
                        || height(&shells.corners(triangle)) < SLIVER * diagonal
                };
                tidy(&mut editor, 3.0 * SWELL * diagonal, is_new);
                let (solid, is_clean) = settle(editor, shells, SWELL * diagonal, SLIVER * diagonal);
                united = Some(solid);
                crossings_cut += crossings;
                let is_costly = closed.triangles.len() > MAX_UNITED_AGAIN || crossings_cut > MAX_CROSSINGS_UNITED_AGAIN;
                if is_clean || is_costly || touching == Touching::Keep {
                    break;
                }
            }
            Err(Failure::Degenerate) => {}
            Err(Failure::Tangled) => break,
        }
    }
    united.ok_or(Tangled)
}

/// Whether any two shells cross, or come so near that they should be one.
pub(crate) fn shells_touch(closed: &Draft, diagonal: f64) -> bool {
    let Shells { of_face, all } = closed.shells();
    if all.len() < 2 {
        return false;
    }
    let mesh = swell(closed, diagonal, 0);
    let tree = Bvh::new(&mesh);
    let watch = Watch::current();
    tree.boxes().faces().par_iter().with_min_len(MIN_FACES_A_THREAD).any(|&face| {
        watch.light_checkpoint();
        let meets = |other: FaceId| {
            of_face[other.index()] > of_face[face.index()]
                && triangles_intersect(
                    mesh.positions(),
                    mesh.triangles()[face.index()],
                    mesh.triangles()[other.index()],
                )
        };
        tree.boxes().find_near(&Bounds::of_triangle(&mesh.corners(face)), meets).is_some()
    })
}

fn swell(closed: &Draft, diagonal: f64, attempt: i32) -> Mesh {
    let (shells, mut random) = (closed.shells(), fastrand::Rng::with_seed(attempt as u64));
    let by_shell: Vec<f64> = shells.all.iter().map(|_| SWELL * diagonal * (0.5 + random.f64() / 2.0)).collect();
    let mut swells = vec![0.0; closed.positions.len()];
    closed
        .triangles
        .iter()
        .zip(shells.spread(&by_shell))
        .for_each(|(triangle, swell)| triangle.iter().for_each(|&v| swells[v as usize] = swell));
    let shake = SHAKE * diagonal * 2f64.powi(attempt);
    let moved = |((position, direction), swell): ((&Point, Vector), f64)| {
        position + direction * swell + Vector::from_fn(|_, _| (random.f64() - 0.5) * 2.0 * shake)
    };
    let positions = closed.positions.iter().zip(offset_directions(closed, diagonal)).zip(swells).map(moved).collect();
    Mesh::new(positions, closed.triangles.clone()).unwrap_or_default()
}

/// Shells that were cut where they cross.
struct Cut {
    /// The pieces that face the outside, each tagged with the triangle that it is part of.
    editor: Editor,
    /// The number of pairs of triangles that crossed.
    crossings: usize,
}

fn cut(tree: &Bvh, diagonal: f64, log: &mut Log) -> Result<Cut, Failure> {
    let mesh = tree.mesh();
    let crossings = Crossings::find(tree, MAX_CROSSINGS + mesh.triangles().len() / 2)?;
    // Each point on a seam adds about two triangles.
    expect_memory(BYTES_PER_TRIANGLE * 2 * crossings.points.len() as u64);
    let (mut pieces, mut parents, mut crossed) = (Vec::new(), Vec::new(), crossings.by_face.iter().peekable());
    for face in mesh.faces() {
        light_checkpoint();
        match crossed.next_if(|(next, _)| *next == face) {
            Some((_, segments)) => {
                pieces.extend(subdivide(mesh, &crossings, face, segments).ok_or(Failure::Degenerate)?)
            }
            None => pieces.push(mesh.triangles()[face.index()]),
        }
        parents.resize(pieces.len(), face);
    }
    let windings = windings(tree, &crossings, &pieces, &parents).ok_or(Failure::Degenerate)?;
    let origins = parents.into_iter().map(|source| Origin { source, is_cap: false }).collect();
    let mut outer = Draft { positions: crossings.points, triangles: pieces, origins };
    outer.remove(&windings.iter().map(|&winding| winding != 0).collect::<Vec<_>>());
    part_pinches(&mut outer, SWELL * diagonal / 4.0);
    outer.remove(&hidden_faces(&outer.positions, &outer.triangles, SWELL * diagonal / 5.0));
    if outer.triangles.is_empty() {
        return Err(Failure::Degenerate);
    }
    let parents: Vec<FaceId> = outer.origins.iter().map(|origin| origin.source).collect();
    log.note(Step::Unite, crossings.by_face.len());
    log.note(Step::DropHidden, mesh.triangles().len() - parents.chunk_by(|a, b| a == b).count());
    Ok(Cut { editor: Editor::new(outer.positions, outer.triangles, parents), crossings: crossings.segments.len() })
}

/// Where the triangles around a vertex cross each other, the union may touch itself at that vertex. Each fan gets a
/// vertex of its own, drawn back a little into the fan.
fn part_pinches(outer: &mut Draft, gap: f64) {
    let (before, count) = (outer.triangles.clone(), outer.positions.len());
    split_pinches(outer);
    if outer.positions.len() == count {
        return;
    }
    let mut pulls: BTreeMap<u32, (Vector, f64)> = BTreeMap::new();
    for (&old, &new) in before.as_flattened().iter().zip(outer.triangles.as_flattened()).filter(|(old, new)| old != new)
    {
        pulls.extend([old, new].map(|vertex| (vertex, (Vector::zeros(), gap))));
    }
    for [vertex, next] in outer.triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]) {
        if let Some((pull, reach)) = pulls.get_mut(&vertex) {
            let side = outer.positions[next as usize] - outer.positions[vertex as usize];
            (*pull, *reach) = (*pull + side.normalize(), reach.min(side.norm() / 10.0));
        }
    }
    for (vertex, (pull, reach)) in pulls {
        outer.positions[vertex as usize] += pull.try_normalize(0.0).unwrap_or_default() * reach;
    }
}
