//! Each method's results from coarse to fine, for a person to choose among.

use crate::{
    AutoOptions, AutoSegmenter, MethodName, PlumberOptions, PrimitiveHierarchy, PrimitivesOptions, ReebOptions,
    Segmentation, TailorOptions, segment_by_plumber, segment_by_reeb, segment_by_tailor,
};
use rayon::prelude::*;
use shapewright_mesh::Model;
use shapewright_repair::Solid;

const PRIMITIVE_PARTS: [usize; 12] = [2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 128];
const PERSISTENCES: [f64; 6] = [0.3, 0.15, 0.1, 0.06, 0.03, 0.01];
/// The greatest sections of tubes, as shares of the diameter.
const SECTIONS: [f64; 3] = [0.04, 0.08, 0.16];

/// One of a method's results.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Level {
    /// The result.
    pub segmentation: Segmentation,
    /// Whether it is what the method gives without options.
    pub is_default: bool,
}

/// The distinct results of a method over the range of its main option, from the fewest segments to the most.
pub fn levels(model: &Model, solid: &Solid, method: MethodName) -> Vec<Level> {
    let (default, others): (Segmentation, Vec<Segmentation>) = match method {
        MethodName::Auto => {
            let segmenter = AutoSegmenter::new(model, solid);
            let at = |level| segmenter.segment(&AutoOptions { parts: None, level });
            (at(0), (-4..=5).into_par_iter().filter(|&level| level != 0).map(at).collect())
        }
        MethodName::Primitives => {
            let hierarchy = PrimitiveHierarchy::new(solid);
            (hierarchy.segment(&PrimitivesOptions::default()), PRIMITIVE_PARTS.map(|parts| hierarchy.cut(parts)).into())
        }
        MethodName::Reeb => {
            let at = |persistence| segment_by_reeb(solid, &ReebOptions { persistence, ..ReebOptions::default() });
            let usual = ReebOptions::default().persistence;
            (at(usual), PERSISTENCES.into_par_iter().filter(|&other| other != usual).map(at).collect())
        }
        MethodName::Tailor => {
            let at = |scale| segment_by_tailor(solid, &TailorOptions { radii: Vec::new(), scale: Some(scale) });
            let mut all: Vec<_> = (0..TailorOptions::DEFAULT_RADII).into_par_iter().map(at).collect();
            (all.remove(all.len() / 2), all)
        }
        MethodName::Plumber => {
            let at = |section| segment_by_plumber(solid, &PlumberOptions { radii: Vec::new(), section });
            (at(None), SECTIONS.into_par_iter().map(|share| at(Some([0.0, share * solid.mesh().diameter()]))).collect())
        }
    };
    let mut all = vec![Level { segmentation: default, is_default: true }];
    for segmentation in others {
        if all.iter().all(|known| known.segmentation.labels() != segmentation.labels()) {
            all.push(Level { segmentation, is_default: false });
        }
    }
    all.sort_by_key(|level| level.segmentation.segments().len());
    all
}
