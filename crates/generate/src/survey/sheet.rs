use super::layers::{SURFACE, elevation_in, layer_of, layer_of_place};
use super::sample::Sample;
use super::{MapLayer, Maps};
use crate::error::{Error, Result};
use shapewright_maps::{Crs, Feature, Raster, Source};

/// Of one map, that are held at once.
const MAX_FEATURES: usize = 2_000_000;

/// One map, after a first look at it.
pub(super) struct Sheet {
    pub(super) layer: MapLayer,
    pub(super) crs: Option<Crs>,
    pub(super) is_local: bool,
    /// In its own system, the median of its features' places, which no stray one moves.
    pub(super) middle: Option<[f64; 2]>,
    pub(super) raster: Option<Raster>,
    /// The points that give the ground's height.
    pub(super) heights: Vec<[f64; 3]>,
    /// The other features, unless they are to be read again.
    pub(super) features: Option<Vec<Feature>>,
}

impl Sheet {
    pub(super) fn layer_of<'a>(layer: &'a MapLayer, feature: &Feature, is_local: bool) -> Option<&'a str> {
        match &layer.symbol {
            Some(symbol) if is_local => {
                layer_of_place(&feature.record).filter(|own| *own == "Plot").map(|_| symbol.as_str())
            }
            Some(symbol) => Some(symbol),
            None if is_local => layer_of_place(&feature.record),
            None => layer_of(feature),
        }
    }

    pub(super) fn read(layer: &MapLayer, maps: &Maps, is_kept: bool, notes: &mut Vec<String>) -> Result<Self> {
        let mut sheet = Self {
            layer: layer.clone(),
            crs: None,
            is_local: false,
            middle: None,
            raster: None,
            heights: Vec::new(),
            features: is_kept.then(Vec::new),
        };
        let source = &layer.source;
        let mut sample = Sample::default();
        let mut count = 0;
        if let Some(path) = source.raster() {
            let raster = Raster::read(path)?;
            sample.add_raster(&raster);
            notes.extend(raster.notes().iter().map(|note| format!("{source}: {note}")));
            sheet.crs = raster.crs.clone();
            sheet.features = Some(Vec::new());
            sheet.raster = Some(raster);
        } else {
            let summary = source.read(&mut |feature| {
                let Some(own) = Self::layer_of(layer, &feature, false) else { return };
                sample.add_feature(&feature);
                count += 1;
                if own.eq_ignore_ascii_case(SURFACE) {
                    let given = elevation_in(&feature.record);
                    sheet.heights.extend(feature.parts.concat().into_iter().filter_map(|[x, y, z]| {
                        Some([
                            x,
                            y,
                            Some(z).filter(|z| z.is_finite() && *z != 0.0).or(given).or(z.is_finite().then_some(z))?,
                        ])
                    }));
                } else if count <= MAX_FEATURES {
                    sheet.features.as_mut().into_iter().zip([feature]).for_each(|(all, feature)| all.push(feature));
                }
            })?;
            if is_kept && count > MAX_FEATURES && sheet.heights.is_empty() {
                return Err(Error::InvalidInput(format!(
                    "{source}: it has more than {MAX_FEATURES} features; build it in tiles"
                )));
            }
            notes.extend(summary.notes.iter().map(|note| format!("{source}: {note}")));
            notes.extend(
                summary.first_skipped.map(|why| format!("{source}: {} left out, such as {why}", summary.skipped)),
            );
            notes.extend((count == 0).then(|| {
                format!(
                    "{source}: none of its {} features is of a known layer; name one, as in Trees=FILE",
                    summary.count
                )
            }));
            (sheet.crs, sheet.is_local) = (summary.crs, summary.is_local);
        }
        sheet.middle = sample.middle();
        if sheet.crs.is_none() && !sheet.is_local {
            sheet.crs = assumed_crs(source, &sample, maps.crs.as_ref(), notes);
        }
        if sheet.crs.as_ref().is_some_and(|crs| !crs.is_datum_known()) {
            notes.push(format!(
                "{source}: the shift of its datum from WGS 84 is not known, so it may lie some hundred metres off"
            ));
        }
        if sheet.crs.as_ref().is_some_and(Crs::is_geographic) {
            sheet.middle = sample.inhabited_middle();
        }
        Ok(sheet)
    }
}

/// For a map that names no coordinate system: the one that the user gave, or else degrees, or else none.
fn assumed_crs(source: &Source, sample: &Sample, given: Option<&Crs>, notes: &mut Vec<String>) -> Option<Crs> {
    match given {
        Some(given) if !given.is_geographic() && sample.must_be_degrees() => {
            notes.push(format!(
                "{source}: it is in degrees, so the coordinate system that was given is not used for it"
            ));
            Some(Crs::wgs84())
        }
        Some(given) => Some(given.clone()),
        None if sample.can_be_degrees() => Some(Crs::wgs84()),
        None => {
            if sample.middle().is_some() {
                notes.push(format!("{source}: it names no coordinate system, so it is taken as metres"));
            }
            None
        }
    }
}
