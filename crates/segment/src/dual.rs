use crate::relax::{Crossing, relax};
use shapewright_mesh::Graph;
use shapewright_mesh::interrupt::light_checkpoint;
use shapewright_mesh::{HalfEdge, Mesh};
use shapewright_repair::Solid;

/// Moving a border by its whole reach must save about half this share of its cost.
const RELUCTANCE: f32 = 0.8;

/// An edge of a solid, as the link between its two triangles.
#[derive(Clone, Copy, Default)]
pub(crate) struct Hinge {
    pub(crate) length: f32,
    /// From one triangle's middle to the other's, over the edge.
    pub(crate) distance: f32,
    /// The angle between their normals, positive where the surface is concave.
    pub(crate) fold: f32,
    /// From 0 to 1, how strongly the artist set the two apart.
    pub(crate) seam: f32,
}

impl Crossing for Hinge {
    fn distance(&self) -> f32 {
        self.distance
    }

    /// Cheap along valleys and seams, and a little cheaper along sharp ridges.
    fn cost(&self) -> f32 {
        let crease = if self.fold > 0.0 { 6.0 * self.fold } else { (-self.fold - 0.5).max(0.0) };
        self.length / (1.0 + crease + 12.0 * self.seam)
    }
}

/// A solid's triangles as a graph. Lengths are in units of the root of its area, so nothing depends on scale.
#[derive(Clone)]
pub(crate) struct Dual {
    pub(crate) graph: Graph<Hinge>,
    /// They add up to one.
    pub(crate) areas: Vec<f32>,
    /// The root of the area.
    pub(crate) unit: f64,
}

impl Dual {
    /// Without seams.
    pub(crate) fn plain(solid: &Solid) -> Self {
        Self::new(solid, |_| 0.0)
    }

    /// Makes the borders between regions short, and moves them into creases within `reach`.
    pub(crate) fn smooth(&self, regions: &mut [u32], reach: f32) {
        relax(&self.graph, regions, reach, |face, _, depth| {
            RELUCTANCE * self.areas[face as usize] * depth / (reach * reach)
        });
    }

    pub(crate) fn new(solid: &Solid, seam: impl Fn([HalfEdge; 2]) -> f32) -> Self {
        let (mesh, unit) = (solid.mesh(), solid.mesh().area().sqrt());
        let hinges: Vec<([u32; 2], Hinge)> = solid
            .half_edges()
            .pairs()
            .map(|pair| (pair.map(|half| half.face().0), hinge(mesh, pair, unit, seam(pair))))
            .collect();
        let areas = mesh.faces().map(|face| (mesh.area_vector(face).norm() / (unit * unit)) as f32).collect();
        Self { graph: Graph::new(mesh.triangles().len(), &hinges), areas, unit }
    }
}

fn hinge(mesh: &Mesh, pair: [HalfEdge; 2], unit: f64, seam: f32) -> Hinge {
    light_checkpoint();
    let [from, to] = pair[0].vertices(mesh.triangles()).map(|vertex| mesh.positions()[vertex as usize]);
    let ([a, b], along) =
        (pair.map(|half| mesh.area_vector(half.face())), (to - from).try_normalize(0.0).unwrap_or_default());
    // With both triangles laid flat.
    let [(x, y), (u, v)] = pair
        .map(|half| mesh.centroid(half.face()) - from)
        .map(|offset| (offset.dot(&along), offset.cross(&along).norm()));
    Hinge {
        length: ((to - from).norm() / unit) as f32,
        distance: (((x - u).powi(2) + (y + v).powi(2)).sqrt() / unit) as f32,
        fold: b.cross(&a).dot(&along).atan2(a.dot(&b)) as f32,
        seam,
    }
}
