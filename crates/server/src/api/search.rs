use super::page::{Page, Paging};
use crate::call::{Call, Json, Query};
use crate::lanes::Lane;
use crate::problem::{Problem, Result};
use crate::route::{Access, Route};
use crate::upload::Upload;
use schemars::JsonSchema;
use serde::Deserialize;
use shapewright_library::{Asset, AssetId, DuplicateOptions, Found, Hit, Library, Like, SearchOptions, SimilarOptions};

pub(super) fn routes() -> Vec<Route> {
    vec![
        Route::new("GET /api/assets", search, "List the assets, or search them or their parts by words and filters"),
        Route::new("GET /api/assets/{asset}/similar", similar, "Find what is most like an asset or one of its parts"),
        Route::new("POST /api/similar", similar_to_file, "Find what is most like a model, which is not kept")
            .in_lane(Lane::Computing)
            .open_to(Access::Readers),
        Route::new("GET /api/duplicates", duplicates, "Group the assets that are the same model")
            .in_lane(Lane::Computing),
    ]
}

/// The assets that a request names one by one or by a search, if it does either.
pub(super) fn chosen(
    library: &Library,
    assets: Option<&[String]>,
    search: Option<&str>,
) -> Result<Option<Vec<AssetId>>> {
    Ok(match (assets, search) {
        (Some(_), Some(_)) => return Err(Problem::bad("give assets or a search, and not both")),
        (Some(assets), _) => Some(assets.iter().map(|asset| Ok(library.find(asset)?)).collect::<Result<_>>()?),
        (_, Some(text)) => Some(library.search_ids(text)?),
        _ => None,
    })
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
struct Words {
    /// Words and filters, such as `class:seat triangles:<5000`. Without any, everything is found.
    q: String,
    /// Find the parts that have a name or a class.
    parts: bool,
    /// Also count the classes, tags, formats and so on of all that is found.
    facets: bool,
    /// Do not take an unknown word for a typing error.
    exact: bool,
    /// The last word is still being typed.
    unfinished: bool,
}

fn search(call: &Call, (Query(words), Query(paging)): (Query<Words>, Query<Paging>)) -> Result<Json<Found>> {
    let (mut options, range) = (SearchOptions::default(), paging.range()?);
    (options.offset, options.limit, options.parts) = (range.start, range.len(), words.parts);
    (options.facets, options.allows_typos, options.is_unfinished) = (words.facets, !words.exact, words.unfinished);
    Ok(Json(call.library.find_all(&words.q, &options)?))
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
struct Among {
    /// Only among what these words and filters find.
    q: String,
    /// Find parts like the whole.
    parts: bool,
    /// Compare only which parts there are and how they join.
    structure: bool,
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct OfPart {
    /// A part's number, name or class, or any other selection.
    pub(super) part: Option<String>,
}

type Asked = (Query<Among>, Query<Paging>);

fn find_like(call: &Call, like: Like, (Query(among), Query(paging)): Asked) -> Result<Json<Vec<Hit>>> {
    let mut options = SimilarOptions::default();
    (options.limit, options.filter, options.parts, options.by_structure) =
        (paging.range()?.end, among.q, among.parts, among.structure);
    paging.cut(call.library.find_like(like, &options)?).map(Json)
}

fn similar(call: &Call, (Query(OfPart { part }), asked): (Query<OfPart>, Asked)) -> Result<Json<Vec<Hit>>> {
    let id = call.asset()?;
    find_like(call, part.as_ref().map_or(Like::Asset(&id), |part| Like::Part(&id, part)), asked)
}

fn similar_to_file(call: &Call, (mut upload, asked): (Upload, Asked)) -> Result<Json<Vec<Hit>>> {
    upload.unpack()?;
    let loaded = shapewright_formats::read(upload.model()?).map_err(|error| upload.explain(Problem::bad(error)))?;
    find_like(call, Like::Model(&loaded.model), asked)
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
struct Sameness {
    /// Also group the same shape with other triangles.
    loose: bool,
}

fn duplicates(
    call: &Call,
    (Query(sameness), Query(paging)): (Query<Sameness>, Query<Paging>),
) -> Result<Json<Page<Vec<Asset>>>> {
    let mut options = DuplicateOptions::default();
    options.is_loose = sameness.loose;
    paging.page(call.library.duplicates(&options)?).map(Json)
}
