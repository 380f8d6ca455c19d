use super::distinctness::THRESHOLD;
use super::merge::Merger;
use crate::relax::relax;
use crate::{Mosaic, Segmentation};
use shapewright_mesh::Model;
use shapewright_repair::Solid;

/// The numbers of regions at which merging pauses for the borders to settle.
const PAUSES: [usize; 5] = [100, 40, 20, 1, 1];
/// The number of parts chosen is never greater.
const MAX_PARTS: usize = 32;
/// After the first pause, a region below this share of the area is a detail of its neighbour.
const DETAIL: f32 = 0.002;
/// Where distinct parts must merge to make them fewer, those below this share go first.
const MINOR_PART: f32 = 0.015;
/// Each level has about this many times the parts of the one before.
const LEVEL_FACTOR: f64 = 1.7;
/// How far a border may move among the tiles, in roots of the area.
const REACH: f32 = 0.077;
/// What a tile pays for each unit of area to join a region of another thickness, and to move.
const MISFIT: f32 = 3.3;
const RELUCTANCE: f32 = 30.0;

/// Which level of parts to give. The default is the one that the shape suggests.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct AutoOptions {
    /// This many parts.
    pub parts: Option<usize>,
    /// Or else this many steps finer than the default, or coarser if it is negative.
    pub level: i32,
}

/// Finds parts as people would. Making it takes most of the time, and each level then takes milliseconds.
pub struct AutoSegmenter<'a> {
    mosaic: Mosaic<'a>,
}

impl<'a> AutoSegmenter<'a> {
    /// Studies a solid, with the shells, nodes, materials and skin of the model that it was repaired from.
    pub fn new(model: &Model, solid: &'a Solid) -> Self {
        Self { mosaic: Mosaic::new(model, solid) }
    }

    /// The tiles that it merges.
    pub fn mosaic(&self) -> &Mosaic<'a> {
        &self.mosaic
    }

    /// The parts at a level. A part that covers no whole source triangle is not given, so there may be fewer.
    pub fn segment(&self, options: &AutoOptions) -> Segmentation {
        let (mut labels, count) = self.mosaic.group(options.parts);
        if options.parts.is_none() && options.level != 0 {
            let (scaled, stepped) = (
                (count as f64 * LEVEL_FACTOR.powi(options.level)).round() as usize,
                count.saturating_add_signed(options.level as isize),
            );
            labels =
                self.mosaic.group(Some(if options.level > 0 { scaled.max(stepped) } else { scaled.min(stepped) })).0;
        }
        Segmentation::new("auto", self.mosaic.solid(), &self.mosaic.on_solid(&labels), |_, _| {})
    }
}

impl Mosaic<'_> {
    /// The tiles in about so many regions, with the most distinct borders between them.
    pub(crate) fn regions(&self, count: usize) -> Vec<u32> {
        self.group(Some(count)).0
    }

    /// Each tile's region, and their number.
    fn group(&self, parts: Option<usize>) -> (Vec<u32>, usize) {
        let (mut labels, mut count) = (Vec::from_iter(0..self.tiles.len() as u32), self.tiles.len());
        for (stage, pause) in PAUSES.into_iter().enumerate() {
            let (fewest, detail) = (pause.max(parts.unwrap_or(1)), if stage == 0 { 0.0 } else { DETAIL });
            count = self.merge(&mut labels, count, detail, |count, least| count > fewest && least < THRESHOLD);
        }
        count = self.merge(&mut labels, count, MINOR_PART, |count, _| count > parts.unwrap_or(MAX_PARTS));
        (labels, count)
    }

    /// Merges `count` regions, lets the borders settle if any did merge, and gives the number left.
    fn merge(&self, labels: &mut [u32], count: usize, detail: f32, goes_on: impl Fn(usize, f32) -> bool) -> usize {
        let mut merger = Merger::new(&self.tiles, &self.graph, labels, detail);
        let (left, bulks) = (merger.merge_while(goes_on), merger.bulks);
        if left < count {
            relax(&self.graph, labels, REACH, |tile, regions, depth| {
                let tile = &self.tiles[tile as usize];
                let [own, other] =
                    regions.map(|region| (tile.thickness - bulks[region as usize].mean_thickness()).abs());
                tile.area * (MISFIT * (other - own).clamp(-1.0, 1.0) + RELUCTANCE * (depth + 0.01))
            });
        }
        left
    }
}
