use image::{ImageFormat, RgbaImage};
use nalgebra::Vector4;
use shapewright_mesh::linear_to_srgb;

/// An sRGB picture with opacity.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture(pub(crate) RgbaImage);

impl Picture {
    /// Averages square blocks of linear, premultiplied samples.
    pub(crate) fn from_samples(samples: &[Vector4<f32>], size: usize, block: usize) -> Self {
        let pixels = (size / block) as u32;
        Self(RgbaImage::from_fn(pixels, pixels, |x, y| {
            let row = |row: usize| &samples[(y as usize * block + row) * size + x as usize * block..][..block];
            let sum: Vector4<f32> = (0..block).flat_map(row).map(|sample| sample.map(|channel| channel.min(1.0))).sum();
            if sum.w <= 0.0 {
                return [0; 4].into();
            }
            let [red, green, blue] = [sum.x, sum.y, sum.z].map(|channel| linear_to_srgb(channel / sum.w));
            [red, green, blue, sum.w / (block * block) as f32].map(|channel| (channel * 255.0 + 0.5) as u8).into()
        }))
    }

    /// Its width and height.
    pub fn size(&self) -> [u32; 2] {
        [self.0.width(), self.0.height()]
    }

    /// Its rows from the top, four bytes to a pixel.
    pub fn pixels(&self) -> &[u8] {
        self.0.as_raw()
    }

    /// The picture as a PNG file.
    pub fn to_png(&self) -> Vec<u8> {
        let mut png = std::io::Cursor::new(Vec::new());
        self.0.write_to(&mut png, ImageFormat::Png).expect("a picture has pixels, and memory takes any write");
        png.into_inner()
    }
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Picture({:?})", self.size())
    }
}

/// Lays pictures out in rows on a pale ground.
pub fn contact_sheet(pictures: &[Picture], columns: usize) -> Picture {
    const GROUND: [u8; 4] = [244, 242, 238, 255];
    let cell = pictures.iter().flat_map(Picture::size).max().unwrap_or(1);
    let columns = columns.clamp(1, pictures.len().max(1));
    let mut sheet = RgbaImage::from_pixel(
        cell * columns as u32,
        cell * pictures.len().div_ceil(columns).max(1) as u32,
        GROUND.into(),
    );
    for (index, picture) in pictures.iter().enumerate() {
        let [x, y] = [index % columns, index / columns].map(|place| place as i64 * i64::from(cell));
        image::imageops::overlay(&mut sheet, &picture.0, x, y);
    }
    Picture(sheet)
}
