use super::mtl::Materials;
use crate::error::Parsed;
use crate::limits::MAX_TRIANGLES;
use crate::read::polygons::{ABSENT, Corner, Polygons, Pools, flip_v, normalize_colors};
use crate::read::reading::{Reading, check_triangle_count};
use crate::read::scanner::Scanner;
use crate::read::text::narrow;
use rustc_hash::FxHashMap;
use shapewright_mesh::{Point, Transform};

const SHORTEST_FACE: &str = "f 1 2 3\n";

/// Faces in a row with the same object, group and material.
#[derive(Clone, Default)]
struct Run {
    first_face: usize,
    object: String,
    group: String,
    material: Option<String>,
}

/// A file's statements. Faces may name vertices that come later, so they are resolved afterwards.
#[derive(Default)]
struct Statements {
    pools: Pools,
    positions: Vec<u32>,
    /// The UV and normal of each corner, as far as any has one.
    attributes: Vec<[u32; 2]>,
    face_sizes: Vec<u32>,
    /// The highest position index, with where it stands.
    highest: Option<(u32, usize)>,
    runs: Vec<Run>,
    material_files: Vec<String>,
}

pub(in crate::read) fn read(bytes: &[u8], stem: &str, reading: &mut Reading) -> Parsed<()> {
    let text = narrow(bytes);
    // The two first bytes of a Windows object file name its processor.
    if matches!(
        bytes,
        [0x64, 0x86 | 0xAA, ..] | [0x4C, 0x01, ..] | [0, 0, 0xFF, 0xFF, ..] | [0x7F, b'E', b'L', b'F', ..]
    ) {
        reading.leave_out("compiled code");
        return Ok(());
    }
    // Counting the faces takes a fraction of the time that parsing them does.
    if text.len() / SHORTEST_FACE.len() > MAX_TRIANGLES {
        check_triangle_count(memchr::memmem::find_iter(&text, b"\nf ").take(MAX_TRIANGLES + 1).count())?;
    }
    let Statements { mut pools, positions, attributes, face_sizes, runs, material_files, .. } = parse(&text, reading)?;
    normalize_colors(&mut pools.colors);
    let mut materials = Materials::new(&material_files, stem, runs.iter().any(|run| run.material.is_some()), reading);
    let (mut polygons, mut nodes, mut next) = (Polygons::new(pools), FxHashMap::default(), 0);
    for (index, run) in runs.iter().enumerate() {
        let sizes = &face_sizes[run.first_face..runs.get(index + 1).map_or(face_sizes.len(), |next| next.first_face)];
        if sizes.is_empty() {
            continue;
        }
        for &size in sizes {
            let corner = |i: usize| {
                let [uv, normal] = attributes.get(i).copied().unwrap_or([ABSENT; 2]);
                Corner { position: positions[i], normal, uvs: [uv, ABSENT], color: positions[i] }
            };
            polygons.add((next..next + size as usize).map(corner), &[]);
            next += size as usize;
        }
        let mut node = None;
        for name in [&run.object, &run.group].into_iter().filter(|name| !name.is_empty()) {
            node = Some(match nodes.get(&(node, name)) {
                Some(&known) => known,
                None => *nodes.entry((node, name)).or_insert(reading.add_node(name, node, &Transform::identity())?),
            });
        }
        let material = run.material.as_deref().map(|name| materials.index_of(name, reading));
        let surface = polygons.finish(reading)?;
        reading.place(surface, node, material)?;
    }
    Ok(())
}

fn parse(text: &[u8], reading: &mut Reading) -> Parsed<Statements> {
    let mut file = Statements { runs: vec![Run::default()], ..Statements::default() };
    let (mut scanner, mut has_lines) = (Scanner::new(text), false);
    while scanner.skip_empty_lines() {
        match scanner.take_while(|byte| byte > b' ') {
            b"v" | b"V" => file.vertex(&mut scanner)?,
            b"f" | b"F" | b"fo" => has_lines |= file.face(&mut scanner)? < 3,
            word => match word.to_ascii_lowercase().as_slice() {
                b"vt" => file.pools.uvs[0].push(flip_v(scanner.float()?, scanner.try_float().unwrap_or(0.0))),
                b"vn" => {
                    file.pools.normals.push([scanner.float()?, scanner.float()?, scanner.float()?].map(|c| c as f32))
                }
                b"o" => {
                    let run = file.new_run();
                    (run.object, run.group) = (scanner.name(), String::new());
                }
                b"g" => file.new_run().group = scanner.name(),
                b"usemtl" => file.new_run().material = Some(scanner.name()).filter(|name| !name.is_empty()),
                b"mtllib" => file.material_files.push(scanner.name()),
                b"l" => has_lines = true,
                b"curv" | b"surf" => reading.leave_out("free-form curves or patches"),
                _ => {}
            },
        }
        scanner.skip_line();
    }
    let count = file.pools.positions.len();
    match file.highest {
        Some((index, offset)) if index as usize >= count => {
            let written = Scanner::new(&text[offset..]).try_integer().unwrap_or_default();
            return Err(
                scanner.fault_at(offset, format!("a face uses vertex {written}, but there are only {count} vertices"))
            );
        }
        _ if has_lines => reading.leave_out("lines"),
        _ if count > 0 => reading.leave_out("points"),
        _ if text.contains(&0) => return Err(scanner.fault_at(0, "this is binary data, and OBJ is text")),
        _ => {}
    }
    Ok(file)
}

impl Statements {
    fn new_run(&mut self) -> &mut Run {
        let (last, first_face) = (self.runs.len() - 1, self.face_sizes.len());
        if self.runs[last].first_face < first_face {
            self.runs.push(Run { first_face, ..self.runs[last].clone() });
        }
        let last = self.runs.len() - 1;
        &mut self.runs[last]
    }

    #[inline]
    fn vertex(&mut self, scanner: &mut Scanner) -> Parsed<()> {
        let position = Point::new(scanner.float()?, scanner.float()?, scanner.float()?);
        if let ([red, green, blue, alpha], count @ 3..) = scanner.floats() {
            self.pools.colors.resize(self.pools.positions.len(), [1.0; 4]);
            self.pools.colors.push([red, green, blue, if count == 4 { alpha } else { 1.0 }].map(|c| c as f32));
        }
        self.pools.positions.push(position);
        Ok(())
    }

    /// Reads a face, and gives its number of corners.
    #[inline]
    fn face(&mut self, scanner: &mut Scanner) -> Parsed<u32> {
        // Indices count from one, or back from the latest if they are negative.
        let resolve =
            |index: i64, count: usize| u32::try_from(if index < 0 { count as i64 + index } else { index - 1 }).ok();
        let mut size = 0;
        while scanner.has_more() {
            let offset = scanner.offset();
            let written = scanner.try_integer().ok_or_else(|| scanner.unexpected("a vertex index"))?;
            let count = self.pools.positions.len();
            let position = resolve(written, count).ok_or_else(|| {
                scanner.fault(format!(
                    "a face uses vertex {written}, but vertices count from 1 and there are {count} so far"
                ))
            })?;
            if self.highest.is_none_or(|(highest, _)| position > highest) {
                self.highest = Some((position, offset));
            }
            if scanner.rest().first() == Some(&b'/') {
                let mut attribute = |count| {
                    scanner.take(b'/').then(|| resolve(scanner.try_integer()?, count)).flatten().unwrap_or(ABSENT)
                };
                let attributes = [attribute(self.pools.uvs[0].len()), attribute(self.pools.normals.len())];
                self.attributes.resize(self.positions.len(), [ABSENT; 2]);
                self.attributes.push(attributes);
            }
            self.positions.push(position);
            size += 1;
        }
        if size < 3 && scanner.rest().is_empty() {
            return Err(scanner.unexpected("a vertex index"));
        }
        self.face_sizes.push(size);
        Ok(size)
    }
}
