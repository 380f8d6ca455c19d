use super::header::{Element, Encoding, Header, Property, Scalar};
use super::values::{Binary, Text, Values};
use crate::error::{Fault, Parsed};
use crate::read::polygons::{Corner, Polygons, Pools, flip_v, is_proper, normalize_colors, strip};
use crate::read::reading::{Reading, check_triangle_count};
use crate::read::scanner::Scanner;
use crate::read::text::narrow;
use shapewright_mesh::interrupt::light_checkpoint;
use shapewright_mesh::{Material, Point, Surface, Texture, triangulate_polygon};

/// The names that exporters give each value. A record is read into an array with a slot for each.
const SLOTS: [&[&str]; 13] = [
    &["x"],
    &["y"],
    &["z"],
    &["nx", "normal_x"],
    &["ny", "normal_y"],
    &["nz", "normal_z"],
    &["s", "u", "texture_u", "texture_s"],
    &["t", "v", "texture_v", "texture_t"],
    &["red", "r", "diffuse_red"],
    &["green", "g", "diffuse_green"],
    &["blue", "b", "diffuse_blue"],
    &["alpha", "a", "diffuse_alpha"],
    &["texnumber"],
];
const NORMAL: usize = 3;
const UV: usize = 6;
const COLOR: usize = 8;
const TEXTURE: usize = 12;
const IGNORED: usize = SLOTS.len();

pub(in crate::read) fn read(bytes: &[u8], reading: &mut Reading) -> Parsed<()> {
    // Narrowing would take the final zeros from a binary body.
    let is_binary = memchr::memmem::find(&bytes[..bytes.len().min(4096)].to_ascii_lowercase(), b" binary_").is_some();
    let text = if is_binary { bytes.into() } else { narrow(bytes) };
    let mut scanner = Scanner::new(&text);
    let header = Header::parse(&mut scanner)?;
    let has = |names: &[&str]| header.elements.iter().any(|e| e.count > 0 && names.contains(&e.name.as_str()));
    if !has(&["face", "tristrips"]) {
        if has(&["vertex"]) {
            reading.leave_out(if has(&["edge"]) { "lines" } else { "points" });
        }
        return Ok(());
    }
    // A count that the file cannot hold is damage, and is told as that.
    let faces = header.elements.iter().filter(|element| element.name == "face" && element.count <= bytes.len());
    faces.map(|element| element.count).try_for_each(check_triangle_count)?;
    let (file_size, records) = (bytes.len(), header.elements.iter().fold(0usize, |sum, e| sum.saturating_add(e.count)));
    let read = |rest: &[u8]| match header.encoding {
        Encoding::Text => {
            Body::read(&header, &mut Text { by_line: scanner.has_lines(records), scanner: scanner.clone() })
        }
        Encoding::LittleEndian => Body::read(&header, &mut Binary::<false> { file_size, rest }),
        Encoding::BigEndian => Body::read(&header, &mut Binary::<true> { file_size, rest }),
    };
    // A line end after the header is the body's first byte, unless the body makes sense only without it.
    let after_blank_line = scanner.rest().strip_prefix(b"\n").or(scanner.rest().strip_prefix(b"\r\n"));
    let body = match read(scanner.rest()) {
        Ok(body) if !body.has_excess => body,
        first => after_blank_line.and_then(|rest| read(rest).ok()).filter(|body| !body.has_excess).map_or(first, Ok)?,
    };
    if body.has_excess {
        reading.warn("ignored the data after all that the header counts");
    }
    body.place(&header.textures, reading)
}

#[derive(Default)]
struct Body {
    pools: Pools,
    corners: Vec<u32>,
    face_sizes: Vec<u32>,
    /// MeshLab's UVs, for each corner.
    corner_uvs: Vec<[f32; 2]>,
    face_colors: Vec<[f32; 4]>,
    face_textures: Vec<usize>,
    has_excess: bool,
}

/// One element's records, read one at a time.
struct Record<'a> {
    fields: Vec<(&'a Property, usize)>,
    slots: [f64; IGNORED + 1],
    indices: Vec<f64>,
    uvs: Vec<f64>,
    /// What a colour's values are divided by, where its type says more than they do.
    color_scale: f64,
}

/// Lists go to these slots.
const INDEX_LIST: usize = 0;
const UV_LIST: usize = 1;

impl<'a> Record<'a> {
    fn new(element: &'a Element) -> Self {
        let slot = |property: &Property| match (property.length, property.name.as_str()) {
            (None, name) => SLOTS.iter().position(|names| names.contains(&name)).unwrap_or(IGNORED),
            (_, "vertex_indices" | "vertex_index" | "vertex_ids" | "indices" | "vertices") => INDEX_LIST,
            (_, "texcoord") => UV_LIST,
            _ => IGNORED,
        };
        let fields: Vec<_> = element.properties.iter().map(|property| (property, slot(property))).collect();
        let color_scale = match fields.iter().find(|(_, slot)| *slot == COLOR).map(|(property, _)| property.scalar) {
            Some(Scalar::U8) => 255.0,
            Some(Scalar::U16) => 65535.0,
            _ => 1.0,
        };
        let mut slots = [0.0; IGNORED + 1];
        slots[COLOR + 3] = color_scale;
        Self { fields, slots, indices: Vec::new(), uvs: Vec::new(), color_scale }
    }

    fn has(&self, slot: usize) -> bool {
        self.fields.iter().any(|&(property, found)| found == slot && property.length.is_none())
    }

    #[inline(always)]
    fn read(&mut self, values: &mut impl Values) -> Parsed<()> {
        self.indices.clear();
        self.uvs.clear();
        for &(property, slot) in &self.fields {
            let Some(length) = property.length else {
                self.slots[slot] = values.next(property.scalar)?;
                continue;
            };
            for _ in 0..values.next(length)? as usize {
                let value = values.next(property.scalar)?;
                match slot {
                    INDEX_LIST => self.indices.push(value),
                    UV_LIST => self.uvs.push(value),
                    _ => {}
                }
            }
        }
        values.end_record();
        Ok(())
    }

    fn color(&self) -> [f32; 4] {
        [0, 1, 2, 3].map(|channel| (self.slots[COLOR + channel] / self.color_scale) as f32)
    }
}

impl Body {
    fn read(header: &Header, values: &mut impl Values) -> Parsed<Self> {
        let mut body = Self::default();
        let vertex_count = header.elements.iter().filter(|e| e.name == "vertex").map(|e| e.count).sum();
        for element in header.elements.iter().filter(|element| !element.properties.is_empty()) {
            let mut record = Record::new(element);
            match element.name.as_str() {
                "vertex" => body.read_vertices(element.count, &mut record, values)?,
                "face" | "tristrips" => body.read_faces(element, vertex_count, &mut record, values)?,
                _ => (0..element.count).try_for_each(|_| record.read(values))?,
            }
        }
        match body.pools.positions.len() == vertex_count {
            true => Ok(Self { has_excess: values.has_more(), ..body }),
            false => Err(Fault::new("header", "the vertices have no properties")),
        }
    }

    fn read_vertices(&mut self, count: usize, record: &mut Record, values: &mut impl Values) -> Parsed<()> {
        if !(record.has(0) && record.has(1)) {
            return Err(Fault::new("header", "the vertices have no properties x and y"));
        }
        let (has_normals, has_uvs, has_colors) = (record.has(NORMAL), record.has(UV), record.has(COLOR));
        self.pools.positions.reserve(count);
        for _ in 0..count {
            light_checkpoint();
            record.read(values)?;
            let slots = &record.slots;
            self.pools.positions.push(Point::new(slots[0], slots[1], slots[2]));
            if has_normals {
                self.pools.normals.push([0, 1, 2].map(|axis| slots[NORMAL + axis] as f32));
            }
            if has_uvs {
                self.pools.uvs[0].push(flip_v(slots[UV], slots[UV + 1]));
            }
            if has_colors {
                self.pools.colors.push(record.color());
            }
        }
        Ok(())
    }

    fn read_faces(
        &mut self,
        element: &Element,
        vertex_count: usize,
        record: &mut Record,
        values: &mut impl Values,
    ) -> Parsed<()> {
        if !record.fields.iter().any(|&(property, slot)| property.length.is_some() && slot == INDEX_LIST) {
            return Err(Fault::new("header", "the faces have no list named vertex_indices"));
        }
        let (is_strip, has_colors, has_textures) =
            (element.name == "tristrips", record.has(COLOR), record.has(TEXTURE));
        let limit = vertex_count as f64;
        for face in 0..element.count {
            light_checkpoint();
            record.read(values)?;
            let in_range = |&index: &f64| (0.0..limit).contains(&index) || is_strip && index == -1.0;
            if let Some(index) = record.indices.iter().find(|index| !in_range(index)) {
                return Err(values
                    .fault(format!("face {face} uses vertex {index}, but there are only {vertex_count} vertices")));
            }
            if is_strip {
                for run in record.indices.split(|&index| index < 0.0) {
                    self.corners.extend(strip(run).map(|t| t.map(|index| index as u32)).filter(is_proper).flatten());
                }
                self.face_sizes.resize(self.corners.len() / 3, 3);
                continue;
            }
            if !record.uvs.is_empty() {
                self.corner_uvs.resize(self.corners.len(), [0.0; 2]);
                self.corner_uvs.extend(record.uvs.as_chunks().0.iter().map(|&[u, v]| flip_v(u, v)));
            }
            self.corners.extend(record.indices.iter().map(|&index| index as u32));
            self.face_sizes.push(record.indices.len() as u32);
            if has_colors {
                self.face_colors.push(record.color());
            }
            if has_textures {
                self.face_textures.push(record.slots[TEXTURE] as usize);
            }
        }
        Ok(())
    }

    fn place(mut self, textures: &[String], reading: &mut Reading) -> Parsed<()> {
        check_triangle_count(self.face_sizes.len())?;
        let mut material = |path: &String| {
            let mut material = Material::new("");
            material.base_color_texture = Some(Texture::new(reading.image_file(&[path])?));
            Some(reading.add_material(material))
        };
        let materials: Vec<Option<usize>> = textures.iter().map(&mut material).collect();
        let material_of = |texture: Option<&usize>| materials.get(texture.copied().unwrap_or(0)).copied().flatten();
        let by_face = self.pools.colors.is_empty() && !self.face_colors.is_empty();
        if by_face {
            self.pools.colors = self.face_colors;
        }
        normalize_colors(&mut self.pools.colors);
        let mut faces =
            self.face_sizes.iter().scan(0, |end, &size| Some(std::mem::replace(end, *end + size as usize)..*end));

        if !by_face && self.corner_uvs.is_empty() {
            let Pools { positions, normals, uvs: [uvs, _], colors, .. } = self.pools;
            let mut triangles = Vec::with_capacity(self.face_sizes.len());
            faces.for_each(|face| triangulate_polygon(&positions, &self.corners[face], &mut triangles));
            let surface = Surface::new(reading.mesh(positions, triangles)?);
            return reading.place(
                surface.with_normals(normals)?.with_uv_set(uvs)?.with_colors(colors)?,
                None,
                material_of(None),
            );
        }
        let by_corner = !self.corner_uvs.is_empty();
        if by_corner {
            self.pools.uvs[0] = self.corner_uvs;
        }
        let mut polygons = Polygons::new(self.pools);
        for (face, range) in faces.by_ref().enumerate() {
            let corner = |i: usize| {
                let plain = Corner::of_vertex(self.corners[i]);
                let uvs = if by_corner { [i as u32; 2] } else { plain.uvs };
                Corner { uvs, color: if by_face { face as u32 } else { plain.color }, ..plain }
            };
            polygons.add(range.map(corner), &[]);
            let texture = self.face_textures.get(face);
            if face + 1 == self.face_sizes.len() || texture != self.face_textures.get(face + 1) {
                let surface = polygons.finish(reading)?;
                reading.place(surface, None, material_of(texture))?;
            }
        }
        Ok(())
    }
}
