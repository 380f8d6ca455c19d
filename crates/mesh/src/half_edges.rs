use crate::{Edges, FaceId, Mesh};

/// One side of one triangle: number `3 * face + i` runs from the triangle's corner `i` to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HalfEdge(pub u32);

impl HalfEdge {
    /// The three sides of a triangle.
    #[inline]
    pub fn of(face: FaceId) -> [Self; 3] {
        [Self(face.0 * 3), Self(face.0 * 3 + 1), Self(face.0 * 3 + 2)]
    }

    /// The place of this half-edge in a list with one entry for each.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The triangle that it belongs to.
    #[inline]
    pub fn face(self) -> FaceId {
        FaceId(self.0 / 3)
    }

    /// The next side of the same triangle.
    #[inline]
    pub fn next(self) -> Self {
        Self(if self.0 % 3 == 2 { self.0 - 2 } else { self.0 + 1 })
    }

    /// The previous side of the same triangle.
    #[inline]
    pub fn previous(self) -> Self {
        Self(if self.0.is_multiple_of(3) { self.0 + 2 } else { self.0 - 1 })
    }

    /// The vertices that it runs from and to.
    #[inline]
    pub fn vertices(self, triangles: &[[u32; 3]]) -> [u32; 2] {
        let corners = triangles.as_flattened();
        [corners[self.index()], corners[self.next().index()]]
    }
}

/// Which triangle lies across each side of each triangle.
///
/// Two half-edges are opposite if they alone share an edge and run against each other. So any mesh can be
/// walked: a non-manifold or wrongly oriented edge acts as a boundary.
#[derive(Clone, Debug)]
pub struct HalfEdges {
    opposites: Vec<u32>,
}

const NONE: u32 = u32::MAX;

impl HalfEdges {
    /// Pairs up the half-edges, in linear time.
    pub fn new(mesh: &Mesh) -> Self {
        let triangles = mesh.triangles();
        let mut opposites = vec![NONE; triangles.len() * 3];
        Edges::new(triangles, mesh.positions().len()).for_each(|_, along| {
            if let &[a, b] = along
                && a.vertices(triangles) != b.vertices(triangles)
            {
                (opposites[a.index()], opposites[b.index()]) = (b.0, a.0);
            }
        });
        Self { opposites }
    }

    /// The half-edge across, unless this is a boundary.
    #[inline]
    pub fn opposite(&self, half: HalfEdge) -> Option<HalfEdge> {
        Some(self.opposites[half.index()]).filter(|&other| other != NONE).map(HalfEdge)
    }

    /// The triangles across the sides of this one.
    #[inline]
    pub fn neighbors(&self, face: FaceId) -> impl Iterator<Item = FaceId> + '_ {
        HalfEdge::of(face).into_iter().filter_map(|half| self.opposite(half)).map(HalfEdge::face)
    }

    /// Each pair of opposite half-edges, once.
    pub fn pairs(&self) -> impl Iterator<Item = [HalfEdge; 2]> + '_ {
        let halves = (0..self.opposites.len() as u32).map(HalfEdge);
        halves.filter_map(|half| self.opposite(half).filter(|&other| half < other).map(|other| [half, other]))
    }

    /// Numbers the connected pieces from zero. Gives each triangle's number, and the count.
    pub fn shells(&self) -> (Vec<u32>, usize) {
        let mut sets = crate::DisjointSets::new(self.opposites.len() / 3);
        for [a, b] in self.pairs() {
            sets.join(a.face().0, b.face().0);
        }
        sets.into_labels()
    }
}
