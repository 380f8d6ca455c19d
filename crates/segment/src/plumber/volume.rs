use shapewright_mesh::{DisjointSets, Vector};
use shapewright_repair::Solid;
use std::collections::BTreeMap;

/// The volume of each region, with each loop of its border closed by a fan around that loop's centre.
pub(super) fn volumes(solid: &Solid, regions: &[u32]) -> BTreeMap<u32, f64> {
    let (mesh, origin, mut volumes) = (solid.mesh(), solid.mesh().barycenter(), BTreeMap::new());
    for (face, &region) in mesh.faces().zip(regions) {
        *volumes.entry(region).or_default() += (mesh.centroid(face) - origin).dot(&mesh.area_vector(face)) / 3.0;
    }
    let region = |half: shapewright_mesh::HalfEdge| regions[half.face().index()];
    let borders = solid.half_edges().pairs().filter(|&[a, b]| region(a) != region(b)).flatten();
    let borders: Vec<(u32, [u32; 2])> = borders.map(|half| (region(half), half.vertices(mesh.triangles()))).collect();
    let leaving: BTreeMap<(u32, u32), u32> =
        borders.iter().zip(0..).map(|(&(region, [from, _]), index)| ((region, from), index)).collect();
    let mut loops = DisjointSets::new(borders.len());
    for (&(region, ends), index) in borders.iter().zip(0..) {
        ends.iter().filter_map(|&end| leaving.get(&(region, end))).for_each(|&other| _ = loops.join(index, other));
    }
    // For each loop: its region, its length, its moment, and the area vector of its fan.
    let mut fans: BTreeMap<u32, (u32, f64, Vector, Vector)> = BTreeMap::new();
    for (&(region, ends), index) in borders.iter().zip(0..) {
        let [from, to] = ends.map(|end| mesh.positions()[end as usize] - origin);
        let (_, length, moment, area) =
            fans.entry(loops.find(index)).or_insert((region, 0.0, Vector::zeros(), Vector::zeros()));
        *length += (to - from).norm();
        *moment += (from + to) / 2.0 * (to - from).norm();
        *area += to.cross(&from) / 2.0;
    }
    for (region, length, moment, area) in fans.into_values().filter(|fan| fan.1 > 0.0) {
        *volumes.entry(region).or_default() += (moment / length).dot(&area) / 3.0;
    }
    volumes
}
