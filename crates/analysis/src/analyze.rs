use crate::relevance::viewpoints;
use shapewright_describe::{Descriptor, Likeness, describe};
use shapewright_features::{Bearings, Body, BodyOptions, Frame, Survey, find_body};
use shapewright_mesh::Model;
use shapewright_render::{RenderOptions, Rendered, View, Viewpoints, render};
use shapewright_repair::{RepairError, RepairOptions, Report, Solid, repair};
use shapewright_segment::{AutoOptions, AutoSegmenter, Segmentation};

/// Rises whenever [`analyze`] gives other results, so that a library knows which assets to analyse again.
pub const VERSION: u32 = 2;
/// A shape is not studied as a body if the confidence that it is one is lower. Its name may yet speak for it.
const MIN_BODY_CONFIDENCE: f64 = 0.1;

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
    /// All else by which it is compared.
    pub likeness: Likeness,
    /// How much of it shows from each direction.
    pub viewpoints: Viewpoints,
    /// The view of the thumbnail: the best one for a thing with a front.
    pub view: View,
    /// The shape as a body, if it could well be one.
    pub body: Option<Body>,
    /// From 0 to 1, how likely it is one.
    pub body_confidence: f64,
    /// The cues to its up and front.
    pub bearings: Bearings,
    /// The frame of the survey and the thumbnail: that of a likely body, and else the file's.
    pub frame: Frame,
    /// Its surfaces, hollows and bars.
    pub survey: Survey,
    /// A PNG file.
    pub thumbnail: Vec<u8>,
    /// What could not be drawn.
    pub warnings: Vec<String>,
}

/// Repairs, segments, studies, describes and draws a model.
pub fn analyze(model: &Model) -> Result<Analysis, RepairError> {
    analyze_in_stages(model, &mut |_| {})
}

/// The same, and `ended` is told the name of each stage as it ends.
pub fn analyze_in_stages(model: &Model, ended: &mut dyn FnMut(&'static str)) -> Result<Analysis, RepairError> {
    let source = model.mesh();
    let repaired = repair(&source, &RepairOptions::for_analysis())?;
    ended("repair");
    let segmenter = AutoSegmenter::new(model, &repaired.solid);
    let parts = segmenter.segment(&AutoOptions::default());
    ended("segment");
    let mut looking = BodyOptions::default();
    looking.min_confidence = MIN_BODY_CONFIDENCE;
    let body = find_body(model, segmenter.mosaic(), &looking);
    let likely_body = body.as_ref().ok().filter(|body| body.confidence >= 0.5);
    let frame = likely_body.map_or_else(Frame::default, |body| body.frame);
    ended("find a body");
    let descriptor = describe(repaired.solid.mesh());
    let likeness = Likeness::of(&source, segmenter.mosaic(), &parts, &descriptor);
    ended("describe");
    let (bearings, survey) = (Bearings::of(&source), Survey::of(&repaired.solid, frame));
    ended("find features");
    let viewpoints = viewpoints(&repaired.solid, &parts, likely_body, &survey);
    let view = viewpoints.best(&frame.to_upright(), true);
    ended("choose a view");
    let rendered = thumbnail(model, &frame, view);
    let thumbnail = rendered.picture.to_png();
    ended("draw");
    Ok(Analysis {
        likeness,
        parts,
        descriptor,
        viewpoints,
        view,
        body_confidence: body.as_ref().map_or_else(|confidence| *confidence, |body| body.confidence),
        body: body.ok(),
        bearings,
        survey,
        frame,
        thumbnail,
        warnings: rendered.warnings,
        solid: repaired.solid,
        report: repaired.report,
    })
}

/// The thumbnail that [`analyze`] would give in this frame and view.
pub fn thumbnail(model: &Model, frame: &Frame, view: View) -> Rendered {
    let mut options = RenderOptions::default();
    (options.upright, options.view) = (frame.to_upright(), view);
    render(model, &options)
}

/// The solid that [`analyze`] works on.
pub fn solid_of(model: &Model) -> Result<Solid, RepairError> {
    Ok(repair(&model.mesh(), &RepairOptions::for_analysis())?.solid)
}

/// The descriptor that [`analyze`] would give, without the rest.
pub fn describe_model(model: &Model) -> Result<Descriptor, RepairError> {
    Ok(describe(solid_of(model)?.mesh()))
}

/// The descriptor and the likeness that [`analyze`] would give, without the rest.
pub fn likeness_of(model: &Model) -> Result<(Descriptor, Likeness), RepairError> {
    let solid = solid_of(model)?;
    let (segmenter, descriptor) = (AutoSegmenter::new(model, &solid), describe(solid.mesh()));
    let likeness =
        Likeness::of(&model.mesh(), segmenter.mosaic(), &segmenter.segment(&AutoOptions::default()), &descriptor);
    Ok((descriptor, likeness))
}
