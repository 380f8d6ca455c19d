//! Generators.

use crate::call::{Call, Json, Query};
use crate::problem::{Problem, Result};
use crate::reply::Download;
use crate::route::{Access, Route};
use axum::http::StatusCode;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use shapewright_generate::{BUILT_IN, Error, Explanation, Layout, Recipe, SceneFormat, Settings, Stock};
use std::collections::BTreeMap;

/// In one request.
const MAX_SNAPS: usize = 100;

pub(super) fn routes() -> Vec<Route> {
    vec![
        Route::new("GET /api/recipes", recipes, "The built-in recipes"),
        Route::new("POST /api/generate/{generator}", generate, "Make a scene").open_to(Access::Readers),
        Route::new(
            "POST /api/generate/{generator}/explanation",
            explain,
            "Where a thing may go, or why one has no room",
        )
        .open_to(Access::Readers),
        Route::new(
            "PUT /api/generate/{generator}/saved/{name}",
            save_scene,
            "Make a scene, and keep its facts under a name",
        ),
    ]
}

#[derive(Serialize, JsonSchema)]
struct BuiltInRecipe {
    generator: &'static str,
    name: &'static str,
    summary: &'static str,
    text: &'static str,
}

fn recipes(_: &Call, (): ()) -> Result<Json<Vec<BuiltInRecipe>>> {
    Ok(Json(
        BUILT_IN
            .iter()
            .map(|own| BuiltInRecipe {
                generator: own.generator,
                name: own.name,
                summary: own.summary(),
                text: own.text,
            })
            .collect(),
    ))
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Commission {
    /// The name of a built-in recipe, or what to call `text`.
    recipe: Option<String>,
    /// A recipe.
    text: Option<String>,
    /// It is usually 1.
    seed: Option<u64>,
    /// Tags for the recipe's conditions, in place of its own.
    #[serde(default)]
    context: Vec<String>,
    /// Expressions in place of those in the recipe's `let`s, by name.
    #[serde(default)]
    values: BTreeMap<String, String>,
    /// Things to add afterwards.
    #[serde(default)]
    snap: Vec<Snap>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Snap {
    /// As after `place`.
    thing: String,
    /// It goes to the valid place nearest to this x and z.
    near: [f64; 2],
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        match error {
            Error::Library(error) => error.into(),
            Error::NoRoom(_) => Self::new(StatusCode::UNPROCESSABLE_ENTITY, error),
            _ => Self::bad(error),
        }
    }
}

fn stock(call: &Call) -> Result<Stock> {
    if call.named("generator") != "layout" {
        return Err(Problem::new(
            StatusCode::NOT_FOUND,
            format!("there is no generator {:.60?}; there is layout", call.named("generator")),
        ));
    }
    let shared = call.shared.clone();
    Ok(Stock::new(&call.library)?
        .querying_with(move |query| shared.pool.first_column(query, &shared.options).map_err(|problem| problem.error)))
}

impl Commission {
    fn solve(self, stock: &Stock) -> std::result::Result<Layout<'_>, Error> {
        let recipe = match (&self.recipe, &self.text) {
            _ if self.snap.len() > MAX_SNAPS => {
                Err(Error::InvalidInput(format!("a request snaps at most {MAX_SNAPS} things")))
            }
            (name, Some(text)) => Recipe::new(name.as_deref().unwrap_or("recipe"), text),
            (Some(name), None) => Recipe::built_in("layout", name),
            (None, None) => Err(Error::InvalidInput("give `recipe`, the name of a built-in one, or `text`".to_owned())),
        }?;
        let mut settings = Settings::with_seed(self.seed.unwrap_or(1));
        (settings.context, settings.values) = (self.context, self.values);
        let mut layout = Layout::solve(&recipe, stock, &settings)?;
        self.snap.iter().try_for_each(|snap| layout.snap(&snap.thing, snap.near).map(drop)).map(|()| layout)
    }
}

#[derive(Deserialize, JsonSchema)]
struct SceneFile {
    /// json, which is usual, glb, svg, png or ttl.
    format: Option<String>,
    /// A picture's side in pixels, from 16 to 2,048. It is usually 1,024.
    size: Option<u32>,
    /// A picture's view: degrees around and above, such as 35,40, or top.
    view: Option<String>,
}

fn generate(call: &Call, (Query(file), Json(commission)): (Query<SceneFile>, Json<Commission>)) -> Result<Download> {
    let format = SceneFormat::of(file.format.as_deref().unwrap_or("json"))
        .ok_or_else(|| Problem::bad("format: expected json, glb, svg, png or ttl"))?;
    let view =
        file.view.map(|text| text.parse()).transpose().map_err(|error| Problem::bad(format!("view: {error}")))?;
    let scene = commission.solve(&stock(call)?)?.scene();
    let bytes = if format == SceneFormat::Png {
        scene.picture(file.size.unwrap_or(1024), view)
    } else {
        scene.to_bytes(format)
    }?;
    Ok(Download::new(format!("{:.100}-{}.{}", scene.recipe, scene.seed, format.extension()), bytes))
}

#[derive(Deserialize, JsonSchema)]
struct Doubt {
    /// One more thing, as after `place`. Without it, the first thing that has no room is explained.
    thing: Option<String>,
}

#[derive(Serialize, JsonSchema)]
struct Explained {
    #[serde(flatten)]
    explanation: Explanation,
    /// A plan for each step.
    svg: String,
}

fn explain(
    call: &Call,
    (Query(doubt), Json(commission)): (Query<Doubt>, Json<Commission>),
) -> Result<Json<Option<Explained>>> {
    let explanation = match (commission.solve(&stock(call)?), doubt.thing) {
        (Err(Error::NoRoom(explanation)), None) => Some(*explanation),
        (layout, None) => layout?.left_out().into_iter().next(),
        (layout, Some(thing)) => Some(layout?.places_for(&thing)?),
    };
    Ok(Json(explanation.map(|explanation| Explained { svg: explanation.to_svg(), explanation })))
}

#[derive(Serialize, JsonSchema)]
struct SavedScene {
    /// The IRI of the graph that has its facts.
    graph: String,
}

fn save_scene(call: &Call, Json(commission): Json<Commission>) -> Result<Json<SavedScene>> {
    Ok(Json(SavedScene { graph: commission.solve(&stock(call)?)?.scene().save(&call.library, call.named("name"))? }))
}
