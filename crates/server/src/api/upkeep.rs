//! The library as a whole.

use crate::call::{Call, Json};
use crate::jobs::Started;
use crate::problem::{Problem, Result};
use crate::route::{Access, Route};
use crate::upload::{Upload, has_extension};
use schemars::JsonSchema;
use serde::Serialize;
use shapewright_library::{AddOptions, Asset, CheckReport, RebuildReport};

pub(super) fn routes() -> Vec<Route> {
    vec![
        Route::new("POST /api/check", check, "Verify the library").open_to(Access::Readers),
        Route::new("POST /api/rebuild", rebuild, "Make all derived data again"),
        Route::new("POST /api/export", export, "Write the whole library into an archive").open_to(Access::Readers),
        Route::new("POST /api/import", import, "Fill an empty library from such an archive"),
        Route::new("POST /api/import/asset", import_asset, "Add an exported asset with its annotations"),
    ]
}

fn check(call: &Call, (): ()) -> Result<Started<CheckReport>> {
    call.start("check", |library, _| Ok(library.check()?))
}

fn rebuild(call: &Call, (): ()) -> Result<Started<RebuildReport>> {
    call.start("rebuild", |library, reporter| Ok(library.rebuild(&AddOptions::default(), reporter.progress())?))
}

#[derive(Serialize, JsonSchema)]
struct Exported {
    assets: usize,
}

fn export(call: &Call, (): ()) -> Result<Started<Exported>> {
    call.start("export", |library, reporter| {
        let folder = tempfile::tempdir()?;
        let assets = library.export(folder.path())?;
        reporter.offer(folder.path(), "library.zip").map(|()| Exported { assets })
    })
}

fn import(call: &Call, mut upload: Upload) -> Result<Started<RebuildReport>> {
    call.start("import", move |library, reporter| {
        upload.unpack()?;
        let folder = upload.files.iter().find(|file| file.ends_with("facts.nq")).and_then(|facts| facts.parent());
        let folder =
            folder.ok_or_else(|| Problem::bad("the upload has no facts.nq, so it is no export of a library"))?;
        library.import(folder, &AddOptions::default(), reporter.progress()).map_err(|error| upload.explain(error))
    })
}

fn import_asset(call: &Call, mut upload: Upload) -> Result<Json<Asset>> {
    upload.unpack()?;
    let model = upload.files.iter().find(|file| has_extension(file, "glb") || has_extension(file, "ply"));
    let name = model.and_then(|model| model.strip_prefix(upload.folder()).ok()).map(ToOwned::to_owned);
    let name = name.ok_or_else(|| Problem::bad("the upload has no .glb or .ply"))?;
    let folder = upload.keep(&call.library, None)?;
    let id = call.library.import_asset(&folder.join(name)).map_err(|error| Problem::from(error).within(&folder))?;
    Ok(Json(call.library.asset(&id)?))
}
