//! What a tile is like, and where in its shape it lies.

use nalgebra::{Matrix3, Vector3};
use shapewright_segment::{Mosaic, Segmentation, Tile};

/// Distances are taken to so many places, spread over the shape.
const BASES: usize = 64;
/// The radii of the neighbourhoods, in roots of the area.
const RADII: [f32; 4] = [0.05, 0.1, 0.2, 0.4];
/// Of a shape with more tiles, neighbourhoods are found among a sample.
const MAX_NEIGHBORS: usize = 2_500;

/// A row of numbers for each tile, and each tile's segment.
pub(super) fn traits(mosaic: &Mosaic, parts: &Segmentation) -> (Vec<Vec<f32>>, Vec<usize>) {
    let tiles = mosaic.tiles();
    let thickness = Vec::from_iter(tiles.iter().map(|tile| tile.thickness));
    let smooth = smoothed(mosaic, &thickness, 3);
    let mut columns = vec![ranks(tiles, &smooth), smoothed(mosaic, &smooth, 12), smooth, thickness];
    columns.extend(remoteness(mosaic));
    columns.extend(placement(tiles));
    let segments = Vec::from_iter(
        mosaic.majority(|face| Some(parts.labels()[face.index()])).into_iter().map(|label| label.unwrap_or(0) as usize),
    );
    let of_segments = by_segment(mosaic, &segments, &columns);
    let row = |tile: usize| {
        Vec::from_iter(
            columns
                .iter()
                .map(|column| column[tile])
                .chain(surroundings(tiles, &tiles[tile]))
                .chain(of_segments[segments[tile]].iter().copied()),
        )
    };
    ((0..tiles.len()).map(row).collect(), segments)
}

fn smoothed(mosaic: &Mosaic, values: &[f32], rounds: usize) -> Vec<f32> {
    (0..rounds).fold(values.to_vec(), |values, _| {
        let around = |tile: u32| mosaic.neighbors(tile).chain([(tile, 0.02)]);
        let mean = |tile: u32| {
            around(tile).map(|(next, border)| values[next as usize] * border).sum::<f32>()
                / around(tile).map(|(_, border)| border).sum::<f32>()
        };
        (0..values.len() as u32).map(mean).collect()
    })
}

/// For each tile, the share of the area with a lesser value.
fn ranks(tiles: &[Tile], values: &[f32]) -> Vec<f32> {
    let (mut order, mut ranks, mut below) = (Vec::from_iter(0..tiles.len()), vec![0.0; tiles.len()], 0.0);
    order.sort_by(|&a, &b| values[a].total_cmp(&values[b]));
    order.into_iter().for_each(|tile| (ranks[tile], below) = (below, below + tiles[tile].area));
    ranks
}

/// How far each tile is from the rest, by the ways through the inside.
fn remoteness(mosaic: &Mosaic) -> Vec<Vec<f32>> {
    let (tiles, bases) = (mosaic.tiles(), mosaic.bases(BASES));
    let (fields, expected) = (&bases.distances, |of: &dyn Fn(f32) -> f32| bases.mean(of));
    let mean = expected(&|distance| distance);
    let spread = Vec::from_iter(
        expected(&|distance| distance * distance)
            .iter()
            .zip(&mean)
            .map(|(square, mean)| (square - mean * mean).max(0.0).sqrt() / mean),
    );
    let farthest =
        Vec::from_iter((0..tiles.len()).map(|tile| fields.iter().map(|field| field[tile]).fold(0.0, f32::max)));
    let typical: f32 = tiles.iter().zip(&mean).map(|(tile, mean)| tile.area * mean).sum();
    let mut columns = vec![
        ranks(tiles, &mean),
        stretched(&mean),
        stretched(&farthest),
        spread,
        mean.iter().map(|mean| mean / typical).collect(),
    ];
    columns.extend(
        [0.3, 0.6, 1.0, 1.5]
            .map(|reach| expected(&|distance| (2.5 - 2.0 * distance / (reach * typical)).clamp(0.0, 1.0))),
    );
    columns
}

/// From 0 for the least to 1 for the greatest.
fn stretched(values: &[f32]) -> Vec<f32> {
    let (least, most) = values
        .iter()
        .fold((f32::INFINITY, f32::NEG_INFINITY), |(least, most), &value| (least.min(value), most.max(value)));
    values.iter().map(|value| (value - least) / (most - least).max(1e-9)).collect()
}

/// The mean and the principal axes of some tiles, with their spread along each, longest first.
struct Spread {
    area: f32,
    center: Vector3<f32>,
    axes: [(f32, Vector3<f32>); 3],
}

impl Spread {
    fn of<'a>(tiles: impl Iterator<Item = &'a Tile>) -> Self {
        let (mut area, mut moment, mut scatter) = (1e-12, Vector3::zeros(), Matrix3::zeros());
        for tile in tiles {
            (area, moment, scatter) = (
                area + tile.area,
                moment + tile.center * tile.area,
                scatter + tile.center * tile.center.transpose() * tile.area,
            );
        }
        let center = moment / area;
        let solved = (scatter / area - center * center.transpose()).try_symmetric_eigen(1e-6, 50);
        let mut axes = [0, 1, 2].map(|axis| {
            solved.map_or((1e-4, Vector3::zeros()), |solved| {
                (solved.eigenvalues[axis].max(1e-8).sqrt(), solved.eigenvectors.column(axis).into())
            })
        });
        axes.sort_by(|a, b| b.0.total_cmp(&a.0));
        Self { area, center, axes }
    }
}

/// Where each tile lies along the shape's own axes.
fn placement(tiles: &[Tile]) -> Vec<Vec<f32>> {
    let (whole, column) = (Spread::of(tiles.iter()), |of: &dyn Fn(&Tile) -> f32| Vec::from_iter(tiles.iter().map(of)));
    let radius = column(&|tile| tile.center.norm());
    let mut columns = vec![
        ranks(tiles, &radius),
        stretched(&radius),
        column(&|tile| tile.normal.dot(&tile.center) / tile.center.norm().max(1e-6)),
    ];
    for (spread, axis) in whole.axes {
        let along = |tile: &Tile| tile.center.dot(&axis) / spread;
        // An axis points to the shape's thin end, as surely as it has one.
        let skew = (4.0 * tiles.iter().map(|tile| tile.area * along(tile).powi(3)).sum::<f32>()).tanh();
        columns.extend([
            column(&|tile| along(tile).abs()),
            column(&|tile| along(tile) * skew),
            column(&|tile| tile.normal.dot(&axis).abs()),
        ]);
        columns.push(stretched(&column(&|tile| tile.center.cross(&axis).norm())));
    }
    columns
}

/// The shape of what lies within each radius of a tile.
fn surroundings(tiles: &[Tile], own: &Tile) -> Vec<f32> {
    let step = tiles.len().div_ceil(MAX_NEIGHBORS);
    let (mut near, mut row) = (Vec::from_iter(tiles.iter().step_by(step)), Vec::new());
    for radius in RADII.into_iter().rev() {
        near.retain(|tile| (tile.center - own.center).norm_squared() < radius * radius);
        let Spread { area, center, axes: [long, middle, short] } = Spread::of(near.iter().copied().chain([own]));
        let (offset, outwards) = ((own.center - center) / radius, own.center / own.center.norm().max(1e-6));
        row.extend([area * step as f32, offset.dot(&own.normal), offset.norm(), middle.0 / long.0, short.0 / long.0]);
        row.extend([long.1.dot(&outwards).abs(), short.1.dot(&own.normal).abs()]);
    }
    row
}

/// For each segment: its size, shape and neighbours, and its means of the columns.
fn by_segment(mosaic: &Mosaic, segments: &[usize], columns: &[Vec<f32>]) -> Vec<Vec<f32>> {
    let (tiles, count) = (mosaic.tiles(), segments.iter().max().map_or(0, |last| last + 1));
    let main_axes = Spread::of(tiles.iter()).axes;
    let describe = |segment: usize| {
        let own = Vec::from_iter((0..tiles.len()).filter(|&tile| segments[tile] == segment));
        let Spread { area, axes: [long, middle, short], .. } = Spread::of(own.iter().map(|&tile| &tiles[tile]));
        let borders = Vec::from_iter(
            own.iter()
                .flat_map(|&tile| mosaic.neighbors(tile as u32))
                .filter(|(next, _)| segments[*next as usize] != segment),
        );
        let neighbors = std::collections::BTreeSet::from_iter(borders.iter().map(|(next, _)| segments[*next as usize]));
        let mut row = vec![
            area,
            long.0,
            middle.0 / long.0,
            short.0 / long.0,
            neighbors.len() as f32,
            borders.iter().map(|border| border.1).sum::<f32>() / area.sqrt(),
        ];
        row.extend([long.1.dot(&main_axes[0].1).abs(), long.1.dot(&main_axes[2].1).abs()]);
        row.extend(
            columns
                .iter()
                .step_by(2)
                .map(|column| own.iter().map(|&tile| column[tile] * tiles[tile].area).sum::<f32>() / area),
        );
        row
    };
    (0..count).map(describe).collect()
}
