use crate::Step;
use shapewright_mesh::{FaceId, Mesh, Point, Vector};

/// A mesh under repair.
#[derive(Clone, Default)]
pub(crate) struct Draft {
    pub(crate) positions: Vec<Point>,
    pub(crate) triangles: Vec<[u32; 3]>,
    /// For each triangle, the source triangle that it is. A new one has none.
    pub(crate) origins: Vec<Option<FaceId>>,
    pub(crate) steps: Vec<Step>,
}

impl Draft {
    pub(crate) fn new(source: Mesh) -> Self {
        let origins = source.faces().map(Some).collect();
        let (positions, triangles) = source.into_parts();
        Self { positions, triangles, origins, steps: Vec::new() }
    }

    /// Records a step, unless it did nothing.
    pub(crate) fn note(&mut self, step: fn(usize) -> Step, count: usize) {
        self.steps.extend((count > 0).then(|| step(count)));
    }

    pub(crate) fn corners(&self, triangle: [u32; 3]) -> [Point; 3] {
        triangle.map(|vertex| self.positions[vertex as usize])
    }

    /// A triangle's normal, with twice its area as the length.
    pub(crate) fn cross(&self, triangle: [u32; 3]) -> Vector {
        let [a, b, c] = self.corners(triangle);
        (b - a).cross(&(c - a))
    }

    /// Drops the marked triangles, and gives their count.
    pub(crate) fn remove(&mut self, marked: &[bool]) -> usize {
        let before = self.triangles.len();
        let (mut first, mut second) = (marked.iter(), marked.iter());
        self.triangles.retain(|_| first.next() != Some(&true));
        self.origins.retain(|_| second.next() != Some(&true));
        before - self.triangles.len()
    }
}
