//! Skin weights by diffusion (Baran and Popović 2007). Each vertex is heated by the nearest bone of its own piece, so
//! an arm that hangs by the trunk never pulls on it.

use super::Skeleton;
use crate::best_by;
use crate::polyline::distance_to_segment;
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Graph, Influences};
use shapewright_repair::Solid;

/// Weights blend over this share of the distance to the bone.
const BLEND: f64 = 0.45;
/// That distance counts as at least and at most this, in roots of the area, so that a large head stays rigid.
const DISTANCES: [f64; 2] = [0.003, 0.055];
const MAX_ITERATIONS: usize = 400;
/// A weaker pull is none.
const MIN_WEIGHT: f32 = 0.01;

/// For each of the solid's vertices, given the piece of each of its triangles.
pub(super) fn weights(solid: &Solid, skeleton: &Skeleton, pieces: &[Option<u32>]) -> Vec<Influences> {
    let (mesh, unit) = (solid.mesh(), solid.mesh().area().sqrt());
    let mut heats = vec![Vec::<(usize, f64)>::new(); skeleton.joints.len()];
    let mut totals = vec![0.0; mesh.positions().len()];
    for (face, &piece) in mesh.faces().zip(pieces) {
        let has_bone = piece.is_some() && skeleton.joints.iter().any(|joint| joint.piece == piece);
        for vertex in mesh.triangles()[face.index()].map(|vertex| vertex as usize) {
            let bones = skeleton
                .joints
                .iter()
                .enumerate()
                .filter(|(_, joint)| if has_bone { joint.piece == piece } else { joint.piece.is_some() });
            let distances =
                bones.map(|(index, joint)| (index, distance_to_segment(&mesh.positions()[vertex], joint.bone())));
            let Some((bone, distance)) = best_by(distances, |(_, distance)| -distance) else { continue };
            let heat = mesh.area_vector(face).norm()
                / 3.0
                / (BLEND * distance.clamp(DISTANCES[0] * unit, DISTANCES[1] * unit)).powi(2)
                + 1e-9;
            heats[bone].push((vertex, heat));
            totals[vertex] += heat;
        }
    }
    let (conductances, mut pulls) = (conductances(solid), vec![Vec::new(); totals.len()]);
    for (heat, bone) in heats.iter().zip(0..).filter(|(heat, _)| !heat.is_empty()) {
        let mut sources = vec![0.0; totals.len()];
        heat.iter().for_each(|&(vertex, heat)| sources[vertex] += heat);
        for (pulls, weight) in pulls.iter_mut().zip(diffuse(&conductances, &totals, sources)) {
            pulls.extend(Some((bone, weight as f32 - MIN_WEIGHT)).filter(|(_, weight)| *weight > 0.0));
        }
    }
    pulls.into_iter().map(Influences::strongest).collect()
}

/// The cotangent weights, kept positive and within bounds that slivers cannot spoil.
fn conductances(solid: &Solid) -> Graph<f64> {
    let mesh = solid.mesh();
    let cotangent = |half: shapewright_mesh::HalfEdge| {
        let apex = mesh.positions()[half.previous().vertices(mesh.triangles())[0] as usize];
        let [a, b] = half.vertices(mesh.triangles()).map(|vertex| mesh.positions()[vertex as usize] - apex);
        a.dot(&b) / a.cross(&b).norm().max(f64::MIN_POSITIVE)
    };
    let edges = solid.half_edges().pairs().map(|[a, b]| {
        (a.vertices(mesh.triangles()), f64::max((cotangent(a) + cotangent(b)) / 2.0, 0.0).clamp(0.02, 20.0))
    });
    Graph::new(mesh.positions().len(), &Vec::from_iter(edges))
}

/// Solves (L + H) w = sources by conjugate gradients, where L is the graph's Laplacian and H is diagonal.
fn diffuse(graph: &Graph<f64>, heats: &[f64], sources: Vec<f64>) -> Vec<f64> {
    let diagonal = Vec::from_iter(
        (0..).zip(heats).map(|(vertex, heat)| heat + graph.edges(vertex).iter().map(|edge| edge.1).sum::<f64>()),
    );
    let apply = |values: &[f64]| {
        let row = |vertex: usize| {
            diagonal[vertex] * values[vertex]
                - graph.edges(vertex as u32).iter().map(|&(next, weight)| weight * values[next as usize]).sum::<f64>()
        };
        Vec::from_iter((0..values.len()).map(row))
    };
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let scaled =
        |values: &[f64]| Vec::from_iter(values.iter().zip(&diagonal).map(|(value, diagonal)| value / diagonal));
    let (mut weights, mut direction) = (vec![0.0; sources.len()], scaled(&sources));
    let (mut size, mut residual) = (dot(&sources, &direction), sources);
    let small = 1e-9 * size;
    for _ in 0..MAX_ITERATIONS {
        checkpoint();
        if size <= small {
            break;
        }
        let image = apply(&direction);
        let step = size / dot(&direction, &image);
        weights.iter_mut().zip(&direction).for_each(|(weight, direction)| *weight += step * direction);
        residual.iter_mut().zip(&image).for_each(|(residual, image)| *residual -= step * image);
        let next = scaled(&residual);
        let last_size = std::mem::replace(&mut size, dot(&residual, &next));
        direction.iter_mut().zip(next).for_each(|(direction, next)| *direction = next + size / last_size * *direction);
    }
    weights
}
