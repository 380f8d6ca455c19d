//! Pictures as files.

use crate::Picture;
use image::codecs::gif::{GifEncoder, Repeat};
use image::codecs::jpeg::JpegEncoder;
use image::{Delay, DynamicImage, Frame, ImageFormat, ImageResult, RgbaImage};
use shapewright_mesh::interrupt::checkpoint;

const JPEG_QUALITY: u8 = 92;
/// An animation plays once through in so many milliseconds.
const PERIOD: u32 = 3_600;
/// JPEG has no opacity, and GIF too little for smooth edges.
const PAPER: [u8; 3] = [255; 3];

/// A kind of picture file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub enum PictureFormat {
    /// With opacity.
    #[default]
    Png,
    /// Lossless, with opacity.
    WebP,
    /// What is clear becomes white.
    Jpeg,
    /// Animated. What is clear becomes white.
    Gif,
}

impl PictureFormat {
    /// The usual extension, without its dot.
    pub fn extension(self) -> &'static str {
        ["png", "webp", "jpg", "gif"][self as usize]
    }

    /// The media type.
    pub fn media_type(self) -> &'static str {
        ["image/png", "image/webp", "image/jpeg", "image/gif"][self as usize]
    }
}

impl std::str::FromStr for PictureFormat {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let name = name.trim().to_lowercase().replace("jpeg", "jpg");
        [Self::Png, Self::WebP, Self::Jpeg, Self::Gif]
            .into_iter()
            .find(|format| format.extension() == name)
            .ok_or("png, webp, jpeg or gif")
    }
}

/// A file of one or more frames of one size. A GIF plays them, and any other format has them in rows of up to six.
///
/// # Panics
/// If there is no frame, or a side of the whole is past what the format holds, which is 16,383 pixels or more.
pub fn encode(frames: &[Picture], format: PictureFormat) -> Vec<u8> {
    let mut file = std::io::Cursor::new(Vec::new());
    let written: ImageResult<()> = match format {
        PictureFormat::Png => in_rows(frames).0.write_to(&mut file, ImageFormat::Png),
        PictureFormat::WebP => in_rows(frames).0.write_to(&mut file, ImageFormat::WebP),
        PictureFormat::Jpeg => {
            let opaque = DynamicImage::from(in_rows(frames).on(PAPER).0).into_rgb8();
            JpegEncoder::new_with_quality(&mut file, JPEG_QUALITY).encode_image(&opaque)
        }
        PictureFormat::Gif => {
            let (mut encoder, delay) =
                (GifEncoder::new_with_speed(&mut file, 10), Delay::from_numer_denom_ms(PERIOD, frames.len() as u32));
            let frames = frames.iter().map(|frame| {
                checkpoint();
                Frame::from_parts(frame.on(PAPER).0, 0, 0, delay)
            });
            encoder.set_repeat(Repeat::Infinite).and_then(|()| encoder.encode_frames(frames))
        }
    };
    written.expect("a picture has pixels, and memory takes any write");
    file.into_inner()
}

fn in_rows(frames: &[Picture]) -> Picture {
    let ([width, height], columns) = (frames[0].size(), frames.len().min(6));
    let mut all = RgbaImage::new(width * columns as u32, height * frames.len().div_ceil(columns) as u32);
    for (index, frame) in frames.iter().enumerate() {
        image::imageops::replace(
            &mut all,
            &frame.0,
            (index % columns) as i64 * i64::from(width),
            (index / columns) as i64 * i64::from(height),
        );
    }
    Picture(all)
}
