//! Spatial awareness. A symbol's shapes are put in an R-tree when a rule first asks about them.

use super::derivation::Derivation;
use super::face::{Face, plan};
use super::shape::{Shape, Symbol};
use crate::error::Result;
use crate::lang::Span;
use crate::plane::{Rect, Segment, Spot};
use crate::survey::SURFACE;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};
use shapewright_maps::Sort;
use shapewright_mesh::Point;
use std::sync::OnceLock;

/// In metres, how far a rule can look.
pub(super) const SIGHT: f64 = 100.0;
/// Two walls that are surveyed as one may overlap by so much.
const OVERLAP: f64 = 0.3;
/// A wall that is narrower makes a poor front.
const NARROW: f64 = 3.0;
/// A face is sampled at so many points each way, to tell how much of it is covered.
const SAMPLES: u8 = 8;

/// A box on the ground, with a shape, a face of that, and for a line a segment.
type Entry = GeomWithData<Rectangle<[f64; 2]>, [usize; 3]>;

/// The shapes of one symbol so far.
#[derive(Default)]
pub(super) struct Index {
    shapes: Vec<usize>,
    tree: OnceLock<RTree<Entry>>,
}

impl Index {
    pub(super) fn add(&mut self, shape: usize) {
        self.shapes.push(shape);
        self.tree.take();
    }
}

impl Derivation {
    pub(super) fn symbol_named(&self, name: &str, span: &Span) -> Result<Symbol> {
        Ok(self
            .grammar
            .symbol(name)
            .ok_or_else(|| span.unknown("symbol or layer", name, self.grammar.symbols.iter().map(String::as_str)))?)
    }

    fn near(&self, bounds: Rect, symbol: Symbol) -> impl Iterator<Item = (&Shape, &Face, usize)> {
        let build = || {
            let mut boxes = Vec::new();
            for &shape in &self.indexes[symbol].shapes {
                let body = &self.shapes[shape].body;
                for (index, Face { corners, .. }) in body.faces.iter().enumerate() {
                    for (piece, corners) in
                        corners.windows(if body.sort == Sort::Lines { 2 } else { corners.len() }).enumerate()
                    {
                        let own = Rect::around(&Vec::from_iter(corners.iter().map(plan)));
                        boxes.push(GeomWithData::new(
                            Rectangle::from_corners(own.min.into(), own.max.into()),
                            [shape, index, piece],
                        ));
                    }
                }
            }
            RTree::bulk_load(boxes)
        };
        let found = self.indexes[symbol]
            .tree
            .get_or_init(build)
            .locate_in_envelope_intersecting(AABB::from_corners(bounds.min.into(), bounds.max.into()));
        found.map(|own| (&self.shapes[own.data[0]], &self.shapes[own.data[0]].body.faces[own.data[1]], own.data[2]))
    }

    /// The faces of a symbol's shapes that are above or below a point.
    pub(super) fn over(&self, at: Spot, symbol: Symbol) -> impl Iterator<Item = (&Shape, &Face)> {
        let areas = self.near(Rect::around(&[at]), symbol).filter(|(shape, ..)| shape.body.sort == Sort::Area);
        areas.filter(move |(_, face, _)| face.holds(at, plan)).map(|(shape, face, _)| (shape, face))
    }

    /// The nearest point of their plans that is within sight.
    pub(super) fn nearest(&self, at: Spot, symbol: Symbol) -> Option<Spot> {
        let on = |(shape, face, piece): (&Shape, &Face, usize)| {
            let onto = |[a, b]: [Point; 2]| Segment(plan(&a), plan(&b)).nearest(at);
            match shape.body.sort {
                Sort::Lines => Some(onto([face.corners[piece], face.corners[piece + 1]])),
                Sort::Area if face.holds(at, plan) => Some(at),
                _ => face.edges().map(onto).min_by(|a, b| (a - at).norm().total_cmp(&(b - at).norm())),
            }
        };
        // Of two that are as near, the same one is taken whatever the order of the tree.
        let key = |near: &Spot| ((near - at).norm().to_bits(), near.x.to_bits(), near.y.to_bits());
        [0.2 * SIGHT, SIGHT].into_iter().find_map(|reach| {
            self.near(Rect::around(&[at]).widened(reach), symbol)
                .filter_map(on)
                .filter(|near| (near - at).norm() <= reach)
                .min_by_key(key)
        })
    }

    /// Whether another face looks back at one from within a distance in front of it. Rays go from its middle, and from
    /// near each of its first corners.
    pub(super) fn is_blocked(&self, face: &Face, distance: f64, symbol: Symbol) -> bool {
        let (normal, middle) = (
            face.normal(),
            Point::from(
                face.corners.iter().map(|corner| corner.coords).sum::<shapewright_mesh::Vector>()
                    / face.corners.len() as f64,
            ),
        );
        let starts = Vec::from_iter(face.corners.iter().take(8).map(|corner| middle.lerp(corner, 0.6)).chain([middle]));
        let swept = Vec::from_iter(
            starts.iter().flat_map(|start| [-OVERLAP, distance].map(|along| plan(&(start + normal * along)))),
        );
        self.near(Rect::around(&swept), symbol).any(|(shape, other, _)| {
            let flat = other.flat();
            let hits = |start: &Point| {
                let along = (flat.offset - flat.normal.dot(&start.coords)) / flat.normal.dot(&normal);
                (-OVERLAP..=distance).contains(&along)
                    && other.holds(flat.spot(&(start + normal * along)), |corner| flat.spot(corner))
            };
            shape.body.sort == Sort::Area && flat.normal.dot(&normal) < -0.05 && starts.iter().any(hits)
        })
    }

    /// The share of some faces' plan that a symbol's shapes lie over.
    pub(super) fn covered(&self, faces: &[Face], symbol: Symbol) -> f64 {
        let bounds = Rect::around(&Vec::from_iter(faces.iter().flat_map(|face| face.corners.iter().map(plan))));
        let sample = |index: u8| {
            bounds.min
                + bounds.size().component_mul(&Spot::from(
                    [index % SAMPLES, index / SAMPLES].map(|step| (f64::from(step) + 0.5) / f64::from(SAMPLES)),
                ))
        };
        let own = Vec::from_iter(
            (0..SAMPLES * SAMPLES).map(sample).filter(|&at| faces.iter().any(|face| face.holds(at, plan))),
        );
        own.iter().filter(|&&at| self.over(at, symbol).next().is_some()).count() as f64 / own.len().max(1) as f64
    }

    /// How poor a front a wall is, roughly in metres. Outside is [inward](Segment::inward) of its segment.
    pub(super) fn frontage_cost(&self, wall: Segment, street: Option<Symbol>, layer: Symbol) -> f64 {
        let Some(street) = street else { return -wall.length() };
        let outside = wall.middle() + wall.inward() * 0.7;
        let way = self.nearest(outside, street).map(|near| near - wall.middle());
        let far = way
            .map_or(2.0 * SIGHT, |way| way.norm() + (10.0 + way.norm()) * (1.0 - way.normalize().dot(&wall.inward())));
        let is_built_on = self.over(outside, layer).next().is_some();
        far + 10.0 * SIGHT * (f64::from(is_built_on) + (1.0 - wall.length() / NARROW).max(0.0))
            - 0.1 * wall.length().min(20.0)
    }

    /// The height at a point of the ground, or of the topmost shape of another symbol where there is one.
    pub(super) fn height_of<'a>(
        &'a self,
        surface: Option<&str>,
        span: &Span,
    ) -> Result<impl Fn(Spot) -> f64 + use<'a>> {
        let symbol = surface
            .filter(|name| !name.eq_ignore_ascii_case(SURFACE))
            .map(|name| self.symbol_named(name, span))
            .transpose()?;
        Ok(move |at: Spot| {
            let flats = symbol
                .into_iter()
                .flat_map(|symbol| self.over(at, symbol))
                .map(|(_, face)| face.flat())
                .filter(|flat| flat.normal.y > 1e-3);
            let top =
                flats.map(|flat| (flat.offset - flat.normal.xz().dot(&at)) / flat.normal.y).max_by(f64::total_cmp);
            top.unwrap_or_else(|| self.ground.as_ref().map_or(0.0, |ground| ground.height(at)))
        })
    }
}
