//! Shapefiles, with their attributes (.dbf), coordinate system (.prj) and encoding (.cpg).

use crate::error::Caused;
use crate::feature::Sink;
use crate::{Coordinates, Feature, Record, Sort};
use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use shapefile::dbase::encoding::EncodingRs;
use shapefile::dbase::{FieldValue, ReaderBuilder};
use shapefile::{Shape, ShapeReader};
use std::fs::File;
use std::io::{BufReader, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

/// In bytes, how much of a file is looked at.
const HEAD: u64 = 1 << 20;
/// The first byte of a deleted row of a .dbf.
const DELETED: u8 = b'*';

/// The file beside it with another extension, in any letter case.
pub(crate) fn companion(path: &Path, extension: &str) -> Option<PathBuf> {
    let wanted = path.with_extension(extension);
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let is_it = |own: &PathBuf| own.file_name().zip(wanted.file_name()).is_some_and(|(a, b)| a.eq_ignore_ascii_case(b));
    let other = || folder.read_dir().ok()?.flatten().map(|entry| entry.path()).filter(is_it).min();
    if wanted.is_file() { Some(wanted.clone()) } else { other().filter(|path| path.is_file()) }
}

fn text_beside(path: &Path, extension: &str) -> Caused<Option<String>> {
    let (Some(path), mut text) = (companion(path, extension), String::new()) else { return Ok(None) };
    crate::text::decoded(File::open(path)?)?.take(HEAD).read_to_string(&mut text)?;
    Ok(Some(text.trim().to_owned()).filter(|text| !text.is_empty()))
}

/// That which is named, or else UTF-8 if the first records are that.
fn encoding(table: &Path) -> Caused<&'static Encoding> {
    let name = text_beside(table, "cpg")?.unwrap_or_default().to_lowercase();
    let number = name.trim_start_matches(|c: char| !c.is_ascii_digit());
    let by_page = [("65001", "utf-8"), ("932", "shift_jis"), ("936", "gbk"), ("949", "euc-kr"), ("950", "big5")];
    let page = by_page
        .iter()
        .find(|(page, _)| *page == number)
        .map_or(format!("windows-{number}"), |(_, label)| label.to_string());
    let mut head = Vec::new();
    File::open(table)?.take(HEAD).read_to_end(&mut head)?;
    let records = head.get(8..10).and_then(|size| head.get(usize::from(u16::from_le_bytes([size[0], size[1]]))..));
    let is_utf8 = str::from_utf8(records.unwrap_or_default()).err().is_none_or(|error| error.error_len().is_none());
    let named = [name.clone(), page, format!("iso{number}")]
        .into_iter()
        .find_map(|label| Encoding::for_label(label.as_bytes()));
    Ok(named.unwrap_or(if is_utf8 { UTF_8 } else { WINDOWS_1252 }))
}

pub(crate) fn read(path: &Path, sink: &mut Sink) -> Caused<()> {
    let crs = text_beside(path, "prj")?.map(|text| text.parse()).transpose();
    sink.summary.crs = crs.map_err(|error| format!("its .prj: {error}"))?;
    let open = |path: &Path| File::open(path).map(BufReader::new);
    let mut shapes = match companion(path, "shx") {
        Some(index) => ShapeReader::with_shx(open(path)?, open(&index)?),
        None => ShapeReader::new(open(path)?),
    }?;
    let mut table = match companion(path, "dbf") {
        Some(path) => Some(Table::open(&path).map_err(|error| format!("its .dbf: {error}"))?),
        None => None,
    };
    for (index, shape) in shapes.iter_shapes().enumerate() {
        let id = (index + 1).to_string();
        let shape = shape.map_err(|error| format!("shape {id}: {error}; it may be cut short"))?;
        let row = match &mut table {
            Some(table) => table.row(index),
            None => Ok(Some(Record::default())),
        };
        match (geometry(&shape), row) {
            (_, Ok(None)) => sink.skip(&id, "its row of the .dbf is marked as deleted"),
            (None, _) => sink.skip(&id, "it has no points, lines or polygons"),
            (_, Err(error)) => sink.skip(&id, &format!("its row of the .dbf cannot be read: {error}")),
            (Some((sort, parts)), Ok(Some(record))) => sink.give(Feature::new(id, sort, parts, record)),
        }
    }
    Ok(())
}

/// A .dbf, which has a row for each shape.
struct Table {
    reader: shapefile::dbase::Reader<BufReader<File>>,
    /// The same file. The reader skips a deleted row without a word, so the marks are read from this.
    marks: File,
}

impl Table {
    fn open(path: &Path) -> Caused<Self> {
        let builder = ReaderBuilder::new().with_encoding(EncodingRs::from(encoding(path)?));
        Ok(Self { reader: builder.build(BufReader::new(File::open(path)?))?, marks: File::open(path)? })
    }

    /// There is none if it is deleted. A row is found by its place, so one that cannot be read shifts no other.
    fn row(&mut self, index: usize) -> Caused<Option<Record>> {
        let header = self.reader.header();
        if index >= header.num_records as usize {
            return Err(format!("there are only {} rows", header.num_records).into());
        }
        let start = u64::from(header.offset_to_first_record) + index as u64 * u64::from(header.size_of_record);
        let mut mark = [0];
        self.marks.seek(SeekFrom::Start(start))?;
        self.marks.read_exact(&mut mark)?;
        if mark == [DELETED] {
            return Ok(None);
        }
        self.reader.seek(index)?;
        let fields = self.reader.iter_records().next().transpose()?;
        Ok(Some(record(fields.into_iter().flatten())))
    }
}

fn record(row: impl Iterator<Item = (String, FieldValue)>) -> Record {
    let (mut fields, mut record) = (Vec::from_iter(row), Record::default());
    fields.sort_by(|a, b| a.0.cmp(&b.0));
    for (name, value) in fields {
        let text = match value {
            FieldValue::Character(Some(text)) | FieldValue::Memo(text) => text,
            FieldValue::Numeric(Some(number)) | FieldValue::Currency(number) | FieldValue::Double(number) => {
                number.to_string()
            }
            FieldValue::Float(Some(number)) => number.to_string(),
            FieldValue::Integer(number) => number.to_string(),
            FieldValue::Logical(Some(truth)) => truth.to_string(),
            FieldValue::Date(Some(date)) => format!("{}-{:02}-{:02}", date.year(), date.month(), date.day()),
            _ => continue,
        };
        record.set(&name, &text);
    }
    record
}

fn geometry(shape: &Shape) -> Option<(Sort, Vec<Vec<Coordinates>>)> {
    // The types of points with and without heights share no trait that gives a height.
    macro_rules! parts {
        ($parts:expr, $height:expr) => {
            $parts
                .into_iter()
                .map(|part| part.iter().map(|point| [point.x, point.y, $height(point)]).collect())
                .collect()
        };
    }
    fn none<T>(_: &T) -> f64 {
        f64::NAN
    }
    let z = |point: &shapefile::PointZ| point.z;
    Some(match shape {
        Shape::Point(point) => (Sort::Points, parts!([[*point]], none)),
        Shape::PointM(point) => (Sort::Points, parts!([[*point]], none)),
        Shape::PointZ(point) => (Sort::Points, parts!([[*point]], z)),
        Shape::Multipoint(own) => (Sort::Points, parts!([own.points()], none)),
        Shape::MultipointM(own) => (Sort::Points, parts!([own.points()], none)),
        Shape::MultipointZ(own) => (Sort::Points, parts!([own.points()], z)),
        Shape::Polyline(own) => (Sort::Lines, parts!(own.parts(), none)),
        Shape::PolylineM(own) => (Sort::Lines, parts!(own.parts(), none)),
        Shape::PolylineZ(own) => (Sort::Lines, parts!(own.parts(), z)),
        Shape::Polygon(own) => (Sort::Area, parts!(own.rings().iter().map(|ring| ring.points()), none)),
        Shape::PolygonM(own) => (Sort::Area, parts!(own.rings().iter().map(|ring| ring.points()), none)),
        Shape::PolygonZ(own) => (Sort::Area, parts!(own.rings().iter().map(|ring| ring.points()), z)),
        Shape::NullShape | Shape::Multipatch(_) => return None,
    })
}
