use crate::error::{Error, Result};
use shapewright_maps::{Crs, Source};

/// The maps that a generator builds on.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Maps {
    /// Each is read in its own coordinate system.
    pub layers: Vec<MapLayer>,
    /// The system of those that name none.
    pub crs: Option<Crs>,
    /// The longitude and latitude that become the scene's origin, or for plain metres, x and y. It is usually the middle.
    pub origin: Option<[f64; 2]>,
    /// In metres. Only the square that reaches so far from the origin is built.
    pub radius: Option<f64>,
}

/// An origin or a radius that is no number is refused when it is used.
impl Eq for Maps {}

/// One map.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct MapLayer {
    /// The symbol of all its features. Without one, each is sorted by its geometry and its record.
    pub symbol: Option<String>,
    /// Where it is.
    pub source: Source,
}

impl std::str::FromStr for MapLayer {
    type Err = Error;

    /// Reads a [`Source`], which may follow a symbol and `=`.
    fn from_str(text: &str) -> Result<Self> {
        let is_symbol =
            |name: &str| name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        let named = text.split_once('=').filter(|(name, _)| is_symbol(name) && !std::path::Path::new(text).exists());
        Ok(Self {
            symbol: named.map(|(name, _)| name.to_owned()),
            source: named.map_or(text, |(_, source)| source).parse()?,
        })
    }
}
