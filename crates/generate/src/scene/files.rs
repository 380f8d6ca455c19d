use super::{Item, Scene};
use crate::error::{Result, invalid};
use crate::plane::{Spot, tidy};
use serde_json::json;
use shapewright_formats::{Instance, instanced_collada, instanced_glb};
use shapewright_mesh::interrupt::checkpoint;
use shapewright_mesh::{Model, Transform, Vector};
use std::collections::BTreeMap;
use std::rc::Rc;

const PICTURE_SIZE: u32 = 1024;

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
    /// A city's roads and lanes.
    GeoJson,
    /// COLLADA 1.4, with its textures within it. [`Scene::to_collada`] keeps them apart, as most tools want them.
    Collada,
    /// The ground's heights as a grey PNG of 16 bits. [`Scene::height_map`] says what they mean.
    HeightPng,
    /// The same as bare numbers, with the low byte first.
    HeightRaw,
}

impl SceneFormat {
    /// Every format.
    pub const ALL: &[Self] = &[
        Self::Glb,
        Self::Svg,
        Self::Png,
        Self::Json,
        Self::Turtle,
        Self::GeoJson,
        Self::Collada,
        Self::HeightPng,
        Self::HeightRaw,
    ];

    /// Its extension, without the dot.
    pub fn extension(self) -> &'static str {
        ["glb", "svg", "png", "json", "ttl", "geojson", "dae", "height.png", "r16"][self as usize]
    }

    /// The one with this extension, in any letter case.
    pub fn of(extension: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| format.extension().eq_ignore_ascii_case(extension))
    }
}

impl Item {
    /// Its model, where it stands in the scene.
    pub fn model(&self) -> Result<Model> {
        let mut model = Model::default();
        self.append_to(&mut model).map(|()| model)
    }

    pub(super) fn append_to(&self, model: &mut Model) -> Result<()> {
        let turn = Transform::new_rotation(Vector::y() * self.angle.to_radians());
        let transform =
            turn.prepend_nonuniform_scaling(&self.chosen.scale().into()).append_translation(&self.position.into());
        model.append(&self.name, &self.chosen.piece.model, &transform).map_err(invalid)
    }
}

impl Scene {
    /// The scene as a file.
    pub fn to_bytes(&self, format: SceneFormat) -> Result<Vec<u8>> {
        Ok(match format {
            SceneFormat::Glb => self
                .instances()
                .and_then(|(prototypes, instances)| instanced_glb(&prototypes, &instances).map_err(invalid))?,
            SceneFormat::Collada => self.collada(None)?.swap_remove(0).1,
            SceneFormat::HeightPng | SceneFormat::HeightRaw => self.heights(format == SceneFormat::HeightPng)?,
            SceneFormat::Svg => self.plan().into_bytes(),
            SceneFormat::Png => self.picture(PICTURE_SIZE, None)?,
            SceneFormat::Json => (serde_json::to_string_pretty(self).map_err(invalid)? + "\n").into_bytes(),
            SceneFormat::Turtle => self.turtle(&format!("{}-{}", self.recipe, self.seed)).into_bytes(),
            SceneFormat::GeoJson => {
                self.map.as_ref().ok_or_else(|| invalid("only a city has GeoJSON"))?.to_geojson().into_bytes()
            }
        })
    }

    /// The names and the contents of a COLLADA file and then of its textures. Each name starts with the stem.
    pub fn to_collada(&self, stem: &str) -> Result<Vec<(String, Vec<u8>)>> {
        self.collada(Some(stem))
    }

    fn collada(&self, stem: Option<&str>) -> Result<Vec<(String, Vec<u8>)>> {
        self.instances()
            .and_then(|(prototypes, instances)| instanced_collada(&prototypes, &instances, stem).map_err(invalid))
    }

    /// The way out of the wall that an item hangs on, or that what carries it hangs on.
    pub(super) fn outward(&self, item: &Item) -> Option<Spot> {
        let mut carriers = std::iter::successors(Some(item), |item| self.items.get(item.on?));
        carriers.find(|item| item.is_hung).map(|item| -item.pose().front())
    }

    fn instances(&self) -> Result<(Model, Vec<Instance>)> {
        let (mut prototypes, mut instances, mut known) = (Model::default(), Vec::new(), BTreeMap::new());
        let way_out = |outward: Option<Spot>| outward.map(|way| [tidy(way.x), 0.0, tidy(way.y)]);
        for fixture in self.fixtures.iter().filter(|fixture| !fixture.model.surfaces.is_empty()) {
            checkpoint();
            instances.push_mut(Instance::new(&fixture.name, prototypes.nodes.len())).extras =
                json!({ "outward": way_out(fixture.outward), "site": self.site });
            prototypes.append(&fixture.name, &fixture.model, &Transform::identity()).map_err(invalid)?;
        }
        for item in &self.items {
            checkpoint();
            let piece = &item.chosen.piece;
            let prototype = *known.entry(Rc::as_ptr(piece)).or_insert(prototypes.nodes.len());
            if prototype == prototypes.nodes.len() {
                prototypes.append(&piece.name, &piece.model, &Transform::identity()).map_err(invalid)?;
            }
            let instance = instances.push_mut(Instance::new(&item.name, prototype));
            (instance.scale, instance.angle, instance.position) =
                (item.chosen.scale(), item.angle.to_radians(), item.position);
            let outward = self.outward(item);
            instance.extras = json!({ "asset": item.asset, "class": item.class, "origin": item.origin, "room": item.room, "outward": way_out(outward) });
        }
        Ok((prototypes, instances))
    }
}
