use super::{Item, PlaceKind, Scene};
use crate::error::{Error, Result};
use crate::plane::{Segment, Spot, tidy};
use serde_json::json;
use shapewright_formats::{Instance, instanced_glb};
use shapewright_mesh::{Model, Transform, Vector};
use shapewright_render::{PictureFormat, RenderOptions, View, encode, render};
use std::collections::BTreeMap;
use std::rc::Rc;

const PICTURE_SIZE: u32 = 1024;
const PAPER: [u8; 3] = [244, 242, 238];
/// The share of their colour that walls glow with in a picture, for the light that a room throws back at them.
const BOUNCE: f32 = 0.3;
/// In degrees above the horizon: of one room, and of several, whose walls hide more.
const ELEVATIONS: [f64; 2] = [36.0, 58.0];

/// A kind of file that a scene can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SceneFormat {
    /// With textures. Each item is a node with `extras.asset` and `extras.class`, and meshes are shared.
    Glb,
    /// A plan.
    Svg,
    /// A picture from above one corner, without the walls that are in the way.
    Png,
    /// The scene's fields.
    Json,
    /// RDF.
    Turtle,
}

impl SceneFormat {
    /// Every format.
    pub const ALL: &[Self] = &[Self::Glb, Self::Svg, Self::Png, Self::Json, Self::Turtle];

    /// Its extension, without the dot.
    pub fn extension(self) -> &'static str {
        ["glb", "svg", "png", "json", "ttl"][self as usize]
    }

    /// The one with this extension, in any letter case.
    pub fn of(extension: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| format.extension().eq_ignore_ascii_case(extension))
    }
}

fn failed(error: impl ToString) -> Error {
    Error::InvalidInput(error.to_string())
}

impl Item {
    fn outward(&self) -> Option<Spot> {
        self.is_hung.then(|| -self.pose().front())
    }

    /// Its model, where it stands in the scene.
    pub fn model(&self) -> Result<Model> {
        let mut model = Model::default();
        self.append_to(&mut model).map(|()| model)
    }

    fn append_to(&self, model: &mut Model) -> Result<()> {
        let turn = Transform::new_rotation(Vector::y() * self.angle.to_radians());
        let transform =
            turn.prepend_nonuniform_scaling(&self.chosen.scale().into()).append_translation(&self.position.into());
        model.append(&self.name, &self.chosen.piece.model, &transform).map_err(failed)
    }
}

impl Scene {
    /// The scene as a file.
    pub fn to_bytes(&self, format: SceneFormat) -> Result<Vec<u8>> {
        Ok(match format {
            SceneFormat::Glb => self.glb()?,
            SceneFormat::Svg => self.plan().into_bytes(),
            SceneFormat::Png => self.picture(PICTURE_SIZE, None)?,
            SceneFormat::Json => (serde_json::to_string_pretty(self).map_err(failed)? + "\n").into_bytes(),
            SceneFormat::Turtle => self.turtle(&format!("{}-{}", self.recipe, self.seed)).into_bytes(),
        })
    }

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
        if !(16..=2048).contains(&size) {
            return Err(failed("a picture's size is from 16 to 2,048 pixels"));
        }
        let (mut model, mut options) = (Model::default(), RenderOptions::default());
        (options.size, options.view) = (size, view.unwrap_or(View { azimuth: self.view[0], elevation: self.view[1] }));
        let shows =
            |outward: Option<Spot>| outward.is_none_or(|outward| outward.dot(&options.view.direction().xz()) < 0.05);
        for fixture in self.fixtures.iter().filter(|fixture| shows(fixture.outward)) {
            model.append(&fixture.name, &fixture.model, &Transform::identity()).map_err(failed)?;
        }
        for material in model.materials.iter_mut().filter(|material| ["wall", "trim"].contains(&material.name.as_str()))
        {
            material.emissive = [0, 1, 2].map(|channel| BOUNCE * material.base_color[channel]);
        }
        let is_shown = |item: &&Item| {
            shows(std::iter::successors(Some(*item), |item| self.items.get(item.on?)).find_map(Item::outward))
        };
        self.items.iter().filter(is_shown).try_for_each(|item| item.append_to(&mut model))?;
        Ok(encode(&[render(&model, &options).picture.on(PAPER)], PictureFormat::Png))
    }

    fn glb(&self) -> Result<Vec<u8>> {
        let (mut prototypes, mut instances, mut known) = (Model::default(), Vec::new(), BTreeMap::new());
        let way_out = |outward: Option<Spot>| outward.map(|way| [tidy(way.x), 0.0, tidy(way.y)]);
        for fixture in self.fixtures.iter().filter(|fixture| !fixture.model.surfaces.is_empty()) {
            instances.push_mut(Instance::new(&fixture.name, prototypes.nodes.len())).extras =
                json!({ "outward": way_out(fixture.outward) });
            prototypes.append(&fixture.name, &fixture.model, &Transform::identity()).map_err(failed)?;
        }
        for item in &self.items {
            let piece = &item.chosen.piece;
            let prototype = *known.entry(Rc::as_ptr(piece)).or_insert(prototypes.nodes.len());
            if prototype == prototypes.nodes.len() {
                prototypes.append(&piece.name, &piece.model, &Transform::identity()).map_err(failed)?;
            }
            let instance = instances.push_mut(Instance::new(&item.name, prototype));
            (instance.scale, instance.angle, instance.position) =
                (item.chosen.scale(), item.angle.to_radians(), item.position);
            let outward = std::iter::successors(Some(item), |item| self.items.get(item.on?)).find_map(Item::outward);
            instance.extras = json!({ "asset": item.asset, "class": item.class, "origin": item.origin, "room": item.room, "outward": way_out(outward) });
        }
        instanced_glb(&prototypes, &instances).map_err(failed)
    }
}
