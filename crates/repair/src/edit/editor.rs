use crate::draft::{Draft, corners};
use shapewright_mesh::interrupt::light_checkpoint;
use shapewright_mesh::{Bounds, BoxTree, FaceId, Point, triangles_intersect};

const GONE: [u32; 3] = [u32::MAX; 3];

/// A triangle with the vertices that it would have after an edit.
type Change = (FaceId, [u32; 3]);

/// A closed manifold whose edges can be collapsed, flipped and split. An edit that would make it non-manifold, or
/// make it cross itself, is refused.
pub(crate) struct Editor {
    pub(crate) positions: Vec<Point>,
    triangles: Vec<[u32; 3]>,
    /// For each triangle, the one of some draft that it stands for.
    tags: Vec<FaceId>,
    around: Vec<Vec<FaceId>>,
    count: usize,
    tree: Option<BoxTree>,
    /// Edits are several times faster if they need not look for crossings.
    pub(crate) may_cross: bool,
}

impl Editor {
    pub(crate) fn new(positions: Vec<Point>, triangles: Vec<[u32; 3]>, tags: Vec<FaceId>) -> Self {
        let mut around = vec![Vec::new(); positions.len()];
        for (triangle, face) in triangles.iter().zip(0..) {
            triangle.iter().for_each(|&vertex| around[vertex as usize].push(FaceId(face)));
        }
        Self { positions, count: triangles.len(), triangles, tags, around, tree: None, may_cross: false }
    }

    pub(crate) fn of(draft: &Draft) -> Self {
        Self::new(
            draft.positions.clone(),
            draft.triangles.clone(),
            (0..draft.triangles.len() as u32).map(FaceId).collect(),
        )
    }

    /// `tagged` is the draft that the tags refer to.
    pub(crate) fn into_draft(self, tagged: &Draft) -> Draft {
        let (triangles, origins) =
            self.faces().map(|face| (self.triangle(face), tagged.origins[self.tag(face).index()])).unzip();
        Draft { positions: self.positions, triangles, origins }
    }

    pub(crate) fn count(&self) -> usize {
        self.count
    }

    pub(crate) fn faces(&self) -> impl Iterator<Item = FaceId> {
        (0..self.triangles.len() as u32).map(FaceId).filter(|&face| self.has(face))
    }

    #[inline]
    pub(crate) fn has(&self, face: FaceId) -> bool {
        self.triangles[face.index()][0] != GONE[0]
    }

    #[inline]
    pub(crate) fn triangle(&self, face: FaceId) -> [u32; 3] {
        self.triangles[face.index()]
    }

    #[inline]
    pub(crate) fn corners(&self, triangle: [u32; 3]) -> [Point; 3] {
        corners(&self.positions, triangle)
    }

    pub(crate) fn tag(&self, face: FaceId) -> FaceId {
        self.tags[face.index()]
    }

    pub(crate) fn around(&self, vertex: u32) -> &[FaceId] {
        &self.around[vertex as usize]
    }

    pub(crate) fn length(&self, [a, b]: [u32; 2]) -> f64 {
        (self.positions[a as usize] - self.positions[b as usize]).norm()
    }

    /// Each edge once.
    pub(crate) fn edges(&self) -> impl Iterator<Item = [u32; 2]> {
        self.faces()
            .map(|face| self.triangle(face))
            .flat_map(|[a, b, c]| [[a, b], [b, c], [c, a]])
            .filter(|[a, b]| a < b)
    }

    /// Each triangle around a vertex, with the two vertices that follow it there.
    fn wedges(&self, vertex: u32) -> impl Iterator<Item = (FaceId, [u32; 2])> {
        self.around(vertex).iter().map(move |&face| match self.triangle(face) {
            [a, b, c] if a == vertex => (face, [b, c]),
            [a, b, c] if b == vertex => (face, [c, a]),
            [a, b, _] => (face, [a, b]),
        })
    }

    pub(crate) fn neighbors(&self, vertex: u32) -> impl Iterator<Item = u32> {
        self.wedges(vertex).map(|(_, [next, _])| next)
    }

    /// The triangles to the left and right of an edge, each with its third vertex.
    pub(crate) fn wings(&self, [a, b]: [u32; 2]) -> Option<[(FaceId, u32); 2]> {
        let wing = |side: usize| {
            self.wedges(a).find(|(_, wedge)| wedge[side] == b).map(|(face, wedge)| (face, wedge[1 - side]))
        };
        Some([wing(0)?, wing(1)?])
    }

    /// Merges `gone` into `kept` at a position, if `accept` likes each triangle's corners before and after.
    pub(crate) fn collapse(
        &mut self,
        [kept, gone]: [u32; 2],
        position: Point,
        accept: impl Fn(&[Point; 3], &[Point; 3]) -> bool,
    ) -> bool {
        light_checkpoint();
        let Some([(left, _), (right, _)]) = self.wings([kept, gone]) else { return false };
        // The link condition of Dey et al. 1999, which a tetrahedron also fails.
        let common = self.neighbors(gone).filter(|&vertex| self.neighbors(kept).any(|other| other == vertex)).count();
        if common != 2 || self.around(kept).len() + self.around(gone).len() <= 6 {
            return false;
        }
        let old_position = self.positions[kept as usize];
        let moved = self.around(gone).iter().chain(self.around(kept).iter().filter(|_| position != old_position));
        let rewritten =
            |&face: &FaceId| (face, self.triangle(face).map(|vertex| if vertex == gone { kept } else { vertex }));
        let changes: Vec<Change> = moved.filter(|&&face| face != left && face != right).map(rewritten).collect();
        let after = |triangle: [u32; 3]| {
            triangle.map(|vertex| if vertex == kept { position } else { self.positions[vertex as usize] })
        };
        if !changes.iter().all(|&(face, triangle)| accept(&self.corners(self.triangle(face)), &after(triangle))) {
            return false;
        }
        self.refresh_tree();
        self.positions[kept as usize] = position;
        let is_done = self.try_apply(&changes, &[left, right]);
        if !is_done {
            self.positions[kept as usize] = old_position;
        }
        is_done
    }

    /// Turns an edge to join its wings' third vertices. Both triangles take the tag of the right one.
    pub(crate) fn flip(&mut self, [a, b]: [u32; 2]) -> bool {
        light_checkpoint();
        let Some([(left, c), (right, d)]) = self.wings([a, b]) else { return false };
        self.refresh_tree();
        let is_done = self.wings([c, d]).is_none() && self.try_apply(&[(left, [a, d, c]), (right, [d, b, c])], &[]);
        if is_done {
            self.tags[left.index()] = self.tag(right);
        }
        is_done
    }

    /// Puts a vertex in the middle of an edge.
    pub(crate) fn split(&mut self, [a, b]: [u32; 2]) -> Option<u32> {
        light_checkpoint();
        let ([(left, c), (right, d)], middle) = (self.wings([a, b])?, self.positions.len() as u32);
        self.positions.push(nalgebra::center(&self.positions[a as usize], &self.positions[b as usize]));
        self.around.push(Vec::new());
        for (face, first, second) in [(left, [a, middle, c], [middle, b, c]), (right, [b, middle, d], [middle, a, d])] {
            self.triangles.push(GONE);
            self.tags.push(self.tag(face));
            self.set(face, first);
            self.set(FaceId(self.triangles.len() as u32 - 1), second);
        }
        (self.count, self.tree) = (self.count + 2, None);
        Some(middle)
    }

    /// Boxes only grow, so the tree is made anew when a third of its triangles are gone.
    fn refresh_tree(&mut self) {
        if !self.may_cross && self.tree.as_ref().is_none_or(|tree| tree.faces().len() * 2 > self.count * 3) {
            self.tree =
                Some(BoxTree::new(self.faces(), |face| Bounds::of_triangle(&self.corners(self.triangle(face)))));
        }
    }

    fn would_cross(&self, tree: &BoxTree, changes: &[Change], removed: &[FaceId]) -> bool {
        let boxes: Vec<Bounds> =
            changes.iter().map(|&(_, triangle)| Bounds::of_triangle(&self.corners(triangle))).collect();
        let meets = |triangle: [u32; 3], bounds: &Bounds, among: usize| {
            (0..among).any(|i| boxes[i].touches(bounds) && triangles_intersect(&self.positions, changes[i].1, triangle))
        };
        let region = boxes.iter().copied().fold(Bounds::EMPTY, Bounds::union);
        let is_in_the_way = |face: FaceId| {
            if !self.has(face) {
                return false;
            }
            let bounds = Bounds::of_triangle(&self.corners(self.triangle(face)));
            let stays = || !removed.contains(&face) && changes.iter().all(|(changed, _)| *changed != face);
            bounds.touches(&region) && stays() && meets(self.triangle(face), &bounds, changes.len())
        };
        (0..changes.len()).any(|i| meets(changes[i].1, &boxes[i], i))
            || tree.find_near(&region, is_in_the_way).is_some()
    }

    fn try_apply(&mut self, changes: &[Change], removed: &[FaceId]) -> bool {
        if self.tree.as_ref().is_some_and(|tree| self.would_cross(tree, changes, removed)) {
            return false;
        }
        removed.iter().for_each(|&face| self.set(face, GONE));
        self.count -= removed.len();
        for &(face, triangle) in changes {
            self.set(face, triangle);
            self.tree
                .iter_mut()
                .for_each(|tree| tree.grow(face, Bounds::of_triangle(&corners(&self.positions, triangle))));
        }
        true
    }

    fn set(&mut self, face: FaceId, triangle: [u32; 3]) {
        let old = std::mem::replace(&mut self.triangles[face.index()], triangle);
        for vertex in old.into_iter().filter(|vertex| old != GONE && !triangle.contains(vertex)) {
            self.around[vertex as usize].retain(|&other| other != face);
        }
        for vertex in triangle.into_iter().filter(|vertex| triangle != GONE && !old.contains(vertex)) {
            self.around[vertex as usize].push(face);
        }
    }
}
