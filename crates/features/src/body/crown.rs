use super::figure::{Extremity, Figure, narrowness};
use super::sweep::{Ring, best, rings};
use shapewright_segment::Mosaic;

/// The top of the head begins this far up from the shoulders.
const CROWN: f32 = 0.72;

const NECK_RINGS: usize = 5;

/// A sweep from the whole top of an upright figure's head, with the neck that it finds. The head's tip may be an
/// ear or the brim of a hat, and rings from there lie askew.
pub(super) fn crown(mosaic: &Mosaic, figure: &Figure) -> Option<(Extremity, Ring)> {
    let (tiles, head) = (mosaic.tiles(), figure.head.tip);
    let [[left, right], [a, b]] = [figure.fore, figure.hind].map(|pair| pair.map(|limb| limb.tip));
    let height = |tile: usize| (a.distances[tile] + b.distances[tile]) / 2.0;
    let is_near = |tile: &usize| {
        head.distances[*tile] < 1.8 * head.to_fork(left, right)
            && figure.fore.iter().all(|arm| arm.tip.distances[*tile] > 1.1 * arm.root.distance)
    };
    let near = Vec::from_iter((0..tiles.len()).filter(is_near));
    let off_middle =
        |tile: &usize| (tiles[*tile].center - (figure.fore[0].root.center + figure.fore[1].root.center) / 2.0).norm();
    let shoulders = height((0..tiles.len()).min_by(|a, b| off_middle(a).total_cmp(&off_middle(b)))?);
    let rise = near.iter().map(|&tile| height(tile)).fold(0.0, f32::max) - shoulders;
    let top =
        Vec::from_iter(near.iter().filter(|&&tile| height(tile) > shoulders + CROWN * rise).map(|&tile| tile as u32));
    let distances = mosaic.paths().distances(top.first().map(|_| top.iter().copied())?);
    let rings = rings(tiles, &distances);
    let neck = best(&rings, [0.3, 1.0].map(|share| share * CROWN * rise), narrowness);
    // The neck goes on down to where the shoulders begin.
    let below = rings.iter().skip_while(|ring| ring.distance < neck.distance).take(NECK_RINGS);
    let neck = below
        .take_while(|ring| (neck.radius..1.3 * neck.radius).contains(&ring.radius))
        .last()
        .copied()
        .unwrap_or(neck);
    let place = top.iter().map(|&tile| tiles[tile as usize].center).sum::<nalgebra::Vector3<f32>>() / top.len() as f32;
    Some((Extremity { distances, rings, place, tile: head.tile }, neck))
}
