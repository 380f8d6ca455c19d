//! The library as a whole.

use crate::call::{Call, Json, Query};
use crate::jobs::Started;
use crate::problem::{Problem, Result};
use crate::route::{Access, Route};
use crate::upload::{Upload, has_extension};
use schemars::JsonSchema;
use serde::Deserialize;
use shapewright_library::{AddOptions, Asset, BackupReport, CheckReport, CompactReport, RebuildReport, RestoreOptions};

pub(super) fn routes() -> Vec<Route> {
    vec![
        Route::new("POST /api/check", check, "Verify the library").open_to(Access::Readers),
        Route::new("POST /api/rebuild", rebuild, "Make all derived data again"),
        Route::new("POST /api/compact", compact, "Give back the disk that the library no longer needs"),
        Route::new("POST /api/export", export, "Write the whole library into an archive").open_to(Access::Readers),
        Route::new("POST /api/import", import, "Fill an empty library from such an archive"),
        Route::new("POST /api/import/asset", import_asset, "Add an exported asset with its annotations"),
    ]
}

fn check(call: &Call, (): ()) -> Result<Started<CheckReport>> {
    call.start("check", |library, _| Ok(library.check()?))
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
struct Extent {
    /// Only what an interrupted run left undone, and what an earlier release analysed.
    stale: bool,
}

fn rebuild(call: &Call, Query(Extent { stale }): Query<Extent>) -> Result<Started<RebuildReport>> {
    call.start("rebuild", move |library, reporter| {
        let options = AddOptions::default();
        Ok(match stale {
            true => library.rebuild_stale(&options, reporter.progress()),
            false => library.rebuild(&options, reporter.progress()),
        }?)
    })
}

fn compact(call: &Call, (): ()) -> Result<Started<CompactReport>> {
    call.start("compact", |library, _| Ok(library.compact()?))
}

fn export(call: &Call, (): ()) -> Result<Started<BackupReport>> {
    call.start("export", |library, reporter| {
        let folder = tempfile::tempdir()?;
        let report = library.back_up(folder.path(), reporter.progress())?;
        for problem in &report.problems {
            tracing::warn!("the backup is not whole: {problem}");
        }
        reporter.offer(folder.path(), "library.zip").map(|()| report)
    })
}

#[derive(Default, Deserialize, JsonSchema)]
#[serde(default)]
struct Leniency {
    /// Go on even if files of the backup have been lost or damaged since it was written.
    allow_missing_files: bool,
}

fn import(call: &Call, (Query(leniency), mut upload): (Query<Leniency>, Upload)) -> Result<Started<RebuildReport>> {
    call.start("import", move |library, reporter| {
        upload.unpack()?;
        let folder = upload.files.iter().find(|file| file.ends_with("facts.nq")).and_then(|facts| facts.parent());
        let folder =
            folder.ok_or_else(|| Problem::bad("the upload has no facts.nq, so it is no export of a library"))?;
        let mut options = RestoreOptions::default();
        options.allow_missing_files = leniency.allow_missing_files;
        library.restore(folder, &options, reporter.progress()).map_err(|error| upload.explain(error))
    })
}

fn import_asset(call: &Call, mut upload: Upload) -> Result<Json<Asset>> {
    upload.unpack()?;
    let model = upload.files.iter().find(|file| has_extension(file, "glb") || has_extension(file, "ply"));
    let name = model.and_then(|model| model.strip_prefix(upload.folder()).ok()).map(ToOwned::to_owned);
    let name = name.ok_or_else(|| Problem::bad("the upload has no .glb or .ply"))?;
    let id = upload.keep_for(None, |folder| {
        call.library.import_asset(&folder.join(name)).map_err(|error| Problem::from(error).within(folder))
    })?;
    Ok(Json(call.library.asset(&id)?))
}
