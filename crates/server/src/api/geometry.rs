//! An asset's model, and what is made from it.

use super::search::OfPart;
use crate::call::{Call, Json, Query};
use crate::lanes::Lane;
use crate::problem::{Problem, Result};
use crate::reply::Download;
use crate::route::Route;
use schemars::JsonSchema;
use serde::Deserialize;
use shapewright_features::{BodyPlan, RigOptions, Rigged, Skeleton};
use shapewright_formats::Format;
use shapewright_library::NamedFeature;
use shapewright_mesh::Model;
use shapewright_repair::Solid;

pub(super) fn routes() -> Vec<Route> {
    vec![
        Route::new(
            "GET /api/assets/{asset}/model",
            model,
            "An asset or a part as a model file. The source triangles keep their order",
        )
        .in_lane(Lane::Drawing),
        Route::new("GET /api/assets/{asset}/solid", solid, "The solid that repair made of it").in_lane(Lane::Computing),
        Route::new(
            "GET /api/assets/{asset}/export",
            export_asset,
            "An asset with its parts and annotations, as GLB or as PLY with OWL",
        )
        .in_lane(Lane::Computing),
        Route::new(
            "GET /api/assets/{asset}/features",
            features,
            "Its surfaces, seats, storage, clearances and handles",
        ),
        Route::new("GET /api/assets/{asset}/skeleton", skeleton, "The joints of a skeleton for it")
            .in_lane(Lane::Computing),
        Route::new("GET /api/assets/{asset}/rig", rig, "A GLB of it with that skeleton and skin weights")
            .in_lane(Lane::Computing),
    ]
}

#[derive(Deserialize, JsonSchema)]
struct Kind {
    /// glb, which is the usual, or obj, ply, stl or off. Several files come as a ZIP archive.
    format: Option<String>,
}

impl Kind {
    fn extension(&self) -> Result<&'static str> {
        let (wanted, known) =
            (self.format.as_deref().unwrap_or("glb"), Format::WRITABLE.iter().map(|format| format.extension()));
        let unknown = || Problem::bad(format!("format: expected one of {}", Vec::from_iter(known.clone()).join(", ")));
        known.clone().find(|known| known.eq_ignore_ascii_case(wanted)).ok_or_else(unknown)
    }
}

fn download(call: &Call, model: &Model, suffix: Option<&str>, extension: &str) -> Result<Download> {
    let name = call.library.asset(&call.asset()?)?.name + &suffix.map_or(String::new(), |suffix| format!("-{suffix}"));
    Download::written(&name, extension, |path| {
        Ok(shapewright_formats::write(model, path).map_err(std::io::Error::other)?)
    })
}

fn model(call: &Call, (Query(kind), Query(OfPart { part })): (Query<Kind>, Query<OfPart>)) -> Result<Download> {
    let (id, extension) = (call.asset()?, kind.extension()?);
    let loaded = part.as_ref().map_or_else(|| call.library.model(&id), |part| call.library.extract(&id, part))?;
    download(call, &loaded.model, part.as_deref(), extension)
}

pub(super) fn solid_of(model: &Model) -> Result<Solid> {
    shapewright_analysis::solid_of(model).map_err(Problem::bad)
}

fn solid(call: &Call, Query(kind): Query<Kind>) -> Result<Download> {
    let (extension, model) = (kind.extension()?, call.library.model(&call.asset()?)?.model);
    download(call, &solid_of(&model)?.mesh().clone().into(), Some("solid"), extension)
}

fn export_asset(call: &Call, Query(kind): Query<Kind>) -> Result<Download> {
    let (asset, extension) = (call.library.asset(&call.asset()?)?, kind.extension()?);
    if !["glb", "ply"].contains(&extension) {
        return Err(Problem::bad("format: an asset is exported as glb or ply"));
    }
    Download::written(&format!("{:.40}-annotated", asset.name), extension, |path| {
        Ok(call.library.export_asset(&asset.id, path).map(drop)?)
    })
}

#[derive(Deserialize, JsonSchema)]
struct Hand {
    /// Leave out the handles that a hand of this length, in metres, cannot hold.
    hand: Option<f64>,
}

fn features(call: &Call, Query(Hand { hand }): Query<Hand>) -> Result<Json<Vec<NamedFeature>>> {
    if hand.is_some_and(|hand| !(0.01..=5.0).contains(&hand)) {
        return Err(Problem::bad("hand: expected a length from 0.01 to 5 metres"));
    }
    let id = call.asset()?;
    let (scale, mut features) = (call.library.placement(&id)?.scale, call.library.features(&id)?);
    features.retain(|found| found.feature.grasp.zip(hand).is_none_or(|(grasp, hand)| grasp.fits(hand / scale)));
    Ok(Json(features))
}

#[derive(Clone, Copy, PartialEq, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
#[schemars(inline)]
enum Plan {
    Humanoid,
    Quadruped,
    Tubes,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
struct Rigging {
    /// Which skeleton. It is usually a body's if it seems one, and else that of its tubes.
    plan: Option<Plan>,
    /// Use its geometry alone, even if it has a skin.
    ignore_skin: bool,
}

fn rigged(call: &Call, Rigging { plan, ignore_skin }: Rigging) -> Result<Rigged> {
    let (id, mut options) = (call.asset()?, RigOptions::default());
    options.body.plan = plan.and_then(|plan| [BodyPlan::Humanoid, BodyPlan::Quadruped].get(plan as usize).copied());
    (options.body.ignore_skin, options.tubes) = (ignore_skin, plan == Some(Plan::Tubes));
    options.body.front = Some(call.library.placement(&id)?.front.into());
    shapewright_features::rig(&call.library.model(&id)?.model, &options).map_err(Problem::bad)
}

fn skeleton(call: &Call, Query(rigging): Query<Rigging>) -> Result<Json<Skeleton>> {
    Ok(Json(rigged(call, rigging)?.skeleton))
}

fn rig(call: &Call, Query(rigging): Query<Rigging>) -> Result<Download> {
    download(call, &rigged(call, rigging)?.model, Some("rigged"), "glb")
}
