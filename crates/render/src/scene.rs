//! One view of a model. Coverage is found for nine samples in each pixel, and each triangle there is shaded once.

use crate::camera::Camera;
use crate::occlusion::{Spot, openness};
use crate::raster::ScreenTriangle;
use crate::shade::Shader;
use crate::texture::Mipmaps;
use nalgebra::Vector4;
use shapewright_mesh::interrupt::light_checkpoint;
use shapewright_mesh::{AlphaMode, FaceId, Model};

/// Samples along each side of a pixel.
pub(crate) const SUPERSAMPLING: usize = 3;
const SAMPLES: usize = SUPERSAMPLING * SUPERSAMPLING;
/// A blended sample at least this opaque hides what is behind it. Many solid materials are marked as blended.
const NEARLY_OPAQUE: f32 = 0.98;
/// Glass is drawn at least this opaque, so that it shows.
const MIN_OPACITY: f32 = 0.25;
/// A triangle's back counts as this much less near, so that the front wins where a sheet is modelled twice.
const BACK_BIAS: f32 = 1.0 - 2e-5;

/// A triangle of a surface.
type Triangle = (usize, FaceId);

/// The inverse depth of the nearest opaque triangle at a sample, and its place among those drawn, from one.
type Sample = (f32, u32);

pub(crate) struct Scene<'a> {
    model: &'a Model,
    images: &'a [Option<Mipmaps>],
    camera: Camera,
    projected: Vec<Vec<[f32; 3]>>,
    /// In pixels, and in samples.
    size: usize,
    side: usize,
}

impl<'a> Scene<'a> {
    pub(crate) fn new(model: &'a Model, images: &'a [Option<Mipmaps>], camera: Camera, size: usize) -> Self {
        let project = |surface: &shapewright_mesh::Surface| {
            surface.mesh().positions().iter().map(|point| camera.project(point)).collect()
        };
        Self {
            projected: model.surfaces.iter().map(project).collect(),
            model,
            images,
            camera,
            size,
            side: size * SUPERSAMPLING,
        }
    }

    /// Each pixel's linear colour, multiplied by its opacity.
    pub(crate) fn draw(&self) -> Vec<Vector4<f32>> {
        let mut samples = vec![(0.0, 0); self.side * self.side];
        let drawn = self.find_visible(&mut samples);
        let (mut colors, spots) = self.shade_opaque(&drawn, &samples);
        for (color, open) in
            colors.iter_mut().zip(openness(&spots, self.size, self.camera.sample_width() * SUPERSAMPLING as f32))
        {
            *color = (color.xyz() * open).push(color.w);
        }
        self.blend(&samples, &mut colors);
        colors
    }

    fn triangles(&self, is_wanted: impl Fn(AlphaMode) -> bool) -> impl Iterator<Item = (Triangle, AlphaMode)> {
        let modes =
            self.model.surfaces.iter().map(|surface| {
                self.model.material_of(surface).map_or(AlphaMode::Opaque, |material| material.alpha_mode)
            });
        let surfaces = self.model.surfaces.iter().enumerate().zip(modes).filter(move |(_, mode)| is_wanted(*mode));
        surfaces.flat_map(|((index, surface), mode)| surface.mesh().faces().map(move |face| ((index, face), mode)))
    }

    fn corners(&self, (surface, face): Triangle) -> [[f32; 3]; 3] {
        self.model.surfaces[surface].mesh().triangles()[face.index()]
            .map(|vertex| self.projected[surface][vertex as usize])
    }

    fn shader(&self, (surface, face): Triangle, screen: &ScreenTriangle) -> Shader<'_> {
        let surface = &self.model.surfaces[surface];
        Shader::new(
            surface,
            self.model.material_of(surface),
            face,
            screen.area / SAMPLES as f32,
            &self.camera,
            self.images,
        )
    }

    /// Finds the nearest opaque triangle at each sample, and lists the triangles that were nearest at some time.
    fn find_visible(&self, samples: &mut [Sample]) -> Vec<Triangle> {
        let mut drawn = Vec::new();
        for (triangle, mode) in self.triangles(|_| true) {
            light_checkpoint();
            let Some(screen) = ScreenTriangle::new(self.corners(triangle), self.side) else { continue };
            let (bias, owner, mut shows) =
                (if screen.area < 0.0 { BACK_BIAS } else { 1.0 }, drawn.len() as u32 + 1, false);
            if mode == AlphaMode::Opaque {
                screen.spans(|row, columns, first, step| {
                    for (sample, index) in samples[row * self.side..][columns].iter_mut().zip(0u16..) {
                        let nearness = (first + step * f32::from(index)) * bias;
                        (*sample, shows) =
                            if nearness > sample.0 { ((nearness, owner), true) } else { (*sample, shows) };
                    }
                });
            } else {
                let (shader, cutoff) = (
                    self.shader(triangle, &screen),
                    if let AlphaMode::Mask(cutoff) = mode { cutoff } else { NEARLY_OPAQUE },
                );
                screen.scan(|row, column, nearness| {
                    let sample = &mut samples[row * self.side + column];
                    if nearness * bias > sample.0 && shader.albedo(screen.weights(row, column)).w >= cutoff {
                        (*sample, shows) = ((nearness * bias, owner), true);
                    }
                });
            }
            drawn.extend(shows.then_some(triangle));
        }
        drawn
    }

    fn shade_opaque(&self, drawn: &[Triangle], samples: &[Sample]) -> (Vec<Vector4<f32>>, Vec<Option<Spot>>) {
        let (mut colors, mut spots) =
            (vec![Vector4::zeros(); self.size * self.size], vec![None; self.size * self.size]);
        // Those that still show have a place in the list of the prepared, from one.
        let (mut places, mut prepared) = (vec![0u32; drawn.len() + 1], Vec::new());
        for (pixel, (color, spot)) in colors.iter_mut().zip(&mut spots).enumerate() {
            light_checkpoint();
            let [top, left] = [pixel / self.size, pixel % self.size].map(|index| index * SUPERSAMPLING);
            // The middle comes first, and each triangle is shaded at its first sample.
            let at =
                |index: usize| (top + (index / SUPERSAMPLING + 1) % SUPERSAMPLING, left + (index + 1) % SUPERSAMPLING);
            let mut owners: [u32; SAMPLES] =
                std::array::from_fn(|index| samples[at(index).0 * self.side + at(index).1].1);
            while let Some(first) = owners.iter().position(|&owner| owner > 0) {
                let (owner, (row, column)) = (owners[first], at(first));
                let count = owners.iter_mut().filter(|other| **other == owner).map(|other| *other = 0).count();
                if places[owner as usize] == 0 {
                    let triangle = drawn[owner as usize - 1];
                    let Some(screen) = ScreenTriangle::new(self.corners(triangle), self.side) else { continue };
                    prepared.push((self.shader(triangle, &screen), screen));
                    places[owner as usize] = prepared.len() as u32;
                }
                let (shader, screen) = &prepared[places[owner as usize] as usize - 1];
                let weights = screen.weights(row, column);
                let normal = shader.normal(weights);
                *color += shader.light(shader.albedo(weights).xyz(), normal, weights).push(1.0)
                    * (count as f32 / SAMPLES as f32);
                spot.get_or_insert_with(|| Spot {
                    place: self.camera.unproject(row, column, samples[row * self.side + column].0),
                    normal,
                });
            }
        }
        (colors, spots)
    }

    /// Lays the see-through triangles over the rest, farthest first.
    fn blend(&self, samples: &[Sample], colors: &mut [Vector4<f32>]) {
        let mut triangles =
            Vec::from_iter(self.triangles(|mode| mode == AlphaMode::Blend).map(|(triangle, _)| triangle));
        triangles.sort_by_cached_key(|&triangle| {
            self.corners(triangle).iter().map(|corner| corner[2]).sum::<f32>().to_bits()
        });
        for triangle in triangles {
            light_checkpoint();
            let Some(screen) = ScreenTriangle::new(self.corners(triangle), self.side) else { continue };
            let (shader, material) =
                (self.shader(triangle, &screen), self.model.material_of(&self.model.surfaces[triangle.0]));
            let least =
                if material.is_some_and(|material| material.base_color_texture.is_some()) { 0.0 } else { MIN_OPACITY };
            let mut shaded = (usize::MAX, Vector4::zeros(), 0.0);
            screen.scan(|row, column, nearness| {
                let pixel = row / SUPERSAMPLING * self.size + column / SUPERSAMPLING;
                if nearness > samples[row * self.side + column].0 {
                    if shaded.0 != pixel {
                        let weights = screen.weights(row, column);
                        let albedo = shader.albedo(weights);
                        // All the samples of a pixel together make up the opacity, so triangles leave no seams.
                        let share = if albedo.w < NEARLY_OPAQUE {
                            1.0 - (1.0 - albedo.w.max(least)).cbrt().cbrt()
                        } else {
                            0.0
                        };
                        shaded = (pixel, shader.light(albedo.xyz(), shader.normal(weights), weights).push(1.0), share);
                    }
                    colors[pixel] = colors[pixel].lerp(&shaded.1, shaded.2);
                }
            });
        }
    }
}
