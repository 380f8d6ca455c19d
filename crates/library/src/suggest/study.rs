use crate::AssetId;
use crate::error::Result;
use crate::parts::ranges;
use serde::{Deserialize, Serialize};
use shapewright_analysis::Analysis;
use shapewright_features::{
    Bearings, Body, BodyLabel, BodyMeasure, BodyPart, BodyPlan, Frame, Landmark, LandmarkKind, Side, Skeleton, Survey,
};
use shapewright_mesh::{FaceId, Model};
use shapewright_render::Viewpoints;
use shapewright_store::{StoreError, Transaction, View};
use std::collections::{BTreeMap, BTreeSet};

/// Each asset's study, by id, after the version of the analysis that made it.
pub(super) const STUDIES: &str = "studies";
/// A node speaks of the whole model if it holds this share of the area.
const MAIN_SHARE: f64 = 0.6;

/// All of an analysis that suggestions are made from.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Study {
    pub(super) bearings: Bearings,
    pub(super) survey: Survey,
    pub(super) viewpoints: Viewpoints,
    /// How the thumbnail shows it.
    pub(super) drawn: (Frame, shapewright_render::View),
    pub(super) body_confidence: f64,
    pub(super) body: Option<BodyStudy>,
    /// The names of the nodes that hold most of it.
    pub(super) main_nodes: Vec<String>,
    /// Its parts, as named after other assets'.
    pub(super) learnt: Vec<LearntPart>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct BodyStudy {
    pub(super) plan: BodyPlan,
    pub(super) is_from_skin: bool,
    pub(super) frame: Frame,
    /// Each with its triangles in the form of `sw:triangles`. A hand has its fingers in it, and a finger its tip.
    pub(super) parts: Vec<(BodyLabel, String)>,
    pub(super) landmarks: Vec<Landmark>,
    pub(super) measures: Vec<BodyMeasure>,
    pub(super) skeleton: Skeleton,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct LearntPart {
    pub(super) name: String,
    /// Their IRIs.
    pub(super) classes: Vec<String>,
    pub(super) triangles: String,
    pub(super) confidence: f64,
    /// The class that the examples were of, unless a person chose them.
    pub(super) kind: Option<String>,
    pub(super) examples: usize,
}

impl Study {
    pub(crate) fn new(model: &Model, analysis: &Analysis) -> Self {
        Self {
            bearings: analysis.bearings.clone(),
            survey: analysis.survey.clone(),
            viewpoints: analysis.viewpoints.clone(),
            drawn: (analysis.frame, analysis.view),
            body_confidence: analysis.body_confidence,
            body: analysis.body.as_ref().map(BodyStudy::new),
            main_nodes: main_nodes(model),
            learnt: Vec::new(),
        }
    }

    /// There is none if another release analysed the asset.
    pub(crate) fn read(view: View, id: &AssetId) -> Result<Option<Self>> {
        let bytes = view.shelved(STUDIES, id.as_str().as_bytes())?.unwrap_or_default();
        Ok(bytes
            .strip_prefix(&shapewright_analysis::VERSION.to_le_bytes())
            .and_then(|bytes| postcard::from_bytes(bytes).ok()))
    }

    pub(crate) fn viewpoints_of(view: View, id: &AssetId) -> Result<Option<Viewpoints>> {
        Ok(Self::read(view, id)?.map(|study| study.viewpoints))
    }

    /// Each one's `sw:triangles`.
    pub(crate) fn body_parts(&self) -> impl Iterator<Item = &String> {
        self.body.iter().flat_map(|body| &body.parts).map(|(_, triangles)| triangles)
    }

    pub(crate) fn write(&self, transaction: &mut Transaction, id: &AssetId) -> Result<()> {
        let bytes = postcard::to_extend(self, shapewright_analysis::VERSION.to_le_bytes().to_vec());
        let bytes = bytes.map_err(|error| StoreError::Storage(error.to_string()))?;
        Ok(transaction.shelve(STUDIES, id.as_str().as_bytes(), Some(&bytes))?)
    }
}

impl BodyStudy {
    /// With its sides changed over, and without the landmarks that were sought on the wrong side of it.
    pub(super) fn turned_round(&self) -> Self {
        let other = |side: Option<Side>| side.map(|side| Side::BOTH[1 - side as usize]);
        let rename = |name: &mut String| match name.get(..2) {
            Some("l_") => name.replace_range(..1, "r"),
            Some("r_") => name.replace_range(..1, "l"),
            _ => {}
        };
        let (mut turned, wrong) = (
            self.clone(),
            [
                LandmarkKind::NoseTip,
                LandmarkKind::NoseBridge,
                LandmarkKind::Navel,
                LandmarkKind::Heel,
                LandmarkKind::ToeTip,
            ],
        );
        turned.parts.iter_mut().for_each(|(label, _)| label.side = other(label.side));
        turned.landmarks.retain(|landmark| !wrong.contains(&landmark.kind));
        for landmark in &mut turned.landmarks {
            landmark.side = other(landmark.side);
            rename(&mut landmark.name);
        }
        turned.skeleton.joints.iter_mut().for_each(|joint| rename(&mut joint.name));
        turned
    }

    fn new(body: &Body) -> Self {
        let mut parts: BTreeMap<BodyLabel, Vec<FaceId>> = BTreeMap::new();
        for (face, label) in (0..).map(FaceId).zip(&body.labels).filter_map(|(face, label)| Some((face, (*label)?))) {
            let (mut own, mut finger) = (label, label);
            if label.part == BodyPart::Fingertip {
                (own.number, finger.part) = (0, BodyPart::Finger);
            }
            BTreeSet::from([own, finger, label.whole()])
                .into_iter()
                .for_each(|part| parts.entry(part).or_default().push(face));
        }
        Self {
            plan: body.plan,
            is_from_skin: body.is_from_skin,
            frame: body.frame,
            parts: parts.into_iter().map(|(label, faces)| (label, ranges(&faces))).collect(),
            landmarks: body.landmarks.clone(),
            measures: body.measures.clone(),
            skeleton: body.skeleton.clone(),
        }
    }
}

fn main_nodes(model: &Model) -> Vec<String> {
    let (mut areas, mut total) = (vec![0.0; model.nodes.len()], 0.0);
    for surface in &model.surfaces {
        let area = surface.mesh().area();
        surface.node.and_then(|node| areas.get_mut(node)).into_iter().for_each(|sum| *sum += area);
        total += area;
    }
    for (index, node) in model.nodes.iter().enumerate().rev() {
        node.parent.filter(|&parent| parent < index).into_iter().for_each(|parent| areas[parent] += areas[index]);
    }
    let main = model.nodes.iter().zip(areas).filter(|(node, area)| !node.is_joint && *area > MAIN_SHARE * total);
    main.rev().take(4).map(|(node, _)| node.name.chars().take(200).collect()).collect()
}
