//! Ambient occlusion from the picture's own depths (McGuire et al. 2011).

use nalgebra::Vector3;
use shapewright_mesh::interrupt::light_checkpoint;

/// What lies within this share of the picture shades a pixel.
const REACH: f32 = 0.075;
const TAPS: usize = 12;
/// The taps are turned differently in each pixel of a square of this side, and the blur evens that out.
const TILE: usize = 3;
/// What rises less than this sine above a surface is the surface itself.
const BIAS: f32 = 0.14;
const STRENGTH: f32 = 1.5;
const DARKEST: f32 = 0.4;

/// The nearest opaque surface in a pixel, in the camera's frame.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub(crate) place: Vector3<f32>,
    pub(crate) normal: Vector3<f32>,
}

/// For each pixel of a square picture, the share of the light that reaches it. `width` is that of a pixel in space.
pub(crate) fn openness(spots: &[Option<Spot>], size: usize, width: f32) -> Vec<f32> {
    let reach = (REACH * size as f32).max(2.0);
    let taps: [[[isize; 2]; TAPS]; TILE * TILE] = std::array::from_fn(|turn| {
        std::array::from_fn(|tap| {
            let place = (tap * TILE * TILE + turn * 4 % (TILE * TILE)) as f32 + 0.5;
            let ((sin, cos), radius) =
                ((place * 2.399_963).sin_cos(), 1.0 + (reach - 1.0) * place / (TAPS * TILE * TILE) as f32);
            [cos, sin].map(|along| (along * radius).round() as isize)
        })
    });
    let beside = |pixel: usize, [x, y]: [isize; 2]| {
        let (x, y) = ((pixel % size).checked_add_signed(x)?, (pixel / size).checked_add_signed(y)?);
        (x < size && y < size).then(|| y * size + x)
    };
    let far = (2.0 * reach * width).powi(2);
    let shade = |pixel: usize, own: &Spot| {
        light_checkpoint();
        let others =
            taps[pixel / size % TILE * TILE + pixel % size % TILE].iter().filter_map(|&tap| spots[beside(pixel, tap)?]);
        let rise = |other: Spot| {
            let (way, squared) = (other.place - own.place, (other.place - own.place).norm_squared());
            (way.dot(&own.normal) / squared.sqrt().max(1e-9) - BIAS).max(0.0) * (1.0 - squared / far).max(0.0)
        };
        others.map(rise).sum::<f32>() / TAPS as f32
    };
    let shades = Vec::from_iter(
        spots.iter().enumerate().map(|(pixel, spot)| spot.as_ref().map_or(0.0, |own| shade(pixel, own))),
    );
    let smooth = |pixel: usize, own: &Spot| {
        let around = (0..9).filter_map(|index| beside(pixel, [index % 3 - 1, index / 3 - 1]));
        let is_alike =
            |other: Spot| other.normal.dot(&own.normal) > 0.5 && (other.place.z - own.place.z).abs() < 6.0 * width;
        let (sum, count) = around
            .filter(|&other| spots[other].is_some_and(is_alike))
            .fold((0.0, 0.0), |(sum, count), other| (sum + shades[other], count + 1.0f32));
        (1.0 - STRENGTH * sum / count.max(1.0)).max(DARKEST)
    };
    spots.iter().enumerate().map(|(pixel, spot)| spot.as_ref().map_or(1.0, |own| smooth(pixel, own))).collect()
}
