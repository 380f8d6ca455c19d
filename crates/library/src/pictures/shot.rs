use crate::catalogue::Entry;
use crate::error::{Error, Result};
use crate::knowledge::Part;
use crate::parts::{ranges, triangle_count, triangles_of};
use crate::shapes::parts_of;
use crate::suggest::{Placement, Study};
use crate::vocabulary::KEPT_PARTS;
use crate::{AssetId, Library};
use serde::{Deserialize, Serialize};
use shapewright_features::{Frame, Markers};
use shapewright_formats::Loaded;
use shapewright_mesh::Model;
use shapewright_render::{Picture, PictureFormat, RenderOptions, View, Viewpoints, encode, render_turntable};
use shapewright_segment::paint;

const MAX_FRAMES: usize = 120;
/// Of all the frames together.
const MAX_PIXELS: usize = 32 << 20;
/// The last colour of the palette, for what is in no part.
const GREY: u32 = 11;
/// The one that stands out most from that.
const ORANGE: u32 = 1;

/// What kind of picture to make.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PictureOptions {
    /// The side of the square, from 16 to 2,048 pixels.
    pub size: u32,
    /// Where the camera is. Without one, at the best view or that which a person chose.
    pub view: Option<View>,
    /// The kind of file.
    pub format: PictureFormat,
    /// An sRGB colour. Without one it is clear, where the format can be.
    pub background: Option<[u8; 3]>,
    /// Show its parts in colour: the named ones if they cover most of it, and else the automatic ones.
    pub parts: bool,
    /// Show only this part in colour: its number, name, id or class.
    pub part: Option<String>,
    /// Show the score of every viewpoint, as a sphere of dots around it.
    pub scores: bool,
    /// With more than one, up to 120, it turns once round.
    pub frames: usize,
}

impl Default for PictureOptions {
    fn default() -> Self {
        Self {
            size: 256,
            view: None,
            format: PictureFormat::Png,
            background: None,
            parts: false,
            part: None,
            scores: false,
            frames: 1,
        }
    }
}

impl PictureOptions {
    pub(super) fn check(&self) -> Result<()> {
        let refuse = |why: String| Err(Error::InvalidInput(why));
        match (self.size, self.frames) {
            (..16 | 2049.., _) => refuse(format!("a picture is from 16 to {} pixels wide", RenderOptions::MAX_SIZE)),
            (_, frames) if !(1..=MAX_FRAMES).contains(&frames) => {
                refuse(format!("a turntable has from 1 to {MAX_FRAMES} frames"))
            }
            (size, frames) if size.pow(2) as usize * frames > MAX_PIXELS => {
                refuse(format!("a turntable has at most {} million pixels in all", MAX_PIXELS >> 20))
            }
            _ => Ok(()),
        }
    }

    /// Whether it needs more than the model.
    pub(super) fn needs_analysis(&self) -> bool {
        self.view.is_none() || self.parts || self.part.is_some() || self.scores
    }
}

/// A background as people write it: `#rrggbb`, `#rgb`, white, black, grey, or transparent for none.
pub fn parse_background(text: &str) -> std::result::Result<Option<[u8; 3]>, &'static str> {
    let text = text.trim().to_lowercase();
    let digits: Option<Vec<u8>> =
        text.trim_start_matches('#').chars().map(|c| c.to_digit(16).map(|digit| digit as u8)).collect();
    match (text.as_str(), digits.as_deref()) {
        ("transparent" | "none", _) => Ok(None),
        ("white", _) => Ok(Some([255; 3])),
        ("black", _) => Ok(Some([0; 3])),
        ("grey" | "gray", _) => Ok(Some([128; 3])),
        (_, Some(&[red, green, blue])) => Ok(Some([red, green, blue].map(|digit| 17 * digit))),
        (_, Some(digits @ [_, _, _, _, _, _])) => Ok(Some([0, 2, 4].map(|at| 16 * digits[at] + digits[at + 1]))),
        _ => Err("a colour such as #f4f2ee, white, black, grey or transparent"),
    }
}

/// What a library knows that a picture needs.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Shot {
    frame: Frame,
    view: View,
    /// Each part's `sw:triangles`, the largest first.
    parts: Vec<String>,
    viewpoints: Option<Viewpoints>,
}

impl Shot {
    pub(super) fn read(view: shapewright_store::View, id: &AssetId, options: &PictureOptions) -> Result<Self> {
        let (placement, mut parts) = (Placement::read(view, id)?, Vec::new());
        if let Some(part) = &options.part {
            parts.push(ranges(&Vec::from_iter(Part::find(view, &Entry::read(view, id)?, part)?.triangles)));
        } else if options.parts {
            let [named, automatic] = [&[KEPT_PARTS.into(), id.suggestion_graph()][..], &[id.analysis_graph()]]
                .map(|graphs| parts_of(view, id, graphs));
            let (named, automatic) = (named?, automatic?);
            let total = triangle_count(view, id)?;
            let count = |parts: &[(_, String)]| {
                parts.iter().map(|(_, triangles)| triangles_of(triangles, total).count()).sum::<usize>()
            };
            parts.extend(
                if 2 * count(&named) > count(&automatic) { named } else { automatic }
                    .into_iter()
                    .map(|(_, triangles)| triangles),
            );
            parts.sort_by_cached_key(|triangles| std::cmp::Reverse(triangles_of(triangles, total).count()));
        }
        let viewpoints = options.scores.then(|| Study::viewpoints_of(view, id)).transpose()?.flatten();
        Ok(Self { frame: placement.frame(), view: placement.camera(), parts, viewpoints })
    }

    /// The file, and what could not be read or drawn.
    pub(crate) fn take_loaded(&self, loaded: Loaded, options: &PictureOptions) -> (Vec<u8>, Vec<String>) {
        let (bytes, warnings) = self.take(loaded.model, options);
        (bytes, [loaded.warnings, warnings].concat())
    }

    /// The file, and what could not be drawn.
    pub(super) fn take(&self, mut model: Model, options: &PictureOptions) -> (Vec<u8>, Vec<String>) {
        let mut drawing = RenderOptions::default();
        (drawing.size, drawing.view, drawing.upright) =
            (options.size, options.view.unwrap_or(self.view), self.frame.to_upright());
        if !self.parts.is_empty() {
            let first = if options.part.is_some() { ORANGE } else { 0 };
            let mut labels = vec![GREY; model.triangle_count()];
            for (triangles, part) in self.parts.iter().zip((first..).filter(|color| color % 12 != GREY)) {
                triangles_of(triangles, model.triangle_count()).for_each(|face| labels[face.index()] = part);
            }
            model = paint(&model, &labels);
        }
        if let Some(viewpoints) = &self.viewpoints {
            model = Markers::on(model)
                .viewpoints(viewpoints, drawing.upright.transpose().transform_vector(&self.view.direction()))
                .finish();
            // From a little aside, so that the chosen view shows as a pin.
            drawing.view.azimuth -= if options.view.is_none() { 30.0 * self.view.azimuth.signum() } else { 0.0 };
        }
        let (frames, warnings) = render_turntable(&model, &drawing, options.frames);
        let grounded = |frame: Picture| options.background.map_or(frame.clone(), |color| frame.on(color));
        (encode(&Vec::from_iter(frames.into_iter().map(grounded)), options.format), warnings)
    }
}

impl Library {
    /// A picture of an asset, upright, as a file's bytes.
    pub fn picture(&self, id: &AssetId, options: &PictureOptions) -> Result<Vec<u8>> {
        options.check()?;
        let (shot, model) = self.store.read(|view| {
            Ok::<_, Error>((Shot::read(view, id, options)?, self.load(view, &Entry::read(view, id)?.version)?.model))
        })?;
        Ok(shot.take(model, options).0)
    }
}
