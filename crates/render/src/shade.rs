use crate::camera::Camera;
use crate::texture::{Mipmaps, sample};
use image::RgbaImage;
use nalgebra::{Vector2, Vector3, Vector4};
use shapewright_mesh::{FaceId, Material, Surface, Texture, Vector};

/// The lights are fixed to the camera: a key from the upper left, a fill from the right, and the sky.
const KEY: Vector3<f32> = Vector3::new(-0.45, 0.66, 0.60);
const FILL: Vector3<f32> = Vector3::new(0.85, 0.10, 0.52);
/// Halfway between the key light and the viewer.
const GLINT: Vector3<f32> = Vector3::new(-0.252, 0.369, 0.895);
/// The darkest that a surface is drawn, so that a black model still shows its form.
const MIN_ALBEDO: f32 = 0.012;
/// Light above this is compressed, so that a white model keeps its form and shows on a white page.
const SHOULDER: f32 = 0.5;
const BRIGHTEST: f32 = 0.88;
/// The colour of a surface with no material: pale clay, which shows on a white page and on a black one.
const CLAY: Vector4<f32> = Vector4::new(0.52, 0.54, 0.58, 1.0);

/// All that is needed to colour one triangle.
pub(crate) struct Shader<'a> {
    colors: [Vector4<f32>; 3],
    normals: [Vector3<f32>; 3],
    base: Option<Layer<'a>>,
    glow: Vector3<f32>,
    glow_map: Option<Layer<'a>>,
    gloss: f32,
}

struct Layer<'a> {
    image: &'a RgbaImage,
    texture: &'a Texture,
    places: [Vector2<f32>; 3],
}

impl Layer<'_> {
    #[inline]
    fn at(&self, [a, b, c]: [f32; 3]) -> Vector4<f32> {
        sample(self.image, self.texture, (self.places[0] * a + self.places[1] * b + self.places[2] * c).into())
    }
}

impl<'a> Shader<'a> {
    /// `area` is in pixels, and negative when the back is seen. Both sides are lit alike.
    pub(crate) fn new(
        surface: &Surface,
        material: Option<&'a Material>,
        face: FaceId,
        area: f32,
        camera: &Camera,
        images: &'a [Option<Mipmaps>],
    ) -> Self {
        let vertices = surface.mesh().triangles()[face.index()].map(|vertex| vertex as usize);
        let flat = surface.mesh().normal(face);
        let normal = |vertex: usize| {
            let smooth =
                surface.normals().get(vertex).and_then(|normal| Vector::from(normal.map(f64::from)).try_normalize(0.0));
            // Normals that disagree with their triangle are a common export fault.
            camera.turn(smooth.filter(|normal| normal.dot(&flat) > 0.1).unwrap_or(flat)) * area.signum()
        };
        let layer = |texture: &'a Option<Texture>| {
            let texture = texture.as_ref()?;
            let uvs = surface.uv_sets().get(texture.uv_set).or(surface.uv_sets().first());
            let places = vertices.map(|vertex| Vector2::from(texture.place(uvs.map_or([0.5; 2], |uvs| uvs[vertex]))));
            let share = (places[1] - places[0]).perp(&(places[2] - places[0])) / (2.0 * area);
            Some(Layer { image: images.get(texture.image)?.as_ref()?.level_for(share.abs()), texture, places })
        };
        let plain = if surface.colors().is_empty() { CLAY } else { Vector4::repeat(1.0) };
        let (base, tint) = (
            material.and_then(|material| layer(&material.base_color_texture)),
            material.map_or(plain, |material| material.base_color.into()),
        );
        // Exporters leave the colour black where a texture takes its place.
        let tint =
            if base.is_some() && tint.xyz().max() < MIN_ALBEDO { Vector3::repeat(1.0).push(tint.w) } else { tint };
        Self {
            colors: vertices.map(|vertex| {
                surface.colors().get(vertex).map_or(tint, |&color| tint.component_mul(&Vector4::from(color)))
            }),
            normals: vertices.map(normal),
            base,
            glow: material.map_or_else(Vector3::zeros, |material| material.emissive.into()),
            glow_map: material.and_then(|material| layer(&material.emissive_texture)),
            gloss: 0.03 + 0.22 * material.map_or(0.3, |material| 1.0 - material.roughness.clamp(0.0, 1.0)),
        }
    }

    /// The unlit colour and opacity, given the corners' weights.
    #[inline]
    pub(crate) fn albedo(&self, weights @ [a, b, c]: [f32; 3]) -> Vector4<f32> {
        let color = self.colors[0] * a + self.colors[1] * b + self.colors[2] * c;
        self.base.as_ref().map_or(color, |layer| color.component_mul(&layer.at(weights)))
    }

    /// In the camera's frame, on the side that is seen.
    #[inline]
    pub(crate) fn normal(&self, [a, b, c]: [f32; 3]) -> Vector3<f32> {
        (self.normals[0] * a + self.normals[1] * b + self.normals[2] * c).try_normalize(0.0).unwrap_or_else(Vector3::z)
    }

    /// The lit colour. No channel is above one.
    #[inline]
    pub(crate) fn light(&self, albedo: Vector3<f32>, normal: Vector3<f32>, weights: [f32; 3]) -> Vector3<f32> {
        let diffuse = 0.31 + 0.12 * normal.y + 0.68 * normal.dot(&KEY).max(0.0) + 0.14 * normal.dot(&FILL).max(0.0);
        let glint = self.gloss * 0.5 * normal.dot(&GLINT).max(0.0).powi(24);
        let glow = self.glow_map.as_ref().map_or(self.glow, |layer| self.glow.component_mul(&layer.at(weights).xyz()));
        let lit = (albedo.map(|channel| channel.max(MIN_ALBEDO)) * diffuse + glow).add_scalar(glint);
        let over = (lit.max() - SHOULDER).max(0.0);
        if over > 0.0 { lit * (SHOULDER + over / (1.0 + over / (BRIGHTEST - SHOULDER))) / lit.max() } else { lit }
    }
}
