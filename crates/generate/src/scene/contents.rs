use crate::plane::Spot;
use crate::stock::Chosen;
use schemars::JsonSchema;
use serde::Serialize;
use shapewright_mesh::Model;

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
    /// Its rooms, doors, windows, areas and paths.
    pub places: Vec<Place>,
    /// What was placed, in that order.
    pub items: Vec<Item>,
    /// What stands in for an asset, and what was left out and why.
    pub notes: Vec<String>,
    #[serde(skip)]
    pub(crate) fixtures: Vec<Fixture>,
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
    /// The name of its room.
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
}

impl Item {
    /// The corners of its plan.
    pub fn outline(&self) -> [[f64; 2]; 4] {
        let half = crate::plane::Rect::centred(Spot::new(self.size[0], self.size[2]) / 2.0);
        half.corners().map(|corner| self.pose().placer()(&corner).into())
    }

    pub(super) fn pose(&self) -> crate::plane::Pose {
        crate::plane::Pose { at: Spot::new(self.position[0], self.position[2]), angle: self.angle.to_radians() }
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
    /// How high its bottom and its top are.
    pub heights: [f64; 2],
}

/// Geometry that the generator built itself.
#[derive(Clone, Debug)]
pub(crate) struct Fixture {
    pub(crate) name: String,
    pub(crate) model: Model,
    /// Of a wall, the way out. From there it hides the room, so a picture leaves it out.
    pub(crate) outward: Option<Spot>,
}
