//! A scene as a PNG, from above or from within.

use super::{Builder, Item, PlaceKind, Scene, TRIM, raised};
use crate::error::{Result, invalid};
use crate::lang::FARTHEST;
use crate::plane::{Pose, Segment, Spot, contains};
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Model, Transform};
use shapewright_render::{PictureFormat, RenderOptions, View, encode, render};

const PAPER: [u8; 3] = [244, 242, 238];
/// The share of their colour that walls glow with in a picture, for the light that a room throws back at them.
const BOUNCE: f32 = 0.3;
const WALLS: [&str; 6] = ["wall", "trim", "ceiling", "facade", "plaster", "windows"];
/// In degrees above the horizon: of one room, and of several, whose walls hide more.
const ELEVATIONS: [f64; 2] = [36.0, 58.0];
const SKY: [u8; 3] = [203, 224, 242];
/// In metres: the height of an eye, and how many times its own size away a thing still shows.
const EYE: f64 = 1.65;
const SIGHT: f64 = 150.0;
/// In one picture.
const MAX_TRIANGLES: usize = 40_000_000;

impl Scene {
    /// The corner from which the most fronts and windows show, and the fewest backs of tall things.
    pub(crate) fn best_view(&self) -> [f64; 2] {
        let shown = |azimuth: &f64| {
            let towards = Spot::new(azimuth.to_radians().sin(), azimuth.to_radians().cos());
            let windows = self.places.iter().filter(|place| place.kind == PlaceKind::Window);
            let light = windows
                .map(|window| Segment(window.outline[0].into(), window.outline[1].into()).inward().dot(&towards));
            self.items
                .iter()
                .map(|item| item.pose().front().dot(&towards) * item.size[0] * item.size[1])
                .chain(light)
                .sum::<f64>()
        };
        let rooms = self.places.iter().filter(|place| place.kind == PlaceKind::Room).count();
        let azimuth = [-145.0, 145.0, -35.0, 35.0].into_iter().max_by(|a, b| shown(a).total_cmp(&shown(b)));
        [azimuth.unwrap_or_default(), ELEVATIONS[usize::from(rooms > 1)]]
    }

    /// A square PNG of up to 2,048 pixels, from its own [`view`](Self::view) unless another is given.
    pub fn picture(&self, size: u32, view: Option<View>) -> Result<Vec<u8>> {
        let mut options = RenderOptions::default();
        (options.size, options.view) = (size, view.unwrap_or(View { azimuth: self.view[0], elevation: self.view[1] }));
        let shows =
            |outward: Option<Spot>| outward.is_none_or(|outward| outward.dot(&options.view.direction().xz()) < 0.05);
        let corners = Vec::from_iter(self.places.iter().flat_map(|place| place.corners()));
        let speck = crate::plane::Rect::around(&corners).size().max() / f64::from(size.max(1));
        let is_shown = |item: &Item| shows(self.outward(item)) && item.size.iter().any(|side| *side > speck);
        self.draw(&options, &shows, &is_shown, PAPER)
    }

    /// The same as a person sees it, from its own [`eye`](Self::eye) unless another is given.
    pub fn picture_from(&self, size: u32, eye: Option<[f64; 3]>) -> Result<Vec<u8>> {
        let (mut options, eye) = (RenderOptions::default(), eye.unwrap_or(self.eye));
        if !eye.iter().all(|value| value.abs() <= FARTHEST) {
            return Err(invalid(format!("an eye is within {FARTHEST} m of the origin")));
        }
        let pose = Pose { at: Spot::new(eye[0], eye[1]), angle: eye[2].to_radians() };
        (options.size, options.view) = (size, View { azimuth: eye[2] + 180.0, elevation: 0.0 });
        options.eye = Some(raised(&pose.at, EYE + self.ground_at(pose.at.into())));
        let is_shown = |item: &Item| {
            let (way, reach) = (item.pose().at - pose.at, item.size.iter().sum::<f64>());
            way.dot(&pose.front()) + reach > way.perp(&pose.front()).abs() && way.norm() < SIGHT * reach
        };
        self.draw(&options, &|_| true, &is_shown, SKY)
    }

    fn draw(
        &self,
        options: &RenderOptions,
        shows: &dyn Fn(Option<Spot>) -> bool,
        is_shown: &dyn Fn(&Item) -> bool,
        background: [u8; 3],
    ) -> Result<Vec<u8>> {
        let (mut model, items) = (Model::default(), Vec::from_iter(self.items.iter().filter(|item| is_shown(item))));
        let surfaces = items.iter().flat_map(|item| &item.chosen.piece.model.surfaces);
        if !(16..=RenderOptions::MAX_SIZE).contains(&options.size) {
            return Err(invalid("a picture's size is from 16 to 2,048 pixels"));
        } else if surfaces.map(|surface| surface.mesh().triangles().len()).sum::<usize>() > MAX_TRIANGLES {
            let limit = MAX_TRIANGLES / 1_000_000;
            return Err(invalid(format!(
                "a picture shows at most {limit} million triangles; draw a smaller one, or a plan"
            )));
        }
        for fixture in self.fixtures.iter().filter(|fixture| shows(fixture.outward)) {
            checkpoint();
            model.append(&fixture.name, &fixture.model, &Transform::identity()).map_err(invalid)?;
        }
        // Indoors, a room has a ceiling even where the roofs are left off.
        let (rooms, mut ceilings) =
            (self.places.iter().filter(|place| place.kind == PlaceKind::Room), Builder::default());
        if options.eye.is_some_and(|eye| rooms.clone().any(|room| contains(&room.corners(), eye.xz().coords))) {
            rooms.for_each(|room| {
                ceilings.prism(
                    &room.corners(),
                    [-0.005, 0.0].map(|drop| room.heights[1] + drop),
                    ("ceiling", TRIM.1, 1.0),
                )
            });
        }
        model.append("ceilings", &ceilings.finish("", None).model, &Transform::identity()).map_err(invalid)?;
        for material in &mut model.materials {
            if WALLS.contains(&material.name.split(" #").next().unwrap_or_default()) {
                material.emissive = [0, 1, 2].map(|channel| BOUNCE * material.base_color[channel]);
                material.emissive_texture = material.base_color_texture.clone();
            }
        }
        items.iter().try_for_each(|item| item.append_to(&mut model))?;
        Ok(encode(&[render(&model, options).picture.on(background)], PictureFormat::Png))
    }
}
