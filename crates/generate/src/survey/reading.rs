use super::elevation::{Elevation, Sample};
use super::layers::{SURFACE, elevation_in, is_cover, layer_of, layer_of_place};
use super::{MapLayer, Maps};
use crate::error::{Error, Result};
use crate::plane::{Rect, Relief, Spot};
use shapewright_maps::{Crs, Feature, Projection, Raster, Record, Sort};

/// In metres from the origin. What is farther is left out.
pub(crate) const REACH: f64 = 100_000.0;
/// The ground goes on so far past the outermost building.
const MARGIN: f64 = 12.0;
/// The most cells along a side of the ground, of a whole scene and of a tile, and their least size in metres.
const CELLS: [f64; 2] = [400.0, 200.0];
const FINEST: f64 = 1.0;
/// Of one map, that are held at once.
const MAX_FEATURES: usize = 2_000_000;
/// So many features' places are kept to find a map's middle.
const SAMPLED: usize = 100_000;

/// A feature of a layer, in local metres.
#[derive(serde::Serialize, serde::Deserialize)]
pub(crate) struct Placed {
    pub(crate) layer: String,
    pub(crate) id: String,
    pub(crate) sort: Sort,
    pub(crate) parts: Vec<Vec<[f64; 2]>>,
    pub(crate) record: Record,
    /// Whether it only marks a district, so that the ground need not reach around it.
    pub(crate) is_boundary: bool,
}

impl Placed {
    pub(crate) fn spots(&self) -> Vec<Vec<Spot>> {
        self.parts.iter().map(|part| part.iter().copied().map(Spot::from).collect()).collect()
    }

    pub(crate) fn bounds(&self) -> Rect {
        Rect::around(self.spots().iter().flatten())
    }
}

/// The boxes around the buildings, around other layers that are not cut, and around the rest.
struct Extents([Rect; 3]);

impl Extents {
    fn new() -> Self {
        Self([Rect::around(&[]); 3])
    }

    fn add(&mut self, feature: &Placed) {
        let is_built = super::is_building(&feature.layer);
        let (rank, own) = (
            if is_built { 0 } else { 1 + usize::from(is_cover(&feature.layer) || feature.is_boundary) },
            feature.bounds(),
        );
        self.0[rank] = Rect { min: self.0[rank].min.inf(&own.min), max: self.0[rank].max.sup(&own.max) };
    }

    fn first(&self) -> Option<Rect> {
        self.0.iter().find(|own| own.min.x <= own.max.x).map(|own| own.widened(MARGIN))
    }
}

/// The ground that a recipe's own shapes need.
pub(crate) fn bounds_of(features: &[Placed]) -> Option<Rect> {
    let own = features.iter().filter(|feature| !feature.is_boundary && !is_cover(&feature.layer));
    let all = if own.clone().next().is_some() { Vec::from_iter(own) } else { features.iter().collect() };
    (!all.is_empty()).then(|| {
        Rect::around(&Vec::from_iter(all.iter().flat_map(|feature| feature.bounds().corners()))).widened(MARGIN)
    })
}

/// Where a scene's origin is.
#[derive(Clone, Copy, Default)]
pub(crate) struct Site {
    /// Its longitude and latitude, or else its x and y on a plane.
    origin: [f64; 2],
    pub(crate) elevation: f64,
    pub(crate) is_on_earth: bool,
}

impl Site {
    /// Between longitudes and latitudes, or the plane, and the scene.
    pub(crate) fn projection(&self) -> Result<Projection> {
        Ok(if self.is_on_earth { Projection::new(&Crs::wgs84(), self.origin)? } else { Projection::plain(self.origin) })
    }

    pub(crate) fn public(&self) -> Option<crate::Site> {
        let crs = if self.is_on_earth { "EPSG:4326" } else { "" };
        (self.is_on_earth || self.origin != [0.0; 2] || self.elevation != 0.0)
            .then(|| crate::Site { crs, origin: [self.origin[0], self.origin[1], self.elevation] })
    }
}

/// One map, after a first look at it.
struct Sheet {
    layer: MapLayer,
    crs: Option<Crs>,
    is_local: bool,
    /// In its own system, the median of its features' places, which no stray one moves.
    middle: Option<[f64; 2]>,
    raster: Option<Raster>,
    /// The points that give the ground's height.
    heights: Vec<[f64; 3]>,
    /// The other features, unless they are to be read again.
    features: Option<Vec<Feature>>,
}

impl Sheet {
    fn layer_of<'a>(layer: &'a MapLayer, feature: &Feature, is_local: bool) -> Option<&'a str> {
        match &layer.symbol {
            Some(symbol) if is_local => {
                layer_of_place(&feature.record).filter(|own| *own == "Plot").map(|_| symbol.as_str())
            }
            Some(symbol) => Some(symbol),
            None if is_local => layer_of_place(&feature.record),
            None => layer_of(feature),
        }
    }

    fn read(layer: &MapLayer, maps: &Maps, is_kept: bool, notes: &mut Vec<String>) -> Result<Self> {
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

/// Maps with one origin.
pub(crate) struct Survey {
    pub(crate) site: Site,
    pub(crate) notes: Vec<String>,
    sheets: Vec<(Sheet, Projection)>,
    elevation: Elevation,
    radius: Option<f64>,
}

impl Survey {
    /// Unless the features are kept, they are read anew each time that they are asked for.
    pub(crate) fn of(maps: &Maps, is_kept: bool) -> Result<Self> {
        if maps.radius.is_some_and(|radius| !(1.0..=REACH).contains(&radius))
            || maps.origin.is_some_and(|origin| !origin.iter().all(|own| own.is_finite()))
        {
            return Err(Error::InvalidInput(format!("an origin is two numbers, and a radius is from 1 to {REACH} m")));
        }
        let mut notes = Vec::new();
        let sheets = maps
            .layers
            .iter()
            .map(|layer| Sheet::read(layer, maps, is_kept, &mut notes))
            .collect::<Result<Vec<_>>>()?;
        let first = sheets
            .iter()
            .filter(|sheet| sheet.middle.is_some())
            .min_by_key(|sheet| (sheet.is_local, sheet.raster.is_some() || !sheet.heights.is_empty()));
        let mut site = Site {
            is_on_earth: sheets.iter().any(|sheet| sheet.crs.is_some() && sheet.middle.is_some()),
            ..Site::default()
        };
        if let Some(lost) = sheets
            .iter()
            .find(|sheet| site.is_on_earth && sheet.crs.is_none() && !sheet.is_local && sheet.middle.is_some())
        {
            return Err(Error::InvalidInput(format!(
                "{}: it names no coordinate system, and the other maps do; say which it has",
                lost.layer.source
            )));
        }
        if let Some(Sheet { crs, middle: Some(middle), layer, is_local: false, .. }) = first {
            let astray = || {
                Error::InvalidInput(format!(
                    "{}: its coordinates, such as {}, {}, are not of its coordinate system",
                    layer.source, middle[0], middle[1]
                ))
            };
            let degrees = crs.as_ref().map(|crs| crs.to_degrees(*middle).ok_or_else(astray)).transpose()?;
            site.origin = maps
                .origin
                .unwrap_or(degrees.map_or(middle.map(f64::round), |at| at.map(|angle| (angle * 1e5).round() / 1e5)));
        }
        let (mut survey, mut points) = (
            Self { site, notes, sheets: Vec::new(), elevation: Elevation::default(), radius: maps.radius },
            Vec::new(),
        );
        for mut sheet in sheets {
            let plain = Projection::plain(if sheet.is_local { [0.0; 2] } else { site.origin });
            let projection = sheet
                .crs
                .as_ref()
                .filter(|_| site.is_on_earth)
                .map_or(Ok(plain), |crs| Projection::new(crs, site.origin))?;
            let heights = std::mem::take(&mut sheet.heights)
                .into_iter()
                .filter_map(|own| Some(Sample(projection.to_local(own)?.into(), own[2])));
            points.extend(heights.filter(|own| own.0.amax() <= REACH && own.1.abs() <= 9_000.0));
            survey.elevation.rasters.extend(sheet.raster.take().map(|raster| (raster, projection.clone())));
            survey.sheets.push((sheet, projection));
        }
        survey.elevation.set_points(points);
        match survey.elevation.height(Spot::zeros()) {
            Some(height) => survey.site.elevation = (height * 100.0).round() / 100.0,
            None if survey.elevation.bounds().is_some() => survey.notes.push(
                "The elevation model has no height at the origin. Where it has none, the ground is at 0".to_owned(),
            ),
            None => {}
        }
        Ok(survey)
    }

    /// Gives every feature, and then the box that is to be built, if there is any.
    pub(crate) fn each(&mut self, take: &mut dyn FnMut(Placed)) -> Result<Option<Rect>> {
        let (mut extents, limit) = (Extents::new(), Rect::centred(Spot::repeat(self.radius.unwrap_or(REACH))));
        for (sheet, projection) in &mut self.sheets {
            let (mut far, layer, is_local) = (0, &sheet.layer, sheet.is_local);
            let mut place = |feature: Feature| {
                let Some(name) =
                    Sheet::layer_of(layer, &feature, is_local).filter(|name| !name.eq_ignore_ascii_case(SURFACE))
                else {
                    return;
                };
                let local =
                    |at: &[f64; 3]| projection.to_local(*at).filter(|at| at[0].abs().max(at[1].abs()) <= 2.0 * REACH);
                let Some(parts) = feature.parts.iter().map(|part| part.iter().map(local).collect()).collect() else {
                    return far += 1;
                };
                let Feature { id, sort, record, .. } = feature;
                let placed = Placed { layer: name.to_owned(), id, sort, parts, record, is_boundary: false };
                if limit.widened(1e-9).meets(&placed.bounds()) {
                    extents.add(&placed);
                    take(placed);
                } else {
                    far += usize::from(self.radius.is_none());
                }
            };
            match &mut sheet.features {
                Some(features) => std::mem::take(features).into_iter().for_each(&mut place),
                None => _ = layer.source.read(&mut place)?,
            }
            let note = format!("{}: {far} left out, being more than {} km from the origin", layer.source, REACH / 1e3);
            self.notes.extend((far > 0 && !self.notes.contains(&note)).then_some(note));
        }
        let bounds = extents
            .first()
            .or_else(|| self.elevation.bounds())
            .map(|own| Rect { min: own.min.sup(&limit.min), max: own.max.inf(&limit.max) });
        Ok(bounds.filter(|own| own.size().min() > 0.0))
    }

    /// The ground over a box, as heights above the origin's. All tiles of one side get the same lattice.
    pub(crate) fn relief(&self, bounds: &Rect, tile: Option<f64>) -> Option<Relief> {
        self.elevation.bounds()?;
        let coarsest = tile.map_or(bounds.size().max() / CELLS[0], |side| side / CELLS[1]);
        let step = self.elevation.spacing().min(bounds.size().max().max(1e3)).max(coarsest).max(FINEST).ceil();
        Some(Relief::sampled(bounds, step, |at| {
            self.elevation.height(at).map_or(0.0, |height| height - self.site.elevation)
        }))
    }

    /// It changes with the ground.
    pub(crate) fn ground_digest(&self) -> Option<String> {
        let relief = self.relief(&self.elevation.bounds()?, None)?;
        Some(blake3::hash(&postcard::to_allocvec(&relief).ok()?).to_string())
    }
}
