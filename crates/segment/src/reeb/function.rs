use shapewright_mesh::Graph;
use shapewright_mesh::{DisjointSets, HalfEdge, Mesh};
use shapewright_repair::Solid;

/// The average geodesic distance is taken to this many points.
const BASES: usize = 32;
/// Curvature is summed within this distance of a vertex, in roots of the area.
const CURVATURE_RADIUS: f32 = 0.06;
/// The total curvature, in radians, from which a place is a tip. Half a sphere has 2π.
const MIN_CURVATURE: f64 = 2.5;
/// Of tips nearer to each other than this, only the sharper counts.
const TIP_SPACING: f32 = 0.15;

/// The function whose level sets are followed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ReebFunction {
    /// The y coordinate. It suits terrains.
    Height,
    /// The distance from the barycentre.
    Barycenter,
    /// The average distance over the surface to all of it (Hilaga et al. 2001). It ignores pose.
    #[default]
    Geodesic,
    /// The distance over the surface from the nearest point of high curvature (Mortara and Patanè 2002).
    Curvature,
}

impl ReebFunction {
    /// Its value at each vertex, in the model's units.
    pub(super) fn values(self, solid: &Solid) -> Vec<f64> {
        let (mesh, unit) = (solid.mesh(), solid.mesh().area().sqrt());
        let scaled = |distances: Vec<f32>| distances.into_iter().map(|distance| f64::from(distance) * unit).collect();
        match self {
            Self::Height => mesh.positions().iter().map(|position| position.y).collect(),
            Self::Barycenter => {
                let center = mesh.barycenter();
                mesh.positions().iter().map(|position| (position - center).norm()).collect()
            }
            Self::Geodesic => scaled(average_distances(mesh, &paths(solid, unit))),
            Self::Curvature => scaled(distances_from_tips(mesh, &paths(solid, unit))),
        }
    }
}

/// The edges, and across each a short cut between its triangles' third vertices. Those halve the error of paths
/// that must keep to edges.
fn paths(solid: &Solid, unit: f64) -> Graph<f32> {
    let (mesh, mut edges) = (solid.mesh(), Vec::new());
    for pair in solid.half_edges().pairs() {
        let (ends, apexes) =
            (pair[0].vertices(mesh.triangles()), pair.map(|half| half.previous().vertices(mesh.triangles())[0]));
        let from_start = |vertex: u32| (mesh.positions()[vertex as usize] - mesh.positions()[ends[0] as usize]) / unit;
        let (length, along) = (from_start(ends[1]).norm(), from_start(ends[1]).try_normalize(0.0).unwrap_or_default());
        let [(x, y), (u, v)] = apexes.map(from_start).map(|apex| (apex.dot(&along), apex.cross(&along).norm()));
        edges.push((ends, length as f32));
        edges.extend(
            (0.0..length).contains(&((x * v + u * y) / (y + v))).then(|| (apexes, (x - u).hypot(y + v) as f32)),
        );
    }
    Graph::new(mesh.positions().len(), &edges)
}

/// The vertices of each shell.
fn shells(mesh: &Mesh) -> Vec<Vec<u32>> {
    let mut sets = DisjointSets::new(mesh.positions().len());
    mesh.triangles().iter().for_each(|&[a, b, c]| _ = (sets.join(a, b), sets.join(a, c)));
    let (labels, count) = sets.into_labels();
    let mut shells = vec![Vec::new(); count];
    labels.into_iter().zip(0..).for_each(|(shell, vertex)| shells[shell as usize].push(vertex));
    shells
}

/// The first of the vertices that are farthest, to within rounding.
fn farthest(vertices: &[u32], distances: &[f32]) -> u32 {
    let most = vertices.iter().map(|&vertex| distances[vertex as usize]).fold(0.0, f32::max);
    vertices.iter().copied().find(|&vertex| distances[vertex as usize] >= most * 0.9999).unwrap_or(0)
}

/// Every shell has its own base points, each as far as can be from the others and weighted by the area nearest to it.
fn average_distances(mesh: &Mesh, paths: &Graph<f32>) -> Vec<f32> {
    let (shells, mut nearest, mut bases) = (shells(mesh), vec![(f32::INFINITY, 0); paths.node_count()], Vec::new());
    for base in 0..BASES {
        let so_far: Vec<f32> = nearest.iter().map(|(distance, _)| *distance).collect();
        let found = paths.distances(shells.iter().map(|shell| farthest(shell, &so_far)));
        nearest
            .iter_mut()
            .zip(&found)
            .filter(|(known, distance)| **distance < known.0)
            .for_each(|(known, &distance)| *known = (distance, base));
        bases.push(found);
    }
    let (mut areas, mut averages) = (vec![0.0; paths.node_count()], vec![0.0; paths.node_count()]);
    mesh.faces().for_each(|face| {
        mesh.triangles()[face.index()].iter().for_each(|&v| areas[v as usize] += mesh.area_vector(face).norm())
    });
    for shell in &shells {
        let mut weights = [0.0; BASES];
        shell.iter().for_each(|&vertex| weights[nearest[vertex as usize].1] += areas[vertex as usize]);
        let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        for (found, weight) in bases.iter().zip(weights) {
            shell
                .iter()
                .for_each(|&vertex| averages[vertex as usize] += found[vertex as usize] * (weight / total) as f32);
        }
    }
    averages
}

fn distances_from_tips(mesh: &Mesh, paths: &Graph<f32>) -> Vec<f32> {
    let mut defects = vec![std::f64::consts::TAU; paths.node_count()];
    for half in mesh.faces().flat_map(HalfEdge::of) {
        let ([corner, next], [last, _]) = (half.vertices(mesh.triangles()), half.previous().vertices(mesh.triangles()));
        let side = |vertex: u32| mesh.positions()[vertex as usize] - mesh.positions()[corner as usize];
        defects[corner as usize] -= side(next).angle(&side(last));
    }
    // Only vertices a third of the radius apart are tried, which keeps the work linear.
    let (mut spacing, mut within, mut near) =
        (vec![CURVATURE_RADIUS / 3.0; paths.node_count()], vec![CURVATURE_RADIUS; paths.node_count()], Vec::new());
    let mut curvatures = vec![f32::NEG_INFINITY; paths.node_count()];
    for vertex in 0..paths.node_count() as u32 {
        if spacing[vertex as usize] == CURVATURE_RADIUS / 3.0 {
            paths.spread([vertex], &mut spacing, |_, length| *length, |_| {});
            paths.spread([vertex], &mut within, |_, length| *length, |reached| near.push(reached as usize));
            let weighted = |other: usize| {
                defects[other]
                    * f64::from(
                        (2.0 - 2.0 * std::mem::replace(&mut within[other], CURVATURE_RADIUS) / CURVATURE_RADIUS)
                            .min(1.0),
                    )
            };
            curvatures[vertex as usize] = near.drain(..).map(weighted).sum::<f64>() as f32;
        }
    }
    let mut candidates: Vec<u32> = (0..paths.node_count() as u32)
        .filter(|&vertex| f64::from(curvatures[vertex as usize]) > MIN_CURVATURE)
        .collect();
    candidates.sort_by_key(|&vertex| std::cmp::Reverse((curvatures[vertex as usize] * 1e3) as i32));
    let mut found = vec![f32::INFINITY; paths.node_count()];
    for tip in candidates {
        if found[tip as usize] > TIP_SPACING {
            paths.spread([tip], &mut found, |_, length| *length, |_| {});
        }
    }
    // A shell with no tip starts from its most curved place.
    for shell in shells(mesh).iter().filter(|shell| found[shell[0] as usize].is_infinite()).collect::<Vec<_>>() {
        let most_curved = shell.iter().copied().max_by_key(|&vertex| (curvatures[vertex as usize] * 1e3) as i32);
        paths.spread(most_curved, &mut found, |_, length| *length, |_| {});
    }
    found
}
