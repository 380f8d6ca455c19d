use crate::camera::Camera;
use crate::raster::ScreenTriangle;
use crate::shade::Shader;
use crate::texture::Mipmaps;
use crate::{Picture, View};
use nalgebra::Vector4;
use shapewright_mesh::{AlphaMode, FaceId, Model, Transform};

/// Samples along each side of a pixel.
const SUPERSAMPLING: usize = 3;
/// A blended sample at least this opaque hides what is behind it. Many solid materials are marked as blended.
const NEARLY_OPAQUE: f32 = 0.98;
/// Glass is drawn at least this opaque, so that it shows.
const MIN_OPACITY: f32 = 0.25;
/// A triangle's back counts as this much less near, so that the front wins where a sheet is modelled twice.
const BACK_BIAS: f32 = 1.0 - 2e-5;

/// How to draw a model.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RenderOptions {
    /// The side of the square picture in pixels, from 1 to [`MAX_SIZE`](Self::MAX_SIZE).
    pub size: u32,
    /// Where the camera is.
    pub view: View,
    /// The turn that gives the model y up and its front towards +z.
    pub upright: Transform,
}

impl RenderOptions {
    /// The largest picture that is drawn.
    pub const MAX_SIZE: u32 = 2048;
}

impl Default for RenderOptions {
    fn default() -> Self {
        Self { size: 256, view: View::default(), upright: Transform::identity() }
    }
}

/// A picture, with what could not be drawn.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rendered {
    /// The model, on a transparent background.
    pub picture: Picture,
    /// One for each texture that could not be decoded.
    pub warnings: Vec<String>,
}

/// Draws a model upright and tightly framed, with its textures, vertex colours and transparency.
pub fn render(model: &Model, options: &RenderOptions) -> Rendered {
    let size = options.size.clamp(1, RenderOptions::MAX_SIZE) as usize * SUPERSAMPLING;
    let (camera, mut warnings) = (Camera::new(model, &options.upright, options.view, size), Vec::new());
    let images = decode_images(model, &mut warnings);
    let project =
        |surface: &shapewright_mesh::Surface| surface.mesh().positions().iter().map(|p| camera.project(p)).collect();
    let scene = Scene { model, projected: model.surfaces.iter().map(project).collect(), camera, images, size };
    let mut frame = Frame {
        nearness: vec![0.0; size * size],
        owners: vec![NOBODY; size * size],
        colors: vec![Vector4::zeros(); size * size],
    };
    let drawn = scene.find_visible(&mut frame);
    scene.shade_opaque(&drawn, &mut frame);
    scene.blend(&mut frame);
    Rendered { picture: Picture::from_samples(&frame.colors, size, SUPERSAMPLING), warnings }
}

fn decode_images(model: &Model, warnings: &mut Vec<String>) -> Vec<Option<Mipmaps>> {
    let textures =
        model.materials.iter().flat_map(|material| [&material.base_color_texture, &material.emissive_texture]);
    let shown: Vec<usize> = textures.flatten().map(|texture| texture.image).collect();
    let decode = |(index, image): (usize, &shapewright_mesh::Image)| {
        let decoded = shown.contains(&index).then(|| shapewright_formats::decode_image(image))?;
        let decoded = decoded.inspect_err(|why| warnings.push(format!("texture {}: {why}", image.name)));
        decoded.ok().filter(|pixels| !pixels.is_empty()).map(Mipmaps::new)
    };
    model.images.iter().enumerate().map(decode).collect()
}

const NOBODY: u32 = u32::MAX;

struct Frame {
    /// The inverse depth of the nearest opaque triangle.
    nearness: Vec<f32>,
    /// Its place in the list of those drawn.
    owners: Vec<u32>,
    /// Linear, and multiplied by their opacity.
    colors: Vec<Vector4<f32>>,
}

/// A triangle of a surface.
type Triangle = (usize, FaceId);

struct Scene<'a> {
    model: &'a Model,
    projected: Vec<Vec<[f32; 3]>>,
    camera: Camera,
    images: Vec<Option<Mipmaps>>,
    size: usize,
}

impl Scene<'_> {
    fn triangles(&self) -> impl Iterator<Item = Triangle> {
        self.model
            .surfaces
            .iter()
            .enumerate()
            .flat_map(|(index, surface)| surface.mesh().faces().map(move |face| (index, face)))
    }

    fn corners(&self, (surface, face): Triangle) -> [[f32; 3]; 3] {
        self.model.surfaces[surface].mesh().triangles()[face.index()]
            .map(|vertex| self.projected[surface][vertex as usize])
    }

    fn alpha_mode(&self, (surface, _): Triangle) -> AlphaMode {
        self.model.material_of(&self.model.surfaces[surface]).map_or(AlphaMode::Opaque, |material| material.alpha_mode)
    }

    fn shader(&self, (surface, face): Triangle, screen: &ScreenTriangle) -> Shader<'_> {
        let surface = &self.model.surfaces[surface];
        Shader::new(surface, self.model.material_of(surface), face, screen.area, &self.camera, &self.images)
    }

    /// Finds the nearest opaque triangle at each sample, and lists the triangles that were nearest at some time.
    fn find_visible(&self, frame: &mut Frame) -> Vec<Triangle> {
        let mut drawn = Vec::new();
        for triangle in self.triangles() {
            let Some(screen) = ScreenTriangle::new(self.corners(triangle), self.size) else { continue };
            let cut_out = match self.alpha_mode(triangle) {
                AlphaMode::Opaque => None,
                AlphaMode::Mask(cutoff) => Some((self.shader(triangle, &screen), cutoff)),
                AlphaMode::Blend => Some((self.shader(triangle, &screen), NEARLY_OPAQUE)),
            };
            let (bias, mut shows) = (if screen.area < 0.0 { BACK_BIAS } else { 1.0 }, false);
            screen.scan(self.size, |sample, shares| {
                let nearness = (shares[0] + shares[1] + shares[2]) * bias;
                if nearness > frame.nearness[sample]
                    && cut_out.as_ref().is_none_or(|(shader, cutoff)| shader.albedo(weights(shares)).w >= *cutoff)
                {
                    (frame.nearness[sample], frame.owners[sample], shows) = (nearness, drawn.len() as u32, true);
                }
            });
            drawn.extend(shows.then_some(triangle));
        }
        drawn
    }

    fn shade_opaque(&self, drawn: &[Triangle], frame: &mut Frame) {
        for (&triangle, owner) in drawn.iter().zip(0..) {
            let Some(screen) = ScreenTriangle::new(self.corners(triangle), self.size) else { continue };
            let shader = std::cell::LazyCell::new(|| self.shader(triangle, &screen));
            screen.scan(self.size, |sample, shares| {
                if frame.owners[sample] == owner {
                    let weights = weights(shares);
                    frame.colors[sample] = shader.light(shader.albedo(weights).xyz(), weights).push(1.0);
                }
            });
        }
    }

    /// Lays the see-through triangles over the rest, farthest first.
    fn blend(&self, frame: &mut Frame) {
        let mut triangles: Vec<Triangle> =
            self.triangles().filter(|&triangle| self.alpha_mode(triangle) == AlphaMode::Blend).collect();
        triangles.sort_by_cached_key(|&triangle| {
            self.corners(triangle).iter().map(|corner| corner[2]).sum::<f32>().to_bits()
        });
        for triangle in triangles {
            let Some(screen) = ScreenTriangle::new(self.corners(triangle), self.size) else { continue };
            let shader = self.shader(triangle, &screen);
            let material = self.model.material_of(&self.model.surfaces[triangle.0]);
            let least =
                if material.is_some_and(|material| material.base_color_texture.is_some()) { 0.0 } else { MIN_OPACITY };
            screen.scan(self.size, |sample, shares| {
                let (nearness, weights) = (shares[0] + shares[1] + shares[2], weights(shares));
                if let Some(albedo) =
                    (nearness > frame.nearness[sample]).then(|| shader.albedo(weights)).filter(|a| a.w < NEARLY_OPAQUE)
                {
                    frame.colors[sample] =
                        frame.colors[sample].lerp(&shader.light(albedo.xyz(), weights).push(1.0), albedo.w.max(least));
                }
            });
        }
    }
}

/// The corners' weights, corrected for perspective.
#[inline]
fn weights(shares: [f32; 3]) -> [f32; 3] {
    let scale = (shares[0] + shares[1] + shares[2]).recip();
    shares.map(|share| share * scale)
}

#[cfg(test)]
mod tests {
    use super::*;
    use shapewright_mesh::{Image, Material, Mesh, Surface, Texture};

    /// A square that faces the camera, with a texture of red, green over blue, clear.
    fn quartered(alpha_mode: AlphaMode, azimuth: f64) -> [[u8; 4]; 4] {
        let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
        let mesh = Mesh::new(corners.map(|[x, y]| [x, y, 0.0].into()).into(), vec![[0, 1, 2], [0, 2, 3]]).unwrap();
        let mut surface =
            Surface::new(mesh).with_uv_set(corners.map(|[x, y]| [x as f32, 1.0 - y as f32]).into()).unwrap();
        surface.material = Some(0);
        let texels = vec![255, 0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 0, 0, 0, 0];
        let bytes = Picture(image::RgbaImage::from_raw(2, 2, texels).unwrap()).to_png().into();
        let (mut model, mut material, mut texture) = (Model::default(), Material::new(""), Texture::new(0));
        texture.pixelated = true;
        (material.alpha_mode, material.base_color_texture) = (alpha_mode, Some(texture));
        (model.surfaces, model.materials, model.images) =
            (vec![surface], vec![material], vec![Image { name: String::new(), bytes }]);
        let picture = render(
            &model,
            &RenderOptions { size: 40, view: View { azimuth, elevation: 0.0 }, ..RenderOptions::default() },
        )
        .picture;
        [(10, 10), (30, 10), (10, 30), (30, 30)].map(|place| picture.0[place].0.map(|channel| channel / 128))
    }

    #[test]
    fn textures_are_upright_from_both_sides_and_cut_out() {
        let (red, green, blue) = ([1, 0, 0, 1], [0, 1, 0, 1], [0, 0, 1, 1]);
        assert_eq!(quartered(AlphaMode::Opaque, 0.0), [red, green, blue, [0, 0, 0, 1]]);
        assert_eq!(quartered(AlphaMode::Mask(0.5), 0.0), [red, green, blue, [0; 4]]);
        assert_eq!(quartered(AlphaMode::Blend, 180.0), [green, red, [0; 4], blue]);
    }
}
