use crate::triangle::{closest_point, ray_distance};
use crate::{Bounds, BoxTree, FaceId, Mesh, Point, SurfacePoint, Vector};

/// A tree of boxes over a mesh's triangles, for distance and ray queries.
#[derive(Debug)]
pub struct Bvh<'a> {
    mesh: &'a Mesh,
    tree: BoxTree,
}

impl<'a> Bvh<'a> {
    /// Builds the tree, in O(n log n).
    pub fn new(mesh: &'a Mesh) -> Self {
        Self { mesh, tree: BoxTree::new(mesh.faces(), |face| Bounds::of_triangle(&mesh.corners(face))) }
    }

    /// The mesh that the tree is over.
    pub fn mesh(&self) -> &'a Mesh {
        self.mesh
    }

    /// The boxes, for overlap queries.
    pub fn boxes(&self) -> &BoxTree {
        &self.tree
    }

    /// The point of the mesh that is closest to `point`, unless the mesh is empty.
    pub fn closest(&self, point: &Point) -> Option<SurfacePoint> {
        self.closest_where(point, f64::INFINITY, |_| true)
    }

    /// The closest point that is nearer than `within` and on a triangle that `accept` likes.
    #[inline]
    pub fn closest_where(&self, point: &Point, within: f64, accept: impl Fn(FaceId) -> bool) -> Option<SurfacePoint> {
        let mut best = None;
        self.tree.search(
            within * within,
            |bounds| bounds.squared_distance(point),
            |face, limit| {
                if accept(face) {
                    let position = closest_point(&self.mesh.corners(face), point);
                    if (position - point).norm_squared() < *limit {
                        (*limit, best) = ((position - point).norm_squared(), Some(SurfacePoint { position, face }));
                    }
                }
            },
        );
        best
    }

    /// The first triangle that a ray meets from either side, with the multiple of `direction` at which it does.
    pub fn cast_ray(&self, origin: &Point, direction: &Vector, within: f64) -> Option<(FaceId, f64)> {
        let mut best = None;
        self.trace(origin, direction, within, |face, distance, limit| {
            (*limit, best) = (distance, Some((face, distance)))
        });
        best
    }

    /// Whether a ray meets nothing.
    pub fn escapes(&self, origin: &Point, direction: &Vector) -> bool {
        let mut escapes = true;
        self.trace(origin, direction, f64::INFINITY, |_, _, limit| (*limit, escapes) = (0.0, false));
        escapes
    }

    /// Visits every triangle that a ray meets, in no particular order.
    pub fn for_each_hit(&self, origin: &Point, direction: &Vector, mut visit: impl FnMut(FaceId)) {
        self.trace(origin, direction, f64::INFINITY, |face, _, _| visit(face));
    }

    #[inline]
    fn trace(&self, origin: &Point, direction: &Vector, within: f64, mut hit: impl FnMut(FaceId, f64, &mut f64)) {
        let inverse = direction.map(f64::recip);
        let entry = |bounds: &Bounds| {
            let (mut enters, mut leaves) = (0.0, f64::INFINITY);
            for axis in 0..3 {
                let (a, b) = (
                    (bounds.min[axis] - origin[axis]) * inverse[axis],
                    (bounds.max[axis] - origin[axis]) * inverse[axis],
                );
                // These comparisons pass over the NaN of a ray that lies in a side of the box.
                let (near, far) = if inverse[axis] < 0.0 { (b, a) } else { (a, b) };
                (enters, leaves) = (if near > enters { near } else { enters }, if far < leaves { far } else { leaves });
            }
            if enters <= leaves * (1.0 + 1e-12) { enters } else { f64::INFINITY }
        };
        self.tree.search(within, entry, |face, limit| {
            if let Some(distance) = ray_distance(&self.mesh.corners(face), origin, direction).filter(|d| d < limit) {
                hit(face, distance, limit);
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shapes;

    #[test]
    fn queries_agree_with_trying_every_triangle() {
        let mut random = fastrand::Rng::with_seed(2);
        for mesh in shapes::examples() {
            let tree = Bvh::new(&mesh);
            for _ in 0..200 {
                let [point, direction] = [(); 2].map(|()| Vector::from_fn(|_, _| random.f64() * 3.0 - 1.5));
                let point = Point::from(point);
                let nearest =
                    mesh.faces().map(|f| (closest_point(&mesh.corners(f), &point) - point).norm()).reduce(f64::min);
                assert_eq!(tree.closest(&point).map(|hit| (hit.position - point).norm()), nearest);
                let first =
                    mesh.faces().filter_map(|f| ray_distance(&mesh.corners(f), &point, &direction)).reduce(f64::min);
                assert_eq!(tree.cast_ray(&point, &direction, f64::INFINITY).map(|hit| hit.1), first);
            }
        }
    }
}
