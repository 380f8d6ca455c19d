//! The ground's texture.

use super::Ground;
use crate::batches::map_in_batches;
use crate::error::Result;
use crate::lang::{Attributes, Globals};
use crate::plane::{Spot, eased, noise};
use shapewright_mesh::Vector;

/// In pixels, the least along the longer side.
const SIDE: usize = 1024;
/// As a plan has its rivers.
const PLAN_WATER: [f64; 3] = [143.0, 195.0, 232.0];

/// In sRGB.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Palette {
    /// Where it is moist, and where it is dry.
    grass: [Vector; 2],
    rock: Vector,
    sand: Vector,
    pub(crate) water: [u8; 3],
    /// The shares of the land's height above which it is bare, and above which there is snow.
    lines: [f64; 2],
}

impl Palette {
    pub(crate) const ATTRIBUTES: &[&str] = &["grass", "heath", "rock", "sand", "water", "rockline", "snowline"];

    pub(crate) fn read(own: &Attributes, globals: &mut Globals) -> Result<Self> {
        let mut colour = |name: &str, usual: [u8; 3]| {
            own.colour(name, globals).map(|own| Vector::from(own.unwrap_or(usual).map(f64::from)))
        };
        Ok(Self {
            grass: [colour("grass", [92, 140, 66])?, colour("heath", [156, 166, 96])?],
            rock: colour("rock", [140, 132, 120])?,
            sand: colour("sand", [222, 206, 160])?,
            water: own.colour("water", globals)?.unwrap_or([62, 138, 184]),
            lines: [
                own.number("rockline", [0.0, 2.0, 2.0], globals)?,
                own.number("snowline", [0.0, 2.0, 2.0], globals)?,
            ],
        })
    }
}

impl Ground {
    /// As a JPEG, with north up. Hollows are darker, as they get less of the sky, and there is no sun in it. It shows
    /// the beds of lakes and rivers, unless it is for a plan.
    pub(crate) fn painting(&self, palette: &Palette, is_plan: bool) -> Vec<u8> {
        let (relief, bounds, [low, high]) = (&self.relief, self.relief.bounds(), self.range());
        let (extent, longest) = (bounds.size().max(), relief.size[0].max(relief.size[1]) - 1);
        let [width, height] =
            [0, 1].map(|axis| ((bounds.size()[axis] / extent * longest.max(SIDE) as f64).round() as usize).max(1));
        let depths = relief.with((0..self.water.len()).map(|index| self.top(index) - relief.heights[index]).collect());
        let [moisture, shade] = [&self.moisture, &self.shade].map(|own| relief.with(own.clone()));
        let (near, shore) = (
            relief.blurred(extent / 100.0),
            relief.distances(|index| self.water[index].is_some()).blurred(relief.step),
        );
        let slopes = relief.mapped(|_, at| relief.gradient(at).norm());
        let paint = |at: Spot| {
            let (y, slope) = (relief.height(at), slopes.height(at));
            let (patches, grain) =
                (noise(1, at * 24.0 / extent) + 0.5 * noise(2, at * 70.0 / extent), noise(3, at * 330.0 / extent));
            let share = (y - low) / (high - low) + 0.03 * patches + 0.01 * grain;
            let mut colour =
                palette.grass[1].lerp(&palette.grass[0], eased(moisture.height(at) + 0.16 * patches, [0.1, 0.8]));
            let bare = eased(slope + 0.08 * patches + 0.05 * grain, [0.62, 0.9])
                .max(eased(share - palette.lines[0], [-0.08, 0.08]));
            colour = colour
                .lerp(&(palette.rock * (1.0 + 0.07 * noise(4, Spot::new(y * 14.0 / (high - low), patches)))), bare);
            colour = colour.lerp(
                &Vector::new(244.0, 247.0, 252.0),
                eased(share - palette.lines[1], [-0.02, 0.02]) * eased(slope + 0.1 * grain, [1.25, 0.85]),
            );
            let beach = self
                .sea
                .map_or(0.0, |sea| eased(y - f64::from(sea) + 0.5 * patches, [2.6, 1.2]) * eased(slope, [0.6, 0.3]));
            colour = colour.lerp(&palette.sand, beach.max(0.5 * eased(shore.height(at), [1.6 * relief.step, 0.0])));
            colour = colour.lerp(
                &Vector::from(palette.water.map(|own| 0.55 * f64::from(own))),
                1.0 - (-depths.height(at) / 4.0).exp(),
            );
            if is_plan {
                colour = colour.lerp(&Vector::from(PLAN_WATER), 0.85 * eased(depths.height(at), [0.0, 0.3]));
            }
            let hollow =
                ((y - near.height(at)) * 160.0 / extent).clamp(-0.35, 0.16) * f64::from(depths.height(at) <= 0.0);
            <[u8; 3]>::from(
                (colour * (1.0 + 0.035 * grain + 0.7 * hollow) * (1.0 - 0.4 * shade.height(at))).map(|own| own as u8),
            )
        };
        let place = |pixel: usize| {
            bounds.min
                + bounds.size().component_mul(&Spot::new(
                    ((pixel % width) as f64 + 0.5) / width as f64,
                    ((pixel / width) as f64 + 0.5) / height as f64,
                ))
        };
        let pixels = map_in_batches(width * height, |pixel| paint(place(pixel)));
        let mut jpeg = Vec::new();
        // Writing to memory fails only for a size that a lattice cannot have.
        _ = image::codecs::jpeg::JpegEncoder::new_with_quality(&mut jpeg, 90).encode(
            pixels.as_flattened(),
            width as u32,
            height as u32,
            image::ExtendedColorType::Rgb8,
        );
        jpeg
    }
}
