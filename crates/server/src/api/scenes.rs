//! Generators.

use crate::call::{Call, Json, Query};
use crate::lanes::Lane;
use crate::problem::{Problem, Result};
use crate::reply::Download;
use crate::route::{Access, Route};
use axum::http::StatusCode;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use shapewright_generate::{
    Attachment, BUILT_IN, City, Error, Explanation, Generator, Layout, MapLayer, Reason, Recipe, Scene, SceneFormat,
    Settings, Source, Stock,
};
use std::collections::BTreeMap;

/// In one request.
const MAX_SNAPS: usize = 100;

pub(super) fn routes() -> Vec<Route> {
    vec![
        Route::new("GET /api/recipes", recipes, "The built-in recipes"),
        Route::new("POST /api/generate/{generator}", generate, "Make a scene")
            .in_lane(Lane::Computing)
            .open_to(Access::Readers),
        Route::new("POST /api/generate/layout/explanation", explain, "Where a thing may go, or why one has no room")
            .in_lane(Lane::Computing)
            .open_to(Access::Readers),
        Route::new("POST /api/generate/city/reason", reason, "Why something is where it is")
            .in_lane(Lane::Computing)
            .open_to(Access::Readers),
        Route::new(
            "PUT /api/generate/{generator}/saved/{name}",
            save_scene,
            "Make a scene, and keep its facts under a name",
        )
        .in_lane(Lane::Computing),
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
    /// For a layout: tags for the recipe's conditions, in place of its own.
    #[serde(default)]
    context: Vec<String>,
    /// Expressions in place of those in the recipe's `let`s, by name.
    #[serde(default)]
    values: BTreeMap<String, String>,
    /// For a layout: things to add afterwards.
    #[serde(default)]
    snap: Vec<Snap>,
    /// For a world: its activities as CSV, in place of the recipe's.
    activities: Option<String>,
    /// For a world: an earlier scene, or just an object with its `design`. Its rooms stay where they are.
    keep: Option<serde_json::Value>,
    /// For a grammar: what it builds on.
    #[serde(default)]
    maps: Vec<MapText>,
    /// For a grammar: the iterations after which it stops.
    lod: Option<usize>,
    /// For a swarm: its steps, in place of the recipe's.
    steps: Option<usize>,
    /// For a city: the text of a terrain's recipe, to build on.
    terrain: Option<String>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct MapText {
    /// What its mistakes are told under.
    name: Option<String>,
    /// The symbol of all its features. Without one, each is sorted by its geometry and its record.
    symbol: Option<String>,
    /// GeoJSON, OpenStreetMap's XML or a city's JSON.
    text: String,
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
            Error::NoRoom(_) | Error::NoDesign(_) => Self::new(StatusCode::UNPROCESSABLE_ENTITY, error),
            _ => Self::bad(error),
        }
    }
}

fn stock(call: &Call) -> Result<Stock> {
    let shared = call.shared.clone();
    Ok(Stock::new(&call.library)?
        .querying_with(move |query| shared.pool.table(query, &shared.options).map_err(|problem| problem.error)))
}

impl Commission {
    fn read(&self, generator: Generator) -> std::result::Result<(Recipe, Settings), Error> {
        let recipe = match (&self.recipe, &self.text) {
            _ if self.snap.len() > if generator == Generator::Layout { MAX_SNAPS } else { 0 } => {
                Err(Error::InvalidInput(format!("a request snaps at most {MAX_SNAPS} things, and only in a layout")))
            }
            (name, Some(text)) => Recipe::new(name.as_deref().unwrap_or("recipe"), text),
            (Some(name), None) => Recipe::built_in(generator.name(), name),
            (None, None) => Err(Error::InvalidInput("give `recipe`, the name of a built-in one, or `text`".to_owned())),
        }?;
        let (mut settings, attached) = (Settings::with_seed(self.seed.unwrap_or(1)), |name: &str, text| Attachment {
            name: name.to_owned(),
            text,
        });
        (settings.context, settings.values) = (self.context.clone(), self.values.clone());
        settings.activities = self.activities.clone().map(|text| attached("activities", text));
        settings.keep = self.keep.as_ref().map(|scene| attached("keep", scene.to_string()));
        let layer = |map: &MapText| MapLayer {
            symbol: map.symbol.clone(),
            source: Source::text(map.name.as_deref().unwrap_or("map"), &map.text),
        };
        (settings.maps.layers, settings.iterations) = (self.maps.iter().map(layer).collect(), self.lod.or(self.steps));
        settings.terrain = self.terrain.clone().map(|text| attached("terrain", text));
        Ok((recipe, settings))
    }

    fn layout<'a>(&self, stock: &'a Stock) -> std::result::Result<Layout<'a>, Error> {
        let (recipe, settings) = self.read(Generator::Layout)?;
        let mut layout = Layout::solve(&recipe, stock, &settings)?;
        self.snap.iter().try_for_each(|snap| layout.snap(&snap.thing, snap.near).map(drop)).map(|()| layout)
    }

    fn scene(&self, call: &Call) -> Result<Scene> {
        Ok(match call.named("generator").parse().map_err(|error| Problem::new(StatusCode::NOT_FOUND, error))? {
            Generator::Layout => self.layout(&stock(call)?)?.scene(),
            generator => {
                let (recipe, settings) = self.read(generator)?;
                generator.run(&recipe, &stock(call)?, &settings)?
            }
        })
    }
}

/// So many, with commas between them.
fn numbers<const N: usize>(name: &str, text: &str) -> Result<[f64; N]> {
    let all = text.split(',').map(|word| word.trim().parse().ok()).collect::<Option<Vec<f64>>>();
    all.and_then(|all| all.try_into().ok())
        .ok_or_else(|| Problem::bad(format!("{name}: expected {N} numbers with commas between them")))
}

#[derive(Deserialize, JsonSchema)]
struct SceneFile {
    /// json, which is usual, glb, dae, svg, png, ttl, geojson, height.png or r16.
    format: Option<String>,
    /// A picture's side in pixels, from 16 to 2,048. It is usually 1,024.
    size: Option<u32>,
    /// A picture's view: degrees around and above, such as 35,40, or top.
    view: Option<String>,
    /// A picture at eye level in its place: x, z and an angle, such as 10,20,90, or `true` for the scene's own.
    eye: Option<String>,
}

fn generate(call: &Call, (Query(file), Json(commission)): (Query<SceneFile>, Json<Commission>)) -> Result<Download> {
    let format = SceneFormat::of(file.format.as_deref().unwrap_or("json"))
        .ok_or_else(|| Problem::bad("format: expected json, glb, dae, svg, png, ttl, geojson, height.png or r16"))?;
    let view =
        file.view.map(|text| text.parse()).transpose().map_err(|error| Problem::bad(format!("view: {error}")))?;
    let eye = file.eye.as_deref().filter(|text| *text != "true").map(|text| numbers("eye", text)).transpose()?;
    let (scene, size) = (commission.scene(call)?, file.size.unwrap_or(1024));
    let bytes = match format {
        SceneFormat::Png if file.eye.is_some() => scene.picture_from(size, eye),
        SceneFormat::Png => scene.picture(size, view),
        _ => scene.to_bytes(format),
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
    let explanation = match (commission.layout(&stock(call)?), doubt.thing) {
        (Err(Error::NoRoom(explanation)), None) => Some(*explanation),
        (layout, None) => layout?.left_out().into_iter().next(),
        (layout, Some(thing)) => Some(layout?.places_for(&thing)?),
    };
    Ok(Json(explanation.map(|explanation| Explained { svg: explanation.to_svg(), explanation })))
}

#[derive(Deserialize, JsonSchema)]
struct Whereabouts {
    /// A point's x and z, such as 120,45.5.
    at: String,
}

fn reason(
    call: &Call,
    (Query(point), Json(commission)): (Query<Whereabouts>, Json<Commission>),
) -> Result<Json<Option<Reason>>> {
    let (at, (recipe, settings)) = (numbers("at", &point.at)?, commission.read(Generator::City)?);
    Ok(Json(City::build(&recipe, &stock(call)?, &settings)?.why(at)))
}

#[derive(Serialize, JsonSchema)]
struct SavedScene {
    /// The IRI of the graph that has its facts.
    graph: String,
}

fn save_scene(call: &Call, Json(commission): Json<Commission>) -> Result<Json<SavedScene>> {
    Ok(Json(SavedScene { graph: commission.scene(call)?.save(&call.library, call.named("name"))? }))
}
