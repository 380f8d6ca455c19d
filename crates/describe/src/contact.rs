use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Bvh, Mesh};

/// Whether two surfaces cross, or one has a vertex within `gap` of the other.
pub fn touch(a: &Mesh, b: &Mesh, gap: f64) -> bool {
    let reaches = |from: &Mesh, to: &Mesh| {
        let tree = Bvh::new(to);
        from.faces().map(|face| from.corners(face)).flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]]).any(
            |[start, end]| {
                checkpoint();
                let crosses = |along| tree.cast_ray(&start, &along, (end - start).norm()).is_some();
                tree.closest_where(&start, gap, |_| true).is_some()
                    || (end - start).try_normalize(0.0).is_some_and(crosses)
            },
        )
    };
    a.bounds().widened(gap).touches(&b.bounds()) && (reaches(a, b) || reaches(b, a))
}
