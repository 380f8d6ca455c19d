//! The last resort, for a thicket of triangles: a skin at a small distance around them all.

use crate::draft::{Draft, Origin};
use rustc_hash::FxHashMap;
use shapewright_mesh::interrupt::light_checkpoint;
use shapewright_mesh::{Bvh, Point, Vector};

/// The skin's distance in cells. It is over half a cell's diagonal, so that no edge of the grid passes a surface.
const DISTANCE: f64 = 0.87;
/// The six tetrahedra of a cell, as walks from corner 0 to corner 7, each positively oriented. A corner's bits are
/// its x, y and z.
const TETRAHEDRA: [[usize; 4]; 6] =
    [[0, 1, 3, 7], [0, 2, 6, 7], [0, 4, 5, 7], [0, 5, 1, 7], [0, 3, 2, 7], [0, 6, 4, 7]];
/// The even permutations of four, which keep a tetrahedron's orientation.
const TURNS: [[usize; 4]; 12] = [
    [0, 1, 2, 3],
    [0, 2, 3, 1],
    [0, 3, 1, 2],
    [1, 0, 3, 2],
    [1, 2, 0, 3],
    [1, 3, 2, 0],
    [2, 0, 1, 3],
    [2, 1, 3, 0],
    [2, 3, 0, 1],
    [3, 0, 2, 1],
    [3, 1, 0, 2],
    [3, 2, 1, 0],
];

/// How fine the grid is.
#[derive(Clone, Copy)]
pub(crate) struct Resolution {
    /// Cells along the diagonal.
    pub(crate) cells: f64,
    /// A skin through more cells than this is made again on a coarser grid, which bounds the time.
    max_skin_cells: usize,
}

impl Resolution {
    /// The skin is just within the tolerance.
    pub(crate) const FINE: Self = Self { cells: 180.0, max_skin_cells: 70_000 };
    /// The skin still shows limbs and legs, and takes a fraction of a second.
    pub(crate) const COARSE: Self = Self { cells: 80.0, max_skin_cells: 8_000 };
}

/// Floods a grid from outside up to the skin, and contours that by marching tetrahedra, which always gives a closed
/// manifold that does not cross itself. Its cost hardly depends on the input.
pub(crate) fn wrap(source: &Bvh, diagonal: f64, resolution: Resolution) -> Draft {
    let mut grid = Grid::flooded(source, diagonal / resolution.cells);
    while grid.skin_cells().count() > resolution.max_skin_cells {
        grid = Grid::flooded(source, grid.cell * 1.4);
    }
    let (mut skin, mut vertices) = (Draft::default(), FxHashMap::default());
    for nodes in grid.skin_cells() {
        for tetrahedron in TETRAHEDRA.map(|corners| corners.map(|corner| nodes[corner])) {
            let mut on = |a: usize, b: usize| {
                *vertices.entry([a.min(b), a.max(b)]).or_insert_with(|| skin.add_vertex(grid.crossing(a, b)))
            };
            let triangles = TURNS.iter().map(|turn| turn.map(|i| tetrahedron[i])).find_map(|nodes @ [a, b, c, d]| {
                match nodes.map(|node| grid.is_outside(node)) {
                    [false, true, true, true] => Some(vec![[on(a, b), on(a, c), on(a, d)]]),
                    [true, false, false, false] => Some(vec![[on(a, b), on(a, d), on(a, c)]]),
                    [false, false, true, true] => {
                        Some(vec![[on(a, c), on(a, d), on(b, d)], [on(a, c), on(b, d), on(b, c)]])
                    }
                    _ => None,
                }
            });
            skin.triangles.extend(triangles.unwrap_or_default());
        }
    }
    let nearest: Vec<_> = skin.positions.iter().map(|position| source.closest(position).map(|hit| hit.face)).collect();
    skin.origins = skin
        .triangles
        .iter()
        .filter_map(|triangle| Some(Origin { source: nearest[triangle[0] as usize]?, is_cap: false }))
        .collect();
    skin
}

struct Grid {
    origin: Point,
    cell: f64,
    size: [usize; 3],
    /// In cells beyond the skin, at the nodes that the flood reached. NaN at the others.
    distances: Vec<f32>,
}

impl Grid {
    fn flooded(source: &Bvh, cell: f64) -> Self {
        let bounds = source.mesh().bounds().widened(2.3 * cell);
        let size: [usize; 3] = bounds.size().map(|side| (side / cell).ceil() as usize + 1).into();
        let mut grid = Self { origin: bounds.min, cell, size, distances: vec![f32::NAN; size.iter().product()] };
        let mut waiting = vec![0];
        while let Some(node) = waiting.pop() {
            light_checkpoint();
            if !grid.distances[node].is_nan() {
                continue;
            }
            let (position, far) = (grid.position(node), 3.0 * DISTANCE * cell);
            let distance =
                source.closest_where(&position, far, |_| true).map_or(far, |hit| (hit.position - position).norm());
            grid.distances[node] = (distance / cell - DISTANCE) as f32;
            // A step past a side of the grid comes in at the other, which is outside too.
            let steps = (1..8).map(|corner| grid.step(corner)).flat_map(|step| [node + step, node.wrapping_sub(step)]);
            waiting.extend(steps.filter(|&next| {
                grid.is_outside(node) && grid.distances.get(next).is_some_and(|distance| distance.is_nan())
            }));
        }
        grid
    }

    /// The corners of each cell that the skin passes through.
    fn skin_cells(&self) -> impl Iterator<Item = [usize; 8]> {
        let cells = (0..self.distances.len())
            .filter(|&cell| self.place(cell).iter().zip(self.size).all(|(&at, size)| at + 1 < size));
        let corners = cells.map(|cell| std::array::from_fn(|corner| cell + self.step(corner)));
        corners
            .filter(|nodes: &[usize; 8]| nodes.iter().any(|&node| self.is_outside(node) != self.is_outside(nodes[0])))
    }

    fn step(&self, corner: usize) -> usize {
        (corner & 1) + self.size[0] * ((corner >> 1 & 1) + self.size[1] * (corner >> 2))
    }

    fn place(&self, node: usize) -> [usize; 3] {
        [node % self.size[0], node / self.size[0] % self.size[1], node / self.size[0] / self.size[1]]
    }

    fn position(&self, node: usize) -> Point {
        self.origin + Vector::from(self.place(node).map(|at| at as f64)) * self.cell
    }

    fn is_outside(&self, node: usize) -> bool {
        self.distances[node] > 0.0
    }

    /// Where the skin crosses an edge. It keeps off the ends, or triangles would have no area.
    fn crossing(&self, a: usize, b: usize) -> Point {
        let along = self.distances[a] / (self.distances[a] - self.distances[b]);
        self.position(a).lerp(&self.position(b), along.clamp(0.02, 0.98).into())
    }
}
