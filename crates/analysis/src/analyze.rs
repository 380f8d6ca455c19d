use shapewright_describe::{Descriptor, describe};
use shapewright_mesh::Model;
use shapewright_render::{RenderOptions, render};
use shapewright_repair::{RepairError, RepairOptions, Report, Solid, repair};
use shapewright_segment::{Method, Segmentation, segment};

/// Rises whenever [`analyze`] gives other results, so that a library knows which assets to analyse again.
pub const VERSION: u32 = 1;

/// All that is computed about a model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// The repaired model.
    pub solid: Solid,
    /// What the repair found and did.
    pub report: Report,
    /// The parts.
    pub parts: Segmentation,
    /// The shape, for search.
    pub descriptor: Descriptor,
    /// A PNG file.
    pub thumbnail: Vec<u8>,
    /// What could not be drawn.
    pub warnings: Vec<String>,
}

/// Repairs, segments, describes and draws a model.
pub fn analyze(model: &Model) -> Result<Analysis, RepairError> {
    let repaired = repair(&model.mesh(), &RepairOptions::for_analysis())?;
    let rendered = render(model, &RenderOptions::default());
    Ok(Analysis {
        parts: segment(model, &repaired.solid, &Method::default()),
        descriptor: describe(repaired.solid.mesh()),
        thumbnail: rendered.picture.to_png(),
        warnings: rendered.warnings,
        solid: repaired.solid,
        report: repaired.report,
    })
}

/// The descriptor that [`analyze`] would give, without the rest.
pub fn describe_model(model: &Model) -> Result<Descriptor, RepairError> {
    Ok(describe(repair(&model.mesh(), &RepairOptions::for_analysis())?.solid.mesh()))
}
