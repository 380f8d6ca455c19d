//! A shape with its size and its place.

use super::ontology::Values;
use super::run::{Focus, Run};
use super::shapes::{Anchor, Wall};
use crate::error::Result;
use crate::lang::{Scope, Value, spot};
use crate::plane::{Convex, Pose, Rect, Segment, Spot, angle_of, area, edges, is_simple, tidy};
use crate::scene::raised;
use serde::{Deserialize, Serialize};

/// In metres, of a block's width and depth.
const SIDES: std::ops::RangeInclusive<f64> = 0.5..=200.0;
/// In square metres, an overlap that is only rounding.
const GRAZE: f64 = 0.02;

/// One step of a design, which is all that it takes to make its block again.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Record {
    pub(super) shape: String,
    /// The name of the element that it stands for, and what that was like.
    pub(super) element: Option<String>,
    pub(super) made_for: Option<String>,
    pub(super) rule: Option<String>,
    /// The block that it was added to, and the number of the marker there.
    pub(super) parent: Option<(usize, usize)>,
    pub(super) position: [f64; 2],
    /// In degrees.
    pub(super) angle: f64,
    /// Those of its shape's `let`s and size.
    pub(super) values: Values,
    /// For its furniture and its markers. It does not depend on the other blocks.
    pub(super) seed: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Block {
    pub(super) record: Record,
    pub(super) shape: usize,
    pub(super) element: Option<usize>,
    pub(super) pose: Pose,
    /// In its own frame, and in the world's.
    pub(super) own_outline: Vec<Spot>,
    pub(super) outline: Vec<Spot>,
    pub(super) walls: Vec<Wall>,
    pub(super) is_outdoors: bool,
    pub(super) pieces: Vec<Convex>,
    pub(super) bounds: Rect,
    /// Each with whether a rule has used it up.
    pub(super) markers: Vec<(Pose, bool)>,
}

impl Block {
    pub(super) fn name(&self) -> &str {
        self.record.element.as_ref().unwrap_or(&self.record.shape)
    }

    pub(super) fn side(&self, wall: usize) -> Segment {
        Segment(self.outline[wall], self.outline[(wall + 1) % self.outline.len()])
    }

    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let shared = |own: &Convex| {
            other.pieces.iter().filter_map(|piece| own.within(piece)).map(|piece| piece.area()).sum::<f64>()
        };
        self.bounds.meets(&other.bounds) && self.pieces.iter().map(shared).sum::<f64>() > GRAZE
    }

    pub(super) fn distance(&self, other: &Self) -> f64 {
        self.pieces.iter().flat_map(|own| other.pieces.iter().map(|piece| own.distance(piece))).fold(f64::MAX, f64::min)
    }
}

/// The box around a whole design.
pub(super) fn extent(blocks: &[Block]) -> Rect {
    Rect::around(blocks.iter().flat_map(|block| &block.outline))
}

impl Run<'_> {
    /// Sizes a shape for the element in focus, and adds it at a marker. The starting shape has none, and is entered from the south.
    pub(super) fn add_block(
        &mut self,
        shape: usize,
        parent: Option<(usize, usize)>,
        rule: Option<&str>,
        is_own: bool,
    ) -> Result<()> {
        let (own, element) = (&self.grammar.shapes[shape], self.focus.element.filter(|_| is_own));
        let pose =
            parent.map_or(Pose::turned(std::f64::consts::PI), |(block, marker)| self.blocks[block].markers[marker].0);
        self.focus = Focus { block: None, parent: parent.map(|(block, _)| block), marker: Some(pose), ..self.focus };
        self.locals.clear();
        for (name, expression) in &own.lets {
            let value = match name.as_str() {
                "width" | "depth" => Value::Number((expression.number_within(SIDES, self)? * 100.0).round() / 100.0),
                _ => expression.value(self)?,
            };
            self.locals.insert(name.clone(), value);
        }
        let record = Record {
            shape: own.name.text.clone(),
            element: element.map(|element| self.elements[element].name.clone()),
            made_for: element.map(|element| self.elements[element].signature()),
            rule: rule.map(String::from),
            parent,
            position: pose.at.map(tidy).into(),
            angle: tidy(pose.angle.to_degrees()).rem_euclid(360.0),
            values: std::mem::take(&mut self.locals),
            seed: self.globals.random.u32(..),
        };
        self.replay(record, shape, element)
    }

    pub(super) fn replay(&mut self, record: Record, shape: usize, element: Option<usize>) -> Result<()> {
        let own_random = fastrand::Rng::with_seed(record.seed.into());
        let (focus, random) =
            (std::mem::take(&mut self.focus), std::mem::replace(&mut self.globals.random, own_random));
        self.locals = record.values.clone();
        let block = self.block(record, shape, element)?;
        self.locals.clear();
        if let Some((parent, marker)) = block.record.parent {
            self.blocks[parent].markers[marker].1 = true;
        }
        self.blocks.push(block);
        (self.focus, self.globals.random) = (Focus { block: Some(self.blocks.len() - 1), ..focus }, random);
        Ok(())
    }

    /// Takes back the last blocks, and frees their markers.
    pub(super) fn truncate(&mut self, count: usize) {
        for (parent, marker) in self.blocks.split_off(count).iter().filter_map(|block| block.record.parent) {
            self.blocks.get_mut(parent).into_iter().for_each(|block| block.markers[marker].1 = false);
        }
    }

    fn block(&mut self, record: Record, index: usize, element: Option<usize>) -> Result<Block> {
        let (shape, pose) =
            (&self.grammar.shapes[index], Pose { at: record.position.into(), angle: record.angle.to_radians() });
        let side = |name: &str| match record.values.get(name) {
            Some(&Value::Number(side)) if SIDES.contains(&side) => Ok(side),
            _ => Err(shape.name.span.mistake(format!("a block of this shape is kept with no valid {name}"))),
        };
        let (half, depth) = (side("width")? / 2.0, side("depth")?);
        let own_outline = match shape.outline.is_empty() {
            true => Rect::spanning([-half, half], [0.0, depth]).corners().into(),
            false => shape.outline.iter().map(|corner| spot(corner, self)).collect::<Result<Vec<_>>>()?,
        };
        self.spend(40 + own_outline.len().pow(2) / 4, &shape.name.span)?;
        if !is_simple(&own_outline)
            || area(&own_outline) <= 0.0
            || Rect::around(&own_outline).size().max() > *SIDES.end()
        {
            let mistake = shape.name.span.mistake(format!(
                "at {} by {depth} m, this shape's outline crosses itself, runs the wrong way or is too large",
                2.0 * half
            ));
            return Err(mistake
                .with_hint("go once round, starting along +x: (-width / 2, 0) (width / 2, 0) …".to_owned())
                .into());
        }
        let mut markers = Vec::new();
        for (_, anchor) in &shape.markers {
            let own = match anchor {
                Anchor::Point(point, degrees) => {
                    Pose { at: spot(point, self)?, angle: degrees.number_within(-360.0..=360.0, self)?.to_radians() }
                }
                Anchor::Wall(number, share) => {
                    let number = number.number_within(1.0..=own_outline.len() as f64, self)? as usize;
                    let wall = Segment(own_outline[number - 1], own_outline[number % own_outline.len()]);
                    let share = share.as_ref().map_or(Ok(0.5), |share| share.number_within(0.0..=1.0, self))?;
                    Pose { at: wall.0.lerp(&wall.1, share), angle: angle_of(-wall.inward()) }
                }
            };
            markers.push((pose.then(own), false));
        }
        let outline = Vec::from_iter(own_outline.iter().map(pose.placer()));
        let (pieces, bounds, walls) = (convex_pieces(&outline), Rect::around(&outline), shape.walls.clone());
        let is_outdoors = self.looks[index].is_outdoors;
        Ok(Block {
            record,
            shape: index,
            element,
            pose,
            own_outline,
            outline,
            walls,
            is_outdoors,
            pieces,
            bounds,
            markers,
        })
    }
}

fn convex_pieces(outline: &[Spot]) -> Vec<Convex> {
    if edges(outline).all(|edge| outline.iter().all(|&corner| edge.measure(corner).y > -1e-6)) {
        return vec![Convex::hull(outline.to_vec())];
    }
    let (corners, mut triangles) = (Vec::from_iter(outline.iter().map(|corner| raised(corner, 0.0))), Vec::new());
    shapewright_mesh::triangulate_polygon(&corners, &Vec::from_iter(0..outline.len() as u32), &mut triangles);
    triangles.iter().map(|triangle| Convex::hull(triangle.map(|corner| outline[corner as usize]).into())).collect()
}
