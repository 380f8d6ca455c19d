use crate::camera::Camera;
use crate::decode::decode_textures;
use crate::scene::{SUPERSAMPLING, Scene};
use crate::{Picture, View};
use shapewright_mesh::{Model, Point, Transform};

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
    /// Where the camera stands within an upright model in metres, with a wide lens. Without it, the whole model is framed.
    pub eye: Option<Point>,
}

impl RenderOptions {
    /// The largest picture that is drawn.
    pub const MAX_SIZE: u32 = 2048;
}

impl Default for RenderOptions {
    fn default() -> Self {
        Self { size: 256, view: View::default(), upright: Transform::identity(), eye: None }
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

/// Draws a model upright and tightly framed, with its textures, vertex colours and transparency, in soft light.
pub fn render(model: &Model, options: &RenderOptions) -> Rendered {
    let (mut pictures, warnings) = render_turntable(model, options, 1);
    Rendered { picture: pictures.swap_remove(0), warnings }
}

/// Draws a model so many times, at least once, as it turns once about its up. The framing stays still.
/// It also gives a warning for each texture that could not be decoded.
pub fn render_turntable(model: &Model, options: &RenderOptions, frames: usize) -> (Vec<Picture>, Vec<String>) {
    let (size, frames, mut warnings) =
        (options.size.clamp(1, RenderOptions::MAX_SIZE) as usize, frames.max(1), Vec::new());
    let views =
        Vec::from_iter((0..frames).map(|frame| View {
            azimuth: options.view.azimuth - 360.0 * frame as f64 / frames as f64,
            ..options.view
        }));
    let images = decode_textures(model, size, &mut warnings);
    let samples = size * SUPERSAMPLING;
    let cameras = match options.eye {
        Some(eye) => views.iter().map(|view| Camera::standing(eye, &options.upright, view, samples)).collect(),
        None => Camera::framing(model, &options.upright, &views, samples),
    };
    let pictures =
        cameras.into_iter().map(|camera| Picture::from_linear(&Scene::new(model, &images, camera, size).draw(), size));
    (pictures.collect(), warnings)
}

#[cfg(test)]
mod tests {
    use super::*;
    use shapewright_mesh::{AlphaMode, Image, Material, Mesh, Surface, Texture};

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

    #[test]
    fn a_floor_that_reaches_behind_the_eye_ends_at_the_horizon() {
        let corners = [[-1e3, 1e3], [1e3, 1e3], [1e3, -1e3], [-1e3, -1e3]].map(|[x, z]| [x, 0.0, z].into());
        let floor = Mesh::new(corners.into(), vec![[0, 1, 2], [0, 2, 3]]).unwrap().into();
        for azimuth in [0.0, 45.0, 200.0] {
            let (view, eye) = (View { azimuth, elevation: 0.0 }, Some([0.0, 1.6, 0.0].into()));
            let picture = render(&floor, &RenderOptions { size: 32, view, eye, ..RenderOptions::default() }).picture;
            let is_right = |(_, row, pixel): (u32, u32, &image::Rgba<u8>)| (pixel[3] == 255) == (row >= 16);
            assert!(picture.0.enumerate_pixels().all(is_right), "{azimuth}");
        }
    }

    /// The middle pixel of a model seen from the front.
    fn middle(model: &Model) -> [u8; 4] {
        let options =
            RenderOptions { size: 64, view: View { azimuth: 0.0, elevation: 0.0 }, ..RenderOptions::default() };
        render(model, &options).picture.0[(32, 32)].0
    }

    #[test]
    fn a_black_colour_does_not_blacken_a_texture() {
        let bytes = Picture(image::RgbaImage::from_pixel(1, 1, [200, 40, 40, 255].into())).to_png().into();
        let (mut model, mut material) = (Model::from(shapewright_mesh::shapes::cuboid([1.0; 3])), Material::new(""));
        material.base_color_texture = Some(Texture::new(0));
        (model.surfaces[0].material, model.materials, model.images) =
            (Some(0), vec![material], vec![Image { name: String::new(), bytes }]);
        let white = middle(&model);
        model.materials[0].base_color = [0.0, 0.0, 0.0, 1.0];
        assert!(middle(&model) == white && white[0] > 2 * white[1], "{white:?}");
    }

    #[test]
    fn the_bottom_of_a_groove_is_darker_than_an_open_face() {
        let wall = shapewright_mesh::shapes::cuboid([1.0, 1.0, 0.1]);
        let mut grooved = wall.clone();
        for x in [-0.07, 0.07] {
            let place = Transform::new_translation(&[x, 0.0, 0.07].into());
            grooved.append(&shapewright_mesh::shapes::cuboid([0.1, 1.0, 0.06]).transformed(&place).unwrap());
        }
        assert!(middle(&grooved.into())[1] + 15 < middle(&wall.into())[1]);
    }
}
