//! OFF, with the prefixes ST, C, N, 4 and n, as text or big-endian binary.

use super::polygons::{Corner, Polygons, Pools, flip_v, normalize_colors};
use super::reading::{Reading, check_triangle_count};
use super::scanner::Scanner;
use super::text::{excerpt, narrow};
use crate::error::{Fault, Parsed};
use shapewright_mesh::Point;

pub(super) fn read(bytes: &[u8], reading: &mut Reading) -> Parsed<()> {
    let text = narrow(bytes);
    let mut scanner = Scanner::new(&text);
    scanner.skip_empty_lines();
    // The keyword is optional, and ModelNet glues the first count to it.
    let has_keyword = scanner.clone().word().is_some_and(|word| word.iter().any(u8::is_ascii_alphabetic));
    let four = has_keyword && scanner.take(b'4');
    let mut keyword = scanner.take_while(|byte| has_keyword && byte.is_ascii_alphabetic()).to_vec();
    if scanner.rest().get(..4).is_some_and(|rest| rest.eq_ignore_ascii_case(b"4OFF")) {
        keyword.extend(scanner.take_while(|byte| byte == b'4' || byte.is_ascii_alphabetic()));
    }
    let upper = keyword.to_ascii_uppercase();
    let prefix = upper.strip_suffix(b"OFF").or((!has_keyword).then_some(&[]));
    let prefix = prefix.ok_or_else(|| scanner.fault(format!("expected \"OFF\", found {}", excerpt(&keyword))))?;
    let has_dimension = keyword.ends_with(b"nOFF");
    let layout = Layout {
        has_dimension,
        homogeneous: four || prefix.contains(&b'4'),
        normals: prefix[..prefix.len() - usize::from(has_dimension)].contains(&b'N'),
        colors: prefix.contains(&b'C'),
        uvs: prefix.starts_with(b"ST"),
    };
    let mut body = Body::Text { scanner: scanner.clone(), by_line: true };
    if scanner.word().is_some_and(|word| word.eq_ignore_ascii_case(b"BINARY")) {
        scanner.skip_line();
        _ = (scanner.take(b'\r'), scanner.take(b'\n'));
        body = Body::Binary { bytes, at: scanner.offset() };
    }
    read_body(&mut body, &layout, bytes.len(), reading)
}

struct Layout {
    has_dimension: bool,
    homogeneous: bool,
    normals: bool,
    colors: bool,
    uvs: bool,
}

fn read_body(body: &mut Body, layout: &Layout, file_size: usize, reading: &mut Reading) -> Parsed<()> {
    if layout.has_dimension && body.count("the dimension")? != 3 {
        return Err(body.fault("only three dimensions can be read"));
    }
    let (vertex_count, face_count) = (body.count("the number of vertices")?, body.count("the number of faces")?);
    if vertex_count.saturating_add(face_count) > file_size / 2 {
        return Err(
            body.fault(format!("{vertex_count} vertices and {face_count} faces cannot fit in {file_size} bytes"))
        );
    }
    check_triangle_count(face_count)?;
    body.end_header(vertex_count + face_count)?;
    let mut pools = Pools::default();
    for _ in 0..vertex_count {
        let position = Point::new(body.float()?, body.float()?, body.float()?);
        pools.positions.push(if layout.homogeneous { position / body.float()? } else { position });
        if layout.normals {
            pools.normals.push([body.float()?, body.float()?, body.float()?].map(|c| c as f32));
        }
        // Some exporters add colours without the C, and some leave out the opacity.
        let (uv_count, color_count) = (2 * usize::from(layout.uvs), 4 * usize::from(layout.colors));
        let extra = body.optional(uv_count + color_count)?;
        let (color, uv) = extra.split_at(extra.len().saturating_sub(uv_count));
        if let Some(color) = as_color(color).filter(|_| layout.colors || color.len() <= 4) {
            pools.colors.resize(pools.positions.len() - 1, [1.0; 4]);
            pools.colors.push(color);
        }
        if let &[u, v] = uv {
            pools.uvs[0].push(flip_v(u, v));
        }
    }

    let (mut polygons, mut corners) = (Polygons::new(pools), Vec::new());
    for _ in 0..face_count {
        corners.clear();
        for _ in 0..body.count("the number of a face's vertices")? {
            let vertex = body.count("a vertex index")?;
            if vertex >= vertex_count {
                return Err(
                    body.fault(format!("a face uses vertex {vertex}, but there are only {vertex_count} vertices"))
                );
            }
            corners.push(Corner::of_vertex(vertex as u32));
        }
        let color_count =
            if matches!(body, Body::Binary { .. }) { body.count("the number of a face's colours")? } else { 0 };
        if let Some(color) = as_color(&body.optional(color_count)?) {
            let colors = &mut polygons.pools.colors;
            corners.iter_mut().for_each(|corner| corner.color = colors.len().max(vertex_count) as u32);
            colors.resize(colors.len().max(vertex_count), [1.0; 4]);
            colors.push(color);
        }
        match corners.len() {
            2 => reading.leave_out("lines"),
            _ => polygons.add(corners.iter().copied(), &[]),
        }
    }
    if matches!(body, Body::Text { scanner, .. } if scanner.has_lines(1)) {
        reading.warn(format!("ignored the text after the {face_count} faces that the header counts"));
    }
    if vertex_count > 0 && face_count == 0 {
        reading.leave_out("points");
    }
    normalize_colors(&mut polygons.pools.colors);
    let surface = polygons.finish(reading)?;
    reading.place(surface, None, None)
}

fn as_color(values: &[f64]) -> Option<[f32; 4]> {
    (values.len() >= 3).then(|| [0, 1, 2, 3].map(|i| values.get(i).map_or(1.0, |&value| value as f32)))
}

enum Body<'a> {
    /// With a line for each record, what is left on a line is optional. Without, the text is a stream of numbers.
    Text {
        scanner: Scanner<'a>,
        by_line: bool,
    },
    Binary {
        bytes: &'a [u8],
        at: usize,
    },
}

impl Body<'_> {
    fn fault(&self, cause: impl std::fmt::Display) -> Fault {
        match self {
            Self::Text { scanner, .. } => scanner.fault(cause),
            Self::Binary { at, .. } => Fault::new(format!("byte {at}"), cause),
        }
    }

    fn word(bytes: &[u8], at: &mut usize) -> Parsed<[u8; 4]> {
        let word = bytes.get(*at..).and_then(|rest| rest.first_chunk().copied());
        *at += 4;
        word.ok_or_else(|| Fault::new(format!("byte {}", bytes.len()), "the file ends early; it may be cut short"))
    }

    fn count(&mut self, what: &str) -> Parsed<usize> {
        match self {
            Self::Text { scanner, .. } => {
                scanner.skip_empty_lines();
                scanner.count(what)
            }
            Self::Binary { bytes, at } => Ok(u32::from_be_bytes(Self::word(bytes, at)?) as usize),
        }
    }

    fn float(&mut self) -> Parsed<f64> {
        match self {
            Self::Text { scanner, .. } => {
                scanner.skip_empty_lines();
                scanner.float()
            }
            Self::Binary { bytes, at } => Ok(f32::from_be_bytes(Self::word(bytes, at)?).into()),
        }
    }

    /// Passes the number of edges, which may be missing or stand on a line of its own.
    fn end_header(&mut self, records: usize) -> Parsed<()> {
        if let Self::Text { scanner, by_line } = self {
            let mut ahead = scanner.clone();
            if !ahead.has_more() && ahead.skip_empty_lines() && ahead.clone().floats::<2>().1 == 1 {
                *scanner = ahead;
            }
            *by_line = scanner.has_lines(records);
        }
        self.optional(1).map(drop)
    }

    /// The numbers that end a record: the rest of the line, or `in_binary` of them.
    fn optional(&mut self, in_binary: usize) -> Parsed<Vec<f64>> {
        match self {
            Self::Text { scanner, by_line: true } => {
                let values = std::iter::from_fn(|| scanner.try_float()).collect();
                scanner.skip_line();
                Ok(values)
            }
            _ => (0..in_binary).map(|_| self.float()).collect(),
        }
    }
}
