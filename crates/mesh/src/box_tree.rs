use crate::interrupt::light_checkpoint;
use crate::{Bounds, FaceId, Vector};

const LEAF_SIZE: usize = 4;
/// Splits past this depth are at the median, which bounds the depth of the tree by 64.
const MAX_SPATIAL_DEPTH: usize = 32;

/// A tree over one box for each face. A box may grow afterwards, so it also serves a mesh that is being edited.
#[derive(Clone, Debug)]
pub struct BoxTree {
    nodes: Vec<Node>,
    faces: Vec<FaceId>,
    /// Each face's leaf, from the first time that a box grows.
    leaves: Vec<u32>,
}

/// A leaf holds `count` faces from `start`. Any other node has a count of zero, and two children from `start`.
#[derive(Clone, Copy, Debug)]
struct Node {
    bounds: Bounds,
    start: u32,
    count: u32,
    parent: u32,
}

/// A node or a face of a tree.
#[derive(Clone, Copy)]
pub(crate) enum Branch {
    Node(u32),
    Face(FaceId),
}

impl BoxTree {
    /// Builds the tree by halving the longest side, in O(n log n).
    pub fn new(faces: impl Iterator<Item = FaceId>, bounds: impl Fn(FaceId) -> Bounds) -> Self {
        let mut origin = None;
        let mut item = |face: FaceId| {
            let center = bounds(face).center();
            ((center - *origin.get_or_insert(center)).cast().into(), face)
        };
        let mut items: Vec<([f32; 3], FaceId)> = faces.map(&mut item).collect();
        let node = |start: usize, count: usize, parent: usize| Node {
            bounds: Bounds::EMPTY,
            start: start as u32,
            count: count as u32,
            parent: parent as u32,
        };
        let mut nodes = Vec::from_iter((!items.is_empty()).then(|| node(0, items.len(), 0)));
        let mut waiting = Vec::from_iter((!items.is_empty()).then_some((0, 0)));
        while let Some((index, depth)) = waiting.pop() {
            light_checkpoint();
            let (start, count) = (nodes[index].start as usize, nodes[index].count as usize);
            if count > LEAF_SIZE {
                let left = split(&mut items[start..start + count], depth < MAX_SPATIAL_DEPTH);
                (nodes[index].start, nodes[index].count) = (nodes.len() as u32, 0);
                waiting.extend([(nodes.len() + 1, depth + 1), (nodes.len(), depth + 1)]);
                nodes.extend([node(start, left, index), node(start + left, count - left, index)]);
            }
        }
        let mut tree = Self { nodes, faces: items.into_iter().map(|(_, face)| face).collect(), leaves: Vec::new() };
        for index in (0..tree.nodes.len()).rev() {
            let node = tree.nodes[index];
            tree.nodes[index].bounds = match node.count {
                0 => tree.nodes[node.start as usize].bounds.union(tree.nodes[node.start as usize + 1].bounds),
                _ => tree.faces_of(&node).iter().fold(Bounds::EMPTY, |all, &face| all.union(bounds(face))),
            };
        }
        tree
    }

    /// The faces in the order of the leaves, in which those close in the list are close in space.
    pub fn faces(&self) -> &[FaceId] {
        &self.faces
    }

    #[inline]
    fn faces_of(&self, node: &Node) -> &[FaceId] {
        &self.faces[node.start as usize..(node.start + node.count) as usize]
    }

    pub(crate) fn root(&self) -> Option<(Branch, Bounds)> {
        self.nodes.first().map(|root| (Branch::Node(0), root.bounds))
    }

    pub(crate) fn child_count(&self, branch: Branch) -> usize {
        let Branch::Node(index) = branch else { return 0 };
        Some(self.nodes[index as usize].count as usize).filter(|&count| count > 0).unwrap_or(2)
    }

    pub(crate) fn extend_with_children(
        &self,
        list: &mut Vec<(Branch, Bounds)>,
        branch: Branch,
        bounds: impl Fn(FaceId) -> Bounds,
    ) {
        let Branch::Node(index) = branch else { return };
        match &self.nodes[index as usize] {
            Node { start, count: 0, .. } => {
                list.extend([*start, start + 1].map(|child| (Branch::Node(child), self.nodes[child as usize].bounds)))
            }
            leaf => list.extend(self.faces_of(leaf).iter().map(|&face| (Branch::Face(face), bounds(face)))),
        }
    }

    /// Widens the box of one of the tree's faces.
    pub fn grow(&mut self, face: FaceId, bounds: Bounds) {
        if self.leaves.is_empty() {
            let mut leaves = vec![0; self.faces.iter().max().map_or(0, |last| last.index() + 1)];
            for (node, index) in self.nodes.iter().zip(0..).filter(|(node, _)| node.count > 0) {
                self.faces_of(node).iter().for_each(|face| leaves[face.index()] = index);
            }
            self.leaves = leaves;
        }
        let mut node = &mut self.nodes[self.leaves[face.index()] as usize];
        while node.bounds.union(bounds) != node.bounds {
            node.bounds = node.bounds.union(bounds);
            let parent = node.parent as usize;
            node = &mut self.nodes[parent];
        }
    }

    /// The first face that `accept` likes, among all whose boxes touch a region and some that come near.
    #[inline]
    pub fn find_near(&self, region: &Bounds, mut accept: impl FnMut(FaceId) -> bool) -> Option<FaceId> {
        let (mut stack, mut size) = ([0u32; 68], usize::from(!self.nodes.is_empty()));
        while size > 0 {
            size -= 1;
            let node = &self.nodes[stack[size] as usize];
            if node.count == 0 {
                for child in [node.start + 1, node.start] {
                    stack[size] = child;
                    size += usize::from(self.nodes[child as usize].bounds.touches(region));
                }
            } else if let Some(&face) = self.faces_of(node).iter().find(|&&face| accept(face)) {
                return Some(face);
            }
        }
        None
    }

    /// Visits every face whose box touches a region, and some that come near.
    #[inline]
    pub fn for_each_near(&self, region: &Bounds, mut visit: impl FnMut(FaceId)) {
        self.find_near(region, |face| {
            visit(face);
            false
        });
    }

    /// Visits faces, cheapest boxes first, while their box's `cost` is below a limit that `visit` may lower.
    #[inline]
    pub(crate) fn search(
        &self,
        mut limit: f64,
        cost: impl Fn(&Bounds) -> f64,
        mut visit: impl FnMut(FaceId, &mut f64),
    ) {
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
            let child = |index: u32| (cost(&self.nodes[index as usize].bounds), index);
            let (a, b) = (child(node.start), child(node.start + 1));
            (stack[size], stack[size + 1]) = if a.0 <= b.0 { (b, a) } else { (a, b) };
            size += 2;
        }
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
