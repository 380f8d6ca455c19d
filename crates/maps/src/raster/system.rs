//! A GeoTIFF's horizontal coordinate system, whether an EPSG code names it or its keys spell it out.

use super::geo_keys::{GeoKeys, metres_in};
use crate::Crs;
use crate::error::Caused;

const MODEL_TYPE: u16 = 1024;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const DATUM: u16 = 2050;
const ELLIPSOID: u16 = 2056;
const SEMI_MAJOR_AXIS: u16 = 2057;
const SEMI_MINOR_AXIS: u16 = 2058;
const INVERSE_FLATTENING: u16 = 2059;
const PRIME_MERIDIAN_LONGITUDE: u16 = 2061;
const TO_WGS84: u16 = 2062;
const PROJECTED_SYSTEM: u16 = 3072;
const PROJECTION: u16 = 3074;
const METHOD: u16 = 3075;
const LINEAR_UNIT: u16 = 3076;
const LINEAR_UNIT_SIZE: u16 = 3077;
const FIRST_PARALLEL: u16 = 3078;
const SECOND_PARALLEL: u16 = 3079;
const AZIMUTH: u16 = 3094;
const GRID_ANGLE: u16 = 3096;
/// Writers disagree on whether a method has a natural origin, a false origin or a centre, so any of these keys will do.
const LONGITUDES: [u16; 4] = [3080, 3084, 3088, 3095];
const LATITUDES: [u16; 3] = [3081, 3085, 3089];
const EASTINGS: [u16; 3] = [3082, 3086, 3090];
const NORTHINGS: [u16; 3] = [3083, 3087, 3091];
const SCALES: [u16; 2] = [3092, 3093];

/// The values of [`MODEL_TYPE`].
const PROJECTED_MODEL: u16 = 1;
const GEOGRAPHIC_MODEL: u16 = 2;
/// The EPSG code of a classic datum is that of its geographic system and so much more.
const DATUM_CODE_OFFSET: u16 = 2000;

/// There is none if the keys say nothing of it.
pub(super) fn horizontal_system(keys: &GeoKeys) -> Caused<Option<Crs>> {
    if let Some(code) = keys.code(PROJECTED_SYSTEM) {
        let crs = Crs::epsg(code.into())?;
        // A unit beside the code overrides the code's own.
        return Ok(Some(match linear_unit(keys) {
            Some(metres) => crs.with_unit(metres),
            None => crs,
        }));
    }
    if let Some((_, rest)) = keys.citations.split_once("ESRI PE String = ") {
        let wkt = rest.split('|').next().unwrap_or_default();
        return Ok(Some(wkt.parse()?));
    }
    let is_projected = match keys.short(MODEL_TYPE) {
        Some(PROJECTED_MODEL) => true,
        Some(GEOGRAPHIC_MODEL) => false,
        _ => keys.short(PROJECTED_SYSTEM).is_some(),
    };
    if is_projected {
        let projection = projection(keys)?;
        let datum = datum(keys)?.ok_or("it names no datum")?;
        let unit = linear_unit(keys).unwrap_or(1.0);
        return Ok(Some(format!("{projection} {datum} +to_meter={unit}").parse()?));
    }
    if let Some(code) = keys.code(GEOGRAPHIC_SYSTEM) {
        return Ok(Some(Crs::epsg(code.into())?));
    }
    match datum(keys)? {
        Some(datum) => Ok(Some(format!("+proj=longlat {datum}").parse()?)),
        None => Ok(None),
    }
}

/// In metres.
fn linear_unit(keys: &GeoKeys) -> Option<f64> {
    keys.code(LINEAR_UNIT).and_then(metres_in).or_else(|| keys.double(LINEAR_UNIT_SIZE))
}

/// The PROJ parameters of the ellipsoid, its shift and the prime meridian.
fn datum(keys: &GeoKeys) -> Caused<Option<String>> {
    let code_of_datum = keys.code(DATUM).filter(|code| (6001..7000).contains(code));
    if let Some(code) = keys.code(GEOGRAPHIC_SYSTEM).or(code_of_datum.map(|code| code - DATUM_CODE_OFFSET)) {
        return Ok(Some(Crs::epsg(code.into())?.datum_parameters()));
    }
    let Some(mut parameters) = ellipsoid(keys) else { return Ok(None) };
    if let Some(shift) = keys.doubles(TO_WGS84) {
        parameters += &format!(" +towgs84={}", Vec::from_iter(shift.iter().map(f64::to_string)).join(","));
    }
    if let Some(longitude) = keys.double(PRIME_MERIDIAN_LONGITUDE).filter(|longitude| *longitude != 0.0) {
        parameters += &format!(" +pm={longitude}");
    }
    Ok(Some(parameters))
}

fn ellipsoid(keys: &GeoKeys) -> Option<String> {
    if let Some(major) = keys.double(SEMI_MAJOR_AXIS) {
        return Some(match keys.double(INVERSE_FLATTENING) {
            Some(inverse) if inverse > 0.0 => format!("+a={major} +rf={inverse}"),
            _ => format!("+a={major} +b={}", keys.double(SEMI_MINOR_AXIS).unwrap_or(major)),
        });
    }
    let name = match keys.code(ELLIPSOID)? {
        7001 => "airy",
        7004 => "bessel",
        7008 => "clrk66",
        7019 => "GRS80",
        7022 => "intl",
        7024 => "krass",
        7030 => "WGS84",
        _ => return None,
    };
    Some(format!("+ellps={name}"))
}

/// The PROJ parameters of the projection.
fn projection(keys: &GeoKeys) -> Caused<String> {
    match keys.code(PROJECTION) {
        Some(code @ 16001..=16060) => return Ok(format!("+proj=utm +zone={}", code - 16000)),
        Some(code @ 16101..=16160) => return Ok(format!("+proj=utm +zone={} +south", code - 16100)),
        _ => {}
    }
    let any_of = |alike: &[u16]| alike.iter().find_map(|key| keys.double(*key));
    let longitude = any_of(&LONGITUDES).unwrap_or(0.0);
    let latitude = any_of(&LATITUDES).unwrap_or(0.0);
    let scale = any_of(&SCALES).unwrap_or(1.0);
    let first_parallel = keys.double(FIRST_PARALLEL).unwrap_or(latitude);
    let second_parallel = keys.double(SECOND_PARALLEL).unwrap_or(first_parallel);
    let azimuth = keys.double(AZIMUTH).unwrap_or(0.0);
    let grid_angle = keys.double(GRID_ANGLE).unwrap_or(azimuth);

    let origin = format!("+lon_0={longitude} +lat_0={latitude}");
    let parallels = format!("+lat_1={first_parallel} +lat_2={second_parallel}");
    let oblique = format!("+lonc={longitude} +lat_0={latitude} +alpha={azimuth} +gamma={grid_angle} +k={scale}");
    let method = match keys.short(METHOD).ok_or("its projection has no method")? {
        1 => format!("tmerc {origin} +k={scale}"),
        3 => format!("omerc +no_uoff {oblique}"),
        7 if first_parallel != 0.0 => format!("merc +lon_0={longitude} +lat_ts={first_parallel}"),
        7 => format!("merc +lon_0={longitude} +k={scale}"),
        8 => format!("lcc {origin} {parallels}"),
        9 => format!("lcc {origin} +lat_1={latitude} +k_0={scale}"),
        10 => format!("laea {origin}"),
        11 => format!("aea {origin} {parallels}"),
        12 => format!("aeqd {origin}"),
        14 => format!("stere {origin} +k={scale}"),
        15 => format!("stere +lon_0={longitude} +lat_0={} +lat_ts={latitude} +k={scale}", 90f64.copysign(latitude)),
        16 => format!("sterea {origin} +k={scale}"),
        18 => format!("cass {origin}"),
        22 => format!("poly {origin}"),
        24 => format!("sinu +lon_0={longitude}"),
        9815 => format!("omerc {oblique}"),
        other => return Err(format!("its projection has the method {other}, which is not supported").into()),
    };
    // PROJ takes the false origin in metres, whatever the unit of the coordinates.
    let unit = linear_unit(keys).unwrap_or(1.0);
    let easting = any_of(&EASTINGS).unwrap_or(0.0) * unit;
    let northing = any_of(&NORTHINGS).unwrap_or(0.0) * unit;
    Ok(format!("+proj={method} +x_0={easting} +y_0={northing}"))
}
