use super::layers::{SURFACE, elevation_in, layer_of, layer_of_place};
use super::{MapLayer, Maps};
use crate::error::{Error, Result};
use shapewright_maps::{Crs, Feature, Raster};

/// Of one map, that are held at once.
const MAX_FEATURES: usize = 2_000_000;
/// So many features' places are kept to find a map's middle.
const SAMPLED: usize = 100_000;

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
        let (source, mut places, mut count) = (&layer.source, Vec::new(), 0usize);
        if let Some(path) = source.raster() {
            let raster = sheet.raster.insert(Raster::read(path)?);
            let [first, _, last, _] = raster.corners();
            (sheet.crs, sheet.features, places) =
                (raster.crs.clone(), Some(Vec::new()), vec![[0, 1].map(|axis| (first[axis] + last[axis]) / 2.0)]);
        } else {
            let summary = source.read(&mut |feature| {
                let Some(own) = Self::layer_of(layer, &feature, false) else { return };
                // An even sample, which thins as it grows.
                if places.len() < SAMPLED || crate::plane::mixed(0, count as u64) as usize % count < SAMPLED {
                    let at = [feature.parts[0][0][0], feature.parts[0][0][1]];
                    if places.len() < SAMPLED { places.push(at) } else { places[count % SAMPLED] = at }
                }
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
        let mut median = |axis: usize| {
            (places.sort_by(|a, b| a[axis].total_cmp(&b[axis])), places.get(places.len() / 2).map(|at| at[axis])).1
        };
        sheet.middle = median(0).zip(median(1)).map(Into::into);
        if sheet.crs.is_none() && !sheet.is_local {
            // Degrees are within these bounds, and no town of one map spreads over ten of them.
            let spread = places.first().zip(places.last()).map_or(0.0, |(first, last)| last[1] - first[1]);
            let is_degrees = sheet.middle.is_some_and(|[x, y]| x.abs() <= 180.0 && y.abs() <= 90.0) && spread < 10.0;
            sheet.crs = maps.crs.clone().or(is_degrees.then(Crs::wgs84));
            notes.extend(
                (sheet.crs.is_none() && sheet.middle.is_some())
                    .then(|| format!("{source}: it names no coordinate system, so it is taken as metres")),
            );
        }
        Ok(sheet)
    }
}
