//! The pieces that models are put together from.

use crate::paints::{Paint, linear};
use nalgebra::Rotation3;
use shapewright_mesh::{Material, Mesh, Model, Node, Point, Surface, Transform, Vector, shapes, triangulate_polygon};
use std::f64::consts::PI;

const VALID: &str = "the collection's numbers are finite and its indices in range";

/// A model being put together.
#[derive(Default)]
pub(crate) struct Kit(Model);

impl Kit {
    /// Adds a mesh to the node of this name.
    pub(crate) fn add(&mut self, node: &str, (name, color): Paint, mesh: Mesh) -> &mut Self {
        let Model { nodes, materials, surfaces, .. } = &mut self.0;
        let mut surface = Surface::new(mesh);
        surface.node = nodes.iter().position(|known| known.name == node).or_else(|| {
            nodes.push(Node::new(node, None, Transform::identity()));
            Some(nodes.len() - 1)
        });
        surface.material = materials.iter().position(|known| known.name == name).or_else(|| {
            let mut material = Material::new(name);
            (material.base_color, material.double_sided) = (linear(color), true);
            materials.push(material);
            Some(materials.len() - 1)
        });
        surfaces.push(surface);
        self
    }

    /// Adds a mesh on the model's left (+x), and its mirror image.
    pub(crate) fn pair(&mut self, node: &str, paint: Paint, mesh: Mesh) -> &mut Self {
        self.add(&format!("{node}.L"), paint, mesh.clone()).add(
            &format!("{node}.R"),
            paint,
            mesh.scaled([-1.0, 1.0, 1.0]),
        )
    }

    /// The model, set down on the ground.
    pub(crate) fn finish(&mut self) -> Model {
        let mut model = std::mem::take(&mut self.0);
        let drop = Transform::new_translation(&(Vector::y() * -model.bounds().min.y));
        model.surfaces = model.surfaces.into_iter().map(|surface| surface.transformed(&drop).expect(VALID)).collect();
        model.surfaces.sort_by_key(|surface| surface.node);
        model
    }
}

/// Moves a mesh into place.
pub(crate) trait Place: Sized {
    fn by(self, transform: Transform) -> Self;

    fn at(self, position: [f64; 3]) -> Self {
        self.by(Transform::new_translation(&Vector::from(position)))
    }

    /// By degrees about x, then y, then z.
    fn turned(self, degrees: [f64; 3]) -> Self {
        let [x, y, z] = degrees.map(f64::to_radians);
        self.by(Transform::from_euler_angles(x, y, z))
    }

    fn scaled(self, factors: [f64; 3]) -> Self {
        self.by(Transform::new_nonuniform_scaling(&Vector::from(factors)))
    }
}

impl Place for Mesh {
    fn by(self, transform: Transform) -> Self {
        self.transformed(&transform).expect(VALID)
    }
}

pub(crate) fn polygons<'a>(positions: Vec<Point>, faces: impl IntoIterator<Item = &'a [u32]>) -> Mesh {
    let mut triangles = Vec::new();
    faces.into_iter().for_each(|face| triangulate_polygon(&positions, face, &mut triangles));
    Mesh::new(positions, triangles).expect(VALID)
}

/// How a skin over rings ends.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ends {
    Capped,
    /// The last ring joins the first.
    Joined,
    /// Not even the rings are closed.
    Sheet,
}

/// A skin over rings of equally many points. Each ring runs counter-clockwise, seen from the next.
pub(crate) fn loft(rings: &[Vec<Point>], ends: Ends) -> Mesh {
    let (count, size) = (rings.len() as u32, rings[0].len() as u32);
    let vertex = |ring: u32, side: u32| ring % count * size + side % size;
    let quad = |ring: u32, side: u32| {
        vec![vertex(ring, side), vertex(ring, side + 1), vertex(ring + 1, side + 1), vertex(ring + 1, side)]
    };
    let (bands, sides) = (count - u32::from(ends != Ends::Joined), size - u32::from(ends == Ends::Sheet));
    let mut faces: Vec<Vec<u32>> = (0..bands * sides).map(|i| quad(i / sides, i % sides)).collect();
    if ends == Ends::Capped {
        faces.extend([(0..size).rev().collect(), (0..size).map(|side| vertex(count - 1, side)).collect()]);
    }
    polygons(rings.concat(), faces.iter().map(Vec::as_slice))
}

/// A box with its edges cut back by `bevel`.
pub(crate) fn block([width, height, depth]: [f64; 3], bevel: f64) -> Mesh {
    let ring = |y: f64, inset: f64| {
        let (x, z) = (width / 2.0 - inset, depth / 2.0 - inset);
        let cut = (bevel - inset / 2.0).min(x.min(z) * 0.8);
        let half = [[x - cut, z], [x, z - cut], [x, cut - z], [x - cut, -z]];
        half.into_iter().chain(half.map(|[x, z]| [-x, -z])).map(|[x, z]| Point::new(x, y, z)).collect()
    };
    let top = height / 2.0;
    loft(&[ring(-top, bevel), ring(bevel - top, 0.0), ring(top - bevel, 0.0), ring(top, bevel)], Ends::Capped)
}

/// A box between two corners, with its edges just broken.
pub(crate) fn slab(from: [f64; 3], to: [f64; 3]) -> Mesh {
    let size = (Vector::from(to) - Vector::from(from)).abs();
    block(size.into(), (size.min() / 4.0).min(0.008)).at(((Vector::from(from) + Vector::from(to)) / 2.0).into())
}

/// Stands a mesh that runs from y = 0 to y = 1 between two points.
pub(crate) fn between(mesh: Mesh, from: [f64; 3], to: [f64; 3]) -> Mesh {
    let span = Vector::from(to) - Vector::from(from);
    let turn = Rotation3::rotation_between(&Vector::y(), &span).unwrap_or_else(|| Rotation3::new(Vector::x() * PI));
    mesh.scaled([1.0, span.norm(), 1.0]).by(turn.to_homogeneous()).at(from)
}

/// A closed, tapered rod.
pub(crate) fn rod(from: [f64; 3], to: [f64; 3], [start, end]: [f64; 2]) -> Mesh {
    between(shapes::lathe(&[[0.0, 0.0], [start, 0.0], [end, 1.0], [0.0, 1.0]], 8), from, to)
}

/// A tapered tube with open ends.
pub(crate) fn sleeve(from: [f64; 3], to: [f64; 3], [start, end]: [f64; 2]) -> Mesh {
    between(shapes::lathe(&[[start, 0.0], [end, 1.0]], 8), from, to)
}

pub(crate) fn ball(radius: f64) -> Mesh {
    shapes::sphere(radius, 8, 6)
}

/// A round slab with its edges cut back.
pub(crate) fn disc(radius: f64, height: f64, sides: u32) -> Mesh {
    let (top, bevel) = (height / 2.0, height / 4.0);
    shapes::lathe(
        &[
            [0.0, -top],
            [radius - bevel, -top],
            [radius, bevel - top],
            [radius, top - bevel],
            [radius - bevel, top],
            [0.0, top],
        ],
        sides,
    )
}
