use super::face::{Face, Flat, LEVEL};
use crate::lang::{Value, Words};
use nalgebra::Rotation3;
use shapewright_maps::Sort;
use shapewright_mesh::{Bounds, Point, Vector};
use std::sync::Arc;

/// The axes that a shape is measured, moved and cut along.
pub(super) type Frame = Rotation3<f64>;
/// An index into a grammar's symbols.
pub(super) type Symbol = usize;

/// A shape's geometry.
#[derive(Clone)]
pub(super) struct Body {
    pub(super) sort: Sort,
    pub(super) faces: Vec<Face>,
    pub(super) frame: Frame,
    /// The class of an asset that takes its place, and the height that this is to have.
    pub(super) asset: Option<Arc<(Words, Option<f64>)>>,
}

/// The parameters and `LET`s of a shape and of its ancestors, the latest first.
#[derive(Clone, Default)]
pub(super) struct Names(Option<Arc<Name>>);

struct Name {
    name: Arc<str>,
    value: Value,
    count: usize,
    earlier: Names,
}

pub(super) struct Shape {
    pub(super) symbol: Symbol,
    pub(super) body: Body,
    pub(super) names: Names,
    pub(super) arguments: Vec<Value>,
    pub(super) seed: u64,
    pub(super) parent: Option<u32>,
    /// The index of the map's shape that it descends from.
    pub(super) root: u32,
    pub(super) iteration: u16,
    pub(super) fate: Fate,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Fate {
    /// No rule has been applied to it.
    Open,
    Replaced,
    /// It is what a rule left of its own shape, so that rule is not applied again.
    Finished,
    /// It is there only for rules to ask about.
    Context,
}

impl Names {
    pub(super) fn with(&self, name: &Arc<str>, value: Value) -> Self {
        Self(Some(Arc::new(Name { name: name.clone(), value, count: self.count() + 1, earlier: self.clone() })))
    }

    pub(super) fn count(&self) -> usize {
        self.0.as_ref().map_or(0, |latest| latest.count)
    }

    pub(super) fn get(&self, name: &str) -> Option<&Value> {
        std::iter::successors(self.0.as_deref(), |own| own.earlier.0.as_deref())
            .find(|own| *own.name == *name)
            .map(|own| &own.value)
    }
}

/// Along the axes of a frame.
pub(super) fn extent(faces: &[Face], frame: &Frame) -> Bounds {
    faces.iter().flat_map(|face| &face.corners).map(|corner| frame.inverse_transform_point(corner)).collect()
}

/// Level, with z this way.
pub(super) fn frame_towards(way: Vector) -> Frame {
    Frame::from_axis_angle(&Vector::y_axis(), way.x.atan2(way.z))
}

/// A face's own: z is its normal, or for a level one, y is up and x is as near to that of another frame as can be.
pub(super) fn frame_of(face: &Face, outer: &Frame) -> Frame {
    let Flat { x, y, normal, .. } = Flat::new(face.normal(), 0.0);
    if normal.y.abs() > LEVEL {
        frame_towards((outer * Vector::x()).cross(&Vector::y()))
    } else {
        Frame::from_basis_unchecked(&[x, y, normal])
    }
}

impl Body {
    pub(super) fn new(sort: Sort, faces: Vec<Face>) -> Self {
        Self { sort, faces, frame: Frame::identity(), asset: None }
    }

    pub(super) fn with_faces(&self, faces: Vec<Face>) -> Self {
        Self { sort: self.sort, faces, frame: self.frame, asset: self.asset.clone() }
    }

    pub(super) fn extent(&self) -> Bounds {
        extent(&self.faces, &self.frame)
    }

    pub(super) fn corners(&self) -> impl Iterator<Item = &Point> {
        self.faces.iter().flat_map(|face| &face.corners)
    }
}
