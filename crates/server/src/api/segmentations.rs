use super::annotations::Seen;
use super::geometry::solid_of;
use crate::call::{Call, Json, Query};
use crate::lanes::Lane;
use crate::problem::{Problem, Result};
use crate::route::{Access, Route};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use shapewright_library::SegmentationSummary;
use shapewright_segment::{MethodName, Segmentation, Settings};

pub(super) fn routes() -> Vec<Route> {
    vec![
        Route::new("POST /api/assets/{asset}/segment", segment, "Cut an asset into parts, and keep nothing")
            .in_lane(Lane::Computing)
            .open_to(Access::Readers),
        Route::new("GET /api/assets/{asset}/levels", levels, "A method's results from coarse to fine")
            .in_lane(Lane::Computing),
        Route::new("GET /api/assets/{asset}/segmentations/{name}", segmentation, "A segmentation that the asset has"),
        Route::new(
            "PUT /api/assets/{asset}/segmentations/{name}",
            save_segmentation,
            "Keep a segmentation under a name",
        )
        .in_lane(Lane::Computing),
        Route::new(
            "DELETE /api/assets/{asset}/segmentations/{name}",
            remove_segmentation,
            "Remove a saved segmentation",
        ),
    ]
}

/// A division of an asset's source triangles.
#[derive(Serialize, JsonSchema)]
struct Segments {
    method: String,
    /// The segment of each source triangle, from zero.
    labels: Vec<u32>,
    /// What is known of each segment, such as its area and the primitive or the tube that it is.
    #[schemars(with = "Vec<serde_json::Map<String, serde_json::Value>>")]
    segments: Vec<shapewright_segment::Segment>,
    /// The pairs of segments that share a border.
    adjacent: Vec<[u32; 2]>,
}

impl From<&Segmentation> for Segments {
    fn from(found: &Segmentation) -> Self {
        Self {
            method: found.method().to_owned(),
            labels: found.labels().into(),
            segments: found.segments().into(),
            adjacent: found.adjacent().collect(),
        }
    }
}

fn compute(call: &Call, settings: Settings) -> Result<Segmentation> {
    let (method, model) = (settings.method().map_err(Problem::bad)?, call.library.model(&call.asset()?)?.model);
    Ok(shapewright_segment::segment(&model, &solid_of(&model)?, &method))
}

fn from_labels(call: &Call, method: &str, labels: &[i64]) -> Result<Segmentation> {
    let model = call.library.model(&call.asset()?)?.model;
    let mismatch = || {
        Problem::bad(format!(
            "there are {} labels, but the model has {} triangles",
            labels.len(),
            model.triangle_count()
        ))
    };
    Segmentation::from_labels(method, &model.mesh(), labels).ok_or_else(mismatch)
}

fn segment(call: &Call, Json(settings): Json<Settings>) -> Result<Json<Segments>> {
    Ok(Json((&compute(call, settings)?).into()))
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
struct How {
    /// How to find the parts.
    #[schemars(skip_serializing)]
    method: MethodName,
}

#[derive(Serialize, JsonSchema)]
struct Level {
    #[serde(flatten)]
    segments: Segments,
    /// Whether it is what the method gives without options.
    is_default: bool,
}

fn levels(call: &Call, Query(how): Query<How>) -> Result<Json<Vec<Level>>> {
    let model = call.library.model(&call.asset()?)?.model;
    let all = shapewright_segment::levels(&model, &solid_of(&model)?, how.method);
    Ok(Json(
        all.iter()
            .map(|level| Level { segments: (&level.segmentation).into(), is_default: level.is_default })
            .collect(),
    ))
}

fn segmentation(call: &Call, (): ()) -> Result<Json<Segments>> {
    let (method, labels) = call.library.segmentation_labels(&call.asset()?, call.named("name"))?;
    Ok(Json((&from_labels(call, &method, &Vec::from_iter(labels.into_iter().map(i64::from)))?).into()))
}

/// A segmentation to compute, or one from another tool.
#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
enum Recipe {
    Settings(Settings),
    /// A label for each source triangle.
    Labels(Vec<i64>),
}

fn save_segmentation(call: &Call, (Query(seen), Json(recipe)): (Query<Seen>, Json<Recipe>)) -> Result<Json<Segments>> {
    let (library, id) = seen.of_asset(call)?;
    let found = match recipe {
        Recipe::Settings(settings) => compute(call, settings)?,
        Recipe::Labels(labels) => from_labels(call, "external", &labels)?,
    };
    library.save_segmentation(&id, call.named("name"), &found)?;
    Ok(Json((&found).into()))
}

fn remove_segmentation(call: &Call, Query(seen): Query<Seen>) -> Result<Json<SegmentationSummary>> {
    let (library, id) = seen.of_asset(call)?;
    Ok(Json(library.remove_segmentation(&id, call.named("name"))?))
}
