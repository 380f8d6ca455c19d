use image::RgbaImage;
use nalgebra::Vector4;
use shapewright_mesh::{linear_to_srgb, srgb_to_linear};

/// An sRGB picture with opacity.
#[derive(Clone, PartialEq, Eq)]
pub struct Picture(pub(crate) RgbaImage);

impl Picture {
    /// From a square of linear colours that are multiplied by their opacity.
    pub(crate) fn from_linear(colors: &[Vector4<f32>], size: usize) -> Self {
        // By the root of the light, which spends the entries where the curve is steep.
        let table: [u8; 1024] =
            std::array::from_fn(|root| (linear_to_srgb((root as f32 / 1023.0).powi(2)) * 255.0 + 0.5) as u8);
        let mut image = RgbaImage::new(size as u32, size as u32);
        for (pixel, color) in image.pixels_mut().zip(colors).filter(|(_, color)| color.w > 0.0) {
            let [red, green, blue] = [color.x, color.y, color.z]
                .map(|channel| table[(((channel / color.w).sqrt() * 1023.0 + 0.5) as usize).min(1023)]);
            pixel.0 = [red, green, blue, (color.w * 255.0 + 0.5) as u8];
        }
        Self(image)
    }

    /// Reads a PNG, JPEG or WebP file, or the first frame of a GIF.
    pub fn decode(bytes: &[u8]) -> Option<Self> {
        image::load_from_memory(bytes).ok().map(|image| Self(image.into_rgba8()))
    }

    /// The picture laid on an opaque sRGB colour.
    pub fn on(&self, [red, green, blue]: [u8; 3]) -> Self {
        let mut ground = RgbaImage::from_pixel(self.0.width(), self.0.height(), [red, green, blue, 255].into());
        for (below, above) in ground.pixels_mut().zip(self.0.pixels()).filter(|(_, above)| above[3] > 0) {
            let (opacity, light) = (f32::from(above[3]) / 255.0, |byte: u8| srgb_to_linear(f32::from(byte) / 255.0));
            let mix = |channel: usize| {
                (linear_to_srgb(light(above[channel]) * opacity + light(below[channel]) * (1.0 - opacity)) * 255.0
                    + 0.5) as u8
            };
            below.0 = if above[3] == 255 { above.0 } else { [mix(0), mix(1), mix(2), 255] };
        }
        Self(ground)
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
        crate::encode(std::slice::from_ref(self), crate::PictureFormat::Png)
    }
}

impl std::fmt::Debug for Picture {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Picture({:?})", self.size())
    }
}
