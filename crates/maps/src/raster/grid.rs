use super::Tiff;
use super::band::read_first_band;
use super::geo_keys::GeoKeys;
use super::height_scale::HeightScale;
use super::system::horizontal_system;
use crate::error::Caused;
use crate::{Crs, MapError};
use std::fs::File;
use std::io::BufReader;
use std::path::Path;
use tiff::decoder::{Decoder, Limits};
use tiff::tags::Tag;

/// Of 16,384 by 16,384.
const MAX_CELLS: usize = 1 << 28;
/// In metres. A value past these marks a gap, whether or not the file says so.
const ON_EARTH: std::ops::RangeInclusive<f32> = -9_000.0..=9_000.0;
/// The GeoKey that says whether a value is of a point or of an area, and its value for a point.
const RASTER_TYPE: u16 = 1025;
const PIXEL_IS_POINT: u16 = 2;

/// A grid of heights, and where it lies.
#[derive(Clone, Debug)]
pub struct Raster {
    /// Its coordinate system, if it names one.
    pub crs: Option<Crs>,
    notes: Vec<String>,
    size: [usize; 2],
    /// In metres, by rows. A gap is not a number.
    heights: Vec<f32>,
    /// For east and for north: the step of a column and of a row, and the place of the first value.
    affine: [[f64; 3]; 2],
}

impl Raster {
    /// The first band of a file.
    pub fn read(path: &Path) -> Result<Self, MapError> {
        Self::decode(path).map_err(|cause| MapError::new(path.display(), cause))
    }

    fn decode(path: &Path) -> Caused<Self> {
        let mut limits = Limits::default();
        limits.decoding_buffer_size = 8 * MAX_CELLS;
        limits.intermediate_buffer_size = 4 * MAX_CELLS;
        let mut tiff = Decoder::new(BufReader::new(File::open(path)?))?.with_limits(limits);
        let size = <[u32; 2]>::from(tiff.dimensions()?).map(|side| side as usize);
        if size[0].saturating_mul(size[1]) > MAX_CELLS || size[0].min(size[1]) < 2 {
            return Err(format!(
                "it has {} by {} cells, and may have from 2 by 2 to 16,384 by 16,384",
                size[0], size[1]
            )
            .into());
        } else if !matches!(
            tiff.colortype()?,
            tiff::ColorType::Gray(_) | tiff::ColorType::GrayA(_) | tiff::ColorType::Multiband { .. }
        ) {
            return Err("this is a picture in colour, and no elevation model".into());
        }
        let keys = GeoKeys::read(&mut tiff);
        let affine = affine(&mut tiff, &keys)?;
        let mut notes = Vec::new();
        // The user can still say which system it has.
        let crs = horizontal_system(&keys).unwrap_or_else(|cause| {
            notes.push(format!("its own coordinate system cannot be used: {cause}"));
            None
        });
        let scale = HeightScale::read(&mut tiff, &keys, crs.as_ref(), &mut notes);
        let gap = tiff.get_tag_ascii_string(Tag::GdalNodata).ok().and_then(|text| text.trim().parse::<f32>().ok());
        let mut heights = read_first_band(&mut tiff, size, gap.unwrap_or(0.0))?;
        for value in &mut heights {
            let height = scale.to_metres(*value);
            let is_known = Some(*value) != gap && ON_EARTH.contains(&height);
            *value = if is_known { height } else { f32::NAN };
        }
        if heights.iter().all(|height| height.is_nan()) {
            return Err("it has no heights".into());
        }
        Ok(Self { crs, notes, size, heights, affine })
    }

    /// What had to be guessed in reading it.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The places of its four outermost values, in its own system.
    pub fn corners(&self) -> [[f64; 2]; 4] {
        let [right, bottom] = self.size.map(|side| side as f64 - 1.0);
        [[0.0, 0.0], [right, 0.0], [right, bottom], [0.0, bottom]]
            .map(|[column, row]| self.affine.map(|[a, b, first]| a * column + b * row + first))
    }

    /// Its number of columns and of rows.
    pub fn size(&self) -> [usize; 2] {
        self.size
    }

    /// Between the four values around a point of its own system. There is none outside it, or in a gap.
    pub fn height_at(&self, [x, y]: [f64; 2]) -> Option<f64> {
        let [[a, b, east], [d, e, north]] = self.affine;
        let at =
            [e * (x - east) - b * (y - north), a * (y - north) - d * (x - east)].map(|value| value / (a * e - b * d));
        let split = |axis: usize| {
            let first = (at[axis] as usize).min(self.size[axis] - 2);
            (-1.0..=self.size[axis] as f64)
                .contains(&at[axis])
                .then(|| (first, (at[axis] - first as f64).clamp(0.0, 1.0)))
        };
        let ((column, across), (row, down), mut sums) = (split(0)?, split(1)?, [0.0; 2]);
        for (right, below) in [(0, 0), (1, 0), (0, 1), (1, 1)] {
            let (height, weight) = (
                self.heights[(row + below) * self.size[0] + column + right],
                [1.0 - across, across][right] * [1.0 - down, down][below],
            );
            if height.is_finite() {
                sums = [sums[0] + weight * f64::from(height), sums[1] + weight];
            }
        }
        (sums[1] > 0.0).then(|| sums[0] / sums[1])
    }
}

/// For east and for north: the step of a column and of a row, and the place of the first value.
fn affine(tiff: &mut Tiff, keys: &GeoKeys) -> Caused<[[f64; 3]; 2]> {
    let mut numbers = |tag: Tag| tiff.get_tag_f64_vec(tag).unwrap_or_default();
    let matrix = numbers(Tag::ModelTransformationTag);
    let scale = numbers(Tag::ModelPixelScaleTag);
    let tie_point = numbers(Tag::ModelTiepointTag);
    let affine = match (&matrix[..], &scale[..], &tie_point[..]) {
        (&[a, b, _, c, d, e, _, f, ..], ..) => [[a, b, c], [d, e, f]],
        (_, &[wide, tall, ..], &[column, row, _, x, y, ..]) => {
            [[wide, 0.0, x - column * wide], [0.0, -tall, y + row * tall]]
        }
        _ => return Err("it does not say where it lies, so it is a TIFF and no GeoTIFF".into()),
    };
    if keys.short(RASTER_TYPE) == Some(PIXEL_IS_POINT) {
        return Ok(affine);
    }
    // The value of an area is that of its middle.
    Ok(affine.map(|[column, row, first]| [column, row, first + (column + row) / 2.0]))
}
