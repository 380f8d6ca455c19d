use std::sync::Arc;

/// How a surface looks: the metallic-roughness model of glTF. Colours are linear.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Material {
    /// The artist's name for it, or empty.
    pub name: String,
    /// Red, green, blue and opacity. It multiplies the texture and the vertex colours.
    pub base_color: [f32; 4],
    /// From 0, a dielectric, to 1, a metal.
    pub metallic: f32,
    /// From 0, a mirror, to 1, matt.
    pub roughness: f32,
    /// The light that the surface gives off.
    pub emissive: [f32; 3],
    /// What opacity means.
    pub alpha_mode: AlphaMode,
    /// Whether the back of a triangle is meant to be seen.
    pub double_sided: bool,
    /// Colour and opacity.
    pub base_color_texture: Option<Texture>,
    /// Roughness in green and metalness in blue.
    pub metallic_roughness_texture: Option<Texture>,
    /// Normals in tangent space.
    pub normal_texture: Option<Texture>,
    /// Ambient occlusion in red.
    pub occlusion_texture: Option<Texture>,
    /// Light given off.
    pub emissive_texture: Option<Texture>,
}

impl Material {
    pub(crate) fn textures_mut(&mut self) -> impl Iterator<Item = &mut Texture> {
        let colors = [&mut self.base_color_texture, &mut self.emissive_texture];
        colors
            .into_iter()
            .chain([&mut self.metallic_roughness_texture, &mut self.normal_texture, &mut self.occlusion_texture])
            .flatten()
    }

    /// A white, fairly matt material.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            base_color: [1.0; 4],
            metallic: 0.0,
            roughness: 0.7,
            emissive: [0.0; 3],
            alpha_mode: AlphaMode::Opaque,
            double_sided: false,
            base_color_texture: None,
            metallic_roughness_texture: None,
            normal_texture: None,
            occlusion_texture: None,
            emissive_texture: None,
        }
    }
}

/// What a material's opacity means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AlphaMode {
    /// Nothing.
    Opaque,
    /// The surface is cut away where the opacity is below this value.
    Mask(f32),
    /// What lies behind shows through.
    Blend,
}

/// An image, and how it is laid on a surface.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Texture {
    /// An index into the model's images.
    pub image: usize,
    /// Which of the surface's UV sets it follows.
    pub uv_set: usize,
    /// Added to the UVs, last.
    pub offset: [f32; 2],
    /// Turns the UVs counter-clockwise, in radians.
    pub rotation: f32,
    /// Multiplies the UVs, first.
    pub scale: [f32; 2],
    /// What lies beyond the image, along u and along v.
    pub wrap: [Wrap; 2],
    /// Whether magnified pixels stay square, as in pixel art.
    pub pixelated: bool,
}

impl Texture {
    /// A repeating texture on the first UV set.
    pub fn new(image: usize) -> Self {
        let wrap = [Wrap::Repeat; 2];
        Self { image, uv_set: 0, offset: [0.0; 2], rotation: 0.0, scale: [1.0; 2], wrap, pixelated: false }
    }

    /// Where in the image a UV coordinate falls. The top left is (0, 0).
    #[inline]
    pub fn place(&self, [u, v]: [f32; 2]) -> [f32; 2] {
        let (u, v, (sin, cos)) = (u * self.scale[0], v * self.scale[1], self.rotation.sin_cos());
        [self.offset[0] + cos * u + sin * v, self.offset[1] - sin * u + cos * v]
    }
}

/// What a texture shows outside 0 to 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrap {
    /// The image again.
    Repeat,
    /// Its edge.
    Clamp,
    /// The image again, mirrored every other time.
    Mirror,
}

/// An image file, still encoded.
#[derive(Clone, PartialEq)]
pub struct Image {
    /// Its file name, or the artist's name for it, or empty.
    pub name: String,
    /// The file.
    pub bytes: Arc<[u8]>,
}

impl std::fmt::Debug for Image {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Image({:?}, {} bytes)", self.name, self.bytes.len())
    }
}
