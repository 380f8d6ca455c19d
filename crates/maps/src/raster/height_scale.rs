//! From the values that a GeoTIFF stores to heights in metres.

use super::Tiff;
use super::geo_keys::{FOOT, GeoKeys, US_SURVEY_FOOT, metres_in};
use crate::Crs;
use tiff::tags::Tag;

const VERTICAL_SYSTEM: u16 = 4096;
const VERTICAL_UNIT: u16 = 4099;
/// The TIFF tag in which GDAL keeps a band's scale, offset and unit, as XML.
const GDAL_METADATA: u16 = 42112;

/// The EPSG codes of the vertical systems whose heights are not in metres, by their unit.
const IN_FEET: [u16; 6] = [5754, 6130, 6131, 6132, 8050, 8228];
const IN_US_SURVEY_FEET: [u16; 3] = [5702, 6360, 8052];

pub(super) struct HeightScale {
    scale: f64,
    offset: f64,
    /// In metres.
    unit: f64,
}

impl HeightScale {
    /// It notes a unit that it has to guess.
    pub(super) fn read(tiff: &mut Tiff, keys: &GeoKeys, crs: Option<&Crs>, notes: &mut Vec<String>) -> Self {
        let metadata = tiff.get_tag_ascii_string(Tag::from_u16_exhaustive(GDAL_METADATA)).unwrap_or_default();
        let number = |role: &str| first_band_item(&metadata, role)?.parse::<f64>().ok();
        let [model_scale, model_offset] = model_scaling(tiff, keys).unwrap_or([1.0, 0.0]);
        let unit = stated_unit(keys, &metadata).unwrap_or_else(|unknown| {
            notes.push(format!("its heights are in the unknown unit {unknown:.40}, and are taken as metres"));
            Some(1.0)
        });
        if unit.is_none() && crs.is_some_and(Crs::is_in_feet) {
            notes.push("its coordinates are in feet, but its heights name no unit and are taken as metres".to_owned());
        }
        Self {
            scale: number("scale").unwrap_or(model_scale),
            offset: number("offset").unwrap_or(model_offset),
            unit: unit.unwrap_or(1.0),
        }
    }

    pub(super) fn to_metres(&self, value: f32) -> f32 {
        ((f64::from(value) * self.scale + self.offset) * self.unit) as f32
    }
}

/// The scale and offset along z of the tags that place the raster. They count only beside a vertical system.
fn model_scaling(tiff: &mut Tiff, keys: &GeoKeys) -> Option<[f64; 2]> {
    keys.short(VERTICAL_SYSTEM)?;
    let scale = *tiff.get_tag_f64_vec(Tag::ModelPixelScaleTag).ok()?.get(2)?;
    let &[_, _, value, _, _, height, ..] = &tiff.get_tag_f64_vec(Tag::ModelTiepointTag).ok()?[..] else { return None };
    (scale != 0.0).then_some([scale, height - value * scale])
}

/// In metres, if the file states one. The error is the name of a unit that is not known.
fn stated_unit(keys: &GeoKeys, metadata: &str) -> Result<Option<f64>, String> {
    if let Some(name) = first_band_item(metadata, "unittype").filter(|name| !name.is_empty()) {
        return metres_in_named(name).map(Some).ok_or_else(|| format!("{name:?}"));
    }
    if let Some(code) = keys.code(VERTICAL_UNIT) {
        return metres_in(code).map(Some).ok_or_else(|| format!("EPSG:{code}"));
    }
    Ok(match keys.code(VERTICAL_SYSTEM) {
        Some(code) if IN_FEET.contains(&code) => Some(FOOT),
        Some(code) if IN_US_SURVEY_FEET.contains(&code) => Some(US_SURVEY_FOOT),
        Some(_) => Some(1.0),
        None => None,
    })
}

fn metres_in_named(unit: &str) -> Option<f64> {
    let letters = String::from_iter(unit.to_lowercase().chars().filter(char::is_ascii_alphabetic));
    match letters.trim_end_matches('s') {
        "m" | "metre" | "meter" => Some(1.0),
        "dm" | "decimetre" | "decimeter" => Some(0.1),
        "cm" | "centimetre" | "centimeter" => Some(0.01),
        "mm" | "millimetre" | "millimeter" => Some(0.001),
        "km" | "kilometre" | "kilometer" => Some(1000.0),
        "ft" | "foot" | "feet" | "internationalfoot" | "internationalfeet" => Some(FOOT),
        // The last two are `ftUS` and `Foot_US`, without their s.
        "usft" | "ussurveyfoot" | "ussurveyfeet" | "ftu" | "footu" => Some(US_SURVEY_FOOT),
        _ => None,
    }
}

/// The text of an element such as `<Item name="SCALE" sample="0" role="scale">0.1</Item>`.
fn first_band_item<'a>(metadata: &'a str, role: &str) -> Option<&'a str> {
    let role = format!("role=\"{role}\"");
    let mut items = metadata.split("<Item").filter_map(|item| item.split_once('>'));
    let (_, rest) = items.find(|(attributes, _)| attributes.contains(&role) && attributes.contains("sample=\"0\""))?;
    rest.split('<').next().map(str::trim)
}
