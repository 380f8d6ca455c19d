use crate::Budget;
use crate::budget::Exceeded;
use crate::relevance::viewpoints;
use crate::thumbnail::{draw, drawing_budget};
use shapewright_describe::{Descriptor, Likeness, describe};
use shapewright_features::{Bearings, Body, BodyOptions, Frame, Survey, find_body};
use shapewright_mesh::{Mesh, Model};
use shapewright_render::{View, Viewpoints};
use shapewright_repair::{RepairError, RepairOptions, Repaired, Report, Solid, approximate, repair};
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
    /// What could not be drawn, and which budget the model exceeded.
    pub warnings: Vec<String>,
}

/// How closely a model is looked at.
#[derive(Clone, Copy)]
enum Detail {
    Full,
    /// All work is on a coarse solid of bounded size, and no body is sought.
    Coarse,
}

/// Repairs, segments, studies, describes and draws a model.
///
/// A model that exceeds the [budget of the environment](Budget::from_environment) gets a coarse analysis and a warning.
pub fn analyze(model: &Model) -> Result<Analysis, RepairError> {
    analyze_in_stages(model, &mut |_| {})
}

/// The same, and `ended` is told the name of each stage as it ends. A coarse analysis starts the stages over.
pub fn analyze_in_stages(model: &Model, ended: &mut dyn FnMut(&'static str)) -> Result<Analysis, RepairError> {
    let budget = Budget::from_environment();
    let mut analysis = analyze_within(model, budget.clone().unwrap_or_default(), ended)?;
    if let Err(error) = budget {
        analysis.warnings.push(format!("the default limits were used, because {error}"));
    }
    Ok(analysis)
}

pub(crate) fn analyze_within(
    model: &Model,
    budget: Budget,
    ended: &mut dyn FnMut(&'static str),
) -> Result<Analysis, RepairError> {
    let (analysis, exceeded) = full_or_coarse(budget, |detail| analyze_shape(model, detail, ended));
    let mut analysis = analysis?;
    if let Some(exceeded) = exceeded {
        analysis.warnings.push(format!("a full analysis {exceeded}, so its parts, volume and features are rough"));
    }
    let rendered = draw(model, &analysis.frame, analysis.view, &drawing_budget(budget));
    analysis.thumbnail = rendered.picture.to_png();
    analysis.warnings.extend(rendered.warnings);
    ended("draw");
    Ok(analysis)
}

/// The solid that [`analyze`] works on.
pub fn solid_of(model: &Model) -> Result<Solid, RepairError> {
    let budget = Budget::from_environment().unwrap_or_default();
    let (repaired, _) = full_or_coarse(budget, |detail| make_solid(&model.mesh(), detail));
    Ok(repaired?.solid)
}

/// The descriptor that [`analyze`] would give, without the rest.
pub fn describe_model(model: &Model) -> Result<Descriptor, RepairError> {
    Ok(describe(solid_of(model)?.mesh()))
}

/// The descriptor and the likeness that [`analyze`] would give, without the rest.
pub fn likeness_of(model: &Model) -> Result<(Descriptor, Likeness), RepairError> {
    let budget = Budget::from_environment().unwrap_or_default();
    let (described, _) = full_or_coarse(budget, |detail| {
        let source = model.mesh();
        let solid = make_solid(&source, detail)?.solid;
        let segmenter = AutoSegmenter::new(model, &solid);
        let parts = segmenter.segment(&AutoOptions::default());
        let descriptor = describe(solid.mesh());
        let likeness = Likeness::of(&source, segmenter.mosaic(), &parts, &descriptor);
        Ok((descriptor, likeness))
    });
    described
}

/// Does some work in full within a budget, or else coarsely. It also gives the limit that the full work ran into.
fn full_or_coarse<T>(budget: Budget, mut work: impl FnMut(Detail) -> T) -> (T, Option<Exceeded>) {
    match budget.run(|| work(Detail::Full)) {
        Ok(result) => (result, None),
        Err(exceeded) => (work(Detail::Coarse), Some(exceeded)),
    }
}

fn make_solid(source: &Mesh, detail: Detail) -> Result<Repaired, RepairError> {
    match detail {
        Detail::Full => repair(source, &RepairOptions::for_analysis()),
        Detail::Coarse => approximate(source),
    }
}

/// An analysis that has no thumbnail yet.
fn analyze_shape(model: &Model, detail: Detail, ended: &mut dyn FnMut(&'static str)) -> Result<Analysis, RepairError> {
    let source = model.mesh();
    let Repaired { solid, report, .. } = make_solid(&source, detail)?;
    ended("repair");
    let segmenter = AutoSegmenter::new(model, &solid);
    let parts = segmenter.segment(&AutoOptions::default());
    ended("segment");
    let mut looking = BodyOptions::default();
    looking.min_confidence = MIN_BODY_CONFIDENCE;
    let body = match detail {
        Detail::Full => find_body(model, segmenter.mosaic(), &looking),
        Detail::Coarse => Err(0.0),
    };
    let likely_body = body.as_ref().ok().filter(|body| body.confidence >= 0.5);
    let frame = likely_body.map_or_else(Frame::default, |body| body.frame);
    ended("find a body");
    let descriptor = describe(solid.mesh());
    let likeness = Likeness::of(&source, segmenter.mosaic(), &parts, &descriptor);
    ended("describe");
    let bearings = match detail {
        Detail::Full => Bearings::of(&source),
        Detail::Coarse => Bearings::of(solid.mesh()).with_extent_of(&source),
    };
    let survey = Survey::of(&solid, frame);
    ended("find features");
    let viewpoints = viewpoints(&solid, &parts, likely_body, &survey);
    let view = viewpoints.best(&frame.to_upright(), true);
    ended("choose a view");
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
        thumbnail: Vec::new(),
        warnings: Vec::new(),
        solid,
        report,
    })
}
