use super::annotations::Seen;
use crate::call::{Call, Json, Query};
use crate::jobs::Started;
use crate::problem::{Problem, Result};
use crate::route::Route;
use crate::upload::{Upload, relative};
use axum::http::StatusCode;
use schemars::JsonSchema;
use serde::Deserialize;
use shapewright_library::{AddOptions, AddReport, Asset, Details};
use std::path::PathBuf;

pub(super) fn routes() -> Vec<Route> {
    vec![
        Route::new("POST /api/assets", upload, "Add models with their textures, loose or in ZIP archives"),
        Route::new(
            "POST /api/sources",
            add,
            "Add files and folders of the server's machine, if only that machine is served",
        ),
        Route::new("GET /api/assets/{asset}", show, "All that is known of an asset"),
        Route::new("DELETE /api/assets/{asset}", remove, "Remove an asset, its annotations and its uploads, for good"),
    ]
}

#[derive(Deserialize, JsonSchema)]
struct Destination {
    /// Keep the files in a folder of this name, where a changed file becomes a new version. Else they get a new one.
    folder: Option<String>,
}

fn upload(call: &Call, (Query(destination), mut upload): (Query<Destination>, Upload)) -> Result<Started<AddReport>> {
    let name = destination.folder.as_deref().map(relative).transpose()?;
    call.start("add", move |library, reporter| {
        upload.unpack()?;
        // A texture alone can be new for the models of a named folder.
        if name.is_none() || upload.files.is_empty() {
            upload.model()?;
        }
        let (folder, mut report) = upload.keep_for(name.as_deref(), |folder| {
            let report = library.add(&[folder.to_owned()], &AddOptions::default(), reporter.progress())?;
            Ok((folder.to_owned(), report))
        })?;
        // Where the server keeps them is not the client's business.
        let prefix = folder.join("").to_string_lossy().into_owned();
        for file in &mut report.files {
            file.path = file.path.strip_prefix(&folder).unwrap_or(&file.path).to_owned();
            file.reason.iter_mut().chain(&mut file.warnings).for_each(|text| *text = text.replace(&prefix, ""));
        }
        Ok(report)
    })
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Sources {
    paths: Vec<PathBuf>,
}

fn add(call: &Call, Json(Sources { paths }): Json<Sources>) -> Result<Started<AddReport>> {
    if !call.shared.options.is_private() {
        return Err(Problem::new(
            StatusCode::FORBIDDEN,
            "a server that others can reach opens no paths; upload the files to /api/assets",
        ));
    }
    call.start("add", move |library, reporter| Ok(library.add(&paths, &AddOptions::default(), reporter.progress())?))
}

fn show(call: &Call, (): ()) -> Result<Json<Details>> {
    Ok(Json(call.library.details(&call.asset()?)?))
}

fn remove(call: &Call, Query(seen): Query<Seen>) -> Result<Json<Vec<Asset>>> {
    let ids = [call.asset()?];
    Ok(Json(seen.library(call, &ids)?.remove(&ids)?))
}
