use super::document::{Document, numbers, whole};
use crate::error::Parsed;
use crate::read::polygons::{ABSENT, Corner, Polygons, fan, flip_v, normalize_colors, strip};
use crate::read::reading::Reading;
use crate::read::xml::Element;
use shapewright_mesh::{Influences, Point, Surface};
use std::rc::Rc;

/// A surface, with the symbol by which an instance binds its material.
pub(super) type Piece = (Rc<Surface>, String);

/// The pieces of a `<geometry>`. `influences` go by position, and may be empty.
pub(super) fn pieces<'a>(
    document: &Document<'a>,
    geometry: Element<'a>,
    influences: Vec<Influences>,
    reading: &mut Reading,
) -> Parsed<Vec<Piece>> {
    let Some(mesh) = geometry.child("mesh") else {
        reading.leave_out("curves or patches");
        return Ok(Vec::new());
    };
    let mut sources = Sources { document, mesh, polygons: Polygons::default(), loaded: [None; 5] };
    sources.polygons.pools.influences = influences;
    let mut pieces = Vec::new();
    for primitives in mesh.children() {
        match primitives.name() {
            "lines" | "linestrips" => reading.leave_out("lines"),
            "triangles" | "polylist" | "polygons" | "tristrips" | "trifans" => {
                let mut layout = sources.layout(primitives)?;
                layout.fit_to_count(primitives)?;
                add_polygons(primitives, &layout, &mut sources.polygons)?;
                let symbol = primitives.attribute("material").unwrap_or_default().into_owned();
                pieces.push((Rc::new(sources.polygons.finish(reading)?), symbol));
            }
            _ => {}
        }
    }
    Ok(pieces)
}

const POSITION: usize = 0;
const NORMAL: usize = 1;
const UV: usize = 2;
const COLOR: usize = 4;

/// Where each attribute's index stands among the numbers of one corner.
struct Layout {
    offsets: [Option<usize>; 5],
    stride: usize,
    position_count: usize,
}

/// A mesh's pools, and which `<source>` fills each at present.
struct Sources<'a, 'b> {
    document: &'b Document<'a>,
    mesh: Element<'a>,
    polygons: Polygons,
    loaded: [Option<usize>; 5],
}

impl<'a> Sources<'a, '_> {
    fn layout(&mut self, primitives: Element<'a>) -> Parsed<Layout> {
        let mut layout = Layout { offsets: [None; 5], stride: 1, position_count: 0 };
        for input in primitives.all("input") {
            let offset = whole(input, "offset").or_else(|| whole(input, "idx")).unwrap_or(0);
            layout.stride = layout.stride.max(offset + 1);
            let vertices =
                self.mesh.child("vertices").filter(|_| input.attribute("semantic").as_deref() == Some("VERTEX"));
            for input in vertices.map_or_else(|| vec![input], |vertices| vertices.all("input").collect()) {
                let slots = match input.attribute("semantic").as_deref() {
                    Some("POSITION") => POSITION..POSITION + 1,
                    Some("NORMAL") => NORMAL..NORMAL + 1,
                    Some("TEXCOORD" | "UV") => UV..UV + 2,
                    Some("COLOR") => COLOR..COLOR + 1,
                    _ => continue,
                };
                if let Some(slot) = slots.into_iter().find(|&slot| layout.offsets[slot].is_none())
                    && self.load(slot, input)?
                {
                    layout.offsets[slot] = Some(offset);
                }
            }
        }
        if layout.offsets[POSITION].is_some() {
            layout.position_count = self.polygons.pools.positions.len();
        }
        Ok(layout)
    }

    /// Fills a pool from an input's source, and tells whether it has one. Only positions are a must.
    fn load(&mut self, slot: usize, input: Element<'a>) -> Parsed<bool> {
        // Exporters reuse ids from mesh to mesh, so this mesh's own sources come first.
        let url = input.attribute("source").unwrap_or_default();
        let own = self
            .mesh
            .all("source")
            .find(|source| source.attribute("id").as_deref() == Some(url.trim_start_matches('#')));
        let source = match own.map_or_else(|| self.document.follow(input, "source", &["source"]), Ok) {
            Err(_) if slot != POSITION => return Ok(false),
            source => source?,
        };
        if self.loaded[slot].replace(source.index) == Some(source.index) {
            return Ok(true);
        }
        let (rows, pools) = (self.document.rows(source, [0.0, 0.0, 0.0, 1.0])?.into_iter(), &mut self.polygons.pools);
        match slot {
            POSITION => pools.positions = rows.map(|[x, y, z, _]| Point::new(x, y, z)).collect(),
            NORMAL => pools.normals = rows.map(|[x, y, z, _]| [x as f32, y as f32, z as f32]).collect(),
            COLOR => {
                pools.colors = rows.map(|row| row.map(|channel| channel as f32)).collect();
                normalize_colors(&mut pools.colors);
            }
            _ => pools.uvs[slot - UV] = rows.map(|[u, v, ..]| flip_v(u, v)).collect(),
        }
        Ok(true)
    }
}

impl Layout {
    /// Holds the indices against the number of corners that the element declares. Exporters that drop an input
    /// may leave its indices behind.
    fn fit_to_count(&mut self, primitives: Element) -> Parsed<()> {
        let corners = match (primitives.name(), primitives.child("vcount")) {
            ("polylist", Some(sizes)) => numbers(sizes)?.iter().sum::<f64>() as usize,
            ("triangles" | "polylist", _) => 3 * whole(primitives, "count").unwrap_or(0),
            _ => 0,
        };
        let found: usize = primitives.all("p").map(|list| list.text().split_ascii_whitespace().count()).sum();
        if corners == 0 || found == 0 || found == corners * self.stride {
            return Ok(());
        }
        if found.is_multiple_of(corners) && found / corners > self.stride {
            self.stride = found / corners;
            return Ok(());
        }
        // Some count the corners of their triangles.
        match primitives.name() == "triangles" && found * 3 == corners * self.stride {
            true => Ok(()),
            false => {
                Err(primitives
                    .fault(format!("it declares {corners} corners, but has indices for {}", found / self.stride)))
            }
        }
    }

    fn corners(&self, list: Element) -> Parsed<Vec<Corner>> {
        let corner = |indices: &[f64]| {
            let index = |slot: usize| {
                self.offsets[slot].map(|at| indices[at]).filter(|&i| i >= 0.0).map_or(ABSENT, |i| i as u32)
            };
            if index(POSITION) as usize >= self.position_count {
                let written = indices[self.offsets[POSITION].unwrap_or(0)];
                return Err(list.fault(format!(
                    "a face uses vertex {written}, but there are only {} vertices",
                    self.position_count
                )));
            }
            Ok(Corner {
                position: index(POSITION),
                normal: index(NORMAL),
                uvs: [index(UV), index(UV + 1)],
                color: index(COLOR),
            })
        };
        numbers(list)?.chunks_exact(self.stride).map(corner).collect()
    }
}

fn add_polygons(primitives: Element, layout: &Layout, polygons: &mut Polygons) -> Parsed<()> {
    for list in primitives.children().filter(|child| matches!(child.name(), "p" | "ph")) {
        let mut corners = layout.corners(list.child("p").unwrap_or(list))?;
        let sizes = primitives.child("vcount").map(numbers).transpose()?;
        match (primitives.name(), sizes) {
            ("polygons", _) => {
                let mut hole_starts = Vec::new();
                for hole in list.all("h") {
                    let hole = layout.corners(hole)?;
                    if hole.len() >= 3 {
                        hole_starts.push(corners.len() as u32);
                        corners.extend(hole);
                    }
                }
                polygons.add(corners, &hole_starts);
            }
            ("polylist", Some(sizes)) => {
                let mut rest = corners.as_slice();
                for size in sizes {
                    let polygon = rest
                        .split_off(..size as usize)
                        .ok_or_else(|| list.fault("it has fewer corners than <vcount> counts"))?;
                    polygons.add(polygon.iter().copied(), &[]);
                }
            }
            ("tristrips", _) => {
                strip(&corners).filter(|[a, b, c]| a != b && b != c && c != a).for_each(|t| polygons.add(t, &[]))
            }
            ("trifans", _) => fan(&corners).for_each(|triangle| polygons.add(triangle, &[])),
            _ => corners.as_chunks::<3>().0.iter().for_each(|&triangle| polygons.add(triangle, &[])),
        }
    }
    Ok(())
}
