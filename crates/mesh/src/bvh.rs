use crate::triangle::{closest_point, ray_distance};
use crate::wide_tree::WideTree;
use crate::{Bounds, BoxTree, FaceId, Mesh, Point, SurfacePoint, Vector};
use std::sync::OnceLock;

/// A tree of boxes over a mesh's triangles, for distance and ray queries.
#[derive(Debug)]
pub struct Bvh<'a> {
    mesh: &'a Mesh,
    tree: BoxTree,
    /// Made when it is first needed.
    wide: OnceLock<WideTree>,
}

impl<'a> Bvh<'a> {
    /// Builds the tree, in O(n log n).
    pub fn new(mesh: &'a Mesh) -> Self {
        Self {
            mesh,
            tree: BoxTree::new(mesh.faces(), |face| Bounds::of_triangle(&mesh.corners(face))),
            wide: OnceLock::new(),
        }
    }

    pub(crate) fn wide(&self) -> &WideTree {
        self.wide.get_or_init(|| WideTree::new(&self.tree, |face| Bounds::of_triangle(&self.mesh.corners(face))))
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
    /// Of several at one place, it is the first in the mesh.
    pub fn cast_ray(&self, origin: &Point, direction: &Vector, within: f64) -> Option<(FaceId, f64)> {
        let mut best = None;
        self.trace(origin, direction, within, |face, distance, limit| {
            if best.is_none_or(|(other, least)| (distance, face) < (least, other)) {
                (*limit, best) = (distance.next_up(), Some((face, distance)));
            }
        });
        best
    }

    /// Whether a ray meets nothing.
    pub fn escapes(&self, origin: &Point, direction: &Vector) -> bool {
        let mut escapes = true;
        self.trace(origin, direction, f64::INFINITY, |_, _, limit| (*limit, escapes) = (f64::NEG_INFINITY, false));
        escapes
    }

    /// Visits every triangle that a ray meets, in no particular order.
    pub fn for_each_hit(&self, origin: &Point, direction: &Vector, mut visit: impl FnMut(FaceId)) {
        self.trace(origin, direction, f64::INFINITY, |face, _, _| visit(face));
    }

    #[inline]
    fn trace(&self, origin: &Point, direction: &Vector, within: f64, mut hit: impl FnMut(FaceId, f64, &mut f64)) {
        self.wide().along(origin, direction, within, &mut |face, limit| {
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

    #[test]
    fn rays_along_axes_and_through_corners_miss_nothing_at_any_size_and_place() {
        let mut random = fastrand::Rng::with_seed(4);
        for (mesh, (size, offset)) in shapes::examples()
            .into_iter()
            .flat_map(|mesh| [(1.0, 0.0), (1e-6, 1.0), (1e9, 1e12)].map(|way| (mesh.clone(), way)))
        {
            let mesh = mesh
                .transformed(&crate::Transform::new_scaling(size).append_translation(&Vector::repeat(offset)))
                .unwrap();
            let tree = Bvh::new(&mesh);
            for _ in 0..200 {
                let (corner, away) =
                    (*random.choice(mesh.positions()).unwrap(), *random.choice(&[0.5, 3.0, 1e4]).unwrap());
                let direction = Vector::from_fn(|_, _| f64::from(random.i8(-1..=1)) * size);
                let origin = corner - direction * away;
                let hits = mesh
                    .faces()
                    .filter_map(|face| Some((ray_distance(&mesh.corners(face), &origin, &direction)?, face)));
                // A ray in a triangle's own plane may be said to meet it anywhere.
                let is_sure = |face: FaceId| mesh.normal(face).dot(&direction).abs() > 1e-3 * size;
                let (mut found, sure) = (Vec::new(), Vec::from_iter(hits.filter(|hit| is_sure(hit.1))));
                tree.for_each_hit(&origin, &direction, |face| found.extend(is_sure(face).then_some(face)));
                found.sort();
                assert_eq!(found, Vec::from_iter(sure.iter().map(|hit| hit.1)));
            }
        }
    }
}
