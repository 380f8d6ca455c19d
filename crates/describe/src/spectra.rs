//! Eigenvalues that do not change when a shape bends.

use nalgebra::DMatrix;
use shapewright_segment::{Bases, Mosaic};

const STRETCHES: usize = 8;
const TONES: usize = 12;

/// Ascending.
fn eigenvalues(matrix: DMatrix<f32>) -> Vec<f32> {
    let count = matrix.nrows();
    let solved =
        matrix.iter().all(|value| value.is_finite()).then(|| matrix.try_symmetric_eigen(1e-6, 2_000)).flatten();
    let mut values = solved.map_or(vec![0.0; count], |solved| solved.eigenvalues.as_slice().to_vec());
    values.sort_by(f32::total_cmp);
    values
}

/// How far the shape would spread along each axis if it were laid out straight (Elad and Kimmel 2003), as shares.
pub(crate) fn stretch_spectrum(bases: &Bases) -> Vec<f32> {
    let (count, weights) = (bases.tiles.len(), &bases.weights);
    let squared = |a: usize, b: usize| bases.distances[a][bases.tiles[b] as usize].powi(2);
    let rows = Vec::from_iter((0..count).map(|a| (0..count).map(|b| weights[b] * squared(a, b)).sum::<f32>()));
    let all: f32 = rows.iter().zip(weights).map(|(row, weight)| row * weight).sum();
    let products = DMatrix::from_fn(count, count, |a, b| {
        (rows[a] + rows[b] - all - squared(a, b)) * (weights[a] * weights[b]).sqrt() / all.max(1e-12)
    });
    eigenvalues(products).into_iter().rev().take(STRETCHES).map(|value| value.max(0.0).sqrt()).collect()
}

/// The lowest eigenvalues of the Laplacian (Reuter, Wolter and Peinecke 2006), on the cells around the bases.
pub(crate) fn laplace_spectrum(mosaic: &Mosaic, bases: &Bases) -> Vec<f32> {
    let (count, tiles) = (bases.tiles.len(), mosaic.tiles());
    let mut middles = vec![nalgebra::Vector3::zeros(); count];
    tiles
        .iter()
        .zip(&bases.nearest)
        .for_each(|(tile, &cell)| middles[cell] += tile.center * tile.area / bases.weights[cell].max(1e-9));
    let (mut laplacian, mass) = (DMatrix::zeros(count, count), |cell: usize| bases.weights[cell].max(1e-3));
    for (&a, tile) in bases.nearest.iter().zip(0..) {
        for (b, border) in
            mosaic.neighbors(tile).map(|(next, border)| (bases.nearest[next as usize], border)).filter(|(b, _)| *b != a)
        {
            let flow = border / (middles[a] - middles[b]).norm().max(0.03);
            laplacian[(a, a)] += flow / mass(a);
            laplacian[(a, b)] -= flow / (mass(a) * mass(b)).sqrt();
        }
    }
    // Against those of a disc or a ball, which rise by 4π each.
    let tones = eigenvalues(laplacian).into_iter().skip(1).take(TONES).zip(1..);
    tones.map(|(value, rank)| 0.3 * (value.max(0.0) / (12.57 * rank as f32)).sqrt().min(2.0)).collect()
}
