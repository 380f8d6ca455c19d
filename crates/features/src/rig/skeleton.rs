use serde::{Deserialize, Serialize};
use shapewright_mesh::Point;

/// A tree of joints. A parent comes before its children.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize, schemars::JsonSchema)]
#[serde(transparent)]
#[non_exhaustive]
pub struct Skeleton {
    /// The joints, from the root.
    pub joints: Vec<Joint>,
}

/// A joint, with the bone that it turns.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct Joint {
    /// Its name.
    pub name: String,
    /// An index into the skeleton's joints.
    pub parent: Option<usize>,
    /// Where it is, in the model's coordinates.
    pub position: [f64; 3],
    /// Where its bone ends.
    pub end: [f64; 3],
    /// The piece of surface that its bone lies in. Without one, it moves only its children.
    #[serde(skip)]
    pub(crate) piece: Option<u32>,
}

impl Skeleton {
    /// Gives the new joint's index.
    pub(crate) fn add(
        &mut self,
        name: &str,
        parent: Option<usize>,
        [from, to]: [Point; 2],
        piece: Option<u32>,
    ) -> usize {
        self.joints.push(Joint { name: name.to_owned(), parent, position: from.into(), end: to.into(), piece });
        self.joints.len() - 1
    }
}

impl Joint {
    pub(crate) fn bone(&self) -> [Point; 2] {
        [self.position.into(), self.end.into()]
    }
}
