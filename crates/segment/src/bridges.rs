use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Bvh, FaceId};
use shapewright_repair::Solid;

/// Pairs of triangles that join each shell to the nearest larger one, so that merging can go on until one part is left.
pub(crate) fn bridges(solid: &Solid) -> Vec<[u32; 2]> {
    let (mesh, (shells, count)) = (solid.mesh(), solid.half_edges().shells());
    let mut sizes = vec![(0.0, FaceId(0)); count];
    for (face, &shell) in mesh.faces().zip(&shells) {
        sizes[shell as usize] = (sizes[shell as usize].0 + mesh.area_vector(face).norm(), face);
    }
    let tree = std::cell::LazyCell::new(|| Bvh::new(mesh));
    let largest = sizes.iter().copied().reduce(|a, b| if b > a { b } else { a });
    let bridge = |&size: &(f64, FaceId)| {
        checkpoint();
        let is_larger = |face: FaceId| sizes[shells[face.index()] as usize] > size;
        Some([size.1.0, tree.closest_where(&mesh.centroid(size.1), f64::INFINITY, is_larger)?.face.0])
    };
    sizes.iter().filter(|&&size| Some(size) != largest).filter_map(bridge).collect()
}
