use super::border::{Border, borders};
use super::distinctness::THRESHOLD;
use super::merge::Merger;
use super::patches::{Patch, patches};
use super::seams::seams;
use crate::Segmentation;
use crate::bridges::bridges;
use crate::dual::Dual;
use crate::graph::Graph;
use crate::relax::relax;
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
/// How far a border may move among the patches and among the triangles, in roots of the area.
const REACHES: [f32; 2] = [0.077, 0.03];
/// What a patch pays for each unit of area to join a region of another thickness, and to move.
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
    solid: &'a Solid,
    dual: Dual,
    patches: Vec<Patch>,
    of_face: Vec<u32>,
    graph: Graph<Border>,
}

impl<'a> AutoSegmenter<'a> {
    /// Studies a solid, with the shells, nodes, materials and skin of the model that it was repaired from.
    pub fn new(model: &Model, solid: &'a Solid) -> Self {
        let dual = Dual::new(solid, seams(model, solid));
        let (patches, of_face) = patches(solid.mesh(), &dual);
        Self { graph: borders(&patches, &of_face, &dual, &bridges(solid)), solid, dual, patches, of_face }
    }

    /// The parts at a level. A part that covers no whole source triangle is not given, so there may be fewer.
    pub fn segment(&self, options: &AutoOptions) -> Segmentation {
        let (mut labels, count) = self.group(options.parts);
        if options.parts.is_none() && options.level != 0 {
            let (scaled, stepped) = (
                (count as f64 * LEVEL_FACTOR.powi(options.level)).round() as usize,
                count.saturating_add_signed(options.level as isize),
            );
            labels = self.group(Some(if options.level > 0 { scaled.max(stepped) } else { scaled.min(stepped) })).0;
        }
        let mut regions: Vec<u32> = self.of_face.iter().map(|&patch| labels[patch as usize]).collect();
        self.dual.smooth(&mut regions, REACHES[1]);
        Segmentation::new("auto", self.solid, &regions, |_, _| {})
    }

    /// Each patch's region, and their number.
    fn group(&self, parts: Option<usize>) -> (Vec<u32>, usize) {
        let (mut labels, mut count) = (Vec::from_iter(0..self.patches.len() as u32), self.patches.len());
        for (stage, pause) in PAUSES.into_iter().enumerate() {
            let (fewest, detail) = (pause.max(parts.unwrap_or(1)), if stage == 0 { 0.0 } else { DETAIL });
            count = self.merge(&mut labels, count, detail, |count, least| count > fewest && least < THRESHOLD);
        }
        count = self.merge(&mut labels, count, MINOR_PART, |count, _| count > parts.unwrap_or(MAX_PARTS));
        (labels, count)
    }

    /// Merges `count` regions, lets the borders settle if any did merge, and gives the number left.
    fn merge(&self, labels: &mut [u32], count: usize, detail: f32, goes_on: impl Fn(usize, f32) -> bool) -> usize {
        let mut merger = Merger::new(&self.patches, &self.graph, labels, detail);
        let (left, bulks) = (merger.merge_while(goes_on), merger.bulks);
        if left < count {
            relax(&self.graph, labels, REACHES[0], |patch, regions, depth| {
                let patch = &self.patches[patch as usize];
                let [own, other] =
                    regions.map(|region| (patch.thickness - bulks[region as usize].mean_thickness()).abs());
                patch.area * (MISFIT * (other - own).clamp(-1.0, 1.0) + RELUCTANCE * (depth + 0.01))
            });
        }
        left
    }
}
