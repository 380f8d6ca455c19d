//! STL, binary or text. Vertices at the same position are shared.

use super::polygons::{ABSENT, Corner, Polygons, Pools};
use super::reading::{Reading, check_triangle_count, from_srgb};
use super::scanner::Scanner;
use super::text::narrow;
use crate::error::{Fault, Parsed};
use shapewright_mesh::{Mesh, Point, Surface, Transform, Welder, weld_triangles};
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::path::Path;

const HEADER: usize = 84;
const RECORD: usize = 50;
/// In bytes.
const MIN_STREAMED: u64 = 1 << 20;

pub(super) fn read(bytes: &[u8], reading: &mut Reading) -> Parsed<()> {
    let declared = bytes.get(80..).and_then(|rest| rest.first_chunk()).map(|count| u32::from_le_bytes(*count) as usize);
    let held = bytes.len().saturating_sub(HEADER) / RECORD;
    let fills_the_file = bytes.len() == HEADER + held * RECORD;
    // Many binary files also start with "solid", so the size and the bytes decide.
    if !(declared == Some(held) && fills_the_file) && is_text(bytes) {
        return read_text(&narrow(bytes), reading);
    }
    let count = match declared {
        None => return Err(Fault::new(format!("byte {}", bytes.len()), "the file ends within its header")),
        // Exporters that write to a stream never come back to fill in the count.
        Some(0) if fills_the_file => held,
        Some(count) if count <= held => count,
        Some(count) => {
            let cause =
                format!("the header promises {count} triangles, but the file holds {held}; it may be cut short");
            return Err(Fault::new("byte 80", cause));
        }
    };
    if count < held {
        reading.warn(format!(
            "ignored {} bytes after the {count} triangles that the header counts",
            (held - count) * RECORD
        ));
    }
    check_triangle_count(count)?;
    read_binary(&bytes[..HEADER], &bytes[HEADER..].as_chunks().0[..count], reading)
}

/// Refuses a binary file of this size if it has too many triangles, which spares reading gigabytes.
pub(super) fn check_header(path: &Path, size: u64) -> std::io::Result<()> {
    let mut header = Vec::new();
    File::open(path)?.take(HEADER as u64).read_to_end(&mut header)?;
    let count = header.get(80..).and_then(|rest| rest.first_chunk()).map_or(0, |count| u32::from_le_bytes(*count));
    let is_binary = size == HEADER as u64 + u64::from(count) * RECORD as u64;
    check_triangle_count(if is_binary { count as usize } else { 0 }).map_err(|fault| std::io::Error::other(fault.cause))
}

fn is_text(bytes: &[u8]) -> bool {
    let start = narrow(&bytes[..bytes.len().min(1024)]);
    let mut scanner = Scanner::new(&start);
    let opens = scanner.skip_empty_lines()
        && scanner
            .rest()
            .get(..5)
            .is_some_and(|word| word.eq_ignore_ascii_case(b"solid") || word.eq_ignore_ascii_case(b"facet"));
    opens && start.iter().skip(80).all(|&byte| byte >= b'\t')
}

/// Reads a large, faultless binary file without colours piece by piece. Memory to hold it whole costs more time than
/// all the rest. Any other file gives `None`, and is left to [`read`].
pub(super) fn stream(path: &Path) -> Option<Mesh> {
    let bytes_at = |start: usize, length: usize| {
        let (mut file, mut bytes) = (File::open(path).ok()?, Vec::with_capacity(length));
        file.seek(SeekFrom::Start(start as u64)).ok()?;
        (file.take(length as u64).read_to_end(&mut bytes).ok()? == length).then_some(bytes)
    };
    let size = path.metadata().ok().filter(|file| file.is_file() && file.len() > MIN_STREAMED)?.len();
    let count = u32::from_le_bytes(*bytes_at(80, 4)?.first_chunk()?) as usize;
    if size != (HEADER + count * RECORD) as u64 || check_triangle_count(count).is_err() {
        return None;
    }
    let fetch = |range: Range<usize>| {
        let is_plain = |bytes: &Vec<u8>| bytes.as_chunks::<RECORD>().0.iter().all(|record| record[48..] == [0, 0]);
        let bytes = bytes_at(HEADER + range.start * RECORD, range.len() * RECORD).filter(is_plain).ok_or(())?;
        Ok::<_, ()>((0..range.len()).map(move |index| corners(&bytes.as_chunks().0[index])))
    };
    weld_triangles(count, fetch).ok().and_then(|(positions, triangles)| Mesh::new(positions, triangles).ok())
}

fn corners(record: &[u8; RECORD]) -> [Point; 3] {
    let at = |i: usize| f64::from(f32::from_le_bytes(record.as_chunks().0[i]));
    [Point::new(at(3), at(4), at(5)), Point::new(at(6), at(7), at(8)), Point::new(at(9), at(10), at(11))]
}

fn read_binary(header: &[u8], records: &[[u8; RECORD]], reading: &mut Reading) -> Parsed<()> {
    let (positions, triangles) = weld_triangles(records.len(), |range| Parsed::Ok(records[range].iter().map(corners)))?;

    // Materialise marks its header and clears the top bit for a colour. VisCAM sets it, and puts blue first.
    let by_materialise = memchr::memmem::find(header, b"COLOR=").is_some();
    let attribute = |record: &[u8; RECORD]| {
        Some(u16::from_le_bytes([record[48], record[49]])).filter(|bits| (bits >> 15 == 0) == by_materialise)
    };
    if !records.iter().filter_map(attribute).any(|bits| bits & 0x7FFF != 0) {
        let surface = Surface::new(reading.mesh(positions, triangles)?);
        return reading.place(surface, None, None);
    }
    let color = |bits: u16| {
        let [low, middle, high] = [0, 5, 10].map(|shift| f32::from(bits >> shift & 31) / 31.0);
        from_srgb(if by_materialise { [low, middle, high, 1.0] } else { [high, middle, low, 1.0] })
    };
    let mut polygons =
        Polygons::new(Pools { positions, colors: (0..1 << 15).map(color).collect(), ..Pools::default() });
    for (triangle, record) in triangles.iter().zip(records) {
        let color = attribute(record).map_or(ABSENT, |bits| u32::from(bits & 0x7FFF));
        polygons.add(triangle.map(|position| Corner { color, ..Corner::at(position) }), &[]);
    }
    let surface = polygons.finish(reading)?;
    reading.place(surface, None, None)
}

fn read_text(text: &[u8], reading: &mut Reading) -> Parsed<()> {
    let mut scanner = Scanner::new(text);
    let mut solid = TextSolid::new(String::new());
    let mut closed = false;
    while scanner.skip_empty_lines() {
        let word = scanner.take_while(|byte| byte > b' ');
        let is = |keyword: &[u8]| word.eq_ignore_ascii_case(keyword);
        if is(b"vertex") {
            let mut number =
                || if scanner.skip_empty_lines() { scanner.float() } else { Err(scanner.unexpected("a number")) };
            solid.corners.push(solid.welder.index_of(Point::new(number()?, number()?, number()?)));
        } else if is(b"endloop") || is(b"endfacet") || is(b"facet") {
            if matches!(solid.corners.len() - solid.ends[solid.ends.len() - 1], 1 | 2) {
                return Err(scanner.fault("a facet has fewer than three vertices"));
            }
            solid.ends.extend((solid.ends.last() != Some(&solid.corners.len())).then_some(solid.corners.len()));
            closed = false;
        } else if is(b"solid") {
            let line = scanner.clone().name();
            // Where the whole file is one line, the name ends at the first facet.
            let one_line = line.to_ascii_lowercase().find("facet normal");
            let name = one_line.map_or_else(|| scanner.name(), |end| line[..end].trim().to_owned());
            std::mem::replace(&mut solid, TextSolid::new(name)).place(reading)?;
        } else if is(b"endsolid")
            || is(b"end") && scanner.clone().word().is_some_and(|w| w.eq_ignore_ascii_case(b"solid"))
        {
            scanner.skip_line();
            closed = true;
        }
    }
    if !closed {
        // Some exporters leave out "endsolid", but none stops within a facet.
        if !text.trim_ascii_end().to_ascii_lowercase().ends_with(b"endfacet") {
            return Err(scanner.unexpected("\"endsolid\""));
        }
        reading.warn("the file has no final \"endsolid\", so it may be cut short");
    }
    solid.place(reading)
}

struct TextSolid {
    name: String,
    welder: Welder,
    corners: Vec<u32>,
    /// Where facets end among the corners, after a zero.
    ends: Vec<usize>,
}

impl TextSolid {
    fn new(name: String) -> Self {
        Self { name, welder: Welder::with_capacity(0), corners: Vec::new(), ends: vec![0] }
    }

    fn place(self, reading: &mut Reading) -> Parsed<()> {
        let (positions, mut triangles) = (self.welder.into_positions(), Vec::new());
        for facet in self.ends.windows(2) {
            shapewright_mesh::triangulate_polygon(&positions, &self.corners[facet[0]..facet[1]], &mut triangles);
        }
        let named = !self.name.is_empty() && !triangles.is_empty();
        let node = named.then(|| reading.add_node(&self.name, None, &Transform::identity())).transpose()?;
        let surface = Surface::new(reading.mesh(positions, triangles)?);
        reading.place(surface, node, None)
    }
}
