use super::Scene;
use crate::error::{Result, invalid};
use crate::plane::{Relief, tidy};
use std::sync::Arc;

/// What an engine needs to know of a scene's height map. Its rows run from north to south.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct HeightMap {
    /// The number of values along x and along z.
    pub size: [usize; 2],
    /// The x and z of the first.
    pub corner: [f64; 2],
    /// In metres, from each to the next.
    pub spacing: f64,
    /// The heights that 0 and 65,535 stand for.
    pub range: [f64; 2],
}

impl Scene {
    pub(crate) fn set_ground(&mut self, ground: Arc<Relief>) {
        self.height_map = Some(HeightMap {
            size: ground.size,
            corner: ground.corner.map(tidy),
            spacing: ground.step,
            range: ground.range().map(tidy),
        });
        self.ground = Some(ground);
    }

    /// The height of the ground at an x and a z.
    pub fn ground_at(&self, at: [f64; 2]) -> f64 {
        self.ground.as_ref().map_or(0.0, |ground| ground.height(at.into()))
    }

    /// As a grey PNG, or else as bare numbers with the low byte first.
    pub(super) fn heights(&self, is_png: bool) -> Result<Vec<u8>> {
        let (ground, HeightMap { size, range: [low, high], .. }) = self
            .ground
            .as_ref()
            .zip(self.height_map)
            .ok_or_else(|| invalid("this scene's ground is level, so it has no height map"))?;
        let values = ground
            .heights
            .iter()
            .map(|&own| ((f64::from(own) - low) / (high - low).max(1e-9) * f64::from(u16::MAX)).round() as u16);
        if !is_png {
            return Ok(values.flat_map(u16::to_le_bytes).collect());
        }
        let (pixels, mut png) = (
            image::ImageBuffer::<image::Luma<u16>, Vec<u16>>::from_raw(
                size[0] as u32,
                size[1] as u32,
                values.collect(),
            ),
            std::io::Cursor::new(Vec::new()),
        );
        pixels
            .unwrap_or_default()
            .write_to(&mut png, image::ImageFormat::Png)
            .map_err(invalid)
            .map(|()| png.into_inner())
    }
}
