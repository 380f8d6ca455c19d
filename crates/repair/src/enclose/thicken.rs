use crate::draft::{Draft, Origin};
use crate::mend::{make_manifold, split_pinches};
use crate::offset::offset_directions;
use crate::report::Log;
use shapewright_mesh::{Bounds, Edges};

/// A sheet's thickness as a share of the diagonal. At a sharp corner, its back is then just within the tolerance.
const THICKNESS: f64 = 0.0028;
/// A small sheet gets at most this share of its own diagonal, though never less than a fifth of the above.
const OF_ITSELF: f64 = 0.05;
/// More triangles than this are finer than the thickness, so that their backs would cross each other everywhere.
const MAX_TRIANGLES: usize = 25_000;

/// Gives sheets a back and a rim. Their fronts stay where they are, and the result may cross itself.
pub(super) fn thicken(mut sheets: Draft, diagonal: f64) -> Draft {
    if sheets.triangles.len() > MAX_TRIANGLES {
        coarsen(&mut sheets, THICKNESS * diagonal / 4.0);
    }
    split_pinches(&mut sheets);
    sheets.compact();
    let shells = sheets.shells();
    let (mut bounds, mut shell_of_vertex) = (vec![Bounds::EMPTY; shells.all.len()], vec![0; sheets.positions.len()]);
    for (&triangle, &shell) in sheets.triangles.iter().zip(&shells.of_face) {
        bounds[shell as usize] = bounds[shell as usize].union(Bounds::of_triangle(&sheets.corners(triangle)));
        triangle.into_iter().for_each(|vertex| shell_of_vertex[vertex as usize] = shell as usize);
    }
    let mut back = sheets.clone();
    for ((position, direction), shell) in
        back.positions.iter_mut().zip(offset_directions(&sheets, diagonal)).zip(shell_of_vertex)
    {
        *position -=
            direction * (OF_ITSELF * bounds[shell].diagonal()).clamp(THICKNESS * diagonal / 5.0, THICKNESS * diagonal);
    }
    back.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));

    let (behind, mut rims) = (sheets.positions.len() as u32, Vec::new());
    Edges::new(&sheets.triangles, sheets.positions.len())
        .for_each(|_, along| rims.extend(along.first().filter(|_| along.len() == 1).copied()));
    sheets.append(back);
    for half in rims {
        let ([from, to], origin) = (half.vertices(&sheets.triangles), sheets.origins[half.face().index()]);
        sheets.push([to, from, from + behind], origin);
        sheets.push([to, from + behind, to + behind], origin);
    }
    sheets
}

/// meshoptimizer is fast, and what it leaves non-manifold is cut again.
fn coarsen(sheets: &mut Draft, error: f64) {
    let middle = Bounds::from_iter(sheets.triangles.first().map(|&triangle| sheets.corners(triangle)[0])).center();
    let points = sheets.positions.iter().flat_map(|position| <[f32; 3]>::from(((position - middle) / error).cast()));
    let bytes: Vec<u8> = points.flat_map(f32::to_ne_bytes).collect();
    let Ok(vertices) = meshopt::VertexDataAdapter::new(&bytes, 12, 0) else { return };
    let kept = meshopt::simplify(
        sheets.triangles.as_flattened(),
        &vertices,
        MAX_TRIANGLES * 3,
        1.0,
        meshopt::SimplifyOptions::ErrorAbsolute,
        None,
    );
    let mut origins: Vec<Origin> = vec![sheets.origins[0]; sheets.positions.len()];
    sheets
        .triangles
        .iter()
        .zip(&sheets.origins)
        .for_each(|(triangle, &origin)| triangle.iter().for_each(|&v| origins[v as usize] = origin));
    if !kept.is_empty() {
        sheets.triangles = kept.as_chunks().0.to_vec();
        sheets.origins = sheets.triangles.iter().map(|triangle| origins[triangle[0] as usize]).collect();
        make_manifold(sheets, &mut Log::default());
    }
}
