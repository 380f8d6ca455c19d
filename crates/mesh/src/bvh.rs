use crate::triangle::{closest_point, ray_distance};
use crate::{Bounds, FaceId, Mesh, Point, SurfacePoint, Vector};

const LEAF_SIZE: usize = 4;
/// Splits past this depth are at the median, which bounds the depth of the tree by 64.
const MAX_SPATIAL_DEPTH: usize = 32;

/// A tree of boxes over a mesh's triangles, for distance, ray and overlap queries.
#[derive(Debug)]
pub struct Bvh<'a> {
    mesh: &'a Mesh,
    nodes: Vec<Node>,
    faces: Vec<FaceId>,
}

/// A leaf holds `count` faces from `start`. Any other node has a count of zero, and two children from `start`.
#[derive(Clone, Copy, Debug)]
struct Node {
    bounds: Bounds,
    start: u32,
    count: u32,
}

impl<'a> Bvh<'a> {
    /// Builds the tree by halving the longest side, in O(n log n).
    pub fn new(mesh: &'a Mesh) -> Self {
        let middle = mesh.bounds().center();
        let mut items: Vec<([f32; 3], FaceId)> =
            mesh.faces().map(|f| ((mesh.centroid(f) - middle).cast().into(), f)).collect();
        let leaf =
            |start: usize, count: usize| Node { bounds: Bounds::EMPTY, start: start as u32, count: count as u32 };
        let mut nodes = Vec::from_iter((!items.is_empty()).then(|| leaf(0, items.len())));
        let mut waiting = Vec::from_iter((!items.is_empty()).then_some((0, 0)));
        while let Some((index, depth)) = waiting.pop() {
            let Node { start, count, .. } = nodes[index];
            let (start, count) = (start as usize, count as usize);
            if count > LEAF_SIZE {
                let left = split(&mut items[start..start + count], depth < MAX_SPATIAL_DEPTH);
                nodes[index] = leaf(nodes.len(), 0);
                waiting.extend([(nodes.len() + 1, depth + 1), (nodes.len(), depth + 1)]);
                nodes.extend([leaf(start, left), leaf(start + left, count - left)]);
            }
        }
        let mut tree = Self { mesh, nodes, faces: items.into_iter().map(|(_, face)| face).collect() };
        for index in (0..tree.nodes.len()).rev() {
            let node = tree.nodes[index];
            tree.nodes[index].bounds = match node.count {
                0 => tree.nodes[node.start as usize].bounds.union(tree.nodes[node.start as usize + 1].bounds),
                _ => tree.faces_of(&node).iter().flat_map(|&face| mesh.corners(face)).collect(),
            };
        }
        tree
    }

    /// The mesh that the tree is over.
    pub fn mesh(&self) -> &'a Mesh {
        self.mesh
    }

    #[inline]
    fn faces_of(&self, node: &Node) -> &[FaceId] {
        &self.faces[node.start as usize..(node.start + node.count) as usize]
    }

    /// Visits triangles, nearest boxes first, while their box's `cost` is below a limit that `visit` may lower.
    #[inline]
    fn search(&self, mut limit: f64, cost: impl Fn(&Bounds) -> f64, mut visit: impl FnMut(FaceId, &mut f64)) {
        let Some(root) = self.nodes.first() else { return };
        let (mut stack, mut size) = ([(0.0, 0u32); 66], 1);
        stack[0].0 = cost(&root.bounds);
        while size > 0 {
            size -= 1;
            let (least, index) = stack[size];
            if least >= limit {
                continue;
            }
            let node = &self.nodes[index as usize];
            if node.count > 0 {
                self.faces_of(node).iter().for_each(|&face| visit(face, &mut limit));
                continue;
            }
            let [a, b] = [node.start, node.start + 1].map(|child| (cost(&self.nodes[child as usize].bounds), child));
            (stack[size], stack[size + 1]) = if a.0 <= b.0 { (b, a) } else { (a, b) };
            size += 2;
        }
    }

    /// The point of the mesh that is closest to `point`, unless the mesh is empty.
    pub fn closest(&self, point: &Point) -> Option<SurfacePoint> {
        self.closest_where(point, f64::INFINITY, |_| true)
    }

    /// The closest point that is nearer than `within` and on a triangle that `accept` likes.
    #[inline]
    pub fn closest_where(&self, point: &Point, within: f64, accept: impl Fn(FaceId) -> bool) -> Option<SurfacePoint> {
        let mut best = None;
        let squared_distance =
            |bounds: &Bounds| (bounds.min - point).sup(&(point - bounds.max)).sup(&Vector::zeros()).norm_squared();
        self.search(within * within, squared_distance, |face, limit| {
            if accept(face) {
                let position = closest_point(&self.mesh.corners(face), point);
                if (position - point).norm_squared() < *limit {
                    (*limit, best) = ((position - point).norm_squared(), Some(SurfacePoint { position, face }));
                }
            }
        });
        best
    }

    /// The first triangle that a ray meets from either side, with the multiple of `direction` at which it does.
    #[inline]
    pub fn cast_ray(&self, origin: &Point, direction: &Vector, within: f64) -> Option<(FaceId, f64)> {
        let (inverse, mut best) = (direction.map(f64::recip), None);
        let entry = |bounds: &Bounds| {
            let (mut enters, mut leaves) = (0.0, f64::INFINITY);
            for axis in 0..3 {
                let [a, b] = [bounds.min[axis], bounds.max[axis]].map(|side| (side - origin[axis]) * inverse[axis]);
                // These comparisons pass over the NaN of a ray that lies in a side of the box.
                let (near, far) = if inverse[axis] < 0.0 { (b, a) } else { (a, b) };
                (enters, leaves) = (if near > enters { near } else { enters }, if far < leaves { far } else { leaves });
            }
            if enters <= leaves * (1.0 + 1e-12) { enters } else { f64::INFINITY }
        };
        self.search(within, entry, |face, limit| {
            if let Some(distance) = ray_distance(&self.mesh.corners(face), origin, direction).filter(|d| d < limit) {
                (*limit, best) = (distance, Some((face, distance)));
            }
        });
        best
    }

    /// Visits every triangle that touches a box, and some that come near.
    #[inline]
    pub fn for_each_near(&self, region: &Bounds, mut visit: impl FnMut(FaceId)) {
        self.search(1.0, |bounds| f64::from(!bounds.touches(region)), |face, _| visit(face));
    }
}

/// Moves the items of the left child to the front, and gives their count.
fn split(items: &mut [([f32; 3], FaceId)], by_space: bool) -> usize {
    let (mut low, mut high) = ([f32::INFINITY; 3], [f32::NEG_INFINITY; 3]);
    for (center, _) in items.iter() {
        for axis in 0..3 {
            low[axis] = if center[axis] < low[axis] { center[axis] } else { low[axis] };
            high[axis] = if center[axis] > high[axis] { center[axis] } else { high[axis] };
        }
    }
    let axis = Vector::from_fn(|axis, _| (high[axis] - low[axis]).into()).imax();
    let (middle, mut left) = ((low[axis] + high[axis]) / 2.0, 0);
    for index in 0..if by_space { items.len() } else { 0 } {
        let is_left = items[index].0[axis] < middle;
        items.swap(index, left);
        left += usize::from(is_left);
    }
    if left == 0 || left == items.len() {
        left = items.len() / 2;
        items.select_nth_unstable_by(left, |a, b| a.0[axis].total_cmp(&b.0[axis]).then(a.1.cmp(&b.1)));
    }
    left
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
