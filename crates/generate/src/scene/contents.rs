use super::Map;
use crate::Generator;
use crate::plane::{Pose, Spot, angle_of, tidied, tidy};
use crate::stock::{Chosen, Kind};
use schemars::JsonSchema;
use serde::Serialize;
use shapewright_mesh::Model;
use std::collections::BTreeSet;

/// Placed assets, and what they stand in. Lengths are metres, with x to the east, y up and z to the south.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Scene {
    /// The generator that made it.
    pub generator: &'static str,
    /// The name of its recipe.
    pub recipe: String,
    /// Its seed.
    pub seed: u64,
    /// A good view of it, in degrees around and above.
    pub view: [f64; 2],
    /// A good place to stand in it, as x and z, and the angle to look along.
    pub eye: [f64; 3],
    /// Its rooms, doors, windows, areas, zones, roads, plots and buildings.
    pub places: Vec<Place>,
    /// What was placed, in that order.
    pub items: Vec<Item>,
    /// What stands in for an asset, and what was left out and why.
    pub notes: Vec<String>,
    /// Of a world, the steps that made its plan, so that it can be [kept](crate::Settings::keep).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub design: Option<serde_json::Value>,
    /// Of a scene from a map, where its origin is.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub site: Option<Site>,
    /// Where its ground is not level, how to read the [height map](crate::SceneFormat::HeightPng).
    #[serde(skip_serializing_if = "Option::is_none")]
    pub height_map: Option<super::HeightMap>,
    /// What a plan shows under all else.
    #[serde(skip)]
    pub(crate) backdrop: Option<std::sync::Arc<(crate::land::Ground, crate::land::Palette)>>,
    #[serde(skip)]
    pub(crate) ground: Option<std::sync::Arc<crate::plane::Relief>>,
    #[serde(skip)]
    pub(crate) fixtures: Vec<Fixture>,
    /// Of a city, its roads and lanes.
    #[serde(skip)]
    pub(crate) map: Option<Map>,
}

/// Where a scene lies. Its x and z are those of a transverse Mercator projection through its origin.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Site {
    /// `EPSG:4326`, or nothing for a map in plain metres.
    pub crs: &'static str,
    /// The longitude, latitude and elevation of its origin, or that map's x, y and height.
    pub origin: [f64; 3],
}

impl Scene {
    pub(crate) fn new(generator: Generator, recipe: &str, seed: u64) -> Self {
        Self {
            generator: generator.name(),
            recipe: recipe.to_owned(),
            seed,
            view: [25.0, 50.0],
            eye: [0.0; 3],
            places: Vec::new(),
            items: Vec::new(),
            notes: Vec::new(),
            design: None,
            site: None,
            height_map: None,
            backdrop: None,
            ground: None,
            fixtures: Vec::new(),
            map: None,
        }
    }

    pub(crate) fn stand(&mut self, at: Spot, looking: Spot) {
        self.eye = [at.x, at.y, angle_of(looking).to_degrees()].map(|value| tidy((value * 10.0).round() / 10.0));
    }

    /// Says first of all what stands in, and says nothing twice.
    pub(crate) fn note_stand_ins(&mut self) {
        for (origin, by) in [(Origin::Box, "a labelled box"), (Origin::Starter, "a starter shape")] {
            let own = self.items.iter().filter(|item| item.origin == origin);
            let names = Vec::from_iter(BTreeSet::from_iter(own.map(|item| item.name.as_str())));
            if !names.is_empty() {
                self.notes.insert(0, format!("No asset answers, so {by} stands in for: {}", names.join(", ")));
            }
        }
        let mut seen = BTreeSet::new();
        self.notes.retain(|note| seen.insert(note.clone()));
    }
}

/// Where an item's model comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Origin {
    /// It is an asset.
    Library,
    /// A starter shape stands in.
    Starter,
    /// A labelled box stands in.
    Box,
    /// The generator built it, as the recipe describes it.
    Built,
}

/// One placed thing.
#[derive(Clone, Debug, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Item {
    /// The name that the recipe gave it, or else its class's label.
    pub name: String,
    /// The IRI of the class that was asked for.
    pub class: String,
    /// Its asset's id, or the name of what stands in.
    pub asset: String,
    /// That asset's name.
    pub asset_name: String,
    /// Where its model comes from.
    pub origin: Origin,
    /// The middle of its underside.
    pub position: [f64; 3],
    /// The way that it faces, in degrees from south towards east.
    pub angle: f64,
    /// Its own width, height and depth.
    pub size: [f64; 3],
    /// The name of its room or zone.
    pub room: String,
    /// The index of the item that it stands on or in.
    pub on: Option<usize>,
    /// The rules that it was placed by.
    pub rules: Vec<String>,
    /// The outlines that stay free for its use.
    pub clearances: Vec<Vec<[f64; 2]>>,
    #[serde(skip)]
    pub(crate) chosen: Chosen,
    /// Whether it hangs on the wall behind it.
    #[serde(skip)]
    pub(crate) is_hung: bool,
    /// Whether a plan draws it round and green.
    #[serde(skip)]
    pub(crate) is_plant: bool,
}

impl Item {
    pub(crate) fn new(name: &str, kind: &Kind, chosen: Chosen, pose: Pose, bottom: f64) -> Self {
        Self {
            name: name.to_owned(),
            class: kind.iri().to_owned(),
            asset: chosen.piece.id.clone(),
            asset_name: chosen.piece.name.clone(),
            origin: chosen.piece.origin,
            position: [pose.at.x, bottom, pose.at.y].map(tidy),
            angle: tidy(tidy(pose.angle.to_degrees()).rem_euclid(360.0)),
            size: chosen.size.map(tidy),
            room: String::new(),
            on: None,
            rules: Vec::new(),
            clearances: Vec::new(),
            chosen,
            is_hung: false,
            is_plant: kind.is_plant(),
        }
    }

    /// The corners of its plan.
    pub fn outline(&self) -> [[f64; 2]; 4] {
        let half = crate::plane::Rect::centred(Spot::new(self.size[0], self.size[2]) / 2.0);
        half.corners().map(|corner| self.pose().placer()(&corner).into())
    }

    pub(crate) fn pose(&self) -> Pose {
        Pose { at: Spot::new(self.position[0], self.position[2]), angle: self.angle.to_radians() }
    }
}

/// What a place is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum PlaceKind {
    /// A floor with walls.
    Room,
    /// One without.
    Ground,
    /// A part of a floor that is set aside for something.
    Area,
    /// A road or a footpath.
    Path,
    /// The gap in a wall.
    Door,
    /// The same.
    Window,
    /// Where two rooms run into each other, with no wall.
    Passage,
    /// A part of a town with one use.
    Zone,
    /// A river.
    Water,
    /// Where roads meet, or one ends.
    Junction,
    /// A building's land.
    Plot,
    /// Paint on a road.
    Marking,
    /// A footprint, with the heights of all that stands on it.
    Building,
}

/// A stretch of the ground or of a wall.
#[derive(Clone, Debug, PartialEq, Serialize, JsonSchema)]
#[non_exhaustive]
pub struct Place {
    /// What it is.
    pub kind: PlaceKind,
    /// Its name.
    pub name: String,
    /// Its corners, as x and z. A door or a window has its two ends.
    pub outline: Vec<[f64; 2]>,
    /// The outlines of any holes in it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub holes: Vec<Vec<[f64; 2]>>,
    /// Of a terrain's river or road, the x, y and z along its middle.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub course: Vec<[f64; 3]>,
    /// How high its bottom and its top are.
    pub heights: [f64; 2],
    /// The rule that put it there.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rule: Option<String>,
    /// What a plan fills it with, if not with the colour of its kind.
    #[serde(skip)]
    pub(crate) colour: Option<[u8; 3]>,
}

impl Place {
    pub(crate) fn new(kind: PlaceKind, name: &str, outline: &[Spot], heights: [f64; 2]) -> Self {
        Self {
            kind,
            name: name.to_owned(),
            outline: tidied(outline),
            holes: Vec::new(),
            course: Vec::new(),
            heights: heights.map(tidy),
            rule: None,
            colour: None,
        }
    }

    /// A strip along a course of at least two points.
    pub(crate) fn along(kind: PlaceKind, name: &str, course: &[shapewright_mesh::Point], width: f64) -> Self {
        let (line, bounds) = (
            Vec::from_iter(course.iter().map(|point| point.xz().coords)),
            shapewright_mesh::Bounds::from_iter(course.iter().copied()),
        );
        let outline = crate::plane::ribbon(&line, [-width / 2.0, width / 2.0]);
        Self {
            course: course.iter().map(|point| point.map(tidy).into()).collect(),
            ..Self::new(kind, name, &outline, [bounds.min.y, bounds.max.y])
        }
    }

    pub(crate) fn corners(&self) -> Vec<Spot> {
        self.outline.iter().map(|&corner| corner.into()).collect()
    }
}

/// Geometry that the generator built itself.
#[derive(Clone, Debug)]
pub(crate) struct Fixture {
    pub(crate) name: String,
    pub(crate) model: Model,
    /// Of a wall, the way out. From there it hides the room, so a picture leaves it out.
    pub(crate) outward: Option<Spot>,
}
