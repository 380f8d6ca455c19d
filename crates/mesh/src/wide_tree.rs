//! A [`BoxTree`] with eight children a node, whose boxes are tested at once with the widest SIMD that the machine has.
//!
//! Its boxes are in single precision, and every rounding makes them larger. So it only passes over triangles that an
//! exact test would, and results are the same on any machine.

use crate::box_tree::Branch;
use crate::interrupt::light_checkpoint;
use crate::{Bounds, BoxTree, FaceId, Point, Vector};

const WIDTH: usize = 8;
/// Marks a child that is a face.
const FACE: u32 = 1 << 31;
/// The root is no child.
const UNUSED: u32 = 0;
const LANE: u32 = WIDTH as u32 - 1;
/// More than the rounding of the few operations that give a distance.
const SLACK: f32 = 1.0 + 8.0 * f32::EPSILON;
/// A ray may meet a triangle a little outside it: by less than this share of its box, and this share of the whole mesh.
const MARGINS: [f64; 2] = [1e-8, 1e-12];

type Lanes = [f32; WIDTH];

#[derive(Debug)]
#[repr(align(32))]
struct Node {
    /// The least and the greatest coordinate along each axis.
    sides: [[Lanes; 2]; 3],
    children: [u32; WIDTH],
}

struct Ray {
    /// Its origin, as a box.
    starts: [[f32; 2]; 3],
    inverse: [f32; 3],
    /// The distance for each multiple of its direction.
    unit: f64,
}

#[derive(Debug)]
pub(crate) struct WideTree {
    nodes: Vec<Node>,
    /// Coordinates count from a point amid the faces, so that a stray one far away costs the others no precision.
    origin: Point,
    scale: f64,
}

impl WideTree {
    pub(crate) fn new(tree: &BoxTree, bounds: impl Fn(FaceId) -> Bounds) -> Self {
        let origin = tree.faces().get(tree.faces().len() / 2).map_or(Point::origin(), |&face| bounds(face).center());
        let scale = tree.root().map(|(_, all)| all.size().amax().recip()).filter(|scale| scale.is_normal());
        let mut wide = Self { nodes: Vec::new(), origin, scale: scale.unwrap_or(1.0) };
        let mut waiting = Vec::from_iter(tree.root());
        while let Some(&root) = waiting.get(wide.nodes.len()) {
            light_checkpoint();
            let mut node = Node { sides: Default::default(), children: [UNUSED; WIDTH] };
            for (lane, (branch, within)) in widest_cut(tree, root, &bounds).into_iter().enumerate() {
                for (sides, ends) in node.sides.iter_mut().zip(wide.around(&within)) {
                    [sides[0][lane], sides[1][lane]] = ends;
                }
                node.children[lane] = match branch {
                    Branch::Face(face) => face.0 | FACE,
                    Branch::Node(_) => {
                        waiting.push((branch, within));
                        waiting.len() as u32 - 1
                    }
                };
            }
            wide.nodes.push(node);
        }
        wide
    }

    /// The least and the greatest coordinate of a box along each axis, rounded outwards.
    #[inline]
    fn around(&self, bounds: &Bounds) -> [[f32; 2]; 3] {
        let [low, high] = [bounds.min, bounds.max].map(|corner| (corner - self.origin) * self.scale);
        let margin = MARGINS[0] * (high - low).amax() + MARGINS[1];
        [0, 1, 2].map(|axis| [((low[axis] - margin) as f32).next_down(), ((high[axis] + margin) as f32).next_up()])
    }

    /// Visits the faces whose boxes a ray meets, the nearest first, up to a multiple of `direction` that `visit` may lower.
    pub(crate) fn along(
        &self,
        origin: &Point,
        direction: &Vector,
        limit: f64,
        visit: &mut dyn FnMut(FaceId, &mut f64),
    ) {
        let length = direction.amax();
        if !self.nodes.is_empty() && length > 0.0 && origin.iter().chain(direction).all(|value| value.is_finite()) {
            let (starts, inverse) =
                (self.around(&Bounds { min: *origin, max: *origin }), direction.map(|along| (length / along) as f32));
            let ray = Ray { starts, inverse: inverse.into(), unit: length * self.scale };
            along(&self.nodes, 0, &ray, &mut { limit }, visit);
        }
    }

    /// Whether `accept` likes any of the faces whose boxes touch a region, or nearly do.
    pub(crate) fn any_near(&self, region: &Bounds, accept: &mut dyn FnMut(FaceId) -> bool) -> bool {
        !self.nodes.is_empty() && any_near(&self.nodes, 0, &self.around(region), accept)
    }
}

/// At most eight branches that hold all of one, found by opening the largest first.
fn widest_cut(tree: &BoxTree, root: (Branch, Bounds), bounds: &impl Fn(FaceId) -> Bounds) -> Vec<(Branch, Bounds)> {
    let mut cut = Vec::with_capacity(WIDTH);
    cut.push(root);
    loop {
        let fitting =
            (0..cut.len()).filter(|&place| (1..=WIDTH + 1 - cut.len()).contains(&tree.child_count(cut[place].0)));
        let size = |&place: &usize| cut[place].1.size().sum();
        let Some(largest) = fitting.max_by(|a, b| size(a).total_cmp(&size(b))) else { return cut };
        let (branch, _) = cut.swap_remove(largest);
        tree.extend_with_children(&mut cut, branch, bounds);
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn along(nodes: &[Node], index: u32, ray: &Ray, limit: &mut f64, visit: &mut dyn FnMut(FaceId, &mut f64)) {
    let (node, furthest) = (&nodes[index as usize], |limit: f64| (limit * ray.unit) as f32 * SLACK);
    let (mut enters, mut leaves) = ([0.0f32; WIDTH], [furthest(*limit); WIDTH]);
    for ((sides, starts), inverse) in node.sides.iter().zip(ray.starts).zip(ray.inverse) {
        let (near, far) = (usize::from(inverse < 0.0), usize::from(inverse >= 0.0));
        for lane in 0..WIDTH {
            let (first, last) =
                ((sides[near][lane] - starts[far]) * inverse, (sides[far][lane] - starts[near]) * inverse);
            // These comparisons pass over the NaN of a ray that lies in a side of the box.
            enters[lane] = if first > enters[lane] { first } else { enters[lane] };
            leaves[lane] = if last < leaves[lane] { last } else { leaves[lane] };
        }
    }
    // Distances are never negative, so their bits sort as they do. The lowest give way to the lane's number.
    let mut order: [u32; WIDTH] = std::array::from_fn(|lane| {
        let is_met = (enters[lane] <= leaves[lane] * SLACK) & (node.children[lane] != UNUSED);
        if is_met { enters[lane].to_bits() & !LANE | lane as u32 } else { u32::MAX }
    });
    loop {
        let nearest = order.iter().fold(u32::MAX, |least, &key| least.min(key));
        if nearest == u32::MAX || f32::from_bits(nearest & !LANE) > furthest(*limit) {
            return;
        }
        order = order.map(|key| if key == nearest { u32::MAX } else { key });
        match node.children[(nearest & LANE) as usize] {
            child if child & FACE == 0 => along(nodes, child, ray, limit, visit),
            child => visit(FaceId(child & !FACE), limit),
        }
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn any_near(nodes: &[Node], index: u32, region: &[[f32; 2]; 3], accept: &mut dyn FnMut(FaceId) -> bool) -> bool {
    let node = &nodes[index as usize];
    let overlaps = |axis: usize, lane: usize| {
        (node.sides[axis][0][lane] <= region[axis][1]) & (node.sides[axis][1][lane] >= region[axis][0])
    };
    let is_met =
        |lane: usize| overlaps(0, lane) & overlaps(1, lane) & overlaps(2, lane) & (node.children[lane] != UNUSED);
    let mut met = (0..WIDTH).fold(0, |bits, lane| bits | u32::from(is_met(lane)) << lane);
    while met != 0 {
        let child = node.children[met.trailing_zeros() as usize % WIDTH];
        if if child & FACE == 0 { any_near(nodes, child, region, accept) } else { accept(FaceId(child & !FACE)) } {
            return true;
        }
        met &= met - 1;
    }
    false
}
