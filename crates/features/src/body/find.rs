use super::anatomy::misfit;
use super::anthropometry::{BodyMeasure, measures};
use super::crown::crown;
use super::figure::{Extremity, Figure, Member, best_figures, extremities};
use super::landmarks::{Landmark, landmarks};
use super::physique::Physique;
use super::regions::{FORE, HEAD, HELD, HIND, Region, regions};
use super::skeleton::skeleton;
use super::skin::{Skin, plan_of};
use super::{BodyLabel, BodyPlan};
use crate::{Frame, Skeleton};
use shapewright_mesh::{Model, Vector};
use shapewright_segment::Mosaic;

/// A shape with this misfit is as likely a body as not. People have about 0.3, and furniture 5 or more.
const EVEN_MISFIT: f32 = 2.8;
/// Of two castings that fit alike, the one that stands on its head is this much worse.
const UPSIDE_DOWN: f32 = 1.0;
/// Below this confidence, limbs may be touching. A shape with more handles than so many is not parted.
const PLAIN: f64 = 0.9;
const MAX_CONTACTS: usize = 8;
/// The confidence in a body whose limbs the artist named.
const NAMED: f64 = 0.98;
/// A body that leans less than this, in degrees, stands along an axis of its file.
const MAX_LEAN: f64 = 32.0;

/// What to look for.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct BodyOptions {
    /// This plan, however badly it fits. Without one, the plan that fits best.
    pub plan: Option<BodyPlan>,
    /// Take no notice of the model's joints.
    pub ignore_skin: bool,
    /// Which way it roughly faces, if that is known. Else its feet and knees tell.
    pub front: Option<Vector>,
    /// Give up, and save the time, on a shape whose confidence is below this.
    pub min_confidence: f64,
}

/// A model seen as a body. Places and lengths are in the model's own coordinates.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Body {
    /// How it is built.
    pub plan: BodyPlan,
    /// From 0 to 1, how sure it is that this is such a body. Below one half, it more likely is none.
    pub confidence: f64,
    /// Whether the names of the model's joints told its limbs apart.
    pub is_from_skin: bool,
    /// Which way it stands and faces.
    pub frame: Frame,
    /// The part of each source triangle. What it holds in its hands has none.
    pub labels: Vec<Option<BodyLabel>>,
    /// A humanoid's landmarks.
    pub landmarks: Vec<Landmark>,
    /// A humanoid's measures.
    pub measures: Vec<BodyMeasure>,
    /// A skeleton for it.
    pub skeleton: Skeleton,
    /// The part of each of the solid's triangles.
    pub(crate) solid_labels: Vec<Option<BodyLabel>>,
}

/// Finds a head, a trunk and four limbs, in any pose and orientation.
///
/// It fails, with the confidence that it had, on a shape without five tips or below the options' confidence.
/// Limbs may touch, but those that are one solid with each other or with the trunk all along are not found without a skin.
pub fn find_body(model: &Model, mosaic: &Mosaic, options: &BodyOptions) -> Result<Body, f64> {
    let (solid, skin) = (mosaic.solid(), Skin::of(model).filter(|_| !options.ignore_skin));
    let named = skin.as_ref().filter(|skin| !skin.has_more_limbs()).map(Skin::named).filter(|named| {
        [HEAD].iter().chain(&FORE).chain(&HIND).all(|wanted| named.iter().flatten().any(|(region, _)| region == wanted))
    });
    let Some(named) = named else {
        let whole = by_shape(mosaic, options.plan);
        let parted = (whole.as_ref().is_none_or(|found| found.2 < PLAIN)
            && (1..=MAX_CONTACTS).contains(&handles(mosaic)))
        .then(|| mosaic.parted())
        .flatten();
        let apart = parted.as_ref().and_then(|parted| Some((parted, by_shape(parted, options.plan)?)));
        let (mosaic, (plan, mut found, confidence)) =
            crate::best_by(whole.map(|found| (mosaic, found)).into_iter().chain(apart), |(_, found)| found.2)
                .ok_or(0.0)?;
        if confidence < options.min_confidence {
            return Err(confidence);
        }
        if let Some(skin) = skin.filter(|skin| !skin.is_rigid()) {
            let (mesh, mut on_source) = (model.mesh(), solid.labels_on_source(&mosaic.on_solid(&found)));
            skin.even_out(&mut on_source, &Vec::from_iter(mesh.faces().map(|face| mesh.area_vector(face).norm())));
            found = Vec::from_iter(
                mosaic
                    .majority(|face| Some(on_source[face.index()]))
                    .into_iter()
                    .zip(found)
                    .map(|(even, own)| even.unwrap_or(own)),
            );
        }
        return Ok(body(
            mosaic,
            Physique::new(mosaic, plan, options.front, &found, |_| None).ok_or(0.0)?,
            confidence,
            None,
        ));
    };
    let zones = mosaic.majority(|face| named[face.index()].map(|(region, is_far)| 2 * region + u32::from(is_far)));
    // What follows a joint of unknown name goes with the nearest that is known.
    let known = |region: Region| (0..).zip(&zones).filter(move |(_, zone)| zone.map(|zone| zone / 2) == Some(region));
    let distances =
        Vec::from_iter((0..=HELD).map(|region| mosaic.paths().distances(known(region).map(|(tile, _)| tile))));
    let nearest =
        |tile: usize| crate::best_by(0..=HELD, |&region| -f64::from(distances[region as usize][tile])).unwrap_or(0);
    let found = Vec::from_iter((0..zones.len()).map(nearest));
    let is_cut =
        Vec::from_iter((0..=HELD).map(|region| [0, 1].iter().all(|far| zones.contains(&Some(2 * region + far)))));
    let is_far = |tile: usize| zones[tile].filter(|zone| is_cut[*zone as usize / 2]).map(|zone| zone % 2 == 1);
    let plan = options.plan.unwrap_or_else(|| plan_of(mosaic, &found));
    match Physique::new(mosaic, plan, options.front, &found, is_far) {
        Some(physique) => Ok(body(mosaic, physique, NAMED, Some(&named))),
        None => find_body(model, mosaic, &BodyOptions { ignore_skin: true, ..options.clone() }),
    }
}

/// The number of a solid's handles, by Euler's formula.
fn handles(mosaic: &Mosaic) -> usize {
    let (mesh, shells) = (mosaic.solid().mesh(), mosaic.solid().half_edges().shells().1);
    (2 * shells + mesh.triangles().len() / 2).saturating_sub(mesh.positions().len()) / 2
}

/// The plan, each tile's region, and the confidence.
fn by_shape(mosaic: &Mosaic, wanted: Option<BodyPlan>) -> Option<(BodyPlan, Vec<Region>, f64)> {
    let tips = extremities(mosaic);
    let plans = [BodyPlan::Humanoid, BodyPlan::Quadruped]
        .into_iter()
        .filter(|plan| wanted.is_none_or(|wanted| wanted == *plan));
    let castings = Vec::from_iter(
        plans.flat_map(|plan| best_figures(&tips, plan).into_iter().map(move |(figure, _)| (plan, figure))),
    );
    let crowns: Vec<Option<(Extremity, _)>> = castings
        .iter()
        .map(|(plan, figure)| (*plan == BodyPlan::Humanoid).then(|| crown(mosaic, figure)).flatten())
        .collect();
    let judged = castings.iter().zip(&crowns).map(|(&(plan, figure), crown)| {
        let figure =
            Figure { head: crown.as_ref().map_or(figure.head, |(tip, root)| Member { tip, root: *root }), ..figure };
        (plan, figure, misfit(&figure, &tips, plan, f32::INFINITY))
    });
    let (plan, figure, cost) = crate::best_by(judged, |(plan, figure, cost)| {
        let rising = (figure.head.tip.place - figure.hind[0].tip.place).normalize().y;
        -f64::from(cost + if *plan == BodyPlan::Humanoid && rising < -0.7 { UPSIDE_DOWN } else { 0.0 })
    })?;
    Some((plan, regions(mosaic, &figure, plan), 0.97 / (1.0 + f64::from(cost / EVEN_MISFIT).powi(4))))
}

fn body(mosaic: &Mosaic, physique: Physique, confidence: f64, named: Option<&[Option<(Region, bool)>]>) -> Body {
    let distinct = Vec::from_iter(std::collections::BTreeSet::from_iter(physique.labels.iter().copied()));
    let numbers =
        Vec::from_iter(physique.labels.iter().map(|label| distinct.partition_point(|other| other < label) as u32));
    let mut labels =
        Vec::from_iter(mosaic.solid().labels_on_source(&numbers).into_iter().map(|number| distinct[number as usize]));
    // The skin also knows the triangles that are hidden, such as those of a leg in a boot.
    for (label, (region, is_far)) in
        labels.iter_mut().zip(named.unwrap_or_default()).filter_map(|(label, named)| Some((label, (*named)?)))
    {
        let names = physique.names[region as usize];
        *label = if names.contains(&label.map(BodyLabel::whole)) { *label } else { names[usize::from(is_far)] };
    }
    let (skeleton, is_upright) = (skeleton(mosaic, &physique), physique.plan == BodyPlan::Humanoid);
    let landmarks = if is_upright { landmarks(mosaic.solid(), &physique) } else { Vec::new() };
    Body {
        measures: measures(mosaic.solid(), &physique, &landmarks, &skeleton),
        plan: physique.plan,
        frame: physique.frame.snapped(MAX_LEAN),
        is_from_skin: named.is_some(),
        solid_labels: physique.labels,
        confidence,
        labels,
        landmarks,
        skeleton,
    }
}
