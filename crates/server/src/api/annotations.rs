//! What people say of assets and parts, and its history.

use super::page::Paging;
use super::search::chosen;
use crate::call::{Call, Json, Query};
use crate::problem::{Problem, Result};
use crate::revisions::Precondition;
use crate::route::Route;
use crate::upload::Upload;
use schemars::JsonSchema;
use serde::Deserialize;
use shapewright_library::{Annotation, AssetId, Edit, Edits, Library, NamedPart, Notes, PartEdits};
use std::collections::HashMap;

/// The answer to a sheet repeats a target's notes for each of its rows, as long as no asset has more rows than this.
const MAX_REPEATED_ROWS: usize = 100;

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
        Route::new("POST /api/undo", undo, "Take back an edit: the one named, or else the latest"),
        Route::new("POST /api/redo", redo, "Make again an edit: the one named, or else the last undone"),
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

    pub(super) fn of_asset(&self, call: &Call) -> Result<(Library, AssetId)> {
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

fn annotate_from_sheets(
    call: &Call,
    (Query(precondition), upload): (Query<Precondition>, Upload),
) -> Result<Json<Vec<Notes>>> {
    let library = precondition.guarding(&call.library)?;
    let mut rows = Vec::new();
    for file in &upload.files {
        rows.extend(library.read_sheet(file).map_err(|error| upload.explain(error))?);
    }
    let mut counts: HashMap<&AssetId, usize> = HashMap::new();
    for row in &rows {
        *counts.entry(&row.asset).or_default() += 1;
    }
    let notes = if counts.values().all(|count| *count <= MAX_REPEATED_ROWS) {
        library.annotate(&rows)
    } else {
        library.annotate_by_asset(&rows).map(|assets| assets.into_iter().flat_map(|(_, notes)| notes).collect())
    };
    notes.map(Json).map_err(|error| upload.explain(error))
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

#[derive(Deserialize, JsonSchema)]
struct Numbered {
    /// This edit and no other, or else 409. The header `Shapewright-Edit` of an edit's answer has its number.
    edit: Option<u64>,
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
struct Own {
    /// Only among the edits of the caller's token, or without tokens, of the user who runs the server.
    mine: bool,
}

type Reversal = (Query<Whose>, (Query<Seen>, Query<Numbered>));

fn undo(call: &Call, (reversal, Query(own)): (Reversal, Query<Own>)) -> Result<Json<Edit>> {
    let (Query(whose), (Query(seen), Query(numbered))) = reversal;
    let id = whose.id(call)?;
    let library = seen.library(call, id.as_slice())?;
    Ok(Json(match (numbered.edit, id) {
        (Some(_), _) if own.mine => return Err(Problem::bad("give `edit` or `mine`, and not both")),
        (Some(number), _) => library.undo_edit(number),
        (None, id) if own.mine => library.undo_own(id.as_ref()),
        (None, Some(id)) => library.undo_of(&id),
        (None, None) => library.undo(),
    }?))
}

fn redo(call: &Call, (Query(whose), (Query(seen), Query(numbered))): Reversal) -> Result<Json<Edit>> {
    let id = whose.id(call)?;
    let library = seen.library(call, id.as_slice())?;
    Ok(Json(match numbered.edit {
        Some(number) => library.redo_edit(number),
        None => library.redo(id.as_ref()),
    }?))
}
