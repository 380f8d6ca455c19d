//! Features in local metres, and the ground that they need.

use super::layers::is_cover;
use crate::plane::{Rect, Spot};
use shapewright_maps::{Record, Sort};

/// The ground goes on so far past the outermost building.
const MARGIN: f64 = 12.0;

/// A feature of a layer, in local metres.
#[derive(serde::Serialize, serde::Deserialize)]
pub(crate) struct Placed {
    pub(crate) layer: String,
    pub(crate) id: String,
    pub(crate) sort: Sort,
    pub(crate) parts: Vec<Vec<[f64; 2]>>,
    pub(crate) record: Record,
    /// Whether it only marks a district, so that the ground need not reach around it.
    pub(crate) is_boundary: bool,
}

impl Placed {
    pub(crate) fn spots(&self) -> Vec<Vec<Spot>> {
        self.parts.iter().map(|part| part.iter().copied().map(Spot::from).collect()).collect()
    }

    pub(crate) fn bounds(&self) -> Rect {
        Rect::around(self.spots().iter().flatten())
    }
}

/// The boxes around the buildings, around other layers that are not cut, and around the rest.
pub(super) struct Extents([Rect; 3]);

impl Extents {
    pub(super) fn new() -> Self {
        Self([Rect::around(&[]); 3])
    }

    pub(super) fn add(&mut self, feature: &Placed) {
        let is_built = super::is_building(&feature.layer);
        let (rank, own) = (
            if is_built { 0 } else { 1 + usize::from(is_cover(&feature.layer) || feature.is_boundary) },
            feature.bounds(),
        );
        self.0[rank] = Rect { min: self.0[rank].min.inf(&own.min), max: self.0[rank].max.sup(&own.max) };
    }

    pub(super) fn first(&self) -> Option<Rect> {
        self.0.iter().find(|own| own.min.x <= own.max.x).map(|own| own.widened(MARGIN))
    }
}

/// The ground that a recipe's own shapes need.
pub(crate) fn bounds_of(features: &[Placed]) -> Option<Rect> {
    let own = features.iter().filter(|feature| !feature.is_boundary && !is_cover(&feature.layer));
    let all = if own.clone().next().is_some() { Vec::from_iter(own) } else { features.iter().collect() };
    (!all.is_empty()).then(|| {
        Rect::around(&Vec::from_iter(all.iter().flat_map(|feature| feature.bounds().corners()))).widened(MARGIN)
    })
}
