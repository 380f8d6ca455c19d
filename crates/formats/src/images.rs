use crate::decoding_memory::MemoryPool;
use crate::limits::MAX_IMAGE_SIDE;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, RgbaImage};
use shapewright_mesh::Image;
use std::borrow::Cow;
use std::io::Cursor;

/// What all threads together hold of full-size images. It has room for one of 8,192 pixels a side, or four of 4,096.
static FULL_SIZE_IMAGES: MemoryPool = MemoryPool::new(512 << 20);
const RGBA_BYTES: u64 = 4;

/// Decodes a model's image, or says why it cannot be. The format is told from the contents.
///
/// The result may take a gigabyte. To keep less than all of it, use [`with_decoded_image`].
pub fn decode_image(image: &Image) -> Result<RgbaImage, String> {
    with_decoded_image(image, into_rgba)
}

/// Decodes a model's image for `consume`, which should keep only what it needs and must decode no other.
///
/// The call waits while other threads hold too many large images, so their number does not multiply the memory.
pub fn with_decoded_image<T>(image: &Image, consume: impl FnOnce(DynamicImage) -> T) -> Result<T, String> {
    let header = reader(&image.bytes).into_decoder().map_err(explain)?;
    let (width, height) = header.dimensions();
    let rgba_copy = u64::from(width) * u64::from(height) * RGBA_BYTES;
    let bytes = header.total_bytes() + rgba_copy;
    drop(header);
    let _reservation = FULL_SIZE_IMAGES.reserve(bytes);
    Ok(consume(reader(&image.bytes).decode().map_err(explain)?))
}

/// An image's width and height by its header alone, or why it is no image within the limits.
pub fn image_size(image: &Image) -> Result<[u32; 2], String> {
    reader(&image.bytes).into_dimensions().map(Into::into).map_err(explain)
}

pub(crate) fn into_rgba(decoded: DynamicImage) -> RgbaImage {
    // The usual conversion minds colour spaces, and takes longer than some decoding.
    let Some(opaque) = decoded.as_rgb8() else { return decoded.into_rgba8() };
    let mut pixels = RgbaImage::new(opaque.width(), opaque.height());
    for (pixel, &[red, green, blue]) in pixels.as_chunks_mut().0.iter_mut().zip(opaque.as_chunks().0) {
        *pixel = [red, green, blue, u8::MAX];
    }
    pixels
}

pub(crate) fn to_png(pixels: &RgbaImage) -> Option<Vec<u8>> {
    let mut png = Cursor::new(Vec::new());
    pixels.write_to(&mut png, ImageFormat::Png).ok()?;
    Some(png.into_inner())
}

/// The image as a PNG or a JPEG, which every tool reads, with the extension.
pub(crate) fn portable(image: &Image) -> Option<(Cow<'_, [u8]>, &'static str)> {
    match format_of(&image.bytes) {
        ImageFormat::Png => Some((Cow::Borrowed(&image.bytes), "png")),
        ImageFormat::Jpeg => Some((Cow::Borrowed(&image.bytes), "jpeg")),
        _ => {
            let png = with_decoded_image(image, |decoded| to_png(&into_rgba(decoded))).ok()??;
            Some((Cow::Owned(png), "png"))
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
