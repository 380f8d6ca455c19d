//! The measures of any set of triangles, such as one part of a model.

use nalgebra::{Matrix3, Vector2};
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{DisjointSets, Edges, Mesh, Point, Vector, weld};
use std::collections::BTreeMap;

/// The number of cuts across the axis.
const CUTS: usize = 8;

/// How large a part is.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Measures {
    /// Along the line through the middles of eight cuts across its longest axis, from end to end.
    pub length: f64,
    /// What a tape around it reads: the mean over those cuts of their convex outline.
    pub girth: f64,
    /// The area of its triangles.
    pub area: f64,
    /// With each opening closed by a fan. Where its shells overlap, that space counts for each.
    pub volume: f64,
    /// The middle of its oriented box.
    pub center: Point,
    /// The box's edges, longest first. It lies along the principal axes, or the model's if that is smaller.
    pub edges: [Vector; 3],
}

/// Measures a mesh, which need not be closed.
pub fn measure(mesh: &Mesh) -> Measures {
    let mesh = weld(mesh);
    let boxes = [Matrix3::identity(), principal_axes(&mesh)].map(|axes| oriented_box(&mesh, &axes));
    let surface = |(_, [a, b, c]): &(Point, [Vector; 3])| a.cross(b).norm() + b.cross(c).norm() + c.cross(a).norm();
    let (center, edges) = boxes[usize::from(surface(&boxes[1]) < 0.99 * surface(&boxes[0]))];
    let (length, girth) = along(&mesh, center, edges[0]);
    Measures { length, girth, area: mesh.area(), volume: capped_volume(&mesh, center), center, edges }
}

fn principal_axes(mesh: &Mesh) -> Matrix3<f64> {
    let (origin, mut scatter) = (mesh.barycenter(), Matrix3::zeros());
    for face in mesh.faces() {
        let [a, b, c] = mesh.corners(face).map(|corner| corner - origin);
        scatter += [a, b, c, a + b + c].iter().map(|v| v * v.transpose()).sum::<Matrix3<f64>>()
            * mesh.area_vector(face).norm();
    }
    let solved = scatter.try_normalize(0.0).and_then(|scatter| scatter.try_symmetric_eigen(1e-14, 100));
    solved.map_or_else(Matrix3::identity, |solved| solved.eigenvectors)
}

fn oriented_box(mesh: &Mesh, axes: &Matrix3<f64>) -> (Point, [Vector; 3]) {
    let turned = mesh.positions().iter().map(|position| axes.tr_mul(&position.coords));
    let (least, most) =
        turned.map(|point| (point, point)).reduce(|a, b| (a.0.inf(&b.0), a.1.sup(&b.1))).unwrap_or_default();
    let mut edges = [0, 1, 2].map(|axis| axes.column(axis) * (most - least)[axis]);
    edges.sort_by(|a, b| b.norm().total_cmp(&a.norm()));
    (Point::from(axes * (least + most) / 2.0), edges)
}

/// The length and the girth along an edge of the box.
fn along(mesh: &Mesh, center: Point, edge: Vector) -> (f64, f64) {
    let Some(axis) = edge.try_normalize(0.0) else { return (0.0, 0.0) };
    let step = edge.norm() / CUTS as f64;
    let cut = |index: usize| {
        let level = (index as f64 + 0.5) * step - edge.norm() / 2.0;
        section(mesh, center + axis * level, axis).map(|(middle, girth)| (middle.push(level), girth))
    };
    let cuts: Vec<(Vector, f64)> = (0..CUTS).filter_map(cut).collect();
    let detours = cuts.windows(2).map(|pair| pair[1].0 - pair[0].0).map(|step| step.norm() - step.z);
    (edge.norm() + detours.sum::<f64>(), cuts.iter().map(|cut| cut.1).sum::<f64>() / cuts.len().max(1) as f64)
}

/// What a tape reads around a mesh, in the plane through a point that is square to a unit vector.
pub fn girth(mesh: &Mesh, through: Point, axis: Vector) -> Option<f64> {
    section(mesh, through, axis).map(|(_, girth)| girth)
}

/// The middle of a cut, in its own plane, and its girth.
fn section(mesh: &Mesh, through: Point, axis: Vector) -> Option<(Vector2<f64>, f64)> {
    checkpoint();
    let across = axis.cross(&Vector::ith(axis.iamin(), 1.0)).normalize();
    let frame = Matrix3::from_columns(&[across, axis.cross(&across), axis]);
    let sides = mesh.faces().flat_map(|face| {
        let [a, b, c] = mesh.corners(face).map(|corner| frame.tr_mul(&(corner - through)));
        [[a, b], [b, c], [c, a]]
    });
    let crossing = sides.filter(|[a, b]| (a.z < 0.0) != (b.z < 0.0));
    outline(crossing.map(|[a, b]| a.lerp(&b, a.z / (a.z - b.z)).xy()).collect())
}

/// The middle and the length of the convex hull of some points (Andrew 1979).
fn outline(mut points: Vec<Vector2<f64>>) -> Option<(Vector2<f64>, f64)> {
    points.sort_by(|a, b| a.x.total_cmp(&b.x).then(a.y.total_cmp(&b.y)));
    let (mut moment, mut length) = (Vector2::zeros(), 0.0);
    for _ in 0..2 {
        let mut chain: Vec<Vector2<f64>> = Vec::new();
        for point in &points {
            while matches!(chain[..], [.., a, b] if (b - a).perp(&(point - a)) <= 0.0) {
                chain.pop();
            }
            chain.push(*point);
        }
        for side in chain.windows(2) {
            length += (side[1] - side[0]).norm();
            moment += (side[0] + side[1]) / 2.0 * (side[1] - side[0]).norm();
        }
        points.reverse();
    }
    (length > 0.0).then(|| (moment / length, length))
}

fn capped_volume(mesh: &Mesh, origin: Point) -> f64 {
    let (mut rims, mut loops) = (Vec::new(), DisjointSets::new(mesh.positions().len()));
    Edges::new(mesh.triangles(), mesh.positions().len()).for_each(|[a, b], along| {
        if let [only] = along {
            rims.push(only.vertices(mesh.triangles()));
            loops.join(a, b);
        }
    });
    let (at, mut sums) = (|vertex: u32| mesh.positions()[vertex as usize] - origin, BTreeMap::new());
    for &[from, to] in &rims {
        let (places, count, turn) = sums.entry(loops.find(from)).or_insert((Vector::zeros(), 0.0, Vector::zeros()));
        (*places, *count, *turn) = (*places + at(from), *count + 1.0, *turn + at(to).cross(&at(from)));
    }
    let caps: f64 = sums.values().map(|(places, count, turn)| places.dot(turn) / count).sum();
    (mesh.triangles().iter().map(|&[a, b, c]| at(a).dot(&at(b).cross(&at(c)))).sum::<f64>() + caps).abs() / 6.0
}

#[cfg(test)]
mod tests {
    use super::*;
    use shapewright_mesh::{Transform, shapes};
    use std::f64::consts::PI;

    #[test]
    fn an_open_tube_is_measured_at_any_angle() {
        let (can, mut random) = (shapes::cylinder(0.5, 4.0, 96), fastrand::Rng::with_seed(1));
        let tube = can.select(can.faces().filter(|&face| can.normal(face).y.abs() < 0.5)).0;
        for _ in 0..8 {
            let turn = Transform::new_rotation(Vector::from_fn(|_, _| random.f64() * 3.0));
            let found = measure(&tube.clone().transformed(&turn.append_translation(&Vector::repeat(90.0))).unwrap());
            let ratios =
                [found.length / 4.0, found.girth / PI, found.volume / PI, found.edges[2].norm(), found.center.x / 90.0];
            assert!(ratios.iter().all(|ratio| (ratio - 1.0).abs() < 0.005), "{found:?}");
        }
    }

    #[test]
    fn a_bent_tube_is_measured_along_its_bend() {
        let ring = shapes::torus(1.0, 0.05, 96, 12);
        let quarter =
            ring.select(ring.faces().filter(|&face| ring.centroid(face).x.min(ring.centroid(face).z) > 0.0)).0;
        // Its chord is 0.9 of its axis, and its outer side 1.05.
        assert!((1.0..1.06).contains(&(measure(&quarter).length / (PI / 2.0))), "{:?}", measure(&quarter));
    }
}
