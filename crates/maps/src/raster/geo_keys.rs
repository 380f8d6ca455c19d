//! The directory of GeoKeys, in which a GeoTIFF describes its coordinate system (OGC GeoTIFF 1.1).

use super::Tiff;
use tiff::tags::Tag;

/// The value of a key whose meaning other keys spell out.
const USER_DEFINED: u16 = 32767;

pub(super) struct GeoKeys {
    /// Each entry has a key, the tag that holds its values or else 0, their count, and their offset or the one value.
    directory: Vec<u16>,
    doubles: Vec<f64>,
    /// All citations, each of which ends in a bar.
    pub(super) citations: String,
}

impl GeoKeys {
    pub(super) fn read(tiff: &mut Tiff) -> Self {
        let doubles = tiff.get_tag_f64_vec(Tag::GeoDoubleParamsTag);
        Self {
            directory: tiff.get_tag_u16_vec(Tag::GeoKeyDirectoryTag).unwrap_or_default(),
            doubles: doubles.unwrap_or_default(),
            citations: tiff.get_tag_ascii_string(Tag::GeoAsciiParamsTag).unwrap_or_default(),
        }
    }

    fn entry(&self, key: u16, location: u16) -> Option<&[u16; 4]> {
        let (entries, _) = self.directory.as_chunks::<4>();
        // The first entry is the header.
        entries.iter().skip(1).find(|entry| entry[0] == key && entry[1] == location)
    }

    pub(super) fn short(&self, key: u16) -> Option<u16> {
        self.entry(key, 0).map(|entry| entry[3])
    }

    /// A key's EPSG code, unless its value is undefined or user-defined.
    pub(super) fn code(&self, key: u16) -> Option<u16> {
        self.short(key).filter(|code| (1..USER_DEFINED).contains(code))
    }

    pub(super) fn doubles(&self, key: u16) -> Option<&[f64]> {
        let &[_, _, count, offset] = self.entry(key, Tag::GeoDoubleParamsTag.to_u16())?;
        self.doubles.get(usize::from(offset)..)?.get(..usize::from(count))
    }

    pub(super) fn double(&self, key: u16) -> Option<f64> {
        self.doubles(key)?.first().copied()
    }
}

pub(super) const FOOT: f64 = 0.3048;
pub(super) const US_SURVEY_FOOT: f64 = 1200.0 / 3937.0;

/// The metres in a unit of length, by its EPSG code.
pub(super) fn metres_in(unit: u16) -> Option<f64> {
    match unit {
        1025 => Some(0.001),
        1033 => Some(0.01),
        9001 => Some(1.0),
        9002 => Some(FOOT),
        9003 => Some(US_SURVEY_FOOT),
        9014 => Some(6.0 * FOOT),
        9036 => Some(1000.0),
        9095 => Some(0.304_800_749_1),
        9096 => Some(3.0 * FOOT),
        _ => None,
    }
}
