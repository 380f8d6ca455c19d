use crate::{Point, Vector};

/// Appends the triangles of a polygon to `triangles`, facing the way that it does.
///
/// A convex polygon becomes a fan from its first corner. Any other is cut into ears in the plane that fits it
/// best. `corners` index `positions`, and must be in range. Fewer than three corners give nothing.
#[inline]
pub fn triangulate_polygon(positions: &[Point], corners: &[u32], triangles: &mut Vec<[u32; 3]>) {
    match *corners {
        [] | [_] | [_, _] => {}
        [a, b, c] => triangles.push([a, b, c]),
        // Exporters close a loop by repeating its first corner, and write a triangle as a quad by repeating its last.
        [first, .., before, last] if last == first || last == before => {
            let end =
                corners.iter().rposition(|&corner| corner != last).map_or(0, |at| at + 1 + usize::from(last != first));
            triangulate_polygon(positions, &corners[..end], triangles);
        }
        [a, b, c, d] => {
            let at = |v: u32| positions[v as usize];
            let agreement =
                |a, b, c, d| (at(b) - at(a)).cross(&(at(c) - at(a))).dot(&(at(c) - at(a)).cross(&(at(d) - at(a))));
            let other_diagonal = agreement(a, b, c, d) <= 0.0 && agreement(b, c, d, a) > 0.0;
            triangles.extend(if other_diagonal { [[b, c, d], [b, d, a]] } else { [[a, b, c], [a, c, d]] });
        }
        _ => triangulate_with_holes(positions, corners, &[], triangles),
    }
}

/// Like [`triangulate_polygon`], for an outline with holes. Each hole's corners follow the outline's in `corners`,
/// and `hole_starts` says where, in ascending order.
pub fn triangulate_with_holes(
    positions: &[Point],
    corners: &[u32],
    hole_starts: &[u32],
    triangles: &mut Vec<[u32; 3]>,
) {
    let outline = &corners[..hole_starts.first().map_or(corners.len(), |&start| start as usize)];
    if outline.len() < 3 {
        return;
    }
    let at = |v: u32| positions[v as usize];
    let twice_area = |[a, b, c]: [u32; 3]| (at(b) - at(a)).cross(&(at(c) - at(a)));
    let fan = || outline[1..].windows(2).map(|pair| [outline[0], pair[0], pair[1]]);
    let normal: Vector = fan().map(twice_area).sum();
    let turns_left = |i: usize| twice_area([i, i + 1, i + 2].map(|i| outline[i % outline.len()])).dot(&normal) > 0.0;
    let convex = hole_starts.is_empty() && (0..outline.len()).all(turns_left);
    if convex || !(normal.norm() > 0.0 && corners.iter().all(|&v| at(v).iter().all(|c| c.is_finite()))) {
        return triangles.extend(fan());
    }

    let axis = normal.iamax();
    let flat = corners.iter().map(|&v| at(v) - at(outline[0])).map(|p| [p[(axis + 1) % 3], p[(axis + 2) % 3]]);
    let mut ears: Vec<u32> = Vec::new();
    earcut::Earcut::new().earcut(flat, hole_starts, &mut ears);
    let ears = ears.as_chunks::<3>().0.iter().map(|ear| ear.map(|i| corners[i as usize]));
    let covered: Vector = ears.clone().map(twice_area).sum();
    // Ear cutting drops corners that repeat, and those of an outline that crosses itself, which would open a closed
    // mesh. A fan keeps them, and is no worse if it never folds back or if the ears have the wrong area anyway.
    let is_wrong = (covered[axis].abs() - normal[axis].abs()).abs() > 1e-6 * normal.norm();
    if hole_starts.is_empty()
        && ears.len() + 2 < outline.len()
        && (is_wrong || fan().all(|t| twice_area(t).dot(&normal) >= 0.0))
    {
        return triangles.extend(fan());
    }
    let reversed = covered.dot(&normal) < 0.0;
    triangles.extend(ears.map(|[a, b, c]| if reversed { [a, c, b] } else { [a, b, c] }));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Mesh;

    #[test]
    fn random_stars_in_any_plane_keep_their_area_and_side() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let count = random.u32(4..20);
            let radii: Vec<f64> = (0..count).map(|_| 0.1 + random.f64()).collect();
            let step = std::f64::consts::TAU / f64::from(count);
            let turn = nalgebra::Rotation3::new(Vector::from_fn(|_, _| random.f64() * 6.0));
            let corner = |(i, r): (usize, &f64)| {
                turn * Point::new(r * (step * i as f64).cos(), r * (step * i as f64).sin(), 0.0)
            };
            let positions: Vec<Point> = radii.iter().enumerate().map(corner).collect();
            let area: f64 = (0..radii.len()).map(|i| radii[i] * radii[(i + 1) % radii.len()] * step.sin() / 2.0).sum();
            let mut triangles = Vec::new();
            triangulate_polygon(&positions, &(0..count).collect::<Vec<_>>(), &mut triangles);
            let mesh = Mesh::new(positions, triangles).unwrap();
            assert_eq!(mesh.triangles().len() + 2, count as usize);
            assert!((mesh.area() - area).abs() < 1e-9);
            assert!(mesh.faces().all(|f| mesh.normal(f).dot(&(turn * Vector::z())) > 0.99));
        }
    }

    #[test]
    fn a_hole_stays_open() {
        let ring = [[0, 0], [3, 0], [3, 3], [0, 3], [1, 1], [1, 2], [2, 2], [2, 1]];
        let positions: Vec<Point> = ring.iter().map(|&[x, y]| Point::new(x.into(), 5.0, y.into())).collect();
        let mut triangles = Vec::new();
        triangulate_with_holes(&positions, &[0, 1, 2, 3, 4, 5, 6, 7], &[4], &mut triangles);
        assert_eq!(Mesh::new(positions, triangles).unwrap().area(), 8.0);
    }
}
