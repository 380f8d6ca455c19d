//! A scene from above, as SVG. North is up.

use super::{Item, Place, PlaceKind, Scene};
use crate::plane::{Pose, Rect, Spot};
use base64::prelude::{BASE64_STANDARD, Engine};
use std::f64::consts::TAU;

/// In pixels, along the longer side of a plan.
const SIDE: f64 = 900.0;
/// With fewer pixels for a metre, a town is drawn as a map.
const FAR: f64 = 10.0;
const STYLE: &str = "text{font-family:system-ui,sans-serif;fill:#2b2d33;text-anchor:middle;dominant-baseline:central}\
path{stroke-linejoin:round;fill:none}.room{fill:#fbf8f2;stroke:#3c3f46;stroke-width:5}.ground{fill:#e3eed6}.path{fill:#c9cbd0}\
.area{fill:#4f8fd914;stroke:#4f8fd9;stroke-dasharray:7 5}.door{stroke:#e8833a;stroke-width:7}.window{stroke:#8fd0f5;stroke-width:7}\
.clear{fill:#5db86b22}.item{fill:#e9d9bf;stroke:#8a7355}.flat{fill:#f0e6ee;stroke:#cdb9c9}.upper{fill:#fffd;stroke:#8a7355}\
.front{stroke:#5b4630;stroke-width:2.5}.allowed{fill:#9cc2ee;stroke:#9cc2ee;stroke-width:3;opacity:.7}.left{fill:#1d9a48;stroke:#1d9a48;stroke-width:3;opacity:.85}\
.passage{stroke:#fbf8f2;stroke-width:7}.plant{fill:#6fae6aa6;stroke:#4c8a4c}.water{fill:#8fc3e8}.plot{fill:#ffffff55}.marking{fill:#fff;opacity:.45}.junction{fill:#c9cbd0}.building{fill:#a5866a;stroke:#6d5541}\
.far path{stroke-width:.3}.far .path,.far .junction{fill:#5c6068;stroke:#5c6068}.far .item{fill:#a5866a}.far .name{fill:#22252b}\
.name{fill:#5d626c;letter-spacing:.08em;stroke:#fff;stroke-width:3;stroke-opacity:.8;paint-order:stroke}.bad{fill:#c22f2f;font-weight:600}";

pub(crate) fn escaped(text: &str) -> String {
    let plain = text.replace(|c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}'), " ");
    plain.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// One drawing of a scene's ground.
pub(crate) struct Sheet {
    bounds: Rect,
    /// Pixels for each metre.
    scale: f64,
    pub(crate) body: String,
}

impl Sheet {
    /// With its places and items, and with `has_names` their names.
    pub(crate) fn of(scene: &Scene, side: f64, has_names: bool) -> Self {
        let mut corners =
            Vec::from_iter(scene.places.iter().flat_map(|place| &place.outline).map(|&corner| Spot::from(corner)));
        corners.extend(scene.backdrop.iter().flat_map(|own| own.0.relief.bounds().corners()));
        let bounds = if corners.is_empty() { Rect::centred(Spot::repeat(1.0)) } else { Rect::around(&corners) };
        let bounds = bounds.widened(0.03 * bounds.size().max());
        let mut sheet = Self { bounds, scale: side / bounds.size().max(), body: String::new() };
        if let Some((ground, palette)) = scene.backdrop.as_deref() {
            let own = ground.relief.bounds();
            let (at, size, data) = (
                (own.min - bounds.min) * sheet.scale,
                own.size() * sheet.scale,
                BASE64_STANDARD.encode(ground.painting(palette, true)),
            );
            sheet.body += &format!(
                "<image x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\" href=\"data:image/jpeg;base64,{data}\"/>\n",
                at.x, at.y, size.x, size.y
            );
        }
        let is_painted = |place: &Place| {
            place.course.is_empty() && [PlaceKind::Ground, PlaceKind::Zone, PlaceKind::Water].contains(&place.kind)
        };
        for place in scene.places.iter().filter(|place| scene.backdrop.is_none() || !is_painted(place)) {
            let class = format!("{:?}", place.kind).to_lowercase();
            sheet.filled(
                &class,
                place.colour,
                &place.name,
                &[std::slice::from_ref(&place.outline), &place.holes].concat(),
            );
        }
        sheet.shapes(
            "clear",
            "clearance",
            &Vec::from_iter(scene.items.iter().flat_map(|item| item.clearances.clone())),
        );
        let mut items = Vec::from_iter(&scene.items);
        items.sort_by(|a, b| (a.position[1] + a.size[1].min(0.1)).total_cmp(&(b.position[1] + b.size[1].min(0.1))));
        items.iter().for_each(|item| sheet.item(item));
        if has_names {
            items
                .iter()
                .filter(|item| item.position[1] < 0.01 && item.size[1] > 0.05 && !item.is_plant)
                .for_each(|item| sheet.name_item(item));
            let rooms = scene.places.iter().filter(|place| place.kind == PlaceKind::Room).count();
            for place in scene.places.iter().filter(|place| {
                [PlaceKind::Area, PlaceKind::Zone].contains(&place.kind) || place.kind == PlaceKind::Room && rooms > 1
            }) {
                let own = Rect::around(&place.corners());
                let (room, letters) = (own.size() * sheet.scale, place.name.chars().count() as f64);
                let (turn, room) =
                    if room.x < 6.0 * letters && room.y > room.x { (-90.0, room.y) } else { (0.0, room.x) };
                sheet.text(own.middle(), turn, (1.25 * room / letters).min(13.0), "name", &place.name.to_uppercase());
            }
        }
        sheet
    }

    /// In pixels.
    pub(crate) fn size(&self) -> Spot {
        (self.bounds.size() * self.scale).map(f64::ceil)
    }

    pub(crate) fn shapes(&mut self, class: &str, title: &str, outlines: &[Vec<[f64; 2]>]) {
        self.filled(class, None, title, outlines);
    }

    /// A colour takes the place of the class's own.
    fn filled(&mut self, class: &str, colour: Option<[u8; 3]>, title: &str, outlines: &[Vec<[f64; 2]>]) {
        let style = colour
            .map_or(String::new(), |[red, green, blue]| format!(" style=\"fill:#{red:02x}{green:02x}{blue:02x}\""));
        let pixel = |corner: &[f64; 2]| (Spot::from(*corner) - self.bounds.min) * self.scale;
        let ring = |outline: &Vec<[f64; 2]>| {
            format!(
                "M{}Z",
                Vec::from_iter(outline.iter().map(pixel).map(|at| format!("{:.1} {:.1}", at.x, at.y))).join(" ")
            )
        };
        let data = String::from_iter(outlines.iter().map(ring));
        self.body += &format!("<path class=\"{class}\"{style} d=\"{data}\"><title>{}</title></path>\n", escaped(title));
    }

    fn item(&mut self, item: &Item) {
        let (outline, title) = (item.outline(), format!("{}: {}", item.name, item.asset_name));
        if item.is_plant {
            let corner =
                |step: u8| item.pose().at + Pose::turned(f64::from(step) * TAU / 10.0).front() * item.size[0] / 2.0;
            return self.shapes("plant", &title, &[(0..10).map(|step| corner(step).into()).collect()]);
        }
        let class = if item.position[1] > 0.2 {
            "upper"
        } else if item.size[1] > 0.05 {
            "item"
        } else {
            "flat"
        };
        self.shapes(class, &title, &[outline.into()]);
        if class == "item" {
            self.shapes("front", &title, &[outline[2..].into()]);
        }
    }

    /// Along its longer side, where that has room.
    fn name_item(&mut self, item: &Item) {
        let (long, short) = (item.size[0].max(item.size[2]) * self.scale, item.size[0].min(item.size[2]) * self.scale);
        let size = (1.7 * long / item.name.chars().count() as f64).min(0.8 * short).min(12.0);
        let turn = (if item.size[2] > 1.3 * item.size[0] { 0.0 } else { 90.0 } - item.angle).rem_euclid(180.0) - 90.0;
        if size >= 6.5 {
            self.text(item.pose().at, turn, size, "", &item.name);
        }
    }

    fn text(&mut self, at: Spot, turn: f64, size: f64, class: &str, text: &str) {
        let at = (at - self.bounds.min) * self.scale;
        let transform = format!("translate({:.1} {:.1}) rotate({turn:.0})", at.x, at.y);
        self.body += &format!(
            "<text class=\"{class}\" font-size=\"{size:.1}\" transform=\"{transform}\">{}</text>\n",
            escaped(text)
        );
    }

    pub(crate) fn document(title: &str, size: Spot, body: &str) -> String {
        let (width, height, title) = (size.x, size.y, escaped(title));
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n\
             <title>{title}</title>\n<style>{STYLE}</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
        )
    }
}

impl Scene {
    pub(super) fn plan(&self) -> String {
        let mut sheet = Sheet::of(self, SIDE, true);
        if sheet.scale < FAR && !["layout", "world"].contains(&self.generator) {
            sheet.body = format!("<g class=\"far\">\n{}</g>\n", sheet.body);
        }
        let (size, metres) = (sheet.size(), 10f64.powf((SIDE / 4.0 / sheet.scale).log10().floor()));
        let (left, y, length) = (0.03 * SIDE, size.y + 8.0, metres * sheet.scale);
        sheet.body += &format!(
            "<path class=\"front\" d=\"M{left} {y}h{length:.1}\"/><text font-size=\"12\" x=\"{:.1}\" y=\"{y}\">{metres} m</text>\n",
            left + length + 24.0
        );
        Sheet::document(&format!("{}, seed {}", self.recipe, self.seed), size + Spot::new(0.0, 28.0), &sheet.body)
    }
}
