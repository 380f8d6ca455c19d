//! The first shapes, from maps and from the recipe.

use super::derivation::Derivation;
use super::drape::draped;
use super::face::Face;
use super::shape::{Body, Fate, Names, Shape, Symbol};
use crate::Settings;
use crate::batches::map_in_batches;
use crate::error::Result;
use crate::lang::{Globals, spot};
use crate::plane::{Polygon, Rect, filled, mixed, simplified};
use crate::scene::raised;
use crate::survey::{Placed, SURFACE, Survey, is_building, is_cover};
use shapewright_maps::{Record, Sort};
use shapewright_mesh::interrupt::checkpoint;
use std::sync::atomic::AtomicBool;

/// In metres. A corner so near to the line of its neighbours is none.
const STRAIGHT: f64 = 0.01;
/// Around a tile, buildings are derived this far, so that those within it can see their walls.
pub(super) const FRINGE: f64 = 40.0;

/// What a first shape has that its descendants share.
pub(super) struct Root {
    pub(super) id: String,
    pub(super) record: Record,
    /// Whether it is part of the result.
    pub(super) is_own: bool,
    /// Whether a rule asked for a height that it has not.
    pub(super) lacks_height: AtomicBool,
}

/// One for each part of an area.
fn bodies(feature: &Placed) -> Vec<Body> {
    let (blank, parts) = (Face::default(), feature.spots());
    let part = |corners: &[crate::plane::Spot]| blank.with_rings([corners.iter().map(|corner| raised(corner, 0.0))]);
    let area =
        |polygon: &Polygon| blank.with_plan(&polygon.iter().map(|ring| simplified(ring, STRAIGHT)).collect(), 0.0);
    match feature.sort {
        Sort::Area => filled(&parts, false).iter().map(|polygon| Body::new(Sort::Area, vec![area(polygon)])).collect(),
        Sort::Lines => vec![Body::new(Sort::Lines, parts.iter().map(|line| part(line)).collect())],
        Sort::Points => vec![Body::new(Sort::Points, parts.concat().chunks(1).map(part).collect())],
    }
}

impl Derivation {
    /// The recipe's own shapes. Where there are maps, only its boundaries count.
    pub(super) fn drawn(&self, settings: &Settings) -> Result<Vec<Placed>> {
        let mut globals = Globals { variables: self.constants.clone(), ..Globals::new(!self.seed) };
        let mut all = Vec::new();
        for (index, own) in
            self.grammar.drawn.iter().enumerate().filter(|(_, own)| own.is_boundary || settings.maps.layers.is_empty())
        {
            let mut record = Record::default();
            for (name, value) in &own.record.0 {
                record.set(&name.text, &value.value(&mut globals)?.to_string());
            }
            let parts = own
                .parts
                .iter()
                .map(|part| part.iter().map(|corner| spot(corner, &mut globals).map(Into::into)).collect())
                .collect::<Result<_>>()?;
            all.push(Placed {
                layer: self.grammar.symbols[own.symbol].clone(),
                id: (index + 1).to_string(),
                sort: own.sort,
                parts,
                record,
                is_boundary: own.is_boundary,
            });
        }
        Ok(all)
    }

    /// Of all within some bounds, or of a tile of them. Roads and the like are cut to it. Any other feature belongs to
    /// the tile that has its middle.
    pub(super) fn plant(&mut self, mut features: Vec<Placed>, survey: &Survey, bounds: Rect, tile: Option<Rect>) {
        self.bounds =
            tile.map_or(bounds, |tile| Rect { min: tile.min.sup(&bounds.min), max: tile.max.inf(&bounds.max) });
        self.ground = survey
            .relief(
                &if tile.is_some() { self.bounds.widened(super::surroundings::SIGHT) } else { bounds },
                tile.map(|tile| tile.size().x),
            )
            .map(Into::into);
        self.site = survey.site;
        self.notes.extend(survey.notes.iter().cloned());
        let surface =
            draped(&Face::default().with_plan(&vec![self.bounds.corners().into()], 0.0), self.ground.as_deref(), 0.0);
        self.add_root(
            self.grammar.symbol(SURFACE).unwrap_or_default(),
            "",
            Record::default(),
            Body::new(Sort::Area, surface),
            Some(true),
        );
        // A table's rows come in any order.
        features.sort_by_cached_key(|own| {
            (self.grammar.symbol(&own.layer), own.id.len(), own.id.clone(), own.parts[0][0].map(f64::to_bits))
        });
        for (feature, bodies) in features.iter().zip(map_in_batches(features.len(), |index| bodies(&features[index]))) {
            checkpoint();
            let (symbol, own) = (self.grammar.symbol(&feature.layer).unwrap_or_default(), feature.bounds());
            let is_within =
                |bounds: &Rect| (0..2).all(|axis| (bounds.min[axis]..bounds.max[axis]).contains(&own.middle()[axis]));
            let is_cut = is_cover(&feature.layer) && !own.corners().iter().all(|corner| self.bounds.has(*corner));
            let is_derived = !is_cut
                && !self.grammar.rules[symbol].is_empty()
                && tile.is_none_or(|tile| tile.widened(FRINGE).meets(&own));
            let is_own = is_within(&self.bounds)
                && !(is_building(&feature.layer) && own.corners().iter().any(|corner| !bounds.has(*corner)));
            for body in bodies {
                if is_cut && !self.grammar.rules[symbol].is_empty() {
                    // A line is cut to the bounds once it has been widened.
                    let part = body.cut_to(&self.bounds.widened(if body.sort == Sort::Lines { FRINGE } else { 0.0 }));
                    self.add_root(symbol, &feature.id, feature.record.clone(), part, Some(true));
                }
                self.add_root(
                    symbol,
                    &feature.id,
                    feature.record.clone(),
                    body,
                    (is_derived && (is_own || tile.is_some())).then_some(is_own),
                );
            }
        }
    }

    /// One that is neither its own nor a neighbour's is only looked at. Its chance comes from its place, so it is the
    /// same in any tile.
    fn add_root(&mut self, symbol: Symbol, id: &str, record: Record, body: Body, is_own: Option<bool>) {
        let is_own = is_own.filter(|_| !self.grammar.rules[symbol].is_empty());
        if !body.faces.is_empty() {
            let seed = body
                .extent()
                .center()
                .iter()
                .fold(self.seed, |seed, place| mixed(seed, (place * 10.0).round() as i64 as u64));
            let (root, fate) = (self.shapes.len() as u32, if is_own.is_some() { Fate::Open } else { Fate::Context });
            self.shapes.push(Shape {
                symbol,
                body,
                names: Names::default(),
                arguments: Vec::new(),
                seed,
                parent: None,
                root,
                iteration: 0,
                fate,
            });
            self.roots.push(Root {
                id: id.to_owned(),
                record,
                is_own: is_own == Some(true),
                lacks_height: false.into(),
            });
        }
    }
}
