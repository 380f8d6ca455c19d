use crate::error::Caused;
use crate::feature::Sink;
use crate::postgis::{self, Table};
use crate::text::decoded;
use crate::{Feature, MapError, Summary, geojson, osm, shp};
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// Where features come from. A file's format is told from its contents.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source(Store);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Store {
    File(PathBuf),
    Table(Table),
    /// Its name comes first.
    Text(String, Arc<str>),
}

fn head(path: &Path) -> Caused<Vec<u8>> {
    if !path.metadata()?.is_file() {
        return Err("this is no file".into());
    }
    let mut head = Vec::new();
    File::open(path)?.take(16).read_to_end(&mut head)?;
    Ok(head)
}

impl Source {
    /// GeoJSON or OpenStreetMap's XML, either of which may be gzipped; PBF; a Shapefile; a GeoTIFF; or a scene's JSON.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self(Store::File(path.into()))
    }

    /// GeoJSON, OpenStreetMap's XML or a scene's JSON. Its mistakes are told under `name`.
    pub fn text(name: &str, text: &str) -> Self {
        Self(Store::Text(name.to_owned(), text.into()))
    }

    /// Its path, if it is a file.
    pub fn path(&self) -> Option<&Path> {
        if let Store::File(path) = &self.0 { Some(path) } else { None }
    }

    /// Its path, if it is a TIFF, which is read as a [`Raster`](crate::Raster).
    pub fn raster(&self) -> Option<&Path> {
        self.path().filter(|path| {
            head(path).is_ok_and(|head| matches!(head[..], [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..]))
        })
    }

    /// Gives each feature in turn. One that cannot be used is counted and left out.
    pub fn read(&self, take: &mut dyn FnMut(Feature)) -> Result<Summary, MapError> {
        let mut sink = Sink { summary: Summary::default(), take };
        let read = match &self.0 {
            Store::Table(table) => Ok(postgis::read(table, &mut sink)?),
            Store::Text(_, text) => read_text(&|| Ok(Box::new(text.as_bytes())), &mut sink),
            Store::File(path) => read_file(path, &mut sink),
        };
        read.map(|()| sink.summary).map_err(|cause| MapError::new(self, cause))
    }
}

fn read_file(path: &Path, sink: &mut Sink) -> Caused<()> {
    let is_companion =
        path.extension().is_some_and(|own| ["dbf", "shx", "prj"].iter().any(|other| own.eq_ignore_ascii_case(other)));
    match &head(path)?[..] {
        _ if is_companion => shp::read(&shp::companion(path, "shp").ok_or("there is no .shp beside it")?, sink),
        [0, 0, 0x27, 0x0A, ..] => shp::read(path, sink),
        [0, 0, _, _, _, _, b'O', b'S', b'M', ..] => {
            osm::read(&|visit| osm::walk_pbf(BufReader::new(File::open(path)?), visit), sink)
        }
        [b'P', b'K', 3, 4, ..] | [b'B', b'Z', b'h', ..] => Err("this is an archive; unpack it first".into()),
        _ => read_text(&|| Ok(Box::new(File::open(path)?)), sink),
    }
}

fn read_text<'a>(open: &dyn Fn() -> std::io::Result<Box<dyn Read + 'a>>, sink: &mut Sink) -> Caused<()> {
    let mut text = decoded(open()?)?;
    match text.fill_buf()?.trim_ascii_start().first() {
        Some(b'{' | b'[') => geojson::read(text, sink),
        Some(b'<') => osm::read(&|visit| osm::walk_xml(decoded(open()?)?, visit), sink),
        Some(_) => {
            Err("this is none of GeoJSON, a Shapefile, OpenStreetMap's XML or PBF, a GeoTIFF and a scene's JSON".into())
        }
        None => Err("it is empty".into()),
    }
}

impl std::str::FromStr for Source {
    type Err = MapError;

    /// Reads a path, or a table of PostGIS as `postgres://USER@HOST/DATABASE#TABLE`.
    fn from_str(text: &str) -> Result<Self, MapError> {
        Ok(if Table::is_meant(text) { Self(Store::Table(Table::parse(text)?)) } else { Self::file(text) })
    }
}

impl std::fmt::Display for Source {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.0 {
            Store::File(path) => path.display().fmt(f),
            Store::Table(table) => table.fmt(f),
            Store::Text(name, _) => f.write_str(name),
        }
    }
}
