//! A model's textures, at no more than the size that a picture can use.

use crate::texture::{Mipmaps, halve};
use image::{DynamicImage, RgbaImage};
use shapewright_formats::{image_size, with_decoded_image};
use shapewright_mesh::Model;
use std::collections::BTreeSet;

/// The texels that are kept for each pixel of a picture. Most lie on sides that do not show.
const TEXELS_PER_PIXEL: u64 = 16;
/// The texels that even the smallest picture may keep, since a small model may show one corner of a large atlas.
const MIN_TEXELS: u64 = 4096 * 4096;

/// The images that a picture of `size` pixels a side shows, by their index. Each that is damaged gives a warning.
///
/// They are decoded one at a time. Where together they are too large, the largest are halved before the next is
/// decoded. That changes the picture only where a triangle would have used one of the dropped mipmap levels.
pub(crate) fn decode_textures(model: &Model, size: usize, warnings: &mut Vec<String>) -> Vec<Option<Mipmaps>> {
    let textures =
        model.materials.iter().flat_map(|material| [&material.base_color_texture, &material.emissive_texture]);
    let mut shown = BTreeSet::from_iter(textures.flatten().map(|texture| texture.image));
    shown.retain(|&index| index < model.images.len());
    let sizes = Vec::from_iter(shown.iter().filter_map(|&index| image_size(&model.images[index]).ok()));
    let budget = MIN_TEXELS.max(TEXELS_PER_PIXEL * (size as u64).pow(2));
    let max_side = max_side(&sizes, budget);

    let mut decoded = Vec::from_iter(model.images.iter().map(|_| None));
    for index in shown {
        let image = &model.images[index];
        match with_decoded_image(image, |pixels| shrink(pixels, max_side)) {
            Ok(pixels) => decoded[index] = pixels.map(Mipmaps::new),
            Err(why) => warnings.push(format!("texture {}: {why}", image.name)),
        }
    }
    decoded
}

/// The longest side that images of these sizes may keep, so that they have at most `budget` texels together.
fn max_side(sizes: &[[u32; 2]], budget: u64) -> u32 {
    let mut side = shapewright_formats::limits::MAX_IMAGE_SIDE;
    while side > 1 && sizes.iter().map(|&size| texels_within(size, side)).sum::<u64>() > budget {
        side /= 2;
    }
    side
}

fn texels_within([mut width, mut height]: [u32; 2], max_side: u32) -> u64 {
    while width.max(height) > max_side {
        width = width.div_ceil(2);
        height = height.div_ceil(2);
    }
    u64::from(width) * u64::from(height)
}

/// Halves an image until it fits. An empty image gives nothing.
fn shrink(image: DynamicImage, max_side: u32) -> Option<RgbaImage> {
    if image.width() == 0 || image.height() == 0 {
        return None;
    }
    let DynamicImage::ImageRgb8(mut opaque) = image else {
        let mut pixels = image.into_rgba8();
        while pixels.width().max(pixels.height()) > max_side {
            pixels = halve::<_, 4>(&pixels);
        }
        return Some(pixels);
    };
    // The opacity is added last, which spares a copy at full size.
    while opaque.width().max(opaque.height()) > max_side {
        opaque = halve::<_, 3>(&opaque);
    }
    let mut pixels = RgbaImage::new(opaque.width(), opaque.height());
    for (pixel, &[red, green, blue]) in pixels.as_chunks_mut().0.iter_mut().zip(opaque.as_chunks().0) {
        *pixel = [red, green, blue, u8::MAX];
    }
    Some(pixels)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_textures_that_are_too_large_together_are_halved() {
        assert_eq!(max_side(&[[8192; 2]; 30], MIN_TEXELS), 512);
        assert_eq!(max_side(&[[8192; 2], [64; 2]], MIN_TEXELS), 2048);
        assert!(max_side(&[[2048; 2]; 4], MIN_TEXELS) >= 2048);
    }

    #[test]
    fn a_shrunken_image_is_a_mipmap_level_of_the_whole() {
        let opaque = image::RgbImage::from_fn(37, 10, |x, y| [x * 6, y * 20, x + y].map(|value| value as u8).into());
        let opaque = DynamicImage::from(opaque);
        let level = halve::<_, 4>(&halve::<_, 4>(&opaque.to_rgba8()));
        assert_eq!(level.dimensions(), (10, 3));
        assert_eq!(shrink(opaque.to_rgba8().into(), 16).as_ref(), Some(&level));
        assert_eq!(shrink(opaque, 16), Some(level));
    }
}
