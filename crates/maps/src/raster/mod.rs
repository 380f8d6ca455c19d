//! Elevation from a GeoTIFF.

mod band;
mod geo_keys;
mod grid;
mod height_scale;
mod system;
mod zstd;

pub use grid::Raster;

type Tiff = tiff::decoder::Decoder<std::io::BufReader<std::fs::File>>;
