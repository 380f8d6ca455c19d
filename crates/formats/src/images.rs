use crate::limits::MAX_IMAGE_SIDE;
use image::{ImageFormat, ImageReader, RgbaImage};
use shapewright_mesh::Image;
use std::borrow::Cow;
use std::io::Cursor;

/// Decodes a model's image, or says why it cannot be. The format is told from the contents.
pub fn decode_image(image: &Image) -> Result<RgbaImage, String> {
    let decoded = reader(&image.bytes).decode().map_err(explain)?;
    // The usual conversion minds colour spaces, and takes longer than some decoding.
    let Some(opaque) = decoded.as_rgb8() else { return Ok(decoded.into_rgba8()) };
    let mut pixels = RgbaImage::new(opaque.width(), opaque.height());
    for (pixel, &[red, green, blue]) in pixels.as_chunks_mut().0.iter_mut().zip(opaque.as_chunks().0) {
        *pixel = [red, green, blue, u8::MAX];
    }
    Ok(pixels)
}

/// Checks by its header alone that a file is an image within the limits.
pub(crate) fn check(bytes: &[u8]) -> Result<(), String> {
    reader(bytes).into_dimensions().map(drop).map_err(explain)
}

/// The image as a PNG or a JPEG, which every tool reads, with the extension.
pub(crate) fn portable(image: &Image) -> Option<(Cow<'_, [u8]>, &'static str)> {
    match format_of(&image.bytes) {
        ImageFormat::Png => Some((Cow::Borrowed(&image.bytes), "png")),
        ImageFormat::Jpeg => Some((Cow::Borrowed(&image.bytes), "jpeg")),
        _ => {
            let mut png = Cursor::new(Vec::new());
            decode_image(image).ok()?.write_to(&mut png, ImageFormat::Png).ok()?;
            Some((Cow::Owned(png.into_inner()), "png"))
        }
    }
}

/// TGA alone has no signature.
fn format_of(bytes: &[u8]) -> ImageFormat {
    image::guess_format(bytes)
        .ok()
        .filter(|format| format.reading_enabled() || *format == ImageFormat::Dds)
        .unwrap_or(ImageFormat::Tga)
}

fn reader(bytes: &[u8]) -> ImageReader<Cursor<&[u8]>> {
    let mut limits = image::Limits::default();
    (limits.max_image_width, limits.max_image_height) = (Some(MAX_IMAGE_SIDE), Some(MAX_IMAGE_SIDE));
    limits.max_alloc = Some(u64::from(MAX_IMAGE_SIDE).pow(2) * 5);
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format_of(bytes));
    reader.limits(limits);
    reader
}

fn explain(error: image::ImageError) -> String {
    match error {
        image::ImageError::Limits(_) => format!("larger than the limit of {MAX_IMAGE_SIDE} pixels a side"),
        _ => "damaged, or not a PNG, JPEG, TGA, WebP, TIFF, BMP, GIF or DXT-compressed DDS image".to_owned(),
    }
}
