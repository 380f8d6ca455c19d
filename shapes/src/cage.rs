//! Box modelling: a coarse cage of quads, from which limbs are pulled, smoothed into one closed skin.

use crate::kit::{Kit, polygons};
use crate::paints::Paint;
use nalgebra::Rotation3;
use shapewright_mesh::{Point, Vector};
use std::collections::BTreeMap;

/// A limb's section: its middle, its two widths, and the paint of the stretch that leads to it.
pub(crate) type Section = ([f64; 3], [f64; 2], Paint);

#[derive(Default)]
pub(crate) struct Cage {
    positions: Vec<Point>,
    quads: Vec<([u32; 4], Paint)>,
}

impl Cage {
    /// A box of `size` cells along each axis. `place` gives each point of that lattice, and `paint` each cell's paint.
    pub(crate) fn lattice(
        size: [usize; 3],
        place: impl Fn([usize; 3]) -> [f64; 3],
        paint: impl Fn([usize; 3]) -> Paint,
    ) -> Self {
        let (mut cage, mut known) = (Self::default(), BTreeMap::new());
        for (axis, is_high) in (0..6).map(|side| (side / 2, side % 2 == 1)) {
            let (u, v) = ((axis + 1) % 3, (axis + 2) % 3);
            for (i, j) in (0..size[u] * size[v]).map(|cell| (cell % size[u], cell / size[u])) {
                let point = |[du, dv]: [usize; 2], level: usize| {
                    std::array::from_fn(|a| {
                        if a == u {
                            i + du
                        } else if a == v {
                            j + dv
                        } else {
                            level
                        }
                    })
                };
                let mut quad = [[0, 0], [1, 0], [1, 1], [0, 1]].map(|corner| {
                    *known.entry(point(corner, size[axis] * usize::from(is_high))).or_insert_with_key(|&point| {
                        cage.positions.push(place(point).into());
                        cage.positions.len() as u32 - 1
                    })
                });
                if !is_high {
                    quad.reverse();
                }
                cage.quads.push((quad, paint(point([0, 0], (size[axis] - 1) * usize::from(is_high)))));
            }
        }
        cage
    }

    fn middle(&self, quad: &[u32]) -> Vector {
        quad.iter().map(|&vertex| self.positions[vertex as usize].coords).sum::<Vector>() / quad.len() as f64
    }

    fn nearest(&self, near: [f64; 3]) -> usize {
        let distance = |quad: usize| (self.middle(&self.quads[quad].0) - Vector::from(near)).norm();
        (0..self.quads.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(0)
    }

    /// Pulls a limb out of the quad nearest to a point. A section's first width is along the quad's side that is
    /// most like `across`.
    pub(crate) fn pull(&mut self, near: [f64; 3], across: Vector, sections: &[Section]) {
        let (mut ring, _) = self.quads.swap_remove(self.nearest(near));
        let corner = |ring: [u32; 4], i: usize| self.positions[ring[i] as usize];
        let side = |ring: [u32; 4], i: usize| {
            (corner(ring, i + 1) - corner(ring, i) + (corner(ring, (i + 2) % 4) - corner(ring, (i + 3) % 4)))
                .normalize()
        };
        if side(ring, 1).dot(&across).abs() > side(ring, 0).dot(&across).abs() {
            ring.rotate_left(1);
        }
        let mut along = side(ring, 0).cross(&side(ring, 1)).normalize();
        let mut first = (across - along * across.dot(&along)).normalize() * across.dot(&side(ring, 0)).signum();
        for (index, &(middle, [width, depth], paint)) in sections.iter().enumerate() {
            let (before, middle) = (self.middle(&ring), Vector::from(middle));
            let onwards =
                sections.get(index + 1).map_or_else(Vector::zeros, |next| (Vector::from(next.0) - middle).normalize());
            let direction = ((middle - before).normalize() + onwards).normalize();
            (first, along) = (Rotation3::rotation_between(&along, &direction).unwrap_or_default() * first, direction);
            let start = self.positions.len() as u32;
            let corners = [[-1.0, -1.0], [1.0, -1.0], [1.0, 1.0], [-1.0, 1.0]];
            self.positions.extend(
                corners.map(|[u, v]| Point::from(middle + (first * u * width + along.cross(&first) * v * depth) / 2.0)),
            );
            let next = [start, start + 1, start + 2, start + 3];
            self.quads.extend((0..4).map(|i| ([ring[i], ring[(i + 1) % 4], next[(i + 1) % 4], next[i]], paint)));
            ring = next;
        }
        self.quads.push((ring, sections[sections.len() - 1].2));
    }

    /// Pulls a limb on the left (+x), and its mirror image.
    pub(crate) fn pull_pair(&mut self, near: [f64; 3], across: Vector, sections: &[Section]) {
        let mirror = |[x, y, z]: [f64; 3]| [-x, y, z];
        self.pull(near, across, sections);
        self.pull(
            mirror(near),
            mirror(across.into()).into(),
            &Vec::from_iter(sections.iter().map(|&(at, size, paint)| (mirror(at), size, paint))),
        );
    }

    /// One step of Catmull-Clark subdivision.
    pub(crate) fn smoothed(&self) -> Self {
        let middles: Vec<Vector> = self.quads.iter().map(|(quad, _)| self.middle(quad)).collect();
        let mut edges: BTreeMap<[u32; 2], Vector> = BTreeMap::new();
        let mut around = vec![(0.0, Vector::zeros()); self.positions.len()];
        let edge = |quad: &[u32; 4], i: usize| [quad[i].min(quad[(i + 1) % 4]), quad[i].max(quad[(i + 1) % 4])];
        for ((quad, _), middle) in self.quads.iter().zip(&middles) {
            for (i, &vertex) in quad.iter().enumerate() {
                *edges.entry(edge(quad, i)).or_default() += (middle + self.middle(&edge(quad, i))) / 4.0;
                let (count, sum) = &mut around[vertex as usize];
                (*count, *sum) = (*count + 1.0, *sum + middle + self.middle(&edge(quad, i)) * 2.0);
            }
        }
        let moved = self
            .positions
            .iter()
            .zip(around)
            .map(|(old, (count, sum))| (sum / count + old.coords * (count - 3.0)) / count);
        let positions: Vec<Point> = moved.chain(middles).chain(edges.values().copied()).map(Point::from).collect();
        let numbers: BTreeMap<[u32; 2], u32> =
            edges.keys().copied().zip((positions.len() - edges.len()) as u32..).collect();
        let quarters = |((quad, paint), middle): (&([u32; 4], Paint), u32)| {
            [0, 1, 2, 3]
                .map(|i| ([quad[i], numbers[&edge(quad, i)], middle, numbers[&edge(quad, (i + 3) % 4)]], *paint))
        };
        Self { quads: self.quads.iter().zip(self.positions.len() as u32..).flat_map(quarters).collect(), positions }
    }

    /// Paints the quads whose middles `choose` gives a paint for.
    pub(crate) fn repaint(&mut self, choose: impl Fn(Vector) -> Option<Paint>) {
        for index in 0..self.quads.len() {
            self.quads[index].1 = choose(self.middle(&self.quads[index].0)).unwrap_or(self.quads[index].1);
        }
    }

    /// Adds the skin, as a surface for each paint.
    pub(crate) fn add_to(&self, kit: &mut Kit, node: &str) {
        for paint in std::collections::BTreeSet::from_iter(self.quads.iter().map(|(_, paint)| *paint)) {
            let mesh = polygons(
                self.positions.clone(),
                self.quads.iter().filter(|quad| quad.1 == paint).map(|(quad, _)| &quad[..]),
            );
            kit.add(node, paint, mesh.select(mesh.faces()).0);
        }
    }
}
