use super::Maps;
use super::elevation::{Elevation, Sample};
use super::layers::SURFACE;
use super::placed::{Extents, Placed};
use super::sheet::Sheet;
use crate::error::{Error, Result};
use crate::plane::{Rect, Relief, Spot};
use shapewright_maps::{Crs, Feature, Projection};
use shapewright_mesh::interrupt::checkpoint;

/// In metres from the origin. What is farther is left out.
pub(crate) const REACH: f64 = 100_000.0;
/// The most cells along a side of the ground, of a whole scene and of a tile, and their least size in metres.
const CELLS: [f64; 2] = [400.0, 200.0];
const FINEST: f64 = 1.0;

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
                "{}: it names no coordinate system that can be used, and the other maps do; say which it has",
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
                checkpoint();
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
        Ok(extents.first().or_else(|| self.elevation.bounds()).and_then(|own| own.shared(&limit)))
    }

    /// The ground over a box, as heights above the origin's. All tiles of one side get the same lattice.
    pub(crate) fn relief(&self, bounds: &Rect, tile: Option<f64>) -> Option<Relief> {
        self.elevation.bounds()?;
        let coarsest = tile.map_or(bounds.size().max() / CELLS[0], |side| side / CELLS[1]);
        let step = self.elevation.spacing().min(bounds.size().max().max(1e3)).max(coarsest).max(FINEST).ceil();
        Some(Relief::sampled(bounds, step, |at| self.elevation_at(at).map_or(0.0, |own| own - self.site.elevation)))
    }

    /// What has heights, within the radius.
    pub(crate) fn ground_bounds(&self) -> Option<Rect> {
        self.elevation.bounds()?.shared(&Rect::centred(Spot::repeat(self.radius.unwrap_or(REACH))))
    }

    /// Above the sea.
    pub(crate) fn elevation_at(&self, at: Spot) -> Option<f64> {
        self.elevation.height(at)
    }

    /// It changes with the ground.
    pub(crate) fn ground_digest(&self) -> Option<String> {
        let relief = self.relief(&self.elevation.bounds()?, None)?;
        Some(blake3::hash(&postcard::to_allocvec(&relief).ok()?).to_string())
    }
}
