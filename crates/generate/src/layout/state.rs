//! A layout in progress. Backtracking returns to a copy.

use super::shape::{Shape, Volume};
use super::walk::Walk;
use crate::plane::{Convex, Pose, Rect, Segment, Spot};
use crate::stock::{Chosen, Kind};
use std::collections::BTreeMap;
use std::rc::Rc;

/// Of a floor and of walls, in sRGB.
pub(super) const COLOURS: [[u8; 3]; 2] = [[196, 164, 124], [236, 231, 221]];

#[derive(Clone, Debug, Default)]
pub(super) struct State {
    pub(super) spaces: Vec<Space>,
    /// The one in which things are now placed.
    pub(super) current: usize,
    pub(super) things: Vec<Rc<Thing>>,
    pub(super) openings: Vec<Opening>,
    /// The outline from which rooms were grown.
    pub(super) building: Option<Vec<Spot>>,
    /// What answered each wish, so that chairs match, and the packs that those came from.
    pub(super) picks: BTreeMap<String, Chosen>,
    pub(super) packs: Vec<String>,
}

/// A room or a piece of ground. A thing meets only what is in its own.
#[derive(Clone, Debug)]
pub(super) struct Space {
    pub(super) name: String,
    pub(super) outline: Vec<Spot>,
    /// Outdoors there is none.
    pub(super) ceiling: Option<f64>,
    pub(super) colours: [[u8; 3]; 2],
    /// Each with the thing that it belongs to.
    pub(super) volumes: Vec<(Volume, Option<usize>)>,
    /// Rooms have one.
    pub(super) walk: Option<Walk>,
}

impl Space {
    pub(super) fn new(name: &str, outline: Vec<Spot>, ceiling: Option<f64>, colours: [[u8; 3]; 2]) -> Self {
        Self {
            name: name.to_owned(),
            walk: ceiling.map(|_| Walk::new(&outline)),
            outline,
            ceiling,
            colours,
            volumes: Vec::new(),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Thing {
    pub(super) name: String,
    pub(super) role: Role,
    pub(super) shape: Rc<Shape>,
    pub(super) pose: Pose,
    pub(super) bottom: f64,
    pub(super) space: usize,
    /// What it stands on or in.
    pub(super) host: Option<usize>,
    pub(super) rules: Vec<String>,
}

#[derive(Clone, Debug)]
pub(super) enum Role {
    /// The flags are its class's features, for where none was detected.
    Item {
        kind: Rc<Kind>,
        chosen: Chosen,
        has_top: bool,
        has_storage: bool,
    },
    Area,
    Path {
        line: Vec<Spot>,
        width: f64,
    },
}

impl Thing {
    pub(super) fn new(name: &str, role: Role, shape: Shape) -> Self {
        Self {
            name: name.to_owned(),
            role,
            shape: shape.into(),
            pose: Pose::default(),
            bottom: 0.0,
            space: 0,
            host: None,
            rules: Vec::new(),
        }
    }

    pub(super) fn plan(&self) -> Convex {
        Rect::centred(self.shape.half).placed(self.pose)
    }
}

/// A door between two rooms is one in each.
#[derive(Clone, Debug)]
pub(super) struct Opening {
    pub(super) name: String,
    pub(super) is_door: bool,
    /// It runs as its wall does.
    pub(super) segment: Segment,
    pub(super) heights: [f64; 2],
    pub(super) space: usize,
    pub(super) is_inner: bool,
}

impl State {
    pub(super) fn space(&self) -> &Space {
        &self.spaces[self.current]
    }

    pub(super) fn add(&mut self, mut thing: Thing) {
        let owner = Some(self.things.len());
        self.spaces[self.current]
            .volumes
            .extend(thing.shape.volumes.iter().map(|volume| (volume.placed(thing.pose, thing.bottom), owner)));
        thing.space = self.current;
        self.things.push(thing.into());
    }

    /// A thing, what that stands on, and so on.
    pub(super) fn hosts(&self, first: Option<usize>) -> impl Iterator<Item = usize> {
        std::iter::successors(first, |&index| self.things[index].host)
    }

    /// The things of the current space.
    pub(super) fn here(&self) -> impl Iterator<Item = (usize, &Thing)> {
        self.things.iter().map(|thing| &**thing).enumerate().filter(|(_, thing)| thing.space == self.current)
    }
}
