//! Smart-object features as suggestions, and as facts to read back.

use super::body::accepted_keys;
use super::draft::{Draft, Heading, Reading, rounded};
use super::kinds::{FEATURE_CLASSES, Kinds};
use crate::catalogue::Entry;
use crate::error::Result;
use crate::knowledge::labels;
use crate::properties::{Properties, points};
use crate::vocabulary::{SMART, node, object, smart, sw};
use crate::{AssetId, Library};
use oxrdf::Term;
use oxrdf::vocab::rdf;
use shapewright_features::{FeatureKind, Grasp, Purpose, SmartFeature, Survey};
use shapewright_mesh::Vector;
use shapewright_store::View;

/// In metres: the shortest surface to lie on, and the longest thing to carry.
const BED: f64 = 1.6;
const LOAD: f64 = 2.3;

/// One of an asset's features.
#[derive(Clone, Debug, PartialEq, serde::Serialize, schemars::JsonSchema)]
#[non_exhaustive]
pub struct NamedFeature {
    /// Its kind and number, such as "support 2".
    pub name: String,
    /// What can be done there, such as "sit" or "put on".
    pub offers: Vec<String>,
    /// Whether a person accepted it. Its confidence is then one.
    pub is_accepted: bool,
    /// Its geometry, in the model's own coordinates.
    #[serde(flatten)]
    pub feature: SmartFeature,
}

impl NamedFeature {
    /// Its measures in words, for a model of this scale.
    pub fn summary(&self, scale: f64) -> String {
        summary(&self.feature, scale)
    }
}

fn summary(feature: &SmartFeature, scale: f64) -> String {
    let length = |value: f64| {
        if value * scale < 0.1 {
            format!("{} cm", (value * scale * 1e3).round() / 10.0)
        } else {
            format!("{} m", rounded(value * scale))
        }
    };
    let area = feature.area.map(|area| format!("{} m²", rounded(area * scale * scale)));
    let words = match (feature.kind, feature.grasp) {
        (_, Some(grasp)) => {
            [Some(format!("{} thick", length(grasp.diameter))), Some(format!("{} long", length(grasp.length))), None]
        }
        (FeatureKind::Storage, _) => [
            feature.volume.map(|volume| format!("{} litres", rounded(volume * scale.powi(3) * 1e3))),
            feature.headroom.map(|height| format!("{} high", length(height))),
            feature.is_shut.then(|| "shut".to_owned()),
        ],
        (FeatureKind::Clearance, _) => [area.map(|area| area + " of floor"), None, None],
        _ => [
            area,
            Some(format!("{} up", length(feature.height))),
            feature.headroom.map(|room| format!("{} of headroom", length(room))),
        ],
    };
    Vec::from_iter(words.into_iter().flatten()).join(", ")
}

impl Draft<'_> {
    pub(super) fn features(&mut self, view: View, kinds: &Kinds, survey: &Survey, reading: &Reading) -> Result<()> {
        let (mut purpose, class) = (Purpose::default(), reading.class.as_ref());
        (purpose.kinds, purpose.scale, purpose.front) =
            (class.and_then(|class| kinds.features(class)), reading.scale, reading.frame.front());
        purpose.is_passage =
            class.is_some_and(|class| kinds.is_a(class, object::DOOR) || kinds.is_a(class, object::GATE));
        let (accepted, features) = (accepted_keys(view, self.id, smart::HAS_FEATURE)?, survey.features(&purpose));
        let stays_put = features.iter().any(|feature| feature.kind == FeatureKind::Clearance)
            || reading.size.iter().any(|extent| *extent > LOAD);
        // Coarse enough to be the same after another analysis.
        let grain = 10f64.powf((reading.size.iter().sum::<f64>() / reading.scale / 30.0).log10().floor());
        let mut names = Vec::from_iter(
            features_of(view, self.id)?.into_iter().filter(|found| found.is_accepted).map(|found| found.name),
        );
        for (feature, rank) in features.chunk_by(|a, b| a.kind == b.kind).flat_map(|same| same.iter().zip(0..)) {
            let place = feature
                .position
                .map(|value| format!("{:.6e}", (value / grain).round() * grain).parse().unwrap_or(value) + 0.0);
            let key = match feature.kind {
                // Its place depends on the scale.
                FeatureKind::Clearance => format!("clearance {}", ["in front", "behind"][rank % 2]),
                kind => format!("{} at {}", kind.name(), place.map(|value| value.to_string()).join(" ")),
            };
            let name = (1..)
                .map(|number| format!("{} {number}", feature.kind.name()))
                .find(|name| !names.contains(name))
                .unwrap_or_default();
            names.extend((!accepted.contains(&key)).then(|| name.clone()));
            let (own, summary) = (self.node_for(&key), summary(feature, reading.scale));
            let offers = Vec::from_iter(offers(feature, reading.scale, stays_put).iter().map(|name| node(SMART, name)));
            if !self.said.rejects(&key) {
                offers.iter().fold(&mut self.asset(), |asset, offer| asset.link(smart::OFFERS, offer.clone()));
            }
            let heading = Heading {
                topic: "feature",
                name: &name,
                key: &key,
                summary: &summary,
                confidence: feature.confidence,
                method: "survey",
            };
            let Some(mut about) = (!accepted.contains(&key)).then(|| self.suggest(own.clone(), heading)).flatten()
            else {
                continue;
            };
            about
                .link(rdf::TYPE, node(SMART, FEATURE_CLASSES[feature.kind as usize]))
                .points(sw::POSITION, &[feature.position]);
            offers.into_iter().for_each(|offer| _ = about.link(smart::OFFERS, offer));
            let grasp = |measure: fn(Grasp) -> f64| feature.grasp.map(measure);
            let measures = [
                (smart::ELEVATION, Some(feature.height)),
                (smart::HEADROOM, feature.headroom),
                (sw::AREA, feature.area),
                (sw::VOLUME, feature.volume),
                (sw::RADIUS, grasp(|grasp| grasp.diameter / 2.0)),
                (sw::LENGTH, grasp(|grasp| grasp.length)),
                (smart::SMALLEST_HAND, grasp(|grasp| grasp.hands[0])),
                (smart::LARGEST_HAND, grasp(|grasp| grasp.hands[1])),
            ];
            measures
                .into_iter()
                .filter_map(|(property, value)| Some((property, value?)))
                .for_each(|(property, value)| _ = about.measure(property, value));
            match feature.grasp {
                Some(grasp) => {
                    about.points(smart::AXIS, &[grasp.axis]).points(smart::HAND_DIRECTION, &[grasp.direction])
                }
                None => feature.holes.iter().fold(about.points(smart::OUTLINE, &feature.outline), |about, hole| {
                    about.points(smart::HOLE, hole)
                }),
            };
            if feature.is_shut {
                about.value(smart::SHUT, true);
            }
            self.asset().link(smart::HAS_FEATURE, own);
        }
        Ok(())
    }
}

/// The names of the interactions.
fn offers(feature: &SmartFeature, scale: f64, stays_put: bool) -> &'static [&'static str] {
    let sides = feature
        .outline
        .iter()
        .flat_map(|a| feature.outline.iter().map(move |b| (Vector::from(*a) - Vector::from(*b)).norm()));
    match feature.kind {
        FeatureKind::Support => &["putOn"],
        FeatureKind::Seat if sides.fold(0.0, f64::max) * scale > BED => &["sit", "lie"],
        FeatureKind::Seat => &["sit"],
        FeatureKind::Storage if feature.is_shut => &["store", "takeOut", "open", "close"],
        FeatureKind::Storage => &["store", "takeOut"],
        FeatureKind::Handle if stays_put => &["grasp", "push", "pull"],
        FeatureKind::Handle => &["grasp", "carry"],
        _ => &["approach"],
    }
}

fn read(view: View, feature: &Term) -> Result<Option<NamedFeature>> {
    let said = Properties::of_term(view, feature)?;
    let kind = FeatureKind::ALL
        .into_iter()
        .find(|kind| said.nodes(rdf::TYPE).contains(&node(SMART, FEATURE_CLASSES[*kind as usize])));
    let Some((kind, position)) = kind.zip(said.point(sw::POSITION)) else { return Ok(None) };
    let (number, mut found) = (|property| said.number(property).unwrap_or(0.0), SmartFeature::new(kind, position, 0.0));
    (found.height, found.confidence, found.is_shut) =
        (number(smart::ELEVATION), said.number(sw::CONFIDENCE).unwrap_or(1.0), said.text(smart::SHUT).is_some());
    (found.headroom, found.area, found.volume) =
        (said.number(smart::HEADROOM), said.number(sw::AREA), said.number(sw::VOLUME));
    (found.outline, found.holes) = (
        points(&said.text(smart::OUTLINE).unwrap_or_default()),
        said.texts(smart::HOLE).iter().map(|hole| points(hole)).collect(),
    );
    found.grasp = said.point(smart::AXIS).zip(said.point(smart::HAND_DIRECTION)).map(|(axis, direction)| {
        let mut grasp = Grasp::default();
        (grasp.axis, grasp.direction, grasp.diameter, grasp.length) =
            (axis, direction, 2.0 * number(sw::RADIUS), number(sw::LENGTH));
        grasp.hands = [smart::SMALLEST_HAND, smart::LARGEST_HAND].map(number);
        grasp
    });
    Ok(Some(NamedFeature {
        name: said.text(sw::NAME).unwrap_or_else(|| kind.name().to_owned()),
        offers: labels(view, said.values(smart::OFFERS).cloned())?,
        is_accepted: said.text(sw::CONFIDENCE).is_none(),
        feature: found,
    }))
}

pub(crate) fn features_of(view: View, id: &AssetId) -> Result<Vec<NamedFeature>> {
    let facts = Properties::of(view, &id.node())?;
    let mut features = facts
        .values(smart::HAS_FEATURE)
        .filter_map(|feature| read(view, feature).transpose())
        .collect::<Result<Vec<_>>>()?;
    features.sort_by_key(|found| (found.feature.kind, found.name.len(), found.name.clone()));
    Ok(features)
}

impl Library {
    /// What can be done with an asset, and where: its features, accepted or suggested.
    pub fn features(&self, id: &AssetId) -> Result<Vec<NamedFeature>> {
        self.store.read(|view| Entry::read(view, id).and_then(|_| features_of(view, id)))
    }
}
