use image::{ImageBuffer, Pixel, RgbaImage};
use nalgebra::Vector4;
use shapewright_mesh::{Texture, Wrap, srgb_to_linear};
use std::cell::OnceCell;
use std::sync::LazyLock;

static LINEAR: LazyLock<[f32; 256]> = LazyLock::new(|| std::array::from_fn(|byte| srgb_to_linear(byte as f32 / 255.0)));

/// An image with its halvings, each made when it is first needed.
pub(crate) struct Mipmaps {
    full: RgbaImage,
    halved: [OnceCell<RgbaImage>; 14],
}

impl Mipmaps {
    pub(crate) fn new(full: RgbaImage) -> Self {
        Self { full, halved: Default::default() }
    }

    /// The level for a pixel that covers this share of the image. It errs towards sharpness.
    pub(crate) fn level_for(&self, share: f32) -> &RgbaImage {
        let texels = share * self.full.width() as f32 * self.full.height() as f32;
        let halvings = (texels.log2() / 2.0 - 0.2) as usize;
        self.halved.iter().take(halvings).fold(&self.full, |larger, level| level.get_or_init(|| halve::<_, 4>(larger)))
    }
}

/// It averages squares, which is near enough to averaging light. `CHANNELS` is that of the pixel.
pub(crate) fn halve<P: Pixel<Subpixel = u8>, const CHANNELS: usize>(
    image: &ImageBuffer<P, Vec<u8>>,
) -> ImageBuffer<P, Vec<u8>> {
    // Adding this leaves a number's nearest integer in its lowest bits, and unlike a cast it works on many at once.
    const ROUNDER: f32 = (1 << 23) as f32;
    let (width, height) = image.dimensions();
    let mut halved = ImageBuffer::<P, Vec<u8>>::new(width.div_ceil(2), height.div_ceil(2));
    let length = CHANNELS * width as usize;
    let mut squares = vec![0.0f32; 2 * CHANNELS * halved.width() as usize];
    for (row, pair) in halved.chunks_mut(squares.len() / 2).zip(image.chunks(2 * length)) {
        for (square, (&upper, &lower)) in squares.iter_mut().zip(pair.iter().zip(&pair[pair.len() - length..])) {
            *square = f32::from(upper).powi(2) + f32::from(lower).powi(2);
        }
        // An odd last column counts twice.
        squares.copy_within(length - CHANNELS..length, 2 * row.len() - CHANNELS);
        let pairs = squares.as_chunks::<CHANNELS>().0.as_chunks::<2>().0;
        for (texel, [left, right]) in row.as_chunks_mut::<CHANNELS>().0.iter_mut().zip(pairs) {
            let roots = std::array::from_fn(|channel| ((left[channel] + right[channel]) / 4.0).sqrt() + ROUNDER);
            *texel = roots.map(|root: f32| root.to_bits() as u8);
        }
    }
    halved
}

/// The linear colour of an image at a place that [`Texture::place`] gave.
#[inline]
pub(crate) fn sample(image: &RgbaImage, texture: &Texture, [u, v]: [f32; 2]) -> Vector4<f32> {
    let (width, height, linear) = (image.width() as i32, image.height() as i32, &*LINEAR);
    let texel = |x: i32, y: i32| {
        let [red, green, blue, alpha] = image[(wrap(x, width, texture.wrap[0]), wrap(y, height, texture.wrap[1]))].0;
        Vector4::new(
            linear[usize::from(red)],
            linear[usize::from(green)],
            linear[usize::from(blue)],
            f32::from(alpha) / 255.0,
        )
    };
    let [x, y] = [u * width as f32, v * height as f32].map(|place| if place.abs() < 1e9 { place } else { 0.0 });
    if texture.pixelated {
        return texel(floor(x), floor(y));
    }
    let (left, top) = (floor(x - 0.5), floor(y - 0.5));
    let (right, down) = (x - 0.5 - left as f32, y - 0.5 - top as f32);
    texel(left, top)
        .lerp(&texel(left + 1, top), right)
        .lerp(&texel(left, top + 1).lerp(&texel(left + 1, top + 1), right), down)
}

/// `f32::floor` is a call into the C library on processors without SSE4.
#[inline]
fn floor(value: f32) -> i32 {
    value as i32 - i32::from(value < value as i32 as f32)
}

#[inline]
fn wrap(index: i32, size: i32, wrap: Wrap) -> u32 {
    (match wrap {
        _ if (0..size).contains(&index) => index,
        Wrap::Repeat => index.rem_euclid(size),
        Wrap::Clamp => index.clamp(0, size - 1),
        Wrap::Mirror => index.rem_euclid(2 * size).min(2 * size - 1 - index.rem_euclid(2 * size)),
    }) as u32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halving_averages_squares_and_repeats_an_odd_edge() {
        let grey = |x: u32, y: u32| [[[0, 0, 7], [200, 200, 7], [90, 90, 255]][y as usize][x as usize]; 4].into();
        let halved = halve::<_, 4>(&RgbaImage::from_fn(3, 3, grey));
        assert_eq!(Vec::from_iter(halved.pixels().map(|texel| texel[2])), [141, 7, 90, 255]);
    }
}
