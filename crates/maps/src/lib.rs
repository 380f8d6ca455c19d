//! Reads GIS data, and projects it to local metres.
//!
//! A [`Source`] gives its features one at a time, so that a large one is never all in memory.
//!
//! ```
//! use shapewright_maps::{Crs, Projection, Source};
//!
//! let point = r#"{"type":"Feature","properties":{"HEIGHT":"12,5"},"geometry":{"type":"Point","coordinates":[13.4,52.501]}}"#;
//! let mut features = Vec::new();
//! Source::text("mast", point).read(&mut |feature| features.push(feature))?;
//! let [_, south] = Projection::new(&Crs::wgs84(), [13.4, 52.5])?.to_local(features[0].parts[0][0]).unwrap();
//! assert_eq!((south.round(), features[0].record.number("height")), (-111.0, Some(12.5)));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod crs;
mod datum;
mod error;
mod feature;
mod geojson;
mod osm;
mod postgis;
mod raster;
mod record;
mod shp;
mod source;
#[cfg(test)]
mod tests;
mod text;

pub use crs::{Crs, Projection};
pub use error::MapError;
pub use feature::{Coordinates, Feature, Sort, Summary};
pub use postgis::{ShapeRow, ShapeTable};
pub use raster::Raster;
pub use record::{Record, number_in};
pub use source::Source;
