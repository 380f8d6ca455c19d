//! Textures: those that are built in, which are grey so that a colour tints them, and files beside a recipe.

use crate::error::Result;
use crate::lang::Span;
use crate::plane::share;
use shapewright_mesh::Image;
use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, RwLock};

/// In pixels.
const SIDE: u32 = 256;
/// In bytes.
const MAX_FILE: u64 = 64 << 20;

/// The red, green and blue at a place from 0 to 1, rightwards and upwards.
type Painter = fn(f64, f64) -> [f64; 3];

/// Each with its size in metres, and its colour where a shape has none.
const BUILT_IN: [(&str, [f32; 2], [u8; 3], Painter); 13] = [
    ("asphalt", [4.0, 4.0], [104, 106, 110], |u, v| [0.86 + 0.1 * grain(u, v, 128) + 0.04 * grain(u, v, 8); 3]),
    ("brick", [1.8, 1.2], [176, 98, 72], |u, v| [courses(u, v, [8.0, 16.0], 0.14, 0.24).unwrap_or(1.0); 3]),
    ("door", [1.1, 2.2], [92, 64, 48], door),
    ("grass", [12.0, 12.0], [132, 164, 96], |u, v| [0.82 + 0.1 * grain(u, v, 96) + 0.08 * grain(u, v, 12); 3]),
    ("pane", [1.1, 1.5], [255; 3], |u, v| pane(u, v, [2.0, 3.0])),
    ("paving", [2.4, 2.4], [196, 192, 184], |u, v| {
        [courses(u, v, [4.0, 6.0], 0.04, 0.08).map_or(0.72, |own| own + 0.08); 3]
    }),
    ("planks", [1.2, 1.2], [160, 120, 82], |u, v| [courses(v, u, [1.0, 8.0], 0.07, 0.2).unwrap_or(0.5); 3]),
    ("plaster", [3.0, 3.0], [232, 222, 204], |u, v| [0.93 + 0.04 * grain(u, v, 64) + 0.03 * grain(u, v, 6); 3]),
    ("slate", [2.0, 2.0], [104, 112, 126], |u, v| [courses(u, v, [8.0, 10.0], 0.08, 0.18).unwrap_or(0.6); 3]),
    ("slats", [0.6, 0.6], [86, 128, 112], |_, v| [0.62 + 0.38 * (1.0 - (v * 8.0).fract()).sqrt(); 3]),
    ("stone", [3.2, 2.4], [200, 192, 176], |u, v| {
        [courses(u, v, [4.0, 6.0], 0.05, 0.14).map_or(0.68, |own| own + 0.06); 3]
    }),
    ("tiles", [2.0, 2.0], [186, 100, 68], tiles),
    ("windows", [3.0, 3.0], [232, 222, 204], windows),
];

/// Smooth noise from 0 to 1 that repeats, with so many cells each way.
fn grain(u: f64, v: f64, cells: i64) -> f64 {
    let [x, y] = [u, v].map(|place| place * cells as f64);
    let at = |right: i64, up: i64| share(cells as u64, [(x as i64 + right) % cells, (y as i64 + up) % cells]);
    let row = |up: i64| at(0, up) + (at(1, up) - at(0, up)) * x.fract();
    row(0) + (row(1) - row(0)) * y.fract()
}

/// The shade of a block in a running bond. There is none in a joint, which takes a share of a course.
fn courses(u: f64, v: f64, [columns, rows]: [f64; 2], joint: f64, variety: f64) -> Option<f64> {
    let (y, row) = (v * rows, (v * rows).floor());
    let x = (u * columns + row / 2.0) % columns;
    (y.fract() > joint && x.fract() > joint * columns / rows * 0.8)
        .then(|| 0.88 - variety * share(1, [x as i64, row as i64]) + 0.06 * grain(u, v, 64))
}

fn tiles(u: f64, v: f64) -> [f64; 3] {
    let [x, y] = [u * 10.0, v * 7.0];
    let roll = 0.72 + 0.28 * (x.fract() * std::f64::consts::PI).sin();
    [roll * (1.0 - 0.3 * y.fract().powi(6)) * (1.0 - 0.16 * share(2, [x as i64, y as i64])); 3]
}

/// Glass in a white frame, with so many lights across and up.
fn pane(u: f64, v: f64, [across, up]: [f64; 2]) -> [f64; 3] {
    let is_near = |place: f64, width: f64| (place - place.round()).abs() < width;
    let is_frame = is_near(u, 0.07) || is_near(v, 0.05) || is_near(u * across, 0.06) || is_near(v * up, 0.035);
    if is_frame { [0.96; 3] } else { [0.2, 0.27, 0.34].map(|dark| dark + 0.2 * v + 0.06 * u) }
}

fn windows(u: f64, v: f64) -> [f64; 3] {
    let [x, y] = [(u - 0.31) / 0.38, (v - 0.3) / 0.48];
    match ((0.0..1.0).contains(&x), y) {
        (true, 0.0..1.0) => pane(x, y, [2.0, 1.0]),
        (true, -0.05..0.0) => [0.7; 3],
        _ => [0.94 + 0.04 * grain(u, v, 64); 3],
    }
}

fn door(u: f64, v: f64) -> [f64; 3] {
    let panel = |[low, high]: [f64; 2]| (0.15 - ((u - 0.5).abs() - 0.22).abs()).min(2.0 * (v - low).min(high - v));
    let depth = panel([0.08, 0.38]).max(panel([0.46, 0.92]));
    [if (u - 0.88).hypot(2.0 * (v - 0.42)) < 0.03 {
        0.3
    } else if (0.0..0.035).contains(&depth) {
        0.6
    } else {
        0.95
    }; 3]
}

pub(super) struct Pattern {
    pub(super) image: Image,
    pub(super) size: [f32; 2],
    pub(super) colour: [u8; 3],
}

/// Those that a derivation has used.
pub(super) struct Patterns {
    /// Where the recipe is, if it is a file. Any other reads no files.
    folder: Option<PathBuf>,
    known: RwLock<BTreeMap<String, Arc<Pattern>>>,
}

impl Patterns {
    pub(super) fn new(folder: Option<PathBuf>) -> Self {
        Self { folder, known: RwLock::default() }
    }

    pub(super) fn get(&self, name: &str, span: &Span) -> Result<Arc<Pattern>> {
        if let Some(known) = self.known.read().ok().and_then(|known| known.get(name).cloned()) {
            return Ok(known);
        }
        let made = Arc::new(self.make(name, span)?);
        Ok(self.known.write().map_or(made.clone(), |mut known| known.entry(name.to_owned()).or_insert(made).clone()))
    }

    fn make(&self, name: &str, span: &Span) -> Result<Pattern> {
        if let Some(&(name, size, colour, paint)) = BUILT_IN.iter().find(|own| own.0.eq_ignore_ascii_case(name)) {
            let share = |pixel: u32| (f64::from(pixel) + 0.5) / f64::from(SIDE);
            let pixels = image::RgbImage::from_fn(SIDE, SIDE, |x, y| {
                paint(share(x), 1.0 - share(y)).map(|own| (own * 255.0) as u8).into()
            });
            let mut png = std::io::Cursor::new(Vec::new());
            pixels.write_to(&mut png, image::ImageFormat::Png).map_err(|error| span.mistake(error))?;
            return Ok(Pattern {
                image: Image { name: name.to_owned(), bytes: png.into_inner().into() },
                size,
                colour,
            });
        } else if !name.contains('.') {
            return Err(span.unknown("texture", name, BUILT_IN.iter().map(|own| own.0)).into());
        }
        let folder = self
            .folder
            .as_ref()
            .ok_or_else(|| span.mistake("only a recipe that is a file can use a texture that is one"))?;
        let path = folder.join(name.replace('\\', "/"));
        let refuse = |cause: &dyn std::fmt::Display| span.mistake(format!("{}: {cause}", path.display()));
        if !path.metadata().map(|file| file.is_file() && file.len() <= MAX_FILE).map_err(|error| refuse(&error))? {
            return Err(refuse(&format!("a texture is a file of at most {} MiB", MAX_FILE >> 20)).into());
        }
        let image =
            Image { name: name.to_owned(), bytes: std::fs::read(&path).map_err(|error| refuse(&error))?.into() };
        shapewright_formats::with_decoded_image(&image, drop).map_err(|cause| refuse(&cause))?;
        Ok(Pattern { image, size: [1.0; 2], colour: [255; 3] })
    }
}
