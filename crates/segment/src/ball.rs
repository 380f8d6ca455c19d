//! The piece of surface within a sphere, and the loops in which the sphere cuts it (Mortara et al. 2003).

use crate::stand_in::StandIn;
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{HalfEdge, Point, Vector};

/// A loop in which the sphere cuts the surface.
#[derive(Clone, Debug)]
pub(crate) struct Loop {
    pub(crate) length: f64,
    pub(crate) center: Point,
    /// Whether the solid, and not empty space, is within it.
    pub(crate) is_full: bool,
    /// How far its points are from its centre, at most.
    pub(crate) reach: f64,
    /// A vertex just within the sphere.
    pub(crate) vertex: u32,
}

/// A sphere that can grow. It holds the vertices that are reached from its seed without leaving it.
pub(crate) struct Ball<'a> {
    surface: &'a StandIn,
    center: Point,
    inside: Vec<u32>,
    /// The half-edges that lead out, with the vertices that they lead to.
    frontier: Vec<(HalfEdge, u32)>,
    /// A vertex is inside, and a half-edge traced, if its mark is the present one. So nothing needs clearing.
    vertex_marks: (Vec<u32>, u32),
    edge_marks: (Vec<u32>, u32),
    points: Vec<Vector>,
}

impl<'a> Ball<'a> {
    pub(crate) fn new(surface: &'a StandIn) -> Self {
        let (vertex_marks, edge_marks) =
            ((vec![0; surface.mesh.positions().len()], 0), (vec![0; surface.mesh.triangles().len() * 3], 0));
        Self {
            surface,
            center: Point::origin(),
            inside: Vec::new(),
            frontier: Vec::new(),
            vertex_marks,
            edge_marks,
            points: Vec::new(),
        }
    }

    /// Starts anew. The seed counts as inside at any radius.
    pub(crate) fn place(&mut self, center: Point, seed: u32) {
        self.vertex_marks.1 += 1;
        self.center = center;
        self.inside.clear();
        self.frontier.clear();
        self.admit(seed);
    }

    pub(crate) fn inside(&self) -> &[u32] {
        &self.inside
    }

    #[inline]
    fn is_inside(&self, vertex: u32) -> bool {
        self.vertex_marks.0[vertex as usize] == self.vertex_marks.1
    }

    #[inline]
    fn admit(&mut self, vertex: u32) {
        self.vertex_marks.0[vertex as usize] = self.vertex_marks.1;
        self.inside.push(vertex);
        self.frontier.extend_from_slice(self.surface.spokes(vertex));
    }

    /// Grows to a radius that is no less than the last, and gives the loops.
    pub(crate) fn grow(&mut self, radius: f64) -> Vec<Loop> {
        checkpoint();
        let (mut next, mut kept) = (0, 0);
        while let Some(&(half, vertex)) = self.frontier.get(next) {
            next += 1;
            if self.is_inside(vertex) {
                continue;
            }
            if (self.surface.mesh.positions()[vertex as usize] - self.center).norm_squared() < radius * radius {
                self.admit(vertex);
            } else {
                self.frontier[kept] = (half, vertex);
                kept += 1;
            }
        }
        self.frontier.truncate(kept);
        self.edge_marks.1 += 1;
        (0..kept).filter_map(|start| self.trace(self.frontier[start].0, radius)).collect()
    }

    /// Follows a loop with the inside on its left, unless it has been followed already.
    fn trace(&mut self, start: HalfEdge, radius: f64) -> Option<Loop> {
        let (mesh, mut half) = (&self.surface.mesh, start);
        self.points.clear();
        while std::mem::replace(&mut self.edge_marks.0[half.index()], self.edge_marks.1) != self.edge_marks.1 {
            let [from, to] = half.vertices(mesh.triangles());
            let (start, along) = (
                mesh.positions()[from as usize] - self.center,
                mesh.positions()[to as usize] - mesh.positions()[from as usize],
            );
            let (a, b, c) = (along.norm_squared(), start.dot(&along), start.norm_squared() - radius * radius);
            self.points.push(start + along * (((b * b - a * c).max(0.0).sqrt() - b) / a).clamp(0.0, 1.0));
            let comes_back = if self.is_inside(half.previous().vertices(mesh.triangles())[0]) {
                half.next()
            } else {
                half.previous()
            };
            half = self.surface.half_edges.opposite(comes_back)?;
        }
        let (mut previous, mut length, mut moment, mut area) =
            (*self.points.last()?, 0.0, Vector::zeros(), Vector::zeros());
        for &point in &self.points {
            // The arc over a chord, to its third order.
            let chord = (point - previous).norm();
            let arc = chord * (1.0 + (chord / radius).powi(2) / 24.0);
            (length, moment, area) =
                (length + arc, moment + (point + previous) * (arc / 2.0), area + previous.cross(&point));
            previous = point;
        }
        let middle = if length > 0.0 { moment / length } else { previous };
        let reach = self.points.iter().map(|point| (point - middle).norm_squared()).fold(0.0, f64::max).sqrt();
        // The loop's area vector is that of the surface that it closes, which points back at a full ball's centre.
        Some(Loop {
            length,
            center: self.center + middle,
            is_full: area.dot(&middle) < 0.0,
            reach,
            vertex: start.vertices(mesh.triangles())[0],
        })
    }
}

/// The positive ones of some radii, ascending, or failing those the automatic ones.
pub(crate) fn radii(given: &[f64], automatic: impl FnOnce() -> Vec<f64>) -> Vec<f64> {
    let mut radii: Vec<f64> = given.iter().copied().filter(|radius| radius.is_finite() && *radius > 0.0).collect();
    radii.sort_by(f64::total_cmp);
    radii.dedup();
    if radii.is_empty() { automatic() } else { radii }
}
