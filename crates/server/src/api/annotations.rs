//! What people say of assets and parts, and its history.

use super::page::Paging;
use super::search::chosen;
use crate::call::{Call, Json, Query};
use crate::problem::{Problem, Result};
use crate::route::Route;
use crate::upload::Upload;
use schemars::JsonSchema;
use serde::Deserialize;
use shapewright_library::{Annotation, AssetId, Edit, Edits, Library, NamedPart, Notes, PartEdits};

pub(super) fn routes() -> Vec<Route> {
    vec![
        Route::new("POST /api/annotations", annotate, "Say what assets or parts are, all or none"),
        Route::new("POST /api/sheets", annotate_from_sheets, "Carry out the rows of CSV sheets, all or none"),
        Route::new(
            "GET /api/assets/{asset}/parts",
            parts,
            "The parts that people made or that are suggested, with their triangles",
        ),
        Route::new("PATCH /api/assets/{asset}/parts/{part}", edit_part, "Make or change a named part"),
        Route::new(
            "DELETE /api/assets/{asset}/parts/{part}",
            remove_part,
            "Delete a part, with all that was said of it",
        ),
        Route::new("GET /api/history", history, "Who changed what and when, newest first"),
        Route::new("POST /api/undo", undo, "Take back the latest edit"),
        Route::new("POST /api/redo", redo, "Make again the edit that was last undone"),
    ]
}

#[derive(Deserialize, JsonSchema)]
pub(super) struct Seen {
    /// The revision with which the asset was read. If it has changed since, the edit is refused with 409.
    revision: Option<String>,
}

impl Seen {
    pub(super) fn library(&self, call: &Call, assets: &[AssetId]) -> Result<Library> {
        match (&self.revision, assets) {
            (None, _) => Ok(call.library.clone()),
            (Some(revision), [id]) => Ok(call.library.unless_changed(id, revision)),
            _ => Err(Problem::bad("a revision goes with one asset")),
        }
    }

    fn of_asset(&self, call: &Call) -> Result<(Library, AssetId)> {
        let id = call.asset()?;
        Ok((self.library(call, std::slice::from_ref(&id))?, id))
    }
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Statement {
    /// Ids, names or source paths.
    assets: Option<Vec<String>>,
    /// Or every asset that this search finds.
    search: Option<String>,
    /// The number, name or class of a part of each. Without one, it is said of the whole.
    part: Option<String>,
    edits: Edits,
}

fn annotate(call: &Call, (Query(seen), Json(said)): (Query<Seen>, Json<Statement>)) -> Result<Json<Vec<Notes>>> {
    let ids = chosen(&call.library, said.assets.as_deref(), said.search.as_deref())?
        .ok_or_else(|| Problem::bad("give assets or a search"))?;
    let annotations =
        Vec::from_iter(ids.iter().map(|id| Annotation::new(id.clone(), said.part.clone(), said.edits.clone())));
    Ok(Json(seen.library(call, &ids)?.annotate(&annotations)?))
}

fn annotate_from_sheets(call: &Call, upload: Upload) -> Result<Json<Vec<Notes>>> {
    let sheets =
        upload.files.iter().map(|file| call.library.read_sheet(file)).collect::<std::result::Result<Vec<_>, _>>();
    sheets.and_then(|sheets| call.library.annotate(&sheets.concat())).map(Json).map_err(|error| upload.explain(error))
}

fn parts(call: &Call, (): ()) -> Result<Json<Vec<NamedPart>>> {
    Ok(Json(call.library.named_parts(&call.asset()?)?))
}

fn edit_part(call: &Call, (Query(seen), Json(edits)): (Query<Seen>, Json<PartEdits>)) -> Result<Json<Vec<Notes>>> {
    let (library, id) = seen.of_asset(call)?;
    Ok(Json(library.edit_part(&id, call.named("part"), &edits)?))
}

fn remove_part(call: &Call, Query(seen): Query<Seen>) -> Result<Json<Notes>> {
    let (library, id) = seen.of_asset(call)?;
    Ok(Json(library.remove_part(&id, call.named("part"))?))
}

#[derive(Deserialize, JsonSchema)]
struct Whose {
    /// Only among the edits to this asset.
    asset: Option<String>,
}

impl Whose {
    fn id(&self, call: &Call) -> Result<Option<AssetId>> {
        Ok(self.asset.as_ref().map(|asset| call.library.find(asset)).transpose()?)
    }
}

fn history(call: &Call, (Query(whose), Query(paging)): (Query<Whose>, Query<Paging>)) -> Result<Json<Vec<Edit>>> {
    paging.cut(call.library.history(whose.id(call)?.as_ref(), paging.range()?.end)?).map(Json)
}

fn undo(call: &Call, (Query(whose), Query(seen)): (Query<Whose>, Query<Seen>)) -> Result<Json<Edit>> {
    let id = whose.id(call)?;
    let library = seen.library(call, id.as_slice())?;
    Ok(Json(id.map_or_else(|| library.undo(), |id| library.undo_of(&id))?))
}

fn redo(call: &Call, (Query(whose), Query(seen)): (Query<Whose>, Query<Seen>)) -> Result<Json<Edit>> {
    let id = whose.id(call)?;
    Ok(Json(seen.library(call, id.as_slice())?.redo(id.as_ref())?))
}
